"""chrF (Popović 2015): the overlap of two texts in runs of one to six characters."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from tmstudio.compiled import inlined
from tmstudio.search.arrays import Array
from tmstudio.search.hashing import find, mix

_LONGEST = 6
_SLOT = np.dtype([("key", "i8"), ("wanted", "f8"), ("text", "i4"), ("count", "i4")])


class References:
    """Several count as one, each by its weight. The weights add up to 1."""

    def __init__(self, texts: Sequence[str], weights: Array | None = None) -> None:
        characters, offsets = self._own = _flat(texts)
        self._slots = np.zeros(1 << (_LONGEST * len(characters) * 5 // 4).bit_length(), _SLOT)
        self._runs, self._texts_read = np.zeros(_LONGEST), 0
        _enter(
            self._slots, self._runs, characters, offsets, np.ones(1) if weights is None else weights
        )

    def overlaps(self, texts: Sequence[str] | None = None) -> Array:
        """[text, run length, (shared, in the text, in the reference)], or of each reference."""
        characters, offsets = self._own if texts is None else _flat(texts)
        counts = np.zeros((len(offsets) - 1, _LONGEST, 3))
        counts[..., 2] = self._runs
        _compare(counts, self._slots, characters, offsets, self._texts_read)
        self._texts_read += len(counts)
        return counts


def overlaps(
    texts: Sequence[str], references: Sequence[str], weights: Array | None = None
) -> Array:
    return References(references, weights).overlaps(texts)


def _flat(texts: Sequence[str]) -> tuple[Array, Array]:
    """The characters of all the texts, without white space, and where each text starts."""
    plain = ["".join(text.split()) for text in texts]
    characters = bytearray("".join(plain), "utf-32-le", "surrogatepass")
    return np.frombuffer(characters, np.int32), np.array(
        [0, *accumulate(map(len, plain))], np.int64
    )


@inlined
def _enter(slots: Array, runs: Array, characters: Array, offsets: Array, weights: Array) -> None:
    for text in range(len(weights)):
        for start in range(offsets[text], offsets[text + 1]):
            run = 0
            for size in range(min(_LONGEST, offsets[text + 1] - start)):
                run = mix(run, characters[start + size])
                seen = slots[find(slots, run)]
                seen["key"] = run
                seen["wanted"] += weights[text]
                runs[size] += weights[text]


@inlined
def _compare(counts: Array, slots: Array, characters: Array, offsets: Array, first: int) -> None:
    """The texts are numbered from `first`, so that each run's count starts anew in each."""
    for text in range(len(counts)):
        for size in range(_LONGEST):
            counts[text, size, 1] = max(0, offsets[text + 1] - offsets[text] - size)
        for start in range(offsets[text], offsets[text + 1]):
            run = 0
            for size in range(min(_LONGEST, offsets[text + 1] - start)):
                run = mix(run, characters[start + size])
                seen = slots[find(slots, run)]
                if not seen["key"]:
                    break
                earlier = seen["count"] if seen["text"] == first + text else 0
                seen["text"], seen["count"] = first + text, earlier + 1
                counts[text, size, 0] += min(1.0, max(0.0, seen["wanted"] - earlier))


def f_score(counts: Array, beta: float = 2) -> Array:
    """From 0 to 1. Add up the `overlaps` of many texts first to score them as one corpus."""
    shared, ours, theirs = counts[..., 0], counts[..., 1], counts[..., 2]
    lengths = np.maximum(((ours > 0) & (theirs > 0)).sum(axis=-1), 1)
    precision, recall = ((shared / np.maximum(n, 1e-9)).sum(-1) / lengths for n in (ours, theirs))
    score: Array = (
        (1 + beta**2) * precision * recall / np.maximum(beta**2 * precision + recall, 1e-9)
    )
    return score


def chrf(text: str, reference: str) -> float:
    return float(f_score(overlaps([text], [reference]))[0])
