"""Writing a file so that it is either whole or not changed at all."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from tmstudio.errors import InputError


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Yield a new file that takes the place of `path` only if the block ends well."""
    real = path.resolve()
    partial = real.with_name(f".{real.name[:100]}.{secrets.token_hex(4)}.part")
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
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(path, "", f"cannot be written: {error.strerror or error}") from error
