"""Writing a file so that it is either whole or not changed at all."""

import glob
import os
import secrets
import shutil
import stat
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from tmstudio import windows
from tmstudio.errors import InputError

_SECONDS_UNTIL_ABANDONED = 3600
_SECONDS_TO_WAIT_FOR_A_READER = 2

# Each is told of a partial file before it is made, to `discard` it should this process be killed.
partial_watchers: list[Callable[[Path], None]] = []


@contextmanager
def replacing(
    path: Path, seconds_to_wait: float = _SECONDS_TO_WAIT_FOR_A_READER
) -> Iterator[BinaryIO]:
    """Yield a new file that takes the place of `path` only if the block ends well."""
    try:
        if cause := _obstacle(path):
            raise InputError(path, "", f"cannot be written: {cause}")
        real = path.resolve()
        partial = real.with_name(f".{real.name[:50]}.{secrets.token_hex(4)}.part")
        remove_abandoned(real.parent, glob.escape(real.name[:50]))
        for watcher in partial_watchers:
            watcher(partial)
        file = partial.open("xb")
        try:
            with file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if real.is_file():
                shutil.copymode(real, partial)
            _replace(partial, real, seconds_to_wait)
            _sync_folder(real.parent)
        finally:
            discard(partial)
    except OSError as error:
        raise InputError(path, "", f"cannot be written: {windows.reason(error)}") from error


def refuse_to_overwrite(out: Path, *inputs: Path) -> None:
    if any(is_same_file(out, path) for path in inputs):
        raise InputError(out, "", "is one of the files being read; choose another name")


def is_same_file(one: Path, other: Path) -> bool:
    return one.exists() and other.exists() and one.samefile(other)


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(folder, "", f"cannot be made: {windows.reason(error)}") from error


def discard(partial: Path) -> None:
    """Delete a partial file if it is there. One that stays is later removed as abandoned."""
    with suppress(OSError):
        if windows.IS_WINDOWS:
            partial.chmod(stat.S_IWRITE)
        partial.unlink()


def remove_abandoned(folder: Path, pattern: str) -> None:
    """Delete what killed processes had begun to write under names that fit the pattern."""
    with suppress(OSError):
        for partial in folder.glob(f".{pattern}.{'[0-9a-f]' * 8}.part"):
            if time.time() - partial.stat().st_mtime > _SECONDS_UNTIL_ABANDONED:
                discard(partial)


def _obstacle(path: Path) -> str:
    if cause := windows.name_fault(path.name):
        return cause
    if not path.exists():
        return ""
    if not path.is_file():
        return "it is a folder" if path.is_dir() else "it is not an ordinary file"
    return "it is read-only" if windows.IS_WINDOWS and not os.access(path, os.W_OK) else ""


def _replace(partial: Path, real: Path, seconds_to_wait: float) -> None:
    """Windows replaces no open file, and scanners and synchronisers open each for a moment."""
    deadline = time.monotonic() + seconds_to_wait
    while True:
        try:
            partial.replace(real)
            return
        except OSError as error:
            if not windows.may_be_in_use(error) or time.monotonic() >= deadline:
                raise
        time.sleep(0.05)


def _sync_folder(folder: Path) -> None:
    """So that the new name survives a power cut. Not every system can."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
