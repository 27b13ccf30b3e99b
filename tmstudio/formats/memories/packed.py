"""The files inside a gzip or zip file, as temporary copies."""

import gzip
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from tmstudio.errors import InputError
from tmstudio.formats.archive import MAX_RATIO, MAX_UNPACKED_BYTES, RATIO_FREE_BYTES, Archive
from tmstudio.formats.encoding import open_binary

PACKED = (".zip", ".gz")

_PACKAGING = re.compile(r"(^|/)(__MACOSX/|\.[^/]*$|(readme|licen[cs]e|_about)[^/]*$)", re.I)
_UNSAFE_IN_NAMES = re.compile(r'[<>:"|?*\x00-\x1f]')


def is_gzip(path: Path) -> bool:
    return path.suffix.lower() == ".gz"


def inner_name(path: Path) -> str:
    return path.stem if is_gzip(path) else path.name


@contextmanager
def unpacked(path: Path) -> Iterator[list[Path]]:
    """A fault that is found in a copy is told as the packed file's."""
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        try:
            yield [_gunzip(path, folder)] if is_gzip(path) else _unzip(path, folder)
        except InputError as error:
            if not Path(error.file).is_relative_to(folder):
                raise
            member = "" if is_gzip(path) else Path(error.file).name
            place = ", ".join(filter(None, (member, error.place)))
            raise InputError(path, place, error.cause) from None
        except OSError as error:
            raise InputError(path, "", f"cannot be unpacked: {error.strerror}") from error


def _gunzip(path: Path, folder: Path) -> Path:
    copy = folder / path.stem
    try:
        with open_binary(path) as packed, gzip.open(packed) as file, copy.open("wb") as out:
            limit = min(MAX_UNPACKED_BYTES, max(RATIO_FREE_BYTES, MAX_RATIO * path.stat().st_size))
            while piece := file.read(1 << 20):
                # Judged as it goes, so that a large bomb is refused as quickly as a small one.
                if file.tell() > min(limit, max(RATIO_FREE_BYTES, MAX_RATIO * packed.tell())):
                    most = f"{MAX_UNPACKED_BYTES // 2**20:,} MB or {MAX_RATIO} times its size"
                    raise InputError(path, "", f"unpacks to more than the limit of {most}")
                out.write(piece)
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(path, "", "is damaged or cut short, or is not a gzip file") from None
    return copy


def _unzip(path: Path, folder: Path) -> list[Path]:
    """Folders are numbered, not named as in the archive, so no member can land outside."""
    with open_binary(path) as file:
        archive = Archive(path, file.read())
    folders: dict[PurePosixPath, int] = {}
    copies = []
    for number, name in enumerate(archive.names):
        member = PurePosixPath(name.replace("\\", "/"))
        if member.name and not _PACKAGING.search(str(member)):
            safe = _UNSAFE_IN_NAMES.sub("_", member.name)
            copy = folder / str(folders.setdefault(member.parent, number)) / safe
            if copy.exists():
                copy = folder / str(number) / safe
            copy.parent.mkdir(exist_ok=True)
            copy.write_bytes(archive.read(name))
            copies.append(copy)
    return copies
