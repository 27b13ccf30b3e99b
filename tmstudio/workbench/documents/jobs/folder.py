"""The files of a job's folder."""

import os
import re
from collections.abc import Callable, Iterator
from pathlib import Path

from tmstudio.errors import InputError
from tmstudio.windows import reason

MAX_FILES = 20_000
MAX_DEPTH = 50

_JUNCTION = 0xA0000003

# Hidden files, Word's lock files, and what file managers leave behind.
_LITTER = re.compile(r"\..*|~\$.*|thumbs\.db|desktop\.ini|__macosx", re.IGNORECASE | re.DOTALL)


def name_order(name: str) -> list[list[str]]:
    """A sort key that puts "2.docx" before "10.docx", and a folder's files together."""
    parts = re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), name.casefold()).split("/")
    return [parts, [name]]


def file_names(folder: Path, refuse: Callable[[InputError], None]) -> list[str]:
    """Each file's path inside the folder. What cannot be listed, or leads outside, is refused."""
    names = []
    for path in _walk(folder, folder, refuse):
        names.append(path.relative_to(folder).as_posix())
        if len(names) > MAX_FILES:
            raise InputError(folder, "", f"holds more than the limit of {MAX_FILES:,} files")
    return sorted(names, key=name_order)


def _walk(root: Path, folder: Path, refuse: Callable[[InputError], None]) -> Iterator[Path]:
    if len(folder.relative_to(root).parts) > MAX_DEPTH:
        raise InputError(root, "", f"has folders nested deeper than the limit of {MAX_DEPTH}")
    try:
        paths = sorted(path for path in folder.iterdir() if not _LITTER.fullmatch(path.name))
    except OSError as error:
        refuse(InputError(folder, "", f"cannot be read: {reason(error)}"))
        return
    for path in paths:
        if cause := _fault(root, path):
            refuse(InputError(path, "", cause))
        elif path.is_dir():
            yield from _walk(root, path, refuse)
        else:
            yield path


def _fault(root: Path, path: Path) -> str:
    if re.search("[\ud800-\udfff]", path.name):
        return "has a name in an unknown encoding; rename it"
    try:
        if _is_link(path) and (path.is_dir() or not is_inside(path, root)):
            return "is a link to another folder or out of this one; put a copy in its place"
        return "" if path.is_dir() or path.is_file() else "is not an ordinary file"
    except OSError as error:
        return f"cannot be read: {reason(error)}"


def _is_link(path: Path) -> bool:
    """A symbolic link, or one of Windows' junctions."""
    return path.is_symlink() or getattr(path.lstat(), "st_reparse_tag", 0) == _JUNCTION


def is_inside(path: Path, folder: Path) -> bool:
    """Whether the path is the folder or lies in it, once links are followed."""
    try:
        return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder))
    except OSError:  # as for one of Windows' devices
        return False
