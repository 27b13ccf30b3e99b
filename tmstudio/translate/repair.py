"""The `repair` engine: a near match, with just the parts that differ replaced through its links."""

from dataclasses import dataclass
from itertools import groupby, pairwise, product
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from tmstudio.lexicon.phrases import forms_of
from tmstudio.translate.corpus_models.form_model import origins_in
from tmstudio.translate.division.derivation import Deriver
from tmstudio.translate.division.features import Feature
from tmstudio.translate.division.segment_search import SegmentSearch
from tmstudio.translate.division.smoothing import smooth
from tmstudio.translate.draft import Basis, Draft, Evidence, Match, Request
from tmstudio.translate.lifting import lift
from tmstudio.translate.plan import Step, Word, write_out

_WEAKEST_MATCH = 30
_MATCHES_TRIED = 3
_FILLINGS_TRIED = 8


class Repair:
    name = "repair"

    def __init__(self, segment: SegmentSearch) -> None:
        self._segment = segment

    def drafts(self, request: Request) -> list[Draft]:
        segment, corpus = self._segment, self._segment.resources.corpus
        drafts = []
        for match in request.own_matches[:_MATCHES_TRIED]:
            row = corpus.roster.row(match.example.id)
            if row is not None and match.score >= _WEAKEST_MATCH:
                plan = _Mender(segment, row, request).plan(match)
                smooth(plan, segment)
                text, root = write_out(plan, segment.source, corpus.target.language)
                if text and root.own_target:
                    claim = repair_claim(match)
                    drafts.append(Draft(request.source, text, self.name, claim, root, match))
        return drafts


def repair_claim(match: Match) -> float:
    return (match.score / 100) ** 2


@dataclass
class _Difference:
    """The example's words `start` to `end` stand where the segment has `first` to `stop`."""

    start: int
    end: int
    first: int
    stop: int


class _Filling(NamedTuple):
    score: float  # less its fluency, which depends on where it stands
    words: tuple[int, ...]
    items: list[tuple[int, int, int, int]]  # the search, the item, and its span there


