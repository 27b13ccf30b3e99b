import lzma
from pathlib import Path

import pytest

from tmstudio.errors import InputError
from tmstudio.text.analysers.models import package_file


@pytest.fixture
def packed(tmp_path, monkeypatch):
    """Where an importable package of this test's name holds `model.dic`, packed."""
    package = tmp_path / tmp_path.name
    package.mkdir()
    (package / "__init__.py").touch()
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("TMSTUDIO_HOME", str(tmp_path / "home"))
    return package / "model.dic.xz"


def found(packed):
    return Path(package_file(packed.parent.name, "model.dic"))


def test_a_packed_file_is_unpacked_once(packed):
    packed.write_bytes(lzma.compress(b"words"))
    first = found(packed).stat()
    assert found(packed).read_bytes() == b"words"
    assert found(packed).stat().st_ino == first.st_ino


def test_a_new_release_replaces_the_old_copy(packed):
    packed.write_bytes(lzma.compress(b"words"))
    old = found(packed)
    packed.write_bytes(lzma.compress(b"many more words"))
    assert found(packed).read_bytes() == b"many more words"
    assert not old.exists()


def test_a_damaged_file_is_named_and_leaves_no_copy(packed, tmp_path):
    packed.write_bytes(lzma.compress(b"words")[:-20])
    with pytest.raises(InputError, match=r"model\.dic\.xz.*damaged"):
        found(packed)
    assert not [path for path in (tmp_path / "home").rglob("*") if path.is_file()]
