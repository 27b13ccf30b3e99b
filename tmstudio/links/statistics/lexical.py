"""How much likelier than chance each word is, given each word of the other side."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tmstudio.compiled import compiled
from tmstudio.links.statistics.grid import Grid
from tmstudio.links.statistics.table import Table, pair_keys
from tmstudio.links.statistics.words import FORM, LEVELS, STEM
from tmstudio.search.arrays import Array

BACK_OFF = 1.0  # in links: how far a form's score leans on its stem's, and a stem's on chance
DISCOUNT = 0.7  # shrinks small counts most, so that a word keeps few translations
LEFT_OUT = 0.8  # the share of an example's own counts that is hidden from it in training
UNLINKED = 0.4
LIKENESS_FACTOR = 5
LIKENESS_BONUS = 20
_FACTORS = np.dtype([("rarity", "f4"), ("links", "f4")])  # of a running word at one level


class SparseCells(NamedTuple):
    """The few cells of a grid whose value is not zero."""

    numbers: Array
    values: Array

    @classmethod
    def above(cls, values: Array, floor: float) -> "SparseCells":
        numbers = np.flatnonzero(values > floor)
        return cls(numbers.astype(np.int32), values[numbers])


class Scores(NamedTuple):
    """One direction's scores: for each cell, and for each choosing word to stay unlinked."""

    cells: Array
    unlinked: Array


def lexical_scores(
    tables: Sequence[Table], grid: Grid, alike: SparseCells, own: SparseCells | None = None
) -> list[Scores]:
    """The scores of target words choosing source words, then of the reverse.

    `own` is what this grid added to the tables. Leaving it out stops a rare word from vouching
    for whatever it was linked to by accident.
    """
    words, classes = (grid.sources, grid.targets), (grid.source_classes, grid.target_classes)
    counts = np.empty((len(LEVELS), len(grid)), np.float32)
    factors = [np.empty((len(each[FORM]), len(LEVELS)), _FACTORS) for each in classes]
    unlinked = [np.zeros(len(each[FORM])) for each in classes]
    for level, table in zip(LEVELS, tables, strict=True):
        sources = pair_keys(classes[0][level], np.zeros(1, np.int64))
        counts[level] = table.links(_keys(sources, classes[1][level], *words))
        if own is not None:
            counts[level, own.numbers] -= LEFT_OUT * own.values
        for side in 0, 1:
            seen, linked = table.tallies(side, classes[side][level])
            if own is not None:
                seen -= LEFT_OUT
                linked -= LEFT_OUT * np.bincount(words[side][own.numbers], own.values, len(seen))
            factors[side]["rarity"][:, level] = (table.words[side] + 100) / (seen + 1)
            factors[side]["links"][:, level] = linked + BACK_OFF
            unlinked[side] += (np.maximum(seen - linked, 0) + 0.8) / (seen + 2)
    _discount(counts.reshape(-1))
    scores = []
    for given, chooser in (0, 1), (1, 0):
        cells = _score(counts, words[given], factors[given], words[chooser], factors[chooser])
        numbers, likeness = alike
        cells[numbers] += likeness * (LIKENESS_FACTOR * cells[numbers] + LIKENESS_BONUS)
        scores.append(Scores(cells, UNLINKED * unlinked[chooser] / 2))
    return scores


@compiled
def _keys(source_keys: Array, target_classes: Array, sources: Array, targets: Array) -> Array:
    keys = np.empty(len(sources), np.int64)
    for cell in range(len(keys)):
        keys[cell] = source_keys[sources[cell]] + target_classes[targets[cell]]
    return keys


@compiled
def _discount(counts: Array) -> None:
    for cell in range(len(counts)):
        counts[cell] *= counts[cell] / (counts[cell] + np.float32(DISCOUNT))


@compiled
def _score(
    counts: Array, given: Array, of_given: Array, choosers: Array, of_choosers: Array
) -> Array:
    """The geometric mean of the stems' score and the forms', which leans on it."""
    cells, lean = np.empty(len(given), np.float32), np.float32(BACK_OFF)
    for cell in range(len(cells)):
        word, chooser = given[cell], choosers[cell]
        stems = counts[STEM, cell] * of_choosers[chooser, STEM]["rarity"] + lean
        stems /= of_given[word, STEM]["links"]
        forms = counts[FORM, cell] * of_choosers[chooser, FORM]["rarity"] + lean * stems
        forms /= of_given[word, FORM]["links"]
        cells[cell] = np.sqrt(stems * forms)
    return cells