class _Mender:
    """The work on one match. `_parts` holds the example's target words by number, and new steps."""

    def __init__(self, segment: SegmentSearch, row: int, request: Request) -> None:
        self._segment, self._row, self._choices = segment, row, request.choices
        self._corpus = corpus = segment.resources.corpus
        self._links = list(corpus.pairs(row))
        self._codes: list[int] = corpus.target.words[row].tolist()
        self._parts: list[int | Step] = [*range(len(self._codes))]
        self._codes_of: dict[Step, tuple[int, ...]] = {}
        self._source, self._target = corpus.source.sentence(row), corpus.target.sentence(row)
        index = segment.resources.terms
        forms = forms_of(self._target.tokens) if segment.terms else []
        broken = (term for term in segment.terms if not index.is_respected(term, forms))
        self._unruly = {word for term in broken for word in range(term.first, term.stop)}

    def plan(self, match: Match) -> Step:
        source, target, differences = self._source, self._target, self._differences()
        changed = {p for d in differences for p in range(d.start, d.end)}
        for difference in differences:
            self._mend(difference, changed)
        kept = [part for part in self._parts if isinstance(part, int)]
        lifted, origins = (
            lift(target, kept, self._corpus.target),
            origins_in(self._corpus, self._row),
        )
        unchanged = (p for p in range(len(source)) if p not in changed)
        new = {i for d in differences for i in range(d.first, d.stop)}
        ours = dict(
            zip(
                unchanged,
                (i for i in range(len(self._segment.source)) if i not in new),
                strict=True,
            )
        )
        for j, each in zip(kept, lifted, strict=True):
            each.origin = ours.get(origins.get(j, -1))
        words = iter(lifted)
        parts: list[Word | Step] = []
        for previous, part in zip([None, *self._parts], self._parts, strict=False):
            parts.append(next(words) if isinstance(part, int) else part)
            if isinstance(previous, Step) and isinstance(word := parts[-1], Word):
                word.before = None
        evidence = Evidence(
            match.example.id,
            tuple(source.span(p, p + 1) for p in range(len(source)) if p not in changed),
            tuple(target.span(j, j + 1) for j in kept),
            match.score,
            f"It is {match.score}% alike. The marked words are kept, and the others replaced.",
        )
        return Step(Basis.REPAIR, 0, len(self._segment.source), parts, evidence)

    def _differences(self) -> list[_Difference]:
        """Each takes in the neighbours that it cannot be translated without."""
        theirs, ours = self._corpus.source.words[self._row].tolist(), self._segment.words.tolist()
        written = self._source.tokens, self._segment.source.tokens
        same = {
            p: i
            for a, b, size in Levenshtein.opcodes(theirs, ours).as_matching_blocks()
            for p, i in zip(range(a, a + size), range(b, b + size), strict=True)
            if written[0][p].text == written[1][i].text
            or (not p * i and written[0][p].text[1:] == written[1][i].text[1:])
        }
        while True:
            edges = [(-1, -1), *sorted(same.items()), (len(theirs), len(ours))]
            differences = [
                _Difference(p + 1, q, i + 1, j)
                for (p, i), (q, j) in pairwise(edges)
                if q - p > 1 or j - i > 1
            ]
            needed = {p for d in differences for p in self._neighbours_needed(d)} & same.keys()
            # A term is translated anew where the match goes against the glossary.
            needed |= {p for p, i in same.items() if i in self._unruly}
            for first, stop in self._segment.verbatim:
                if any(d.first < stop and first < d.stop for d in differences):
                    needed |= {p for p, i in same.items() if first <= i < stop}
            if not needed:
                return differences
            same = {p: i for p, i in same.items() if p not in needed}

    def _neighbours_needed(self, d: _Difference) -> list[int]:
        targets = {j for p, j in self._links if d.start <= p < d.end}
        if not targets and d.first < d.stop:  # new words find their place through a neighbour
            is_last = d.end >= len(self._corpus.source.words[self._row]) - 1
            return [d.start - 1 if is_last and d.start else d.end]
        inside = range(min(targets, default=0), max(targets, default=-1) + 1)
        return [p for p, j in self._links if j in inside and p in (d.start - 1, d.end)]

    def _mend(self, d: _Difference, changed: set[int]) -> None:
        staying = {j for p, j in self._links if p not in changed}
        linked = {j for _, j in self._links}
        going = {j for p, j in self._links if d.start <= p < d.end} - staying
        # Unlinked words between two that go, go too. The longest such run gives the place.
        runs = []
        for free, run in groupby(
            range(len(self._parts)), lambda n: self._is_free(n, going, linked)
        ):
            if free and (places := [n for n in run if self._parts[n] in going]):
                runs.append((places[0], places[-1] + 1))
        end = len(self._parts) if d.start else 0
        place = max(runs, key=lambda run: run[1] - run[0], default=(end, end))
        for low, high in sorted({*runs, place}, reverse=True):
            first, stop = (d.first, d.stop) if (low, high) == place else (0, 0)
            self._replace(low, high, first, stop, linked)

    def _is_free(self, place: int, going: set[int], linked: set[int]) -> bool:
        part = self._parts[place] if 0 <= place < len(self._parts) else None
        return isinstance(part, int) and (part in going or part not in linked)

    def _replace(self, low: int, high: int, first: int, stop: int, linked: set[int]) -> None:
        """Put in the filling that reads best there, taking out an unlinked neighbour if it jars."""
        weights = self._segment.resources.weights
        fillings = self._fillings(first, stop)
        lows = [low, low - 1][: 1 + self._is_free(low - 1, set(), linked)]
        highs = [high, high + 1][: 1 + self._is_free(high, set(), linked)]

        starts, ends = lows[-1] <= 3, highs[-1] + 3 >= len(self._parts)
        befores = {a: self._words(lows[-1] - 3, a) for a in lows}
        afters = {b: self._words(b, highs[-1] + 3) for b in highs}
        choices = [*product(lows, highs, fillings)]
        lines = [(*befores[a], *filling.words, *afters[b]) for a, b, filling in choices]
        merits = np.array([f.score - weights[Feature.WORDS] * (b - a) for a, b, f in choices])
        fluency = self._segment.resources.models.fluency.log_chances(lines, starts, ends)
        low, high, (_, words, items) = choices[
            np.argmax(merits + weights[Feature.FLUENCY] * fluency)
        ]
        steps = [
            Deriver(self._segment, offset, self._choices).step(*item) for offset, *item in items
        ]
        self._codes_of.update({step: words if step is steps[0] else () for step in steps})
        self._parts[low:high] = steps

    def _words(self, low: int, high: int) -> list[int]:
        parts = self._parts[max(0, low) : high]
        return [
            w
            for p in parts
            for w in ([self._codes[p]] if isinstance(p, int) else self._codes_of[p])
        ]

    def _fillings(self, first: int, stop: int) -> list[_Filling]:
        """Ways to translate these words."""
        fillings: list[_Filling] = [_Filling(0.0, (), [])]
        for offset, search in self._segment.searches.items():
            a, b = max(first - offset, 0), min(stop - offset, len(search))
            if a < b:
                tried = search.items(a, b)[:_FILLINGS_TRIED]
                items = search.chart.items[tried.start : tried.stop]
                gains = (
                    items["score"] - search.resources.weights[Feature.FLUENCY] * items["fluency"]
                )
                fillings = [
                    _Filling(
                        score + gain,
                        (*words, *search.hypotheses.words(item)),
                        [*chosen, (offset, item, a, b)],
                    )
                    for score, words, chosen in fillings[:1]
                    for item, gain in zip(tried, gains.tolist(), strict=True)
                ]
        return fillings
