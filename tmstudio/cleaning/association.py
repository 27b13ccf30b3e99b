"""Which words are linked across a memory, and so how well a pair's words are accounted for.

A bad pair teaches the statistics that its own rare words translate each other. So before a pair
is judged, the links that it contributed are taken out of the counts.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from tmstudio.compiled import compiled
from tmstudio.search.arrays import Array, ranges

MOST_WORDS = 150  # of a side; the rest of a longer one is not read
_ROUNDS = 3
_UNLINKED = 0.02  # how strongly a word is drawn to having no counterpart
_RARITY = 2.0  # uses added to every word's, so that a rare one does not attract all the links
_USES = np.array([1, 2, 3, 6, 15, 50, 250])
_RATIOS = np.array([0.05, 0.25, 0.6, 1.2, 2.5, 5, 10, 25, 80])
_COPIED = len(_RATIOS) + 1
KINDS = (len(_USES) + 1) * (_COPIED + 1)
"""A word's kind of support tells how common it is, and how well the other side accounts for it."""


class Words(NamedTuple):
    """The running words of a side, and where its rows start. Both sides number words alike."""

    values: Array
    offsets: Array


class Pairs(NamedTuple):
    """Each array has a line for sources and a line for targets."""

    rows: Array
    lengths: Array  # how many of the row's words are taken


class _Table(NamedTuple):
    """A sparse matrix of source words by target words."""

    starts: Array
    columns: Array
    before: Array  # the links counted in the last round but one, which gave `links`
    links: Array
    uses: Array  # by side and word
    linked: Array  # the same: the sums of `links`
    cells: Array  # row after row, where the matrix has each pair of the row's words
    first_cells: Array  # by row; one that does not teach has no cells


class Associations:
    def __init__(self, source: Words, target: Words, teaches: Array) -> None:
        """Learns from the rows where `teaches` is true."""
        self._sides, self._teaches = (source, target), teaches
        size = 1 + max(int(side.values.max(initial=0)) for side in self._sides)
        lengths = [np.minimum(np.diff(side.offsets), MOST_WORDS) * teaches for side in self._sides]
        ours, theirs = map(_occurrences, self._sides, lengths, (size, size))
        by_word = ours.T.tocsr()
        by_word.sum_duplicates()
        met = by_word @ theirs
        met.sort_indices()
        uses = np.array([ours.sum(0), theirs.sum(0)], float)
        firsts = np.append(0, np.cumsum(lengths[0] * lengths[1]))
        starts, columns, links = met.indptr.astype(np.int64), met.indices.astype(np.int32), met.data
        links /= 10
        table = _Table(
            starts, columns, links, links, uses, uses, np.empty(firsts[-1], np.int32), firsts
        )
        rows_by_word = Words(by_word.indices.astype(np.int32), by_word.indptr.astype(np.int64))
        _find_cells(table, source, target, rows_by_word)
        del met, links
        for _ in range(_ROUNDS):
            table = table._replace(before=table.links, linked=np.zeros_like(uses))
            table = table._replace(links=np.zeros_like(table.before))
            _count_all(table, source, target, np.flatnonzero(teaches))
        self._table, self._totals = table, uses.sum(1) + 1

    def support(self, pairs: Pairs) -> tuple[Array, Array]:
        """The kind of each word of the sources, and of the targets, with their rows left out."""
        rows, lengths = map(np.ascontiguousarray, pairs)
        kinds = [np.zeros(total, np.uint8) for total in lengths.sum(1)]
        _support(self._table, *self._sides, self._teaches, self._totals, rows, lengths, *kinds)
        return kinds[0], kinds[1]


def _occurrences(side: Words, lengths: Array, size: int) -> csr_array:
    """Rows by words, with so many words of each row."""
    places, starts = ranges(side.offsets[:-1], lengths), np.append(0, lengths.cumsum())
    return csr_array((np.ones(len(places)), side.values[places], starts), (len(lengths), size))


@compiled
def _row(side: Words, row: int) -> Array:
    return side.values[side.offsets[row] : side.offsets[row + 1]][:MOST_WORDS]


@compiled
def _find_cells(table: _Table, sources: Words, targets: Words, rows_by_word: Words) -> None:
    """Fill in the table's cells. Going word by word, each is found without a search."""
    cell_of = np.empty(len(table.starts), np.int32)
    for word in range(len(table.starts) - 1):
        for cell in range(table.starts[word], table.starts[word + 1]):
            cell_of[table.columns[cell]] = cell
        for at in range(rows_by_word.offsets[word], rows_by_word.offsets[word + 1]):
            row = rows_by_word.values[at]
            source, target = _row(sources, row), _row(targets, row)
            for i in range(len(source)):
                for j in range(len(target) if source[i] == word else 0):
                    table.cells[table.first_cells[row] + i * len(target) + j] = cell_of[target[j]]


@compiled
def _own_cells(table: _Table, row: int, source: Array, target: Array) -> Array:
    cells: Array = table.cells[table.first_cells[row] : table.first_cells[row + 1]]
    return cells.reshape(len(source), len(target))


