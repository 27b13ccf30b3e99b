"""Untrusted gzip and dictzip files, unpacked within the limits of an archive."""

import gzip
import zlib
from collections.abc import Iterator
from pathlib import Path

from tmstudio.errors import InputError
from tmstudio.formats.archive import MAX_RATIO, MAX_UNPACKED_BYTES, RATIO_FREE_BYTES
from tmstudio.formats.encoding import open_binary

_SIGNATURE = b"\x1f\x8b"


def is_gzipped(path: Path) -> bool:
    with open_binary(path) as file:
        return file.read(len(_SIGNATURE)) == _SIGNATURE


def gunzipped(path: Path, limit: int = MAX_UNPACKED_BYTES) -> Iterator[bytes]:
    """The file's bytes, in pieces."""
    try:
        with open_binary(path) as packed, gzip.open(packed) as file:
            while piece := file.read(1 << 20):
                # Judged as it goes, so that a large bomb is refused as quickly as a small one.
                if file.tell() > min(limit, max(RATIO_FREE_BYTES, MAX_RATIO * packed.tell())):
                    most = f"{limit // 2**20:,} MB or {MAX_RATIO} times its size"
                    raise InputError(path, "", f"unpacks to more than the limit of {most}")
                yield piece
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(path, "", "is damaged or cut short, or is not a gzip file") from None
