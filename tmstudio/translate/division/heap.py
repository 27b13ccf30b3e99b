"""A binary heap for compiled loops, whose caller keeps its size. The highest score is on top."""

import numpy as np

from tmstudio.compiled import inlined
from tmstudio.search.arrays import Array

HEAP = np.dtype([("score", "f8"), ("number", "i8")])
_TIE_BREAK = 1e-10  # of equal scores, the lowest number comes first


@inlined
def push(heap: Array, size: int, number: int, score: float) -> None:
    at, score = size, score - number * _TIE_BREAK
    while at and heap[at - 1 >> 1]["score"] < score:
        heap[at], at = heap[at - 1 >> 1], at - 1 >> 1
    heap[at]["score"], heap[at]["number"] = score, number


@inlined
def pop(heap: Array, size: int) -> int:
    top, last, at, child = heap[0]["number"], heap[size - 1], 0, 1
    while child < size - 1:
        child += heap[child + 1]["score"] > heap[child]["score"]
        if heap[child]["score"] <= last["score"]:
            break
        heap[at], at, child = heap[child], child, 2 * child + 1
    heap[at] = last
    return int(top)
