"""Giving back the memory that a stage of learning has finished with."""

import ctypes
import sys


def release_freed_memory() -> None:
    """GNU's allocator keeps what each thread has freed, where the next stage cannot use it."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
