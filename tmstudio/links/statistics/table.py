"""The lexical table: how often the words of two classes occur, and how often they are linked."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from tmstudio.search.arrays import Array, Arrays
from tmstudio.search.hashing import add_counts, counts_of, sound_table, with_room
from tmstudio.search.validation import shaped, within

_SLOT = np.dtype([("key", "i8"), ("count", "f4")])
_SEEN, _LINKED = 0, 1


def pair_keys(sources: Array, targets: Array) -> Array:
    """A number for each pair of classes; never 0, which marks a free slot."""
    keys: Array = (sources.astype(np.int64) + 1 << 32) + targets
    return keys


@dataclass
class Table:
    slots: Array
    totals: tuple[Array, Array]  # for each side: [seen or linked, class]
    words: Array  # for each side, the number of running words
    used: int = 0
    beneath: "Table | None" = None  # its counts are added to this table's

    @classmethod
    def empty(cls, sources: int, targets: int) -> Self:
        totals = np.zeros((2, sources)), np.zeros((2, targets))
        return cls(np.zeros(16, _SLOT), totals, np.zeros(2))

    @property
    def sizes(self) -> tuple[int, int]:
        return self.totals[0].shape[1], self.totals[1].shape[1]

    def over(self, other: "Table") -> "Table":
        """Both tables' counts together, to be read only."""
        if not self.words.any():
            return other
        return replace(self, words=self.words + other.words, beneath=other)

    def tallies(self, side: int, classes: Array) -> Array:
        """How often each class was seen, and how often linked: [seen or linked, class]."""
        tallies: Array = self.totals[side][:, classes]
        return tallies + self.beneath.tallies(side, classes) if self.beneath else tallies

    def seen(self, side: int, classes: Array) -> Array:
        seen: Array = self.tallies(side, classes)[_SEEN]
        return seen

    def add_words(self, side: int, classes: Array, times: int = 1) -> None:
        np.add.at(self.totals[side][_SEEN], classes, float(times))
        self.words[side] += times * len(classes)

    def add_links(self, sources: Array, targets: Array, counts: Array) -> None:
        for totals, classes in zip(self.totals, (sources, targets), strict=True):
            np.add.at(totals[_LINKED], classes, counts.astype(np.float64))
        # An eighth to spare, as many look-ups miss and a miss is slow in a full table.
        self.slots = with_room(self.slots, (self.used + len(counts)) * 9 // 8)
        self.used += add_counts(self.slots, pair_keys(sources, targets), counts)

    @cached_property
    def words_per_new_word(self) -> float:
        """Good and Turing's estimate: new words are as common as words that were seen once."""
        if self.beneath:
            return self.beneath.words_per_new_word
        return float((self.words[0] + 1) / (np.count_nonzero(self.totals[0][_SEEN] == 1) + 1))

    def links(self, keys: Array) -> Array:
        counts = counts_of(self.slots, keys)
        return counts + self.beneath.links(keys) if self.beneath else counts

    def to_arrays(self) -> Arrays:
        sources, targets = self.totals
        return {"slots": self.slots, "sources": sources, "targets": targets, "words": self.words}

    @classmethod
    def from_arrays(cls, arrays: Arrays, sources: int, targets: int) -> Self:
        """For so many classes on each side."""
        slots = sound_table(arrays["slots"], _SLOT)
        totals = (
            within(shaped(arrays["sources"], np.float64, 2, sources), 0),
            within(shaped(arrays["targets"], np.float64, 2, targets), 0),
        )
        words = within(shaped(arrays["words"], np.float64, 2), 0)
        return cls(slots, totals, words, int(np.count_nonzero(slots["key"])))
