"""Expectation maximisation in which a link counts as far as both directions agree on it."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from tmstudio.links.statistics.grid import Grid, batches, cell_counts
from tmstudio.links.statistics.hmm import Jumps
from tmstudio.links.statistics.inference import Parameters, without_order
from tmstudio.links.statistics.lexical import SparseCells, lexical_scores
from tmstudio.links.statistics.table import Table
from tmstudio.links.statistics.words import LEVELS, STEM, Words
from tmstudio.parallel import in_parallel
from tmstudio.progress import Progress
from tmstudio.search.arrays import Array, Ragged
from tmstudio.search.corpus import WORD_LINK

UNORDERED_PASSES = 5
ORDERED_PASSES = 4
SAMPLE_BATCHES = 100
"""A larger memory makes its early passes over a sample of this size, and two over everything."""
ONE_SIDED = 0.15  # the weight of links that only one direction finds


class Pass(NamedTuple):
    batches: Sequence[int]
    ordered: bool
    least_count: float  # smaller counts are dropped, which keeps the tables small


class Training:
    def __init__(
        self,
        source: Words,
        target: Words,
        source_sizes: Sequence[int],
        target_sizes: Sequence[int],
    ) -> None:
        self._source, self._target = source, target
        self._sizes = list(zip(source_sizes, target_sizes, strict=True))
        self._batches = list(batches(np.arange(len(source.rows)), cell_counts(source, target)))
        self._alike: dict[int, SparseCells] = {}
        self._counted: dict[int, SparseCells] = {}

    def run(self, progress: Progress) -> Parameters:
        passes = _schedule(len(self._batches))
        done, work = 0, sum(len(each.batches) for each in passes)
        tables, jump_counts = self._no_tables(), self._no_jumps()
        parameters = Parameters(tables, [Jumps.estimate(counts) for counts in jump_counts])
        for this_pass in passes:
            tables, jump_counts = self._no_tables(), self._no_jumps()
            expect = partial(self._expect, parameters, this_pass)
            for grid, links, jumps in in_parallel(expect, this_pass.batches):
                progress("Learning word links", done / work)
                done += 1
                count_links(tables, grid, links)
                for total, counts in zip(jump_counts, jumps, strict=False):
                    total += counts
            parameters = Parameters(tables, [Jumps.estimate(counts) for counts in jump_counts])
        return parameters

    def counted_links(self, wanted: Array) -> Ragged:
        """For each of these sorted examples, the `WORD_LINK` values that `run` counted it as."""
        links = Ragged.of(dtype=WORD_LINK)
        for batch, rows in enumerate(self._batches):
            if len(own := np.flatnonzero(np.isin(rows, wanted))):
                grid = Grid(self._source, self._target, rows)
                some = Ragged.from_lengths(*grid.links(*self._counted[batch])).take(own)
                links.extend_flat(some.values, some.lengths)
        return links

    def _no_tables(self) -> list[Table]:
        return [Table.empty(*sizes) for sizes in self._sizes]

    def _no_jumps(self) -> list[Array]:
        return [Jumps.no_counts(stems) for stems in reversed(self._sizes[STEM])]

    def _expect(
        self, parameters: Parameters, this_pass: Pass, batch: int
    ) -> tuple[Grid, SparseCells, list[Array]]:
        """How much of a link the batch's cells count for and, if the pass is ordered, its jumps."""
        grid = Grid(self._source, self._target, self._batches[batch])
        if batch not in self._alike:
            self._alike[batch] = SparseCells.above(grid.likeness(), 0)
        own = self._counted.get(batch)
        scores, jumps = lexical_scores(parameters.tables, grid, self._alike[batch], own), []
        if this_pass.ordered:
            jumps = self._no_jumps()
            forward, backward = parameters.with_order(grid, scores, jumps)
            agreed = forward * backward
        else:
            forward, backward = without_order(grid, scores)
            agreed = np.sqrt(forward * backward)  # a product of such flat posteriors would vanish
        links = (1 - ONE_SIDED) * agreed + ONE_SIDED / 2 * (forward + backward)
        self._counted[batch] = SparseCells.above(links, this_pass.least_count)
        return grid, self._counted[batch], jumps


def _schedule(batch_count: int) -> list[Pass]:
    everything = range(batch_count)
    size = min(batch_count, SAMPLE_BATCHES)
    sample = [number * batch_count // size for number in range(size)]
    passes = [Pass(sample, False, 0.002)] * UNORDERED_PASSES
    passes += [Pass(sample, True, 0.01)] * (ORDERED_PASSES - 2)
    return passes + [Pass(everything, True, 0.01 if size == batch_count else 0.1)] * 2


def count_links(tables: Sequence[Table], grid: Grid, links: SparseCells, times: int = 1) -> None:
    sources, targets = grid.sources[links.numbers], grid.targets[links.numbers]
    counts = times * links.values
    for level in LEVELS:
        source_classes, target_classes = grid.source_classes[level], grid.target_classes[level]
        tables[level].add_words(0, source_classes, times)
        tables[level].add_words(1, target_classes, times)
        tables[level].add_links(source_classes[sources], target_classes[targets], counts)
