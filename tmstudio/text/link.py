"""Links between the words of a source and its target."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from tmstudio.text.sentence import Cut, Sentence, Span, Token

Pair = tuple[int, int]
"""A source word's number and a target word's number, from 0."""


class Maker(StrEnum):
    PERSON = "person"
    FILE = "file"  # imported as checked links
    MODEL = "model"  # a model-labelled corpus, such as the starters
    PREDICTOR = "predictor"


@dataclass(frozen=True, slots=True)
class Link:
    """A group of source words translates a group of target words.

    Groups are character spans, so that a change of tokenizer cannot spoil them, and may have
    gaps. An empty side says that the words on the other side have no counterpart.
    """

    source: tuple[Span, ...]
    target: tuple[Span, ...]
    maker: Maker
    sure: bool = True
    confidence: float = 1.0


def word_pairs(links: Iterable[Link], source: Sentence, target: Sentence) -> dict[Pair, Link]:
    """Every pair of words that `links` join, with the link that joins it (a sure one first)."""
    pairs: dict[Pair, Link] = {}
    for link in sorted(links, key=lambda link: link.sure):
        targets = target.words_in(link.target)
        pairs.update({(i, j): link for i in source.words_in(link.source) for j in targets})
    return pairs


def links_from_pairs(
    pairs: Iterable[Pair],
    source: Sequence[Token | Cut],
    target: Sequence[Token | Cut],
    maker: Maker,
    *,
    sure: bool = True,
    confidence: Mapping[Pair, float] | None = None,
) -> list[Link]:
    """The fewest links that join just these pairs: words with equal counterparts form a group."""
    counterparts: dict[int, list[int]] = {}
    for i, j in sorted(set(pairs)):
        counterparts.setdefault(i, []).append(j)
    groups: dict[tuple[int, ...], list[int]] = {}
    for i, targets_of_word in counterparts.items():
        groups.setdefault(tuple(targets_of_word), []).append(i)

    def mean_confidence(sources: Sequence[int], targets: Sequence[int]) -> float:
        values = [confidence[i, j] for i in sources for j in targets] if confidence else [1.0]
        return round(sum(values) / len(values), 3)

    return [
        Link(
            tuple((source[i].start, source[i].end) for i in sources),
            tuple((target[j].start, target[j].end) for j in targets),
            maker,
            sure,
            mean_confidence(sources, targets),
        )
        for targets, sources in groups.items()
    ]