@compiled
def _cells(table: _Table, source: Array, target: Array) -> Array:
    """Where the table has each pair of words, or -1."""
    cells = np.empty((len(source), len(target)), np.int32)
    for i in range(len(source)):
        start, stop = table.starts[source[i]], table.starts[source[i] + 1]
        for j in range(len(target)):
            at, left = start, stop - start
            while left > 1:
                half = left >> 1
                at += half if table.columns[at + half] <= target[j] else 0
                left -= half
            cells[i, j] = at if left and table.columns[at] == target[j] else -1
    return cells


@compiled
def _agreed(table: _Table, source: Array, target: Array, cells: Array) -> Array:
    """A pair's links: the geometric mean of the two directions of IBM model 1."""
    links, into_target = np.empty(cells.shape), np.full(len(target), _UNLINKED)
    of_source, of_target = np.empty(len(source)), np.empty(len(target))
    for j in range(len(target)):
        of_target[j] = 1 / (table.uses[1, target[j]] + _RARITY)
    for i in range(len(source)):
        share, into_source = 1 / (table.uses[0, source[i]] + _RARITY), _UNLINKED
        for j in range(len(target)):
            links[i, j] = link = table.before[cells[i, j]] + (source[i] == target[j])
            into_target[j] += link * share
            into_source += link * of_target[j]
        of_source[i] = np.sqrt(share / into_source)
    for j in range(len(target)):
        of_target[j] = np.sqrt(of_target[j] / into_target[j])
    for i in range(len(source)):
        for j in range(len(target)):
            links[i, j] *= of_source[i] * of_target[j]
    return links


@compiled
def _count(
    table: _Table, source: Array, target: Array, cells: Array, links: Array, weight: float
) -> None:
    """Adds a pair's links, or with -1 takes them away."""
    for i in range(len(source)):
        total = 0.0
        for j in range(len(target)):
            link = weight * links[i, j]
            table.links[cells[i, j]] += link
            table.linked[1, target[j]] += link
            total += link
        table.linked[0, source[i]] += total


@compiled
def _count_all(table: _Table, sources: Words, targets: Words, rows: Array) -> None:
    for row in rows:
        source, target = _row(sources, row), _row(targets, row)
        cells = _own_cells(table, row, source, target)
        _count(table, source, target, cells, _agreed(table, source, target, cells), 1.0)


@compiled
def _support(
    table: _Table,
    sources: Words,
    targets: Words,
    teaches: Array,
    totals: Array,
    rows: Array,
    lengths: Array,
    source_kinds: Array,
    target_kinds: Array,
) -> None:
    own, done = np.zeros(table.uses.shape), np.zeros(2, np.int64)
    for n in range(rows.shape[1]):
        left_out = []
        for row in rows[: 1 + (rows[0, n] != rows[1, n]), n]:
            if teaches[row]:
                source, target = _row(sources, row), _row(targets, row)
                cells = _own_cells(table, row, source, target)
                left_out.append((source, target, cells, _agreed(table, source, target, cells)))
        for source, target, cells, links in left_out:
            _leave_out(table, own, source, target, cells, links, 1.0)
        ours = _row(sources, rows[0, n])[: lengths[0, n]]
        theirs = _row(targets, rows[1, n])[: lengths[1, n]]
        is_same = teaches[rows[0, n]] and rows[0, n] == rows[1, n]
        cells = left_out[0][2] if is_same else _cells(table, ours, theirs)
        _grade(table, own, 0, ours, theirs, cells, totals[1], source_kinds[done[0] :])
        _grade(table, own, 1, theirs, ours, cells, totals[0], target_kinds[done[1] :])
        done[0], done[1] = done[0] + len(ours), done[1] + len(theirs)
        for source, target, cells, links in left_out:
            _leave_out(table, own, source, target, cells, links, -1.0)


@compiled
def _leave_out(
    table: _Table,
    own: Array,
    source: Array,
    target: Array,
    cells: Array,
    links: Array,
    weight: float,
) -> None:
    _count(table, source, target, cells, links, -weight)
    for word in source:
        own[0, word] += weight
    for word in target:
        own[1, word] += weight


@compiled
def _grade(
    table: _Table,
    own: Array,
    side: int,
    words: Array,
    others: Array,
    cells: Array,
    total: float,
    kinds: Array,
) -> None:
    """Compares how strongly the `others` call for each word with how strongly any words would."""
    shares = np.empty(len(others))
    for j, other in enumerate(others):
        shares[j] = 1 / (table.uses[1 - side, other] - own[1 - side, other] + 0.5)
    for i, word in enumerate(words):
        called, is_copied = 0.0, False
        for j, other in enumerate(others):
            is_copied |= word == other
            if (cell := cells[j, i] if side else cells[i, j]) >= 0:
                called += table.links[cell] * shares[j]
        ratio = called * total / (len(others) * table.linked[side, word] + 1e-3)
        uses, band, grade = table.uses[side, word] - own[side, word], 0, 0
        for bound in _USES:
            band += uses >= bound
        for bound in _RATIOS:
            grade += ratio >= bound
        kinds[i] = band * (_COPIED + 1) + (_COPIED if is_copied else grade)
