import errno
import threading
from pathlib import Path

import pytest

from tests.systems import on_windows
from tmstudio import windows
from tmstudio.atomic import replacing
from tmstudio.errors import InputError


@pytest.fixture
def old(tmp_path):
    (path := tmp_path / "lettre.docx").write_bytes(b"old")
    return path


def write(path, *seconds_to_wait):
    with replacing(path, *seconds_to_wait) as file:
        file.write(b"new")


def left_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def reader(old, monkeypatch):
    """The file, held open. Other systems are made to refuse replacing it as Windows does."""

    def replace(partial, target, allowed=Path.replace):
        if file.closed:
            return allowed(partial, target)
        error = PermissionError(errno.EACCES, "Access is denied", str(partial), None, str(target))
        error.winerror = 5
        raise error

    if not windows.IS_WINDOWS:
        monkeypatch.setattr(Path, "replace", replace)
    with old.open("rb") as file:
        yield file


def test_a_file_that_stays_open_is_named_and_left_as_it_was(old, reader):
    with pytest.raises(InputError, match=r"lettre\.docx: .* open in another program; close it"):
        write(old, 0)
    assert left_in(old.parent) == {old.name: b"old"}


def test_a_file_that_is_open_for_a_moment_is_waited_for(old, reader):
    threading.Timer(0.05, reader.close).start()
    write(old, 60)
    assert left_in(old.parent) == {old.name: b"new"}


def test_a_folder_is_not_replaced(tmp_path):
    with pytest.raises(InputError, match="it is a folder"):
        write(tmp_path)


def test_a_name_of_many_bytes_leaves_room_for_that_of_the_partial_file(tmp_path):
    write(path := tmp_path / ("契" * 80 + ".docx"))
    assert left_in(tmp_path) == {path.name: b"new"}


@pytest.mark.parametrize(
    ("name", "cause"),
    [("NUL", "NUL for a device"), ("nul.txt", "for a device"), ("v1:2.txt", "':'"), ("a?", "'?'")],
)
def test_a_name_that_windows_forbids_is_refused_there(tmp_path, monkeypatch, name, cause):
    monkeypatch.setattr(windows, "IS_WINDOWS", True)
    with pytest.raises(InputError) as caught:
        write(tmp_path / name)
    assert cause in caught.value.cause
    assert not left_in(tmp_path)


def test_a_path_that_is_too_long_for_windows_is_called_so_there(tmp_path, monkeypatch):
    monkeypatch.setattr(windows, "IS_WINDOWS", True)
    with pytest.raises(InputError, match="too long for Windows"):
        write(tmp_path / ("a" * 130) / ("b" * 130) / "c.txt")


@on_windows
def test_a_read_only_file_is_called_so_and_leaves_no_partial_file(old):
    old.chmod(0o444)
    with pytest.raises(InputError, match="it is read-only"):
        write(old)
    assert left_in(old.parent) == {old.name: b"old"}
