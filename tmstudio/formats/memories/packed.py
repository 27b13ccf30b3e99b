"""The files inside a gzip or zip file, as temporary copies."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from tmstudio.errors import InputError
from tmstudio.formats.archive import Archive
from tmstudio.formats.encoding import open_binary
from tmstudio.formats.gzipped import gunzipped
from tmstudio.windows import allowed_name

PACKED = (".zip", ".gz")

_PACKAGING = re.compile(r"(^|/)(__MACOSX/|\.[^/]*$|(readme|licen[cs]e|_about)[^/]*$)", re.I)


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
    with copy.open("wb") as file:
        file.writelines(gunzipped(path))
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
            safe = allowed_name(member.name)
            copy = folder / str(folders.setdefault(member.parent, number)) / safe
            if copy.exists():
                copy = folder / str(number) / safe
            copy.parent.mkdir(exist_ok=True)
            copy.write_bytes(archive.read(name))
            copies.append(copy)
    return copies
