"""The paper's procedure: divide at the best common segment, then do the same to each side."""

from collections import Counter
from dataclasses import dataclass
from functools import cache
from itertools import groupby, pairwise

from tmstudio.search.corpus import Corpus
from tmstudio.search.similarity import Resemblance, resemblances
from tmstudio.text.sentence import PartOfSpeech, Sentence, Span
from tmstudio.translate.draft import Basis, Draft, Evidence, Option, Request
from tmstudio.translate.greedy.pattern import DivisionPattern, Model, Region, SidePart, Slot
from tmstudio.translate.greedy.sides import VERBS, match_sides
from tmstudio.translate.lifting import follow_case, keep_source, lift, starts_sentence
from tmstudio.translate.plan import Step, Word, write_out

_EXAMPLES_PER_WORD = 12
_MOST_OPTIONS = 12
_LONGEST_STRETCH = 100  # words; bounds the depth of the recursion and the work at each level
_DIVIDERS = frozenset({PartOfSpeech.PUNCT, PartOfSpeech.CCONJ, PartOfSpeech.SCONJ})


@dataclass(frozen=True, slots=True)
class _Division:
    """Input words `first` to `stop` are the common segment, found `shift` places on in `model`."""

    model: Model
    first: int
    stop: int
    shift: int
    score: float
    pattern: DivisionPattern
    doubtful: bool  # a side disperses, or the example has nothing like it

    @property
    def wording(self) -> tuple[object, ...]:
        tokens = self.model.target.tokens
        items = (tokens[i].text.lower() if isinstance(i, int) else i for i in self.pattern.items)
        return self.first, self.stop, *items

    def words_of(self, slot: Slot, first: int, stop: int) -> Span:
        """Which of the input words `first` to `stop` fill this slot."""
        if isinstance(slot, SidePart):
            return self.first + slot.first, self.first + slot.stop
        return (first, self.first) if slot == Region.LEFT else (self.stop, stop)


class GreedyDivision:
    name = "greedy"

    def __init__(self, corpus: Corpus) -> None:
        self._corpus = corpus

    def drafts(self, request: Request) -> list[Draft]:
        divider = _Divider(self._corpus, request)
        source = divider.source
        if not source.tokens:
            return []
        steps = [divider.translate(*stretch) for stretch in _stretches(source)]
        plan = steps[0] if len(steps) == 1 else Step(Basis.SEQUENCE, 0, len(source), [*steps])
        if all(step.evidence is None for step in plan.walk()):
            return []
        text, root = write_out(plan, source, self._corpus.target.language)
        trusted = sum(s.trust * (b - a) for s in plan.walk() for a, b in s.own_words())
        seams = sum(1 for _ in plan.walk()) - 1
        reliability = trusted / (len(source) + seams / 2)
        return [Draft(request.source, text, self.name, reliability, root)] if text else []


def _stretches(source: Sentence) -> list[Span]:
    """The whole segment or, if it is very long, parts that end with a sentence or a clause."""

    def strength(stop: int) -> tuple[bool, bool, int]:
        return (
            starts_sentence(source, stop),
            source.tokens[stop - 1].pos == PartOfSpeech.PUNCT,
            stop,
        )

    edges = [0]
    while (furthest := edges[-1] + _LONGEST_STRETCH) < len(source):
        edges.append(max(range(edges[-1] + 1, furthest + 1), key=strength))
    return list(pairwise([*edges, len(source)]))


