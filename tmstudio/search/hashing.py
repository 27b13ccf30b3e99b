"""Hash tables that compiled loops can use and a cache can hold: arrays with a `key` field."""

import numpy as np

from tmstudio.compiled import compiled
from tmstudio.search.arrays import Array


@compiled
def mix(a: int, b: int) -> int:
    """A hash of two numbers."""
    value = (a ^ a >> 31) * 0x2545F4914F6CDD1D + b + 1
    return (value ^ value >> 29) * 0x2545F4914F6CDD1D


@compiled
def find(slots: Array, key: int) -> int:
    """The slot that holds `key`, or else the free one where it belongs. A free slot's key is 0."""
    last = len(slots) - 1
    slot = ((key ^ key >> 29) * 0x2545F4914F6CDD1D >> 32) & last
    while slots[slot]["key"] != key and slots[slot]["key"] != 0:
        slot = (slot + 1) & last
    return slot


@compiled
def _places(slots: Array, keys: Array) -> Array:
    places = np.empty(len(keys), np.int64)
    for n in range(len(keys)):
        places[n] = find(slots, keys[n])
        slots[places[n]]["key"] = keys[n]
    return places


def with_room(slots: Array, needed: int) -> Array:
    """The table itself or a larger copy, with room for `needed` keys in all."""
    if needed * 4 // 3 < len(slots):
        return slots
    old = slots[slots["key"] != 0]
    larger = np.zeros(1 << (needed * 4 // 3).bit_length(), slots.dtype)
    larger[_places(larger, old["key"].copy())] = old
    return larger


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
