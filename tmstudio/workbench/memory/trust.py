"""Which of the paths that a memory names may be opened on this computer.

A memory may come from someone else, and merely looking at a path on a network share gives away the
user's credentials. So a path is left alone until the user has picked or allowed it here.
"""

from collections.abc import Iterable
from hashlib import blake2b
from pathlib import Path

from tmstudio.atomic import make_folder
from tmstudio.errors import InputError
from tmstudio.home import home_folder
from tmstudio.store.memory import Memory


def is_trusted(memory: Memory, path: Path) -> bool:
    return _permit(memory, path).exists()


def trust(memory: Memory, paths: Iterable[Path]) -> None:
    for path in paths:
        permit = _permit(memory, path)
        make_folder(permit.parent)
        try:
            permit.touch()
        except OSError as error:
            raise InputError(permit.parent, "", f"cannot be written: {error.strerror}") from error


def _permit(memory: Memory, path: Path) -> Path:
    """An empty file for each pair, so that windows and commands need no lock."""
    pair = f"{memory.path.resolve()}\0{path}".encode(errors="backslashreplace")
    return home_folder() / "trusted" / blake2b(pair, digest_size=16).hexdigest()
