"""chrF (Popović 2015): the overlap of two texts in runs of one to six characters."""

from collections.abc import Sequence

import numpy as np

from tmstudio.compiled import compiled
from tmstudio.search.arrays import Array
from tmstudio.search.hashing import find, mix

_LONGEST = 6
_SLOT = np.dtype([("key", "i8"), ("wanted", "f8"), ("text", "i8"), ("count", "i8")])


def overlaps(
    texts: Sequence[str], references: Sequence[str], weights: Array | None = None
) -> Array:
    """[text, run length, (shared, in the text, in the reference)].

    Several references count as one, each by its weight. The weights add up to 1.
    """
    plain = ["".join(text.split()) for text in (*references, *texts)]
    characters = np.frombuffer("".join(plain).encode("utf-32-le", "surrogatepass"), np.int32)
    offsets = np.cumsum([0, *map(len, plain)])
    slots = np.zeros(1 << (2 * _LONGEST * len(characters)).bit_length(), _SLOT)
    return _overlaps(characters, offsets, np.ones(1) if weights is None else weights, slots)


@compiled
def _overlaps(characters: Array, offsets: Array, weights: Array, slots: Array) -> Array:
    counts = np.zeros((len(offsets) - 1 - len(weights), _LONGEST, 3))
    in_reference = np.zeros(_LONGEST)
    for text in range(len(offsets) - 1):
        for start in range(offsets[text], offsets[text + 1]):
            run = 0
            for size in range(min(_LONGEST, offsets[text + 1] - start)):
                run = mix(run, characters[start + size])
                seen = slots[find(slots, run)]
                seen["count"] = seen["count"] + 1 if seen["text"] == text else 1
                seen["key"], seen["text"] = run, text
                if text < len(weights):
                    seen["wanted"] += weights[text]
                    in_reference[size] += weights[text]
                else:
                    own = counts[text - len(weights), size]
                    own[0] += min(1.0, max(0.0, seen["wanted"] - seen["count"] + 1))
                    own[1], own[2] = own[1] + 1, in_reference[size]
    for own in counts:
        for size in range(_LONGEST):
            own[size, 2] = in_reference[size]
    return counts


def f_score(counts: Array, beta: float = 2) -> Array:
    """From 0 to 1. Add up the `overlaps` of many texts first to score them as one corpus."""
    shared, ours, theirs = np.moveaxis(counts, -1, 0)
    lengths = np.maximum(((ours > 0) & (theirs > 0)).sum(axis=-1), 1)
    precision, recall = ((shared / np.maximum(n, 1e-9)).sum(-1) / lengths for n in (ours, theirs))
    score: Array = (
        (1 + beta**2) * precision * recall / np.maximum(beta**2 * precision + recall, 1e-9)
    )
    return score


def chrf(text: str, reference: str) -> float:
    return float(f_score(overlaps([text], [reference]))[0])
