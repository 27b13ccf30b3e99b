"""Where Windows treats files, pipes and arguments otherwise than other systems do."""

import errno
import glob
import re
import sys
from pathlib import Path, PurePath

IS_WINDOWS = sys.platform == "win32"
TOO_LONG = "its path is too long for Windows; shorten it, or turn on long paths"

_MAX_PATH = 259  # characters, unless long paths are turned on
_FORBIDDEN = re.compile(r'[<>:"|?*\x00-\x1f]')
_DEVICE = re.compile(r"(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[1-9¹²³]) *(\.|$)", re.I)
_ACCESS_DENIED, _SHARING_VIOLATION, _LOCK_VIOLATION = 5, 32, 33


def name_fault(name: str) -> str:
    """Why this system would not make an ordinary file of this name, if it would not."""
    if not IS_WINDOWS:
        return ""
    if found := _FORBIDDEN.search(name):
        return f"Windows does not allow {found[0]!r} in a name"
    if found := _DEVICE.match(name):
        return f"Windows keeps the name {found[1]} for a device"
    return ""


def allowed_name(name: str) -> str:
    """A name that every system takes as it is, with the same suffix."""
    name = _FORBIDDEN.sub("_", name).rstrip(". ") or "_"
    return f"_{name}" if _DEVICE.match(name) else name


def is_too_long(path: str | PurePath) -> bool:
    """Whether its length may be why a file was not found."""
    return IS_WINDOWS and len(str(Path(path).absolute())) > _MAX_PATH


def may_be_in_use(error: OSError) -> bool:
    """Whether this is how Windows refuses to replace a file that some program has open."""
    return getattr(error, "winerror", 0) in (_ACCESS_DENIED, _SHARING_VIOLATION, _LOCK_VIOLATION)


def reason(error: OSError) -> str:
    """The system's words for a fault, or better ones where those of Windows mislead."""
    if error.filename2 and may_be_in_use(error):
        return "it is open in another program; close it there and try again"
    if isinstance(error, FileNotFoundError) and is_too_long(
        error.filename2 or error.filename or ""
    ):
        return TOO_LONG
    return error.strerror or str(error)


def is_broken_pipe(error: OSError) -> bool:
    """Windows calls writing to a pipe that nobody reads an invalid argument."""
    is_invalid = error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (IS_WINDOWS and is_invalid)


def with_wildcards_expanded(words: list[str]) -> list[str]:
    """As other systems' shells do, and those of Windows do not. Only `*` is a wildcard."""
    if not IS_WINDOWS:
        return words
    expanded = []
    for word in words:
        pattern = "*".join(map(glob.escape, word.split("*")))
        expanded += ("*" in word and sorted(glob.glob(pattern))) or [word]  # noqa: PTH207
    return expanded


def sqlite_uri(path: PurePath) -> str:
    """SQLite wants the host of a network share, which a mapped drive resolves to, in the path."""
    return re.sub("^file://(?!/)", "file:////", path.as_uri())
