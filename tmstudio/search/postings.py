"""An inverted index from each word to the rows that hold it."""

from collections import defaultdict
from typing import Self

import numpy as np

from tmstudio.search.arrays import Array, Arrays, Ragged
from tmstudio.search.validation import require, within

_NO_ROWS = np.empty(0, np.int32)
_SMALLEST_REBUILD = 2000
_ROWS_PER_BISECTION = 20  # rows read in the time that finding one by halving takes


class Postings:
    """Follows a growing `Ragged`. Old rows are packed in arrays, and recent ones kept in lists."""

    def __init__(self, rows: Ragged, *, repeats: bool = False) -> None:
        """With `repeats`, a row is listed as often as it holds the word."""
        self._rows, self._repeats = rows, repeats
        self._packed = Ragged.of()
        self.packed_rows = self._indexed = 0
        self._recent: defaultdict[int, list[int]] = defaultdict(list)

    def update(self) -> None:
        """Take in the rows added since the last call. Lookups call it themselves."""
        if self._indexed == len(self._rows):
            return
        if len(self._rows) - self.packed_rows > max(_SMALLEST_REBUILD, self.packed_rows // 20):
            self._pack()
        for row in range(self._indexed, len(self._rows)):
            words = self._rows[row].tolist()
            for word in words if self._repeats else set(words):
                self._recent[word].append(row)
        self._indexed = len(self._rows)

    def _pack(self) -> None:
        from scipy.sparse import csr_matrix  # slow to import, and a loaded index is packed

        words = self._rows.values
        shape = len(self._rows), int(words.max(initial=0)) + 1
        by_word = csr_matrix((np.ones(len(words), bool), words, self._rows.offsets), shape).tocsc()
        if not self._repeats:
            by_word.sum_duplicates()
        self._packed = Ragged(by_word.indices.astype(np.int32), by_word.indptr.astype(np.int64))
        self.packed_rows = self._indexed = len(self._rows)
        self._recent.clear()

    def packed(self, word: int) -> Array:
        self.update()
        return self._packed[word] if 0 <= word < len(self._packed) else _NO_ROWS

    def recent(self, word: int) -> Array:
        self.update()
        return np.array(self._recent[word], np.int32) if word in self._recent else _NO_ROWS

    def __getitem__(self, word: int) -> Array:
        """The rows that hold `word`, in rising order."""
        packed = self.packed(word)
        return np.concatenate((packed, self.recent(word))) if word in self._recent else packed

    def freshest(self, word: int, most: int) -> Array:
        """The last `most` rows that hold `word`."""
        return np.concatenate((self.packed(word)[-most:], self.recent(word)))[-most:]

    def among(self, word: int, eligible: Array) -> Array:
        """The rows that hold `word` and are `eligible`."""
        rows = self[word]
        if np.count_nonzero(eligible) * _ROWS_PER_BISECTION >= len(rows):
            return np.asarray(rows[eligible[rows]])
        few = np.flatnonzero(eligible).astype(rows.dtype)
        return np.asarray(few[rows[np.minimum(rows.searchsorted(few), len(rows) - 1)] == few])

    def count(self, word: int) -> int:
        return len(self.packed(word)) + len(self._recent.get(word, ()))

    def counts(self, words: int) -> Array:
        """The `count` of each word code below `words`."""
        self.update()
        counts = np.zeros(words, np.int64)
        counts[: len(self._packed)] = self._packed.lengths
        counts[list(self._recent)] += np.array([*map(len, self._recent.values())], np.int64)
        return counts

    def to_arrays(self) -> Arrays:
        if self.packed_rows < len(self._rows):
            self._pack()
        return self._packed.to_arrays()

    @classmethod
    def from_arrays(cls, arrays: Arrays, rows: Ragged, *, repeats: bool = False) -> Self:
        packed = Ragged.from_arrays(arrays, np.int32)
        within(packed.values, 0, len(rows))
        require(len(packed) == (int(rows.values.max(initial=0)) + 1 if len(rows) else 0))
        postings = cls(rows, repeats=repeats)
        postings._packed, postings.packed_rows, postings._indexed = packed, len(rows), len(rows)
        return postings
