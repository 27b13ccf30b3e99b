"""The model's parameters, the posteriors they give in both directions, and the links in those."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from tmstudio.compiled import compiled
from tmstudio.links.statistics.grid import Grid
from tmstudio.links.statistics.hmm import Jumps, forward_backward
from tmstudio.links.statistics.lexical import Scores, SparseCells, lexical_scores
from tmstudio.links.statistics.table import Table
from tmstudio.links.statistics.words import FORM, LEVELS, STEM, UNSEEN
from tmstudio.search.arrays import Array, Arrays, nest, part

CROWDING = 1.0
MOST_NOVELTY = 300.0
_UNCOUNTED = (np.zeros((0, 0, 0)),) * 2
AGREED = 0.55  # above a half, which one direction alone cannot reach
LIKELY = 0.5


@dataclass(frozen=True)
class Parameters:
    tables: list[Table]  # by level
    jumps: list[Jumps]  # by direction

    def with_counts(self, more: Sequence[Table]) -> "Parameters":
        """With other counts, such as those of checked links, added to the estimated ones."""
        return Parameters(list(map(Table.over, more, self.tables)), self.jumps)

    def predict(self, grid: Grid) -> list[Array]:
        return self.posteriors(grid, self.scores(grid, grid.likeness()))

    def scores(self, grid: Grid, likeness: Array) -> list[Scores]:
        scores = lexical_scores(self.tables, grid, SparseCells.above(likeness, 0))
        self._favour_new_pairs(grid, scores)
        return scores

    def posteriors(
        self, grid: Grid, scores: Sequence[Scores], factors: Array | float = 1.0
    ) -> list[Array]:
        scores = [Scores(cells * factors, unlinked) for cells, unlinked in scores]
        discourage_crowding(grid, scores, self.with_order(grid, scores))
        return self.with_order(grid, scores)

    def _favour_new_pairs(self, grid: Grid, scores: Sequence[Scores]) -> None:
        """Raise the scores between unseen words, the more so the rarer unseen words are."""
        new_sources = (grid.source_classes[FORM] == UNSEEN).take(grid.sources)
        new = np.flatnonzero(new_sources & (grid.target_classes[FORM] == UNSEEN).take(grid.targets))
        for cells, _ in scores:
            cells[new] *= min(self.tables[FORM].words_per_new_word, MOST_NOVELTY)

    def with_order(
        self, grid: Grid, scores: Sequence[Scores], jump_counts: Sequence[Array] = _UNCOUNTED
    ) -> list[Array]:
        """Posteriors under the hidden Markov model."""
        cuts = grid.source_cuts, grid.target_cuts
        stems = grid.source_classes[STEM], grid.target_classes[STEM]
        posteriors = [np.empty(len(grid), np.float32) for _ in scores]
        for given, chooser in (0, 1), (1, 0):
            forward_backward(
                scores[given].cells,
                scores[given].unlinked,
                stems[chooser],
                cuts[given],
                cuts[chooser],
                given == 0,
                self.jumps[given].usual,
                self.jumps[given].by_stem,
                jump_counts[given],
                posteriors[given],
            )
        return posteriors

    def to_arrays(self) -> Arrays:
        tables = {f"table{level}": table.to_arrays() for level, table in enumerate(self.tables)}
        return nest(**tables, **{f"jumps{way}": self.jumps[way]._asdict() for way in (0, 1)})

    @classmethod
    def from_arrays(cls, arrays: Arrays, sizes: Sequence[tuple[int, int]]) -> Self:
        """`sizes` are the numbers of source and target classes at each level."""
        return cls(
            [Table.from_arrays(part(arrays, f"table{level}"), *sizes[level]) for level in LEVELS],
            [
                Jumps.from_arrays(part(arrays, f"jumps{way}"), sizes[STEM][1 - way])
                for way in (0, 1)
            ],
        )


def without_order(grid: Grid, scores: Sequence[Scores]) -> list[Array]:
    """Posteriors when each word chooses alone, as in IBM model 1, leaning to the diagonal."""
    leaning = np.exp(grid.diagonality())
    return [
        _choose_alone(cells, unlinked, leaning, choosers)
        for (cells, unlinked), choosers in zip(scores, (grid.targets, grid.sources), strict=True)
    ]


@compiled
def _choose_alone(cells: Array, unlinked: Array, leaning: Array, choosers: Array) -> Array:
    totals, posteriors = np.zeros(len(unlinked)), np.empty(len(cells), np.float32)
    for cell in range(len(cells)):
        posteriors[cell] = cells[cell] * leaning[cell]
        totals[choosers[cell]] += posteriors[cell] + leaning[cell] * unlinked[choosers[cell]]
    for cell in range(len(cells)):
        posteriors[cell] /= np.float32(totals[choosers[cell]])
    return posteriors


def discourage_crowding(grid: Grid, scores: Sequence[Scores], links: Sequence[Array]) -> None:
    """Lower the score of choosing a word that others have chosen: a simple fertility model."""
    for (cells, _), chosen, own in zip(scores, (grid.sources, grid.targets), links, strict=True):
        others = np.bincount(chosen, own).astype(np.float32).take(chosen) - own
        cells /= 1 + CROWDING * others


def symmetrise(grid: Grid, forward: Array, backward: Array) -> tuple[Array, Array]:
    """The cells to link, in order, and their confidence.

    The links both directions favour come first. A word left over then joins its neighbour's link
    if its own direction finds that likely, which is how one word comes to translate several.
    """
    cells = np.flatnonzero(np.maximum(forward, backward) > LIKELY)
    sources, targets = grid.sources[cells], grid.targets[cells]
    confidence = np.minimum((forward[cells] + backward[cells]) / 2, 1)
    agreed = confidence > AGREED
    chosen = (
        agreed
        | (forward[cells] > LIKELY) & _extends(targets, sources, agreed)
        | (backward[cells] > LIKELY) & _extends(sources, targets, agreed)
    )
    return cells[chosen], confidence[chosen]


def _extends(words: Array, counterparts: Array, agreed: Array) -> Array:
    """Which pairs join a word that has no agreed link to the counterpart of the word beside it."""
    linked = np.full(words.max(initial=0) + 2, -1)
    linked[words[agreed]] = counterparts[agreed]
    beside = (linked[words - 1] == counterparts) | (linked[words + 1] == counterparts)
    extends: Array = beside & (linked[words] < 0)
    return extends
