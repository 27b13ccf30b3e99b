"""What can be worked out again, kept in a folder beside the memory. Deleting it loses nothing."""

import zlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, TypeVar
from zipfile import ZipFile

import numpy as np
from numpy.typing import NDArray

from tmstudio.atomic import make_folder, replacing
from tmstudio.errors import InputError
from tmstudio.log import log_error
from tmstudio.npz import SUFFIX, read_arrays, write_arrays
from tmstudio.store.examples import Revision
from tmstudio.store.memory import Memory

# Raise this whenever what is cached, or how words are cut or tagged, changes.
CACHE_FORMAT = 10
_HEADER = "header"
_SECONDS_TO_WAIT_FOR_A_READER = 30  # on Windows, while a window loads the file

Arrays = dict[str, NDArray[Any]]
Built = TypeVar("Built")


class Cache:
    """Named arrays in NumPy's .npz format, under a header that seals them to their purpose."""

    def __init__(self, memory: Memory, name: str) -> None:
        self._memory = memory
        self.path = memory.cache_folder / f"{name}.npz"

    def stamp(self) -> int:
        """Changes whenever the file is written."""
        try:
            return self.path.stat().st_mtime_ns
        except OSError:
            return 0

    def read(self, build: Callable[[Revision, Arrays], Built]) -> Built | None:
        """What `build` makes of the arrays. None if the file is missing, damaged or another's.

        Anyone can make a seal, so `build` must check the arrays, and raise if they are unsound.
        """
        try:
            return build(*self._unseal()) if self.path.is_file() else None
        except Exception as error:  # damage shows as almost any error, depending on where it falls
            log_error(error)
            return None

    def _unseal(self) -> tuple[Revision, Arrays]:
        with ZipFile(self.path) as archive:
            arrays = read_arrays(archive)
            _, number, token, _ = header = arrays.pop(_HEADER).tolist()
            revision = Revision(number, token)
            if header != self._header(revision, archive):
                raise ValueError("it has been changed, or is of another format or purpose")
            if bool(number) != bool(token) or not self._memory.examples.descends_from(revision):
                raise ValueError("it is of another memory")
            return revision, arrays

    def save(self, revision: Revision, arrays: Mapping[str, NDArray[Any]]) -> None:
        make_folder(self.path.parent)
        try:
            if self.path.is_symlink():  # in a folder from someone else, it may point at any file
                self.path.unlink()
        except OSError as error:
            raise InputError(self.path, "", f"cannot be written: {error.strerror}") from error
        with (
            replacing(self.path, _SECONDS_TO_WAIT_FOR_A_READER) as file,
            ZipFile(file, "w") as archive,
        ):
            write_arrays(archive, arrays)
            write_arrays(archive, {_HEADER: np.array(self._header(revision, archive), np.int64)})

    def _header(self, revision: Revision, archive: ZipFile) -> list[int]:
        """The seal covers the archive's own checksums, so the arrays need no second reading."""
        members = [m for m in archive.infolist() if m.filename != _HEADER + SUFFIX]
        purpose = self.path.name, *self._memory.languages
        sealed = purpose, *revision, [(m.filename, m.file_size, m.CRC) for m in members]
        return [CACHE_FORMAT, *revision, zlib.crc32(ascii(sealed).encode())]

    def delete(self) -> None:
        with suppress(OSError):
            self.path.unlink()
