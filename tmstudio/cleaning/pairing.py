"""Whether the two sides of an example say the same, and all of it.

The memory is its own teacher. Decoys are made from its examples, by giving a source another's
target or by cutting a side short, and a classifier learns to tell them from the examples.
"""

from collections.abc import Iterator
from enum import IntEnum
from itertools import compress
from typing import NamedTuple

import numpy as np
import regex
from scipy.optimize import minimize
from scipy.special import log_softmax, softmax

from tmstudio.cleaning.association import KINDS, MOST_WORDS, Associations, Pairs, Words
from tmstudio.cleaning.words import Side, Sides, joined, stems, wholes, word_spans
from tmstudio.parallel import in_parallel
from tmstudio.progress import Progress
from tmstudio.search.arrays import Array, row_numbers
from tmstudio.text.sentence import Span

_MOST_CELLS = 30_000_000  # pairs of words that the links are learned from
_MOST_DECOYS, _FEWEST_DECOYS = 4000, 300  # of each kind
_BATCH = 20_000
_USUAL_SHARES = np.array([0.98, 0.01, 0.002, 0.008])  # of each `Fit`, before the memory is seen
_PRIOR_EXAMPLES = 200
_PENALTY = 10.0
_REFITS = 4
_ENDING = regex.compile(
    r"""(?r)(?:([.。．।։۔።။…!！])|([?？؟])|([:：])|([,，、;；]))[\s"'”’»」)）]*\Z"""
)
_ENDINGS = 6


class Fit(IntEnum):
    WHOLE = 0
    UNRELATED = 1
    SOURCE_CUT = 2
    TARGET_CUT = 3


class _Cases(NamedTuple):
    """Pairs to be judged. Each array has a line for sources and a line for targets."""

    rows: Array
    words: Array
    characters: Array
    endings: Array
    capitals: Array

    @property
    def pairs(self) -> Pairs:
        return Pairs(self.rows, np.minimum(self.words, MOST_WORDS))


class Pairing:
    def __init__(
        self, sides: Sides, vocabulary: list[str], sound: Array, progress: Progress
    ) -> None:
        """`sound` is true of the rows in which nothing else is wrong. There must be some."""
        self._sides, self._dice = sides, np.random.default_rng(0)
        self._shapes = np.array([[_shape(text) for text in side.texts] for side in sides])
        rows = self._dice.permutation(np.flatnonzero(sound))
        cells = np.prod([np.minimum(side.lengths[rows], MOST_WORDS) for side in sides], 0)
        teaches = np.zeros(len(sound), bool)
        teaches[rows[cells.cumsum() <= _MOST_CELLS]] = True
        progress("Linking words", 0)

        def associations(words: tuple[Array, Array]) -> Associations:
            source, target = map(Words, words, (side.offsets for side in sides))
            return Associations(source, target, teaches)

        views = (view(sides, vocabulary) for view in (stems, wholes))
        self._views = list(in_parallel(associations, views))
        self._learn(np.resize(rows, np.clip(len(rows), _FEWEST_DECOYS, _MOST_DECOYS)), len(rows))
        odds = np.zeros((len(sound), len(Fit)))
        for start in range(0, len(sound), _BATCH):
            progress("Comparing sides", start / len(sound))
            cases = self._cases(np.arange(start, min(len(sound), start + _BATCH)))
            odds[start : start + _BATCH] = self._judge(self._features(cases, self._support(cases)))
        self.chances: Array = softmax(odds + np.log(_shares(odds[sound])), 1)
        """For each row, of each `Fit`."""

    def unaccounted(self, rows: list[int]) -> Iterator[list[tuple[Span, ...]]]:
        """On each side of each row, the words whose usual translations the other side lacks."""
        cases = self._cases(np.array(rows, np.int64))
        support = zip(self._weights, self._support(cases), strict=True)
        weights = [weight[kinds] for weight, kinds in support]
        lacks = [
            np.split(np.sum(weights[side::2], 0) < -1.5, lengths.cumsum())
            for side, lengths in enumerate(cases.pairs.lengths)
        ]
        for n, row in enumerate(rows):
            yield [
                joined(compress(word_spans(side.texts[row]), lacking[n]))
                for side, lacking in zip(self._sides, lacks, strict=True)
            ]

    def _cases(self, sources: Array, targets: Array | None = None) -> _Cases:
        rows = np.array([sources, sources if targets is None else targets])
        words = np.array([side.lengths[each] for side, each in zip(self._sides, rows, strict=True)])
        return _Cases(rows, words, *np.moveaxis(self._shapes[[[0], [1]], rows], 2, 0))

    def _decoys(self, rows: Array) -> Iterator[_Cases]:
        """For each `Fit` in turn."""
        yield self._cases(rows)
        # A slip in aligning brings a neighbour, or a sentence that is about as long.
        alike = np.empty_like(rows)
        order = np.argsort(self._shapes[1, rows, 0], kind="stable")
        alike[order] = np.roll(rows[order], 1)
        neighbours = (rows + 1) % len(self._sides[0].texts)
        choice = self._dice.choice(3, len(rows), p=(0.55, 0.3, 0.15))
        others = np.choose(choice, (np.roll(rows, 1), alike, neighbours))
        yield self._cases(rows[others != rows], others[others != rows])
        for number, side in enumerate(self._sides):
            cases = self._cases(rows[side.lengths[rows] >= 3])
            for n, row in enumerate(cases.rows[0]):
                cases.words[number, n], text = self._cut(side, row)
                cases.characters[number, n] = len(text)
                if self._dice.random() < 0.8:  # or else it was cut where a sentence ends
                    cases.endings[number, n] = _shape(text)[1]
            yield cases

    def _cut(self, side: Side, row: int) -> tuple[int, str]:
        spans = word_spans(side.texts[row])
        kept = max(1, int(len(spans) * self._dice.uniform(0.2, 0.7)))
        return kept, side.texts[row][: spans[kept - 1][1]]

    def _support(self, cases: _Cases) -> list[Array]:
        """For sources and targets in turn, in each view of the words."""
        by_view = in_parallel(lambda view: view.support(cases.pairs), self._views)
        return [kinds for sides in by_view for kinds in sides]

    def _learn(self, rows: Array, distinct: int) -> None:
        decoys = list(self._decoys(rows))
        support = [self._support(cases) for cases in decoys]
        real = decoys[Fit.WHOLE]
        self._weights = [
            _log_ratios(whole, unrelated, KINDS, len(rows) / min(distinct, len(rows)))
            for whole, unrelated in zip(support[Fit.WHOLE], support[Fit.UNRELATED], strict=True)
        ]
        self._growth = float(np.median(np.log((real.characters[1] + 2) / (real.characters[0] + 2))))
        endings = [cases.endings[0] * _ENDINGS + cases.endings[1] for cases in decoys]
        self._endings = np.array([_log_ratios(endings[0], e, _ENDINGS**2) for e in endings[1:]])
        features = np.vstack([*map(self._features, decoys, support)])
        fits = np.arange(len(Fit)).repeat([cases.rows.shape[1] for cases in decoys])
        self._mean, self._spread = features.mean(0), features.std(0) + 1e-6
        scaled, trust, is_real = self._scaled(features), np.ones(len(fits)), fits == Fit.WHOLE
        self._coefficients = np.zeros((scaled.shape[1], len(Fit)))
        for _ in range(_REFITS):  # each time with less trust in the examples that look like decoys
            weights = trust * min(1, distinct / len(rows))
            self._coefficients = _regression(scaled, fits, weights, self._coefficients)
            odds = scaled[is_real] @ self._coefficients
            trust[is_real] = softmax(odds + np.log(_shares(odds)), 1)[:, Fit.WHOLE] ** 2

    def _scaled(self, features: Array) -> Array:
        return np.column_stack([(features - self._mean) / self._spread, np.ones(len(features))])

    def _judge(self, features: Array) -> Array:
        """The logarithm of how likely such features are under each `Fit`, but for a constant."""
        odds: Array = self._scaled(features) @ self._coefficients
        return odds

    def _features(self, cases: _Cases, support: list[Array]) -> Array:
        columns = []
        for side, lengths in enumerate(cases.pairs.lengths):
            owners = row_numbers(lengths)
            places = np.arange(len(owners)) - (lengths.cumsum() - lengths)[owners]
            lateness = (places + 0.5) / lengths[owners] - 0.5
            for kinds, weights in zip(support[side::2], self._weights[side::2], strict=True):
                weight = weights[kinds]
                for values in np.maximum(weight, 0), np.minimum(weight, 0), weight * lateness:
                    total = np.bincount(owners, values, len(lengths))
                    columns += [total / np.sqrt(lengths + 1), total / (lengths + 1)]
        source, target = np.log(cases.characters + 2)
        growth, size = np.clip(target - source - self._growth, -2, 2), (source + target) / 2
        for part in np.maximum(growth, 0), np.minimum(growth, 0):
            columns += [part, part * size, part**2]
        columns += [size, cases.capitals[0] != cases.capitals[1]]
        columns += [*self._endings[:, cases.endings[0] * _ENDINGS + cases.endings[1]]]
        return np.column_stack(columns)


