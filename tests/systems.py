"""What tests need that not every system has."""

import sys
from pathlib import Path

import pytest

on_windows = pytest.mark.skipif(sys.platform != "win32", reason="tests a rule of Windows")


def link(alias, target):
    """Make a symbolic link, or skip the test."""
    try:
        alias.symlink_to(target, Path(target).is_dir())
    except OSError:
        pytest.skip("this user may not make symbolic links")
    if not alias.is_symlink():
        pytest.skip("Wine reports success without making a symbolic link")


def is_running(process):
    """By its id. A process that has ended and has not been waited for does not count."""
    if sys.platform == "win32":
        import _winapi

        try:
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, process)
        except OSError:
            return False
        state = _winapi.WaitForSingleObject(handle, 0)
        _winapi.CloseHandle(handle)
        return state == _winapi.WAIT_TIMEOUT
    try:
        return bool(Path(f"/proc/{process}/cmdline").read_bytes())
    except OSError:
        return False
