"""How far a draft can be trusted: the chrF it can be expected to score against a person's own.

Division's draft is judged by signals of how well the memory covers the segment. Any other engine's
is judged by that, by how well it agrees with division's likely derivations, and by its own claim.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np

from tmstudio.search.arrays import Array, Arrays
from tmstudio.text.sentence import fold
from tmstudio.translate.chrf import References, f_score
from tmstudio.translate.division.engine import Division
from tmstudio.translate.division.features import Feature
from tmstudio.translate.division.search import BETA, Search, likely_translations
from tmstudio.translate.division.segment_search import SegmentSearch
from tmstudio.translate.draft import Basis, Draft
from tmstudio.translate.registry import ENGINES

_SEGMENT_PRIOR = (-1.8, 2.0, 0.6, 0.2, 0.3, 0.0, -1.2, 0.4, 0.0, 0.3)
HIGHEST = 0.99
_MARGIN = 0.02  # by which another engine must seem better before it outranks the search
_PULL = 3.0  # the priors count for about this many segments


class Signals(NamedTuple):
    segment: Array
    drafts: Array  # for each draft: its agreement beside the search's own draft's, and its claim


class Gauge:
    """Reads the signals of one searched segment, and of any drafts of it."""

    def __init__(self, searched: SegmentSearch) -> None:
        searches = list(searched.searches.values())
        lengths = np.array([*map(len, searches)])
        self.segment: Array = lengths @ np.array([*map(_signals, searches)]) / lengths.sum()
        likely, chances = likely_translations(searches)
        is_whole = len(searches) == 1
        self._likely = searches[0].consensus.references if is_whole else References(likely, chances)
        self._best = likely[0]

    def read(self, drafts: Sequence[Draft]) -> Signals:
        texts = [self._best, *(fold(draft.text) for draft in drafts)]
        agreement = f_score(self._likely.overlaps(texts), BETA)
        ratios = np.minimum(agreement[1:] / max(agreement[0], 1e-9), 1)
        claims = [draft.reliability for draft in drafts]
        return Signals(self.segment, np.column_stack((ratios, claims)))


def _signals(search: Search) -> list[float]:
    items, texts, _, references = search.consensus
    [features] = search.hypotheses.features(items[:1])
    per_word, written = features / len(search), features[Feature.WORDS] + 1
    wordings = search.chart.edges["wording"][list(search.hypotheses[items[0]].edges)].tolist()
    offers = [offer for offer in map(search.offer, wordings) if offer]
    borrowed = sum(
        (offer.stop - offer.first) / 4 if offer.basis == Basis.TRANSFER else (1 + offer.doubt) / 2
        for offer in offers
        if offer.basis not in (Basis.COPIED, Basis.UNTRANSLATED)
    )
    return [
        1.0,
        float(f_score(references.overlaps(texts[:1]))[0]),
        float(search.neighbours.similarity[:1].sum()),
        features[Feature.FLUENCY] / written + 3,
        per_word[Feature.SOURCE_AGREEMENT] + features[Feature.TARGET_AGREEMENT] / written + 2,
        per_word[Feature.PHRASE],
        min(1, per_word[Feature.UNTRANSLATED] + borrowed / len(search)),
        per_word[Feature.NEAR_SHARE],
        np.log(len(search) / 10),
        features[Feature.NEIGHBOURLY] / written,
    ]


def _terms(base: float, ratio: float, claim: float) -> list[float]:
    return [1.0, base, base * ratio, claim]


@dataclass
class Calibration:
    coefficients: dict[str, Array] = field(
        default_factory=lambda: {"segment": np.array(_SEGMENT_PRIOR)}
    )

    def of_segment(self, signals: Array) -> float:
        return float(1 / (1 + np.exp(-signals @ self.coefficients["segment"])))

    def reliabilities(self, signals: Signals, drafts: Sequence[Draft]) -> list[float]:
        """Of other engines than division."""
        base, found = self.of_segment(signals.segment), []
        for draft, (ratio, claim) in zip(drafts, signals.drafts, strict=True):
            value = self._line(draft.engine) @ _terms(base, ratio, claim) - _MARGIN
            found.append(min(max(float(value), 0.0), HIGHEST))
        return found

    def ceiling(self, engine: str, base: float, most_claimed: float) -> float:
        """The highest of `reliabilities` for that engine, where division's draft has `base`."""
        corners = [_terms(base, ratio, claim) for ratio in (0, 1) for claim in (0, most_claimed)]
        return float((corners @ self._line(engine)).max()) - _MARGIN

    def _line(self, engine: str) -> Array:
        return self.coefficients.get(engine, np.array([0, 0, *ENGINES[engine].prior]))

    @classmethod
    def fit(
        cls,
        trials: Sequence[tuple[Signals, Sequence[Draft], Array]],
        settled: "Calibration | None" = None,
    ) -> Self:
        """Each trial is a segment's signals, its drafts, and their true chrF.

        With `settled`, division's drafts are rated as there, and the other engines start there.
        """
        fitted = cls(dict(settled.coefficients)) if settled else cls()
        rows = [
            (draft.engine, signals.segment, own, score, score - baseline)
            for signals, drafts, scores in trials
            for searched, baseline in zip(drafts, scores, strict=True)
            if searched.engine == Division.name
            for draft, own, score in zip(drafts, signals.drafts, scores, strict=True)
        ]
        if not settled and (own := [row for row in rows if row[0] == Division.name]):
            x, y = np.array([row[1] for row in own]), np.array([row[3] for row in own])
            start = line = fitted.coefficients["segment"]
            for _ in range(20):  # Newton's method for a logistic regression
                guess = 1 / (1 + np.exp(-x @ line))
                slope = x.T @ (y - guess) - _PULL / 10 * (line - start)
                curve = x.T * (guess * (1 - guess)) @ x + _PULL / 10 * np.eye(len(line))
                line = line + np.linalg.solve(curve, slope) / 2
            fitted.coefficients["segment"] = line
        for engine in {row[0] for row in rows} - {Division.name}:
            own = [row for row in rows if row[0] == engine]
            x = np.array([_terms(fitted.of_segment(row[1]), *row[2]) for row in own])
            start = fitted._line(engine)
            # Scored against the search's draft of the same segment, which cancels most of the luck.
            error = x[:, 1] + np.array([row[4] for row in own]) - x @ start
            pull = _PULL / 10 * np.eye(len(start))
            fitted.coefficients[engine] = start + np.linalg.solve(x.T @ x + pull, x.T @ error)
        return fitted

    def to_arrays(self) -> Arrays:
        return self.coefficients
