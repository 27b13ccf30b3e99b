"""Every engine, its name and what it needs. A new one is a module and an entry in `ENGINES`."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Flag, auto
from math import inf
from typing import NamedTuple

from tmstudio.rules.chain.book import RuleBook
from tmstudio.search.corpus import Corpus
from tmstudio.translate.aiding import TransferAid
from tmstudio.translate.division.engine import Division
from tmstudio.translate.division.segment_search import SegmentSearch
from tmstudio.translate.draft import Draft, Engine, Request
from tmstudio.translate.greedy.engine import GreedyDivision
from tmstudio.translate.match import MatchEngine, match_claim
from tmstudio.translate.neural.engine import NeuralAid, NeuralEngine
from tmstudio.translate.numbers import COPY
from tmstudio.translate.repair import Repair, repair_claim
from tmstudio.translate.rules.engine import HIGHEST_RELIABILITY, RuleEngine

BEST = "best"  # asks every engine, and ranks their drafts


class Need(Flag):
    """What must be ready, besides the matches, before an engine can draft."""

    NOTHING = 0
    LINKS = auto()
    RULES = auto()
    TRANSFER = auto()
    MODEL = auto()


@dataclass(frozen=True)
class Materials:
    """What engines are built from for one segment. A part that is not ready is None."""

    corpus: Corpus | None = None
    search: SegmentSearch | None = None
    rules: Callable[[], RuleBook] | None = None  # seldom needed, and slow to load
    transfer: TransferAid | None = None
    languages: tuple[str, str] = ("und", "und")
    model: NeuralAid | None = None


class Prior(NamedTuple):
    """How an engine's drafts are rated until trials on held-out examples show better.

    The weight of their agreement with division's drafts, and that of the engine's own reliability.
    """

    agreement: float = 0.0
    claim: float = 1.0


class About(NamedTuple):
    """An engine as people are told of it."""

    title: str  # its one name in the window
    meaning: str = ""
    term: str = ""  # what the papers call it
    page: str = "drafts.md"  # of the manual


class Registration(NamedTuple):
    about: About
    build: Callable[[Materials], Engine | None]
    needs: Need = Need.LINKS
    prior: Prior = Prior()
    longest: float = inf  # the most words of a segment for `best` to ask this engine
    # The most that its drafts can claim. With it, `best` can tell when they cannot come first.
    ceiling: Callable[[Request], float] | None = None


def _division(materials: Materials) -> Engine | None:
    """Until the memory's models are learned, the greedy procedure stands in."""
    return Division(materials.search) if materials.search else _greedy(materials)


def _greedy(materials: Materials) -> Engine | None:
    return None if materials.corpus is None else GreedyDivision(materials.corpus)


def _repair(materials: Materials) -> Engine | None:
    return Repair(materials.search) if materials.search else None


def _rules(materials: Materials) -> Engine | None:
    return None if materials.rules is None else RuleEngine(materials.rules())


def _neural(materials: Materials) -> Engine | None:
    search, model = materials.search, materials.model
    return NeuralEngine(search, model) if search and model else None


_UNCALIBRATED = Prior(0.9, 0.0)  # the engine's own figure only orders its drafts

ENGINES = {
    "match": Registration(
        About(
            "Nearest match",
            "The translation of the example that is most like the segment.",
            "This is fuzzy matching by word edit distance.",
            "drafts.md#match",
        ),
        lambda _: MatchEngine(),
        Need.NOTHING,
        _UNCALIBRATED,
        ceiling=lambda request: max(map(match_claim, request.matches), default=0),
    ),
    "repair": Registration(
        About(
            "Repaired match",
            "A near match, with the parts that differ translated from other examples.",
            "The papers call this fuzzy-match repair.",
            "drafts.md#repair",
        ),
        _repair,
        prior=_UNCALIBRATED,
        ceiling=lambda request: max(map(repair_claim, request.own_matches), default=0),
    ),
    "division": Registration(
        About(
            "Phrase assembly",
            "Puts phrases and patterns from many examples together, in the best of all ways.",
            "It extends recursive division (Andriamanankasina, Araki and Tochinai 1999).",
            "drafts.md#division",
        ),
        _division,
        prior=_UNCALIBRATED,
    ),
    "greedy": Registration(
        About(
            "Quick assembly",
            "Puts pieces of examples together, taking the first that fits. It needs no learning.",
            "This is recursive division as published (Andriamanankasina, Araki and Tochinai 1999).",
            "drafts.md#greedy",
        ),
        _greedy,
        prior=_UNCALIBRATED,
        longest=0,
    ),
    "rules": Registration(
        About(
            "Learned rules",
            "Fills in a sentence pattern that was learned by comparing examples.",
            "The papers call this GA-ILMT and recursive chain-link-type learning, or RCL "
            "(Echizen-ya and others 2004).",
            "rules.md",
        ),
        _rules,
        Need.LINKS | Need.RULES,
        _UNCALIBRATED,
        longest=20,  # on longer segments, rules cost as much as the search and seldom fit
        ceiling=lambda _: HIGHEST_RELIABILITY,
    ),
    "transfer": Registration(
        About(
            "Built-in grammar",
            "Translates Japanese to English by a grammar and a lexicon. It needs no examples.",
            "This is transfer, after the Mu system (Nagao, Tsujii and Nakamura 1986).",
            "transfer.md",
        ),
        lambda materials: materials.transfer,
        Need.TRANSFER,
        Prior(0.35, 1.0),
    ),
    "neural": Registration(
        About(
            "Translation model",
            "The model that you attached, led by the wording of your examples.",
            "This is neural machine translation.",
            "models.md",
        ),
        _neural,
        Need.LINKS | Need.MODEL,
    ),
}
_ABOUT_OTHERS = {
    BEST: About("Best of all", "Asks the engines, and takes the most reliable draft."),
    COPY: About(
        "Copied numbers",
        "A segment without words is copied, with its numbers in the target's notation.",
        page="numbers.md#in-a-draft",
    ),
}


def about_engine(name: str) -> About:
    """`name` may be anything that a draft or a stored record gives as its engine."""
    if name in ENGINES:
        return ENGINES[name].about
    return _ABOUT_OTHERS.get(name) or About(name.capitalize())


def engine_title(name: str) -> str:
    return about_engine(name).title


def needs_of(name: str) -> Need:
    return ~Need.NOTHING if name == BEST else ENGINES[name].needs


def engines_for(name: str, materials: Materials) -> list[str]:
    """That name, or for `best` those of all the engines that suit the segment."""
    words = len(materials.search.source) if materials.search else 1
    return [n for n, each in ENGINES.items() if words <= each.longest] if name == BEST else [name]


def drafts_by(name: str, request: Request, materials: Materials) -> list[Draft]:
    """Empty if the engine cannot be built from these materials."""
    engine = ENGINES[name].build(materials)
    return engine.drafts(request) if engine else []