def _shape(text: str) -> tuple[int, int, bool]:
    """Its length, the kind of its ending, and whether it begins with a small letter."""
    ending = _ENDING.match(text)
    kind = (ending.lastindex or 0) if ending else 0 if text[-1:].isalnum() else _ENDINGS - 1
    return len(text), kind, text[:1].islower()


def _log_ratios(ours: Array, theirs: Array, size: int, repeats: float = 1) -> Array:
    """For each value below `size`, how much more common it is among `ours`."""
    counts = np.array([np.bincount(values, minlength=size) for values in (ours, theirs)]) / repeats
    shares = (counts + 3) / (counts + 3).sum(1, keepdims=True)
    ratios: Array = np.log(shares[0] / shares[1])
    return ratios


def _shares(odds: Array) -> Array:
    """How common each `Fit` is in this memory, so that a clean one raises few alarms."""
    shares, odds = _USUAL_SHARES, odds[:: 1 + len(odds) // _BATCH]
    for _ in range(10):
        counts = softmax(odds + np.log(shares), 1).sum(0) + _PRIOR_EXAMPLES * _USUAL_SHARES
        shares = counts / counts.sum()
    return shares


def _regression(features: Array, fits: Array, weights: Array, start: Array) -> Array:
    """Logistic regression, as if each `Fit` were as common as the others."""
    wanted, shape = np.eye(len(Fit))[fits], (features.shape[1], len(Fit))
    sizes = np.log(weights @ wanted + 1e-9)

    def loss(flat: Array) -> tuple[float, Array]:
        logs = log_softmax(features @ flat.reshape(shape) + sizes, 1)
        slope = features.T @ ((np.exp(logs) - wanted) * weights[:, None])
        cost = _PENALTY * flat @ flat / 2 - weights @ (logs * wanted).sum(1)
        return cost, slope.ravel() + _PENALTY * flat

    best = minimize(loss, start.ravel(), jac=True, method="L-BFGS-B", options={"maxiter": 30})
    coefficients: Array = best.x.reshape(shape)
    return coefficients
