"""Sets of up to 64 places, each held in one number with a bit for each place."""

import numpy as np

from tmstudio.compiled import inlined

_PRIME = 67  # every power of two below 2**64 leaves another remainder
_PLACES = np.zeros(_PRIME, np.int64)
_PLACES[[pow(2, place, _PRIME) for place in range(64)]] = range(64)


def between(first: int, stop: int) -> int:
    return (1 << stop) - (1 << first)


@inlined
def lowest(bits: int) -> int:
    """The first place of a set that is not empty. `bits & bits - 1` is the set without it."""
    return int(_PLACES[np.uint64(bits & -bits) % np.uint64(_PRIME)])


@inlined
def size(bits: int) -> int:
    count = 0
    while bits:  # the compiler makes one instruction of this
        count, bits = count + 1, bits & bits - 1
    return count
