"""Arrays that grow at their end, and the form they are cached in."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, pairwise
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from tmstudio.npz import with_room_behind
from tmstudio.search.validation import require, shaped

Array = NDArray[Any]
Arrays = Mapping[str, Array]
"""What a cache file holds: plain named arrays, and so never a pickle.

Every `from_arrays` raises unless the arrays have the types, shapes and ranges that it relies on.
"""


def unit_rows(vectors: Array) -> Array:
    """Each row scaled to length 1, or left at 0."""
    scaled: Array = vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-9)
    return scaled


def nest(**parts: Arrays) -> dict[str, Array]:
    return {f"{name}.{key}": array for name, part in parts.items() for key, array in part.items()}


def part(arrays: Arrays, name: str) -> dict[str, Array]:
    """One of the parts that `nest` put together."""
    prefix = f"{name}."
    return {key.removeprefix(prefix): arrays[key] for key in arrays if key.startswith(prefix)}


def ranges(starts: Array, lengths: Array) -> Array:
    """Every `range(start, start + length)`, end to end."""
    ends = np.cumsum(lengths, dtype=np.int64)
    steps: Array = np.repeat(starts - (ends - lengths), lengths)
    return steps + np.arange(len(steps))


def row_numbers(lengths: Array) -> Array:
    """The row of each value, when rows of these lengths are laid end to end."""
    return np.repeat(np.arange(len(lengths)), lengths)


def distinct_codes(codes: Array) -> tuple[Array, Array]:
    """What `np.unique` gives with its inverse, without sorting. All below 0 count as -1."""
    shifted = np.maximum(codes, -1, dtype=np.int64) + 1
    is_seen = np.zeros(shifted.max(initial=0) + 1, bool)
    is_seen[shifted] = True
    seen, places = np.flatnonzero(is_seen), np.empty(len(is_seen), np.int64)
    places[seen] = np.arange(len(seen))
    return seen - 1, places.take(shifted)


def stable_order(keys: Array) -> Array:
    """A stable `argsort` that is several times quicker, for up to 2**24 whole keys below 2**39."""
    order: Array = np.sort(keys << 24 | np.arange(len(keys))) & (1 << 24) - 1
    return order


class Column:
    """An array with cheap appends. `values` is a view that the next append replaces."""

    def __init__(self, values: Array) -> None:
        self.values, self._buffer = values, with_room_behind(values)

    @classmethod
    def empty(cls, dtype: DTypeLike) -> Self:
        return cls(np.empty(0, dtype))

    def __len__(self) -> int:
        return len(self.values)

    def extend(self, more: ArrayLike) -> None:
        added = np.asarray(more, self._buffer.dtype)
        size, needed = len(self.values), len(self.values) + len(added)
        self.make_room(len(added))
        self._buffer[size:needed] = added
        self.values = self._buffer[:needed]

    def make_room(self, more: int) -> None:
        """So that this many can be appended without a copy."""
        size, needed = len(self.values), len(self.values) + more
        if needed > len(self._buffer):
            self._buffer = np.empty(needed + needed // 4 + 64, self._buffer.dtype)
            self._buffer[:size] = self.values
            self.values = self._buffer[:size]


class Ragged:
    """Rows of unequal length: row `r` is `values[offsets[r]:offsets[r + 1]]`."""

    def __init__(self, values: Array, offsets: Array) -> None:
        self._values, self._offsets = Column(values), Column(offsets)

    @classmethod
    def of(cls, rows: Sequence[Sequence[Any]] = (), dtype: DTypeLike = np.int32) -> Self:
        ragged = cls(np.empty(0, dtype), np.zeros(1, np.int64))
        ragged.extend(rows)
        return ragged

    @classmethod
    def from_lengths(cls, values: Array, lengths: Array) -> Self:
        return cls(values, np.concatenate(([0], np.cumsum(lengths, dtype=np.int64))))

    @property
    def values(self) -> Array:
        return self._values.values

    @property
    def offsets(self) -> Array:
        return self._offsets.values

    @property
    def lengths(self) -> Array:
        return np.diff(self.offsets)

    def __len__(self) -> int:
        return len(self._offsets) - 1

    def __getitem__(self, row: int) -> Array:
        offsets = self._offsets.values
        return self._values.values[offsets[row] : offsets[row + 1]]

    def extend(self, rows: Sequence[Sequence[Any]]) -> None:
        flat = np.array(list(chain.from_iterable(rows)), self.values.dtype)
        self.extend_flat(flat, np.fromiter(map(len, rows), np.int64, len(rows)))

    def extend_flat(self, values: Array, lengths: Array) -> None:
        ends = len(self._values) + np.cumsum(lengths, dtype=np.int64)
        self._values.extend(values)
        self._offsets.extend(ends)

    def take(self, rows: Array) -> "Ragged":
        starts = self.offsets[rows]
        lengths = self.offsets[rows + 1] - starts
        return Ragged.from_lengths(self.values[ranges(starts, lengths)], lengths)

    def to_arrays(self) -> Arrays:
        return {"values": self.values, "offsets": self.offsets}

    @classmethod
    def from_arrays(
        cls, arrays: Arrays, dtype: DTypeLike = np.int32, rows: int | None = None
    ) -> Self:
        values = shaped(arrays["values"], dtype, None)
        offsets = shaped(arrays["offsets"], np.int64, None if rows is None else rows + 1)
        require(offsets[0] == 0 and _rises_to(offsets, len(values)))
        return cls(values, offsets)


class Vocabulary:
    """Numbers for strings, in order of arrival."""

    UNKNOWN = -1

    def __init__(self, words: Iterable[str] = ()) -> None:
        self.words = list(words)
        self._codes = {word: code for code, word in enumerate(self.words)}

    def __len__(self) -> int:
        return len(self.words)

    def code(self, word: str) -> int:
        return self._codes.get(word, self.UNKNOWN)

    def add(self, word: str) -> int:
        code = self._codes.setdefault(word, len(self.words))
        if code == len(self.words):
            self.words.append(word)
        return code

    def to_arrays(self) -> Arrays:
        return pack_strings(self.words)

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> Self:
        vocabulary = cls(unpack_strings(arrays))
        require(len(vocabulary._codes) == len(vocabulary))
        return vocabulary


def pack_strings(strings: Sequence[str]) -> Arrays:
    text = np.frombuffer("".join(strings).encode(errors="surrogatepass"), np.uint8)
    return {"text": text, "ends": np.cumsum([len(string) for string in strings], dtype=np.int64)}


def unpack_strings(arrays: Arrays, count: int | None = None) -> list[str]:
    text = shaped(arrays["text"], np.uint8, None).tobytes().decode(errors="surrogatepass")
    edges = np.append(0, shaped(arrays["ends"], np.int64, count))
    require(_rises_to(edges, len(text)))
    return [text[start:end] for start, end in pairwise(edges.tolist())]


def _rises_to(edges: Array, end: int) -> bool:
    return bool(edges[-1] == end and (edges[1:] >= edges[:-1]).all())
