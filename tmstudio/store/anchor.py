"""Keeping SQLite's "this memory is open" locks, whatever else the process does.

Closing any handle on a file drops all of the process's POSIX locks on it, and Linux file dialogs
peek into every file they list. Another process would then take itself for the last user, and
delete the log that this one still writes to. A lock on an open file description survives that.
"""

import struct
import sys
from contextlib import ExitStack, suppress
from pathlib import Path

# The start and length of the bytes that SQLite's file format sets aside for those locks.
_LOCKED_BYTES = {"": (0x40000002, 510), "-shm": (128, 1)}


def anchor(path: Path) -> ExitStack:
    """Call it once the memory is open, and close the result just before the last connection."""
    held, path = ExitStack(), path.resolve()  # the log is beside the file, not beside a link
    if sys.platform == "linux":
        import fcntl

        for suffix, (start, length) in _LOCKED_BYTES.items():
            with suppress(OSError):  # no log, or a file system without such locks
                file = held.enter_context(path.with_name(path.name + suffix).open("rb"))
                lock = struct.pack("hhqqi4x", fcntl.F_RDLCK, 0, start, length, 0)
                fcntl.fcntl(file, fcntl.F_OFD_SETLK, lock)
    return held
