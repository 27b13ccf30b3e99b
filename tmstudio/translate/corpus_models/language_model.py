"""A 4-gram model of the target side, smoothed after Kneser and Ney, that can grow by a sentence.

A history is the last three words packed into one number, the newest in the lowest bits.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Self

import numpy as np

from tmstudio.compiled import compiled, inlined
from tmstudio.search.arrays import Array, Arrays, Ragged
from tmstudio.search.hashing import find, mix, sound_table, with_room

HISTORY_LENGTH = 3
START, END = 1, 2
_BITS = 21
_NO_WORDS = -1
_FLOOR = 1e-5
_WORDS_PER_BATCH = 50_000
# A slot holds an n-gram (its raw count `seen`, its Kneser-Ney `count`) and the same words as a
# context (the `total` count of what follows, and the mass `held` back for shorter contexts).
_SLOT = np.dtype([("key", "i8"), ("seen", "f4"), ("count", "f4"), ("total", "f4"), ("held", "f4")])


@inlined
def symbol(word: int) -> int:
    """A word's code, shifted past START and END. Unknown words, coded -1, share a symbol."""
    return min(word + 4, (1 << _BITS) - 1)


@inlined
def extended(history: int, symbol: int) -> int:
    return (history & (1 << 2 * _BITS) - 1) << _BITS | symbol


@inlined
def symbol_at(history: int, back: int) -> int:
    """The symbol `back` places before the newest, or 0 if the history is shorter."""
    return history >> back * _BITS & (1 << _BITS) - 1


@inlined
def _last(history: int, words: int) -> int:
    return history if words == HISTORY_LENGTH else history & (1 << words * _BITS) - 1


@inlined
def _key(history: int, words: int, symbol: int) -> int:
    if words < HISTORY_LENGTH:
        return _last(history, words) << _BITS | symbol
    return (mix(history, symbol) | 1 << 63) & ~1


@inlined
def _discount(count: float) -> float:
    return 0.0 if count == 0 else 0.8 if count == 1 else 1.15 if count == 2 else 1.4


@inlined
def log_prob(slots: Array, history: int, symbol: int) -> float:
    prob, count = _FLOOR, 1.0
    for words in range(HISTORY_LENGTH + 1):
        if words and not symbol_at(history, words - 1):
            break
        context = slots[find(slots, _last(history, words) if words else _NO_WORDS)]
        if not context["total"]:
            break
        if count:  # a longer n-gram cannot be there if a shorter one is not
            count = slots[find(slots, _key(history, words, symbol))]["count"]
        prob = (count - _discount(count) + context["held"] * prob) / context["total"]
    return float(np.log(prob))


@inlined
def times_seen(slots: Array, history: int, symbol: int) -> float:
    """How often the whole of `history` was followed by `symbol`."""
    words = 0
    while words < HISTORY_LENGTH and symbol_at(history, words):
        words += 1
    return float(slots[find(slots, _key(history, words, symbol))]["seen"])


@compiled
def _pair_counts(slots: Array, firsts: Array, seconds: Array) -> Array:
    counts = np.empty((len(firsts), len(seconds)), np.int64)
    for i in range(len(firsts)):
        for j in range(len(seconds)):
            counts[i, j] = times_seen(slots, symbol(firsts[i]), symbol(seconds[j]))
    return counts


@compiled
def _count(slots: Array, words: Array, offsets: Array) -> int:
    added = 0
    for row in range(len(offsets) - 1):
        history, start, end = START, offsets[row], offsets[row + 1]
        for at in range(start, end + 1):
            word, is_new = symbol(words[at]) if at < end else END, True
            for known in range(min(HISTORY_LENGTH, at - start + 1), -1, -1):
                gram = slots[find(slots, _key(history, known, word))]
                added += gram["key"] == 0
                gram["key"] = _key(history, known, word)
                gram["seen"] += 1
                if is_new:  # a shorter n-gram counts the different words that came before it
                    key = _last(history, known) if known else _NO_WORDS
                    context = slots[find(slots, key)]
                    added += context["key"] == 0
                    context["key"] = key
                    context["total"] += 1
                    context["held"] += _discount(gram["count"] + 1) - _discount(gram["count"])
                    gram["count"] += 1
                    is_new = gram["count"] == 1
            history = extended(history, word)
        slots[find(slots, _NO_WORDS)]["seen"] += end - start + 1  # the number of all words
    return added


class LanguageModel:
    def __init__(self, slots: Array | None = None) -> None:
        self.slots = np.zeros(16, _SLOT) if slots is None else slots
        self._used = int(np.count_nonzero(self.slots["key"]))

    @property
    def words_read(self) -> float:
        return float(self.slots[find(self.slots, _NO_WORDS)]["seen"])

    def add(self, sentences: Ragged) -> None:
        marks = np.arange(0, len(sentences.values) + 1, _WORDS_PER_BATCH)
        edges = [*np.searchsorted(sentences.offsets, marks).tolist(), len(sentences)]
        for first, stop in pairwise(edges):
            offsets = sentences.offsets[first : stop + 1]
            most = (HISTORY_LENGTH + 1) * int(offsets[-1] - offsets[0] + len(offsets))
            self.slots = with_room(self.slots, self._used + most)
            self._used += _count(self.slots, sentences.values, offsets)

    def pair_counts(self, firsts: Array, seconds: Sequence[int]) -> Array:
        """As [first, second], how often the one word was followed by the other."""
        return _pair_counts(self.slots, firsts, np.array(seconds, np.int64))

    def meetings(self, first: int | None, second: int) -> tuple[float, float]:
        """How often one word followed another or, for None, came first; and how often by chance."""
        slots, before = self.slots, START if first is None else symbol(first)
        sentences = times_seen(slots, 0, END)
        places = sentences if first is None else times_seen(slots, 0, before)
        chance = times_seen(slots, 0, symbol(second)) / (self.words_read + 1)
        return times_seen(slots, before, symbol(second)), places * chance

    def to_arrays(self) -> Arrays:
        return {"slots": self.slots}

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> Self:
        return cls(sound_table(arrays["slots"], _SLOT))
