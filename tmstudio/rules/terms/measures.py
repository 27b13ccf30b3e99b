"""How strongly two words go together: the paper's functions (1) to (4).

`both`, `source` and `target` count the examples that hold both words, and each of them.
`total` is the number of words in the memory.
"""

from collections.abc import Callable

import numpy as np

from tmstudio.search.arrays import Array

Measure = Callable[[Array, Array | int, Array, int], Array]


def cosine(both: Array, source: Array | int, target: Array, total: int = 0) -> Array:
    # One division under the root, so that equal ratios tie exactly.
    value: Array = np.sqrt(np.square(both, dtype=float) / np.multiply(source, target, dtype=float))
    return value


def dice(both: Array, source: Array | int, target: Array, total: int = 0) -> Array:
    value: Array = 2 * both / (source + target)
    return value


def llr(both: Array, source: Array | int, target: Array, total: int) -> Array:
    a, b, c, d = _table(both, source, target, total)
    cells = (a, a + b, a + c), (b, a + b, b + d), (c, c + d, a + c), (d, c + d, b + d)
    value: Array = np.sum(
        [n * np.log(np.maximum(n, 1) * total / np.maximum(x * y, 1)) for n, x, y in cells], axis=0
    )
    return value


def yates(both: Array, source: Array | int, target: Array, total: int) -> Array:
    a, b, c, d = _table(both, source, target, total)
    margins = np.maximum((a + b) * (c + d) * (a + c) * (b + d), 1)
    value: Array = total * (abs(a * d - b * c) - total / 2) ** 2 / margins
    return value


def _table(both: Array, source: Array | int, target: Array, total: int) -> tuple[Array, ...]:
    a = both.astype(float)
    return a, source - a, target - a, total - (source + target - a)


MEASURES: dict[str, Measure] = {"cosine": cosine, "dice": dice, "llr": llr, "yates": yates}
