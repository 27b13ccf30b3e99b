"""Hash tables that compiled loops can use and a cache can hold.

A table is a structured array with a `key` field, whose length is a power of two. No key may be 0.
"""

from functools import cached_property

import numpy as np
from numpy.typing import DTypeLike

from tmstudio.compiled import compiled, inlined
from tmstudio.search.arrays import Array, Column
from tmstudio.search.validation import require, shaped, within

NONE = -1
_FACTOR = np.uint64(0x2545F4914F6CDD1D)
_NUMBERED = np.dtype([("key", "i8"), ("number", "i4")])  # counted from 1, so a free slot has none


@compiled
def mix(a: int, b: int) -> int:
    """A hash of two numbers. With `a` 0, a negative `b` collides with `-3 - b`: use a seed."""
    # Unsigned, since the compiler assumes that signed numbers never overflow.
    value = np.int64(np.uint64(a ^ a >> 31) * _FACTOR + np.uint64(b + 1))
    return int(np.int64(np.uint64(value ^ value >> 29) * _FACTOR))


@compiled
def _home(key: int) -> int:
    return (key ^ key >> 29) * 0x2545F4914F6CDD1D >> 32


@compiled
def find(slots: Array, key: int) -> int:
    """The slot that holds `key`, or else the free one where it belongs. A free slot's key is 0."""
    last = len(slots) - 1
    slot = _home(key) & last
    while slots[slot]["key"] != key and slots[slot]["key"] != 0:
        slot = (slot + 1) & last
    return slot


@compiled
def find_all(slots: Array, keys: Array) -> Array:
    places = np.empty(len(keys), np.int64)
    for n in range(len(keys)):
        places[n] = find(slots, keys[n])
    return places


@compiled
def insert_all(slots: Array, keys: Array) -> Array:
    """The slot of each key, after entering those that are missing. There must be room."""
    places = np.empty(len(keys), np.int64)
    for n in range(len(keys)):
        places[n] = find(slots, keys[n])
        slots[places[n]]["key"] = keys[n]
    return places


@compiled
def _rehash(slots: Array, larger: Array) -> None:
    for slot in slots:
        if slot["key"]:
            larger[find(larger, slot["key"])] = slot


def with_room(slots: Array, needed: int) -> Array:
    """The table itself or a larger copy, with room for `needed` keys in all."""
    if needed * 4 // 3 < len(slots):
        return slots
    larger = np.zeros(1 << (needed * 4 // 3).bit_length(), slots.dtype)
    _rehash(slots, larger)
    return larger


def sound_table(slots: Array, dtype: DTypeLike) -> Array:
    """A table of counts from a cache, if it is one. Without a free slot `find` would never end."""
    size = len(shaped(slots, dtype, None))
    require(size.bit_count() == 1 and not slots["key"].all())
    for field in set(slots.dtype.names or ()) - {"key"}:
        within(slots[field], 0)
    return slots


@compiled
def add_counts(slots: Array, keys: Array, counts: Array) -> int:
    """Add to the `count` field of these keys. Returns how many of them were new."""
    new = 0
    for n in range(len(keys)):
        slot = slots[find(slots, keys[n])]
        new += slot["key"] == 0
        slot["key"] = keys[n]
        slot["count"] += counts[n]
    return new


@compiled
def counts_of(slots: Array, keys: Array) -> Array:
    """The `count` field of each key, or 0.

    All keys try one slot, and those that met another key try the next. That takes no branch for
    the processor to guess wrong, and so half the time of `find`.
    """
    counts, waiting = np.empty(len(keys), np.float32), np.arange(len(keys))
    size, step = len(keys), 0
    while size:
        tried, size = size, 0
        for at in range(tried):
            n = waiting[at]
            slot = slots[_home(keys[n]) + step & len(slots) - 1]
            counts[n], waiting[size] = slot["count"], n
            size += (slot["key"] != keys[n]) & (slot["key"] != 0)
        step += 1
    return counts


@compiled
def number_of(slots: Array, key: int) -> int:
    """The key's number in the slots of a `KeyNumbers`, or NONE."""
    return int(slots[find(slots, key)]["number"] - 1)


@compiled
def _number_all(slots: Array, keys: Array, size: int) -> tuple[Array, Array]:
    """Number new keys from `size` on. Returns every key's number, and the new keys."""
    numbers, new, count = np.empty(len(keys), np.int32), np.empty(len(keys), np.int64), 0
    for n in range(len(keys)):
        slot = slots[find(slots, keys[n])]
        if not slot["number"]:
            new[count], count = keys[n], count + 1
            slot["key"], slot["number"] = keys[n], size + count
        numbers[n] = slot["number"] - 1
    return numbers, new[:count]


@inlined
def _enter(slots: Array, keys: Array) -> None:
    for n in range(len(keys)):
        slot = slots[find(slots, keys[n])]
        slot["key"], slot["number"] = keys[n], n + 1


class KeyNumbers:
    """Numbers for 64-bit hashes, in order of arrival."""

    def __init__(self, keys: Array | None = None) -> None:
        """`keys` are those of an earlier one, and so all differ."""
        self._keys = (
            Column.empty(np.int64) if keys is None else Column(shaped(keys, np.int64, None))
        )
        require(self.keys.all())

    @cached_property
    def slots(self) -> Array:
        """Made on first use, since drafts read few of the tables that learning does."""
        slots = with_room(np.zeros(1, _NUMBERED), len(self))
        _enter(slots, self.keys)
        return slots

    def __len__(self) -> int:
        return len(self._keys)

    @property
    def keys(self) -> Array:
        return self._keys.values

    def add(self, keys: Array) -> Array:
        self.slots = with_room(self.slots, len(self) + len(keys))
        numbers, new = _number_all(self.slots, keys, len(self))
        self._keys.extend(new)
        return numbers

    def find(self, keys: Array) -> Array:
        """Each key's number, or NONE."""
        numbers: Array = self.slots["number"][find_all(self.slots, keys)] - 1
        return numbers
