"""Writing a file so that it is either whole or not changed at all."""

import glob
import os
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from tmstudio.errors import InputError

_SECONDS_UNTIL_ABANDONED = 3600


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Yield a new file that takes the place of `path` only if the block ends well."""
    real = path.resolve()
    partial = real.with_name(f".{real.name[:100]}.{secrets.token_hex(4)}.part")
    remove_abandoned(real.parent, glob.escape(real.name[:100]))
    try:
        file = partial.open("xb")
        try:
            with file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if real.is_file():
                shutil.copymode(real, partial)
            partial.replace(real)
            _sync_folder(real.parent)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(path, "", f"cannot be written: {error.strerror or error}") from error


def remove_abandoned(folder: Path, pattern: str) -> None:
    """Delete what killed processes had begun to write under names that fit the pattern."""
    with suppress(OSError):
        for partial in folder.glob(f".{pattern}.{'[0-9a-f]' * 8}.part"):
            if time.time() - partial.stat().st_mtime > _SECONDS_UNTIL_ABANDONED:
                partial.unlink()


def _sync_folder(folder: Path) -> None:
    """So that the new name survives a power cut. Not every system can."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