class _Divider:
    """The work on one sentence."""

    def __init__(self, corpus: Corpus, request: Request) -> None:
        self._corpus, self._choices = corpus, request.choices or {}
        self.source = corpus.source.analyser.analyse(request.source)
        coded = corpus.source.encode(self.source)
        self._words = set(coded.words.tolist())
        self._found = [
            resemblances(
                corpus.source, coded, word, corpus.roster.alive, skips=True, top=_EXAMPLES_PER_WORD
            )
            for word in range(len(self.source))
        ]
        self._model = cache(lambda row: Model(corpus, row))
        self._division = cache(self._divide)
        self._common_segment = cache(Model.common_segment)
        self._pattern = cache(Model.pattern)

    def translate(self, first: int, stop: int) -> Step:
        divisions = self._divisions(first, stop)
        if not divisions:
            return self._keep(first, stop)
        options = {self._option(division): division for division in reversed(divisions)}
        choice = self._choices.get(self.source.span(first, stop))
        division = options.get(choice, divisions[0]) if choice else divisions[0]
        step = self._apply(division, first, stop)
        distinct = {d.wording: d for d in reversed([division, *divisions])}
        shown = [d for d in dict.fromkeys([division, *divisions]) if distinct[d.wording] is d]
        step.options = tuple(map(self._option, shown[:_MOST_OPTIONS]))
        return step

    def _keep(self, first: int, stop: int) -> Step:
        steps = [keep_source(self.source, word, word + 1) for word in range(first, stop)]
        runs = [list(run) for _, run in groupby(steps, lambda step: step.basis)]
        parts: list[Word | Step] = [keep_source(self.source, r[0].first, r[-1].stop) for r in runs]
        return (
            keep_source(self.source, first, stop)
            if len(parts) == 1
            else Step(Basis.SEQUENCE, first, stop, parts)
        )

    def _divisions(self, first: int, stop: int) -> list[_Division]:
        """Every way to divide these words: the examples each word chose first, by priority."""
        chosen, others = [], []
        for word in range(first, stop):
            usable = [
                self._division(found, common, (first, stop))
                for found in self._found[word]
                if (common := self._common(found, first, stop, word))
            ]
            # The paper takes the best score. Predicted links err, so the runners-up get a vote.
            votes = Counter(division.wording for division in usable)
            usable.sort(key=lambda d: (d.first - d.stop, d.doubtful, -self._merit(d, votes)))
            chosen += usable[:1]
            others += usable[1:]
        chosen.sort(key=lambda division: self._priority(division, first, stop))
        return list(dict.fromkeys(chosen + others))

    def _common(self, found: Resemblance, first: int, stop: int, word: int) -> Span | None:
        shift = found.shift
        common = self._common_segment(
            self._model(found.row),
            max(first, found.first) + shift,
            min(stop, found.stop) + shift,
            word + shift,
        )
        return common and (common[0] - shift, common[1] - shift)

    def _divide(self, found: Resemblance, common: Span, stretch: Span) -> _Division:
        model, (first, stop) = self._model(found.row), common
        left, right, shown = match_sides(self.source, model.source, found, common, stretch)
        pattern = self._pattern(model, first + found.shift, stop + found.shift, left, right)
        doubtful = pattern.dispersed or not shown
        return _Division(model, first, stop, found.shift, found.score, pattern, doubtful)

    def _merit(self, division: _Division, votes: Counter[tuple[object, ...]]) -> float:
        # Outside the common segment the score sees only parts of speech. The same words win a tie.
        shared = len(self._words.intersection(division.model.words)) / len(self._words)
        return division.score + shared + 4 * votes[division.wording] + 20 * self._trust(division)

    def _trust(self, division: _Division) -> float:
        return division.model.confidence(
            division.first + division.shift, division.stop + division.shift
        )

    def _priority(self, division: _Division, first: int, stop: int) -> tuple[float, ...]:
        """Found whole; else no dispersion, then a verb, then the score, with content words last."""
        tokens = self.source.tokens[division.first : division.stop]
        parts = {token.pos for token in tokens}
        return (
            (division.first, division.stop) != (first, stop),
            division.doubtful,
            division.doubtful or not parts & _DIVIDERS,
            not parts & VERBS,
            not parts & VERBS and all(map(self._corpus.source.is_content, tokens)),
            -division.score,
        )

    def _option(self, division: _Division) -> Option:
        tokens = division.model.target.tokens
        items = (tokens[i].text if isinstance(i, int) else "…" for i in division.pattern.items)
        preview = (" " if self._corpus.target.analyser.spaced else "").join(items)
        return Option(division.model.id, self.source.span(division.first, division.stop), preview)

    def _apply(self, division: _Division, first: int, stop: int) -> Step:
        model, there = (
            division.model,
            (division.first + division.shift, division.stop + division.shift),
        )
        positions = [item for item in division.pattern.items if isinstance(item, int)]
        lifted = lift(model.target, positions, self._corpus.target)
        for word, position in zip(lifted, positions, strict=True):
            word.loose = position not in model.linked
        follow_case(
            lifted, self.source, division.first, model.source, there[0], self._corpus.target
        )

        words = iter(lifted)
        parts: list[Word | Step] = [
            next(words)
            if isinstance(item, int)
            else self.translate(*division.words_of(item, first, stop))
            for item in division.pattern.items
        ]
        divided = len(parts) > len(lifted)
        basis = Basis.PATTERN if divided else Basis.PHRASE if lifted else Basis.OMITTED
        evidence = Evidence(
            model.id,
            (model.source.span(*there),),
            tuple(model.target.span(position, position + 1) for position in positions),
            division.score,
            self._reason(division, divided),
        )
        trust = self._trust(division) * (0.7 if divided and division.doubtful else 1)
        return Step(basis, first, stop, parts, evidence, trust=trust)

    def _reason(self, division: _Division, divided: bool) -> str:
        if not divided:
            return "It holds all of these words, in the most similar setting."
        if division.doubtful:
            return "It shares these words, but shows only in part where the rest belongs."
        return "It shares these words, and shows where the rest belongs."
