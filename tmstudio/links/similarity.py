"""How alike a multilingual encoder finds the words of a pair, as evidence for their links."""

from collections.abc import Sequence
from typing import Protocol, Self

import numpy as np

from tmstudio.links.statistics.grid import Grid, block_cuts
from tmstudio.progress import Progress, silent
from tmstudio.search.arrays import Array, unit_rows
from tmstudio.search.corpus import Corpus
from tmstudio.text.sentence import Sentence

MOST_READ = 100_000  # the newest examples; an older one is read when it is opened
MEASURES = 4
FEATURES = 24
_SHARPNESS = 25  # of the softmax by which a piece chooses among those of the other side
_CENTRING = 0.7
_CONCEIVABLE = 0.03
_LEAST_MUTUAL = 0.002  # so that the statistics can still link what the encoder overlooks
_STRONGEST_FACTOR = 1000
_OWN_SHARE = 0.3
_STEPS = (-1, 0), (1, 0), (0, -1), (0, 1), (-1, -1), (1, 1), (-1, 1), (1, -1)

SentencePair = tuple[Sentence, Sentence]


class Encoder(Protocol):
    def read(self, pairs: Sequence[SentencePair], progress: Progress = silent) -> None:
        """Work out and store the measures of those pairs that it has not read before."""

    def known(self, pair: SentencePair) -> Array | None:
        """What `measure` gave for the pair, if it has been read. This never waits for the model."""


def sentence_pairs(corpus: Corpus, rows: Array) -> list[SentencePair]:
    return [(corpus.source.sentence(row), corpus.target.sentence(row)) for row in rows.tolist()]


def are_read(corpus: Corpus, rows: Array, encoder: Encoder | None) -> Array:
    read = np.zeros(len(rows), bool)
    if encoder:
        for n in np.flatnonzero(rows >= len(corpus) - 2 * MOST_READ):
            read[n] = encoder.known(*sentence_pairs(corpus, rows[n : n + 1])) is not None
    return read


def measure(source: Sequence[Array], target: Sequence[Array]) -> Array:
    """[cell, measure] in bytes, from the encoder's states of each word as [piece, dimension].

    The cells are those of the pair's `Grid`. The measures are the cosine, how far two pieces choose
    each other, and the share of each word's choice that goes to the other word.
    """
    blocks = [
        _measure_block(source[top:bottom], target[left:right])
        for (top, bottom), (left, right) in block_cuts(len(source), len(target))
        if top < bottom and left < right
    ]
    values = np.concatenate([np.zeros((0, MEASURES)), *blocks])
    small: Array = np.rint(127 * np.nan_to_num(values).clip(-1, 1)).astype(np.int8)
    return small


def _measure_block(source: Sequence[Array], target: Sequence[Array]) -> Array:
    heights, widths = (np.array([*map(len, words)]) for words in (source, target))
    tops, lefts = np.cumsum(heights) - heights, np.cumsum(widths) - widths

    def by_word(how: np.ufunc, values: Array) -> Array:
        return how.reduceat(how.reduceat(values, tops, axis=0), lefts, axis=1)

    cosines = _directions(source) @ _directions(target).T
    weights = np.exp(_SHARPNESS * cosines)
    forward, backward = (weights / weights.sum(axis, keepdims=True) for axis in (0, 1))
    # Roots, because a byte must also tell small shares apart.
    measures = (
        by_word(np.maximum, cosines),
        by_word(np.maximum, forward * backward) ** (1 / 8),
        (by_word(np.add, forward) / widths) ** (1 / 4),
        (by_word(np.add, backward) / heights[:, None]) ** (1 / 4),
    )
    return np.stack(measures, axis=-1).reshape(-1, MEASURES)


def _directions(words: Sequence[Array]) -> Array:
    """Less most of what the pieces share, which tells only their language and topic."""
    states = np.concatenate(words)
    return unit_rows(states - _CENTRING * states.mean(axis=0))


class Similarity:
    """The encoder's measures for each cell of a grid."""

    def __init__(self, grid: Grid, measures: Sequence[Array]) -> None:
        self._grid = grid
        self._measures = np.concatenate(measures).T / np.float32(127)
        self._cosine = self._measures[0]
        self.mutual, self._forward, self._backward = self._measures[1:] ** 4

    @classmethod
    def of(cls, grid: Grid, pairs: Sequence[SentencePair], encoder: Encoder) -> Self | None:
        """None unless the encoder has read all the grid's pairs."""
        found = [measures for measures in map(encoder.known, pairs) if measures is not None]
        is_whole = len(found) == len(grid.rows) and sum(map(len, found)) == len(grid)
        return cls(grid, found) if is_whole else None

    @property
    def conceivable(self) -> Array:
        chosen: Array = np.maximum(self._forward, self._backward) > _CONCEIVABLE
        return chosen

    def guidance(self, is_term: Array) -> Array:
        """Factors on the statistical scores, which word order then weighs. A term never loses."""
        factors: Array = _STRONGEST_FACTOR * (_LEAST_MUTUAL + np.maximum(self.mutual, is_term)) ** 2
        return factors

    def blended_with(self, chances: Array) -> Array:
        """Without checked links to learn from, the encoder's own choice has a fixed share."""
        blend: Array = (1 - _OWN_SHARE) * chances + _OWN_SHARE * np.sqrt(self.mutual)
        return blend

    def features(self, cells: Array) -> Array:
        """[feature, cell]"""
        grid, cosine = self._grid, self._cosine
        features = [*self._measures[:, cells], self.mutual[cells]]
        features += [self._forward[cells], self._backward[cells]]
        features += [*np.append(self._measures[1], 0)[grid.neighbours(cells, _STEPS)]]
        features.append(self.mutual[cells] > 0.5)
        for words, side in (grid.sources, grid.source), (grid.targets, grid.target):
            for values in cosine, self.mutual:
                best = np.zeros(len(side.values), np.float32)
                np.maximum.at(best, words, values)
                features += [best[words[cells]], best[words[cells]] - values[cells]]
        return np.array(features, np.float32)
