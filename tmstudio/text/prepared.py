"""A package's data in a form that loads at once. It is made on first use, for this user alone."""

import marshal
import sys
import zlib
from collections.abc import Callable
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import TypeVar, cast

from tmstudio.atomic import replacing
from tmstudio.errors import InputError
from tmstudio.home import home_folder

Plain = TypeVar("Plain")
_FORMAT = 2  # raise it whenever any of the forms changes


def prepared(package: str, name: str, make: Callable[[], Plain]) -> Plain:
    """What `make` gives: numbers, strings, bytes, and built-in containers of them."""
    path = home_folder() / "prepared" / f"{package}-{name}"
    edition = zlib.crc32(repr((_FORMAT, sys.version, _installed(package))).encode())
    with suppress(OSError):
        content = memoryview(path.read_bytes())
        if int.from_bytes(content[:4]) == zlib.crc32(content[4:], edition):
            return cast(Plain, marshal.loads(content[4:]))
    saved = marshal.dumps(make())  # type: ignore[arg-type]
    with suppress(OSError, InputError):  # it is only made again next time
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as file:
            file.writelines((zlib.crc32(saved, edition).to_bytes(4), saved))
    return cast(Plain, marshal.loads(saved))  # just as it will be next time


def _installed(package: str) -> int:
    """Changes with each installation. In the stand-alone application, a package has no file."""
    spec = find_spec(package)
    source = Path((spec and spec.origin) or "")
    return (source if source.is_file() else Path(sys.executable)).stat().st_mtime_ns
