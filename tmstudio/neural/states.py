"""What a model makes of a memory's examples, kept on disk so that each is worked out once.

A shard is two files: the states, one byte for each dimension, and an index that is written last.
"""

import secrets
import zlib
from collections import OrderedDict
from collections.abc import Sequence
from contextlib import suppress
from hashlib import blake2b
from pathlib import Path

import numpy as np

from tmstudio.atomic import make_folder, replacing
from tmstudio.search.arrays import Array

_INDEX = np.dtype([("key", "<u8"), ("start", "<u8"), ("size", "<u4"), ("checksum", "<u4")])
_REMEMBERED = 2000  # examples that are in no shard
_LARGEST = 2**25  # bytes of one example

Pair = tuple[str, str]


def quantized(states: Array) -> Array:
    """Only a state's direction counts, so each is scaled to fill a byte."""
    scale = 127 / np.maximum(np.abs(states).max(axis=1, keepdims=True), 1e-9)
    small: Array = np.rint(np.nan_to_num(states * scale)).astype(np.int8)
    return small


def _key(pair: Pair) -> int:
    text = "\0".join(pair).encode(errors="replace")
    return int.from_bytes(blake2b(text, digest_size=8).digest())


class StateCache:
    """Damage does no harm: an example whose states fail their checksum counts as absent."""

    def __init__(self, folder: Path, width: int) -> None:
        self._folder, self._width = folder, width
        self._places: dict[int, tuple[Path, int, int, int]] = {}
        self._recent: OrderedDict[int, Array] = OrderedDict()
        self._indexed: set[Path] = set()

    def look_for_shards(self) -> None:
        """Another process may have written some."""
        for path in set(self._folder.glob("*.index")) - self._indexed:
            self._indexed.add(path)
            with suppress(OSError, ValueError):
                shard = path.with_suffix(".states")
                for key, start, size, checksum in np.frombuffer(path.read_bytes(), _INDEX).tolist():
                    if self._read(key) is None:
                        self._places[key] = shard, start, size, checksum

    def get(self, pair: Pair) -> Array | None:
        key = _key(pair)
        return self._recent[key] if key in self._recent else self._read(key)

    def _read(self, key: int) -> Array | None:
        if key not in self._places:
            return None
        shard, start, size, checksum = self._places[key]
        with suppress(OSError, ValueError, OverflowError), shard.open("rb") as file:
            file.seek(start)
            if zlib.crc32(data := file.read(min(size, _LARGEST))) == checksum:
                return np.frombuffer(data, np.int8).reshape(-1, self._width)
        return None

    def remember(self, pair: Pair, states: Array) -> None:
        self._recent[_key(pair)] = states
        if len(self._recent) > _REMEMBERED:
            self._recent.popitem(last=False)

    def save(self, pairs: Sequence[Pair], states: Sequence[Array]) -> None:
        chunks, index, start = [each.tobytes() for each in states], [], 0
        for pair, chunk in zip(pairs, chunks, strict=True):
            index.append((_key(pair), start, len(chunk), zlib.crc32(chunk)))
            start += len(chunk)
        make_folder(self._folder)
        name = secrets.token_hex(8)
        for suffix, parts in (("states", chunks), ("index", [np.array(index, _INDEX).tobytes()])):
            with replacing(self._folder / f"{name}.{suffix}") as file:
                file.writelines(parts)
        self.look_for_shards()
