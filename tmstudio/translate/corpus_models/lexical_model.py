"""Word translation probabilities, from how often each word is linked to another or to none."""

from typing import NamedTuple, Self

import numpy as np

from tmstudio.compiled import inlined
from tmstudio.search.arrays import Array, Arrays, Ragged
from tmstudio.search.corpus import Corpus
from tmstudio.search.hashing import add_counts, find, sound_table, with_room

ANY, NONE = -2, -3  # in place of a word's code; -1 is an unknown word, which nothing is linked to
_ROWS_PER_BATCH = 2000
_USUAL_LINK, _USUALLY_UNLINKED = 0.05, 0.4  # shares of a word's uses
_SLOT = np.dtype([("key", "i8"), ("count", "f4")])


@inlined
def _look_up(counts: Array, slots: Array, sources: Array, targets: Array) -> None:
    for j in range(len(targets)):
        for i in range(len(sources)):
            key = (sources[i] + 4) << 32 | (targets[j] + 4)
            counts[j, i] = slots[find(slots, key)]["count"]


class LinkCounts(NamedTuple):
    """Of some words, as [target, source]. Each side ends with NONE and ANY."""

    counts: Array

    def probabilities(self) -> tuple[Array, Array]:
        """p(target | source) and p(source | target) as [target, source].

        In both, a last column holds the probability that the target word has no counterpart, and
        a last row the same for the source word.
        """
        counts = self.counts
        by_source, by_target = (
            counts[:-1, :-1] / (n + 1) for n in (counts[-1, :-1], counts[:-1, -1:])
        )
        by_source[:, -1], by_target[-1] = by_target[:, -1], by_source[-1]
        return by_source, by_target

    def habits(self) -> Array:
        """As [target, source], whether several examples, and a fair share, link the two words.

        A last row says the same of leaving the source word unlinked.
        """
        counts = self.counts[:, :-2]
        shares = np.append(np.full(len(counts) - 2, _USUAL_LINK), _USUALLY_UNLINKED)[:, None]
        usual: Array = counts[:-1] >= np.maximum(2, shares * counts[-1])
        return usual


class LexicalModel:
    def __init__(self, slots: Array | None = None) -> None:
        self._slots = np.zeros(16, _SLOT) if slots is None else slots
        self._used = int(np.count_nonzero(self._slots["key"]))

    def add(self, corpus: Corpus, rows: Array, *, by_lemma: bool = False) -> None:
        for start in range(0, len(rows), _ROWS_PER_BATCH):
            batch = rows[start : start + _ROWS_PER_BATCH]
            sources, targets = corpus.source.words.take(batch), corpus.target.words.take(batch)
            if by_lemma:
                sources = Ragged(corpus.source.first_forms(sources.values), sources.offsets)
                targets = Ragged(corpus.target.first_forms(targets.values), targets.offsets)
            links = corpus.links.take(batch)
            i = links.values["source"] + sources.offsets[:-1].repeat(links.lengths)
            j = links.values["target"] + targets.offsets[:-1].repeat(links.lengths)
            self._count(sources.values[i], targets.values[j])
            self._count(sources.values, np.array(ANY))
            self._count(np.array(ANY), targets.values)
            self._count(np.delete(sources.values, i), np.array(NONE))
            self._count(np.array(NONE), np.delete(targets.values, j))

    def _count(self, sources: Array, targets: Array) -> None:
        keys = (sources.astype(np.int64) + 4) << 32 | (targets + 4)
        self._slots = with_room(self._slots, self._used + len(keys))
        self._used += add_counts(self._slots, keys, np.ones(len(keys), np.float32))

    def between(self, sources: Array, targets: Array) -> LinkCounts:
        sources, targets = (
            np.concatenate((words, (NONE, ANY)), dtype=np.int64) for words in (sources, targets)
        )
        counts = np.empty((len(targets), len(sources)), np.float32)
        _look_up(counts, self._slots, sources, targets)
        return LinkCounts(counts)

    def to_arrays(self) -> Arrays:
        return {"slots": self._slots}

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> Self:
        return cls(sound_table(arrays["slots"], _SLOT))
