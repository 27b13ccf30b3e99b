"""Which example each row of an index holds."""

from collections.abc import Sequence
from typing import Self

import numpy as np

from tmstudio.search.arrays import Array, Arrays, Column
from tmstudio.search.validation import require, shaped, within


class Roster:
    """Rows are only ever appended: a changed example gets a new row, and its old one dies."""

    def __init__(self) -> None:
        self._ids = Column.empty(np.int64)
        self._alive = Column.empty(bool)
        self._row_of = Column.empty(np.int32)

    @property
    def ids(self) -> Array:
        return self._ids.values

    @property
    def alive(self) -> Array:
        return self._alive.values

    def __len__(self) -> int:
        return len(self._ids)

    def row(self, id: int) -> int | None:
        row = int(self._row_of.values[id]) if 0 <= id < len(self._row_of) else -1
        return row if row >= 0 else None

    def rows(self, ids: Array) -> Array:
        """The row of each example, or -1."""
        known = ids < len(self._row_of)
        rows = np.full(len(ids), -1, np.int32)
        rows[known] = self._row_of.values[ids[known]]
        return rows

    def remove(self, ids: Sequence[int]) -> None:
        rows = self.rows(np.asarray(ids, np.int64))
        rows = rows[rows >= 0]
        self.alive[rows] = False
        self._row_of.values[self.ids[rows]] = -1

    def add(self, ids: Sequence[int]) -> None:
        self.remove(ids)
        self._row_of.extend(np.full(max(0, max(ids, default=-1) + 1 - len(self._row_of)), -1))
        self._row_of.values[list(ids)] = np.arange(len(self), len(self) + len(ids))
        self._ids.extend(ids)
        self._alive.extend(np.ones(len(ids), bool))

    def to_arrays(self) -> Arrays:
        return {"ids": self.ids, "alive": self.alive, "row_of": self._row_of.values}

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> Self:
        row_of = shaped(arrays["row_of"], np.int32, None)
        ids = within(shaped(arrays["ids"], np.int64, None), 0, len(row_of))
        alive = shaped(arrays["alive"], bool, len(ids))
        expected = np.full(len(row_of), -1, np.int32)
        expected[ids[alive]] = np.flatnonzero(alive)
        require(np.array_equal(row_of, expected) and alive.sum() == (row_of >= 0).sum())
        roster = cls()
        roster._ids, roster._alive, roster._row_of = Column(ids), Column(alive), Column(row_of)
        return roster
