import pytest

from tmstudio.text import prepared as module
from tmstudio.text.prepared import prepared


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("TMSTUDIO_HOME", str(tmp_path))


def given(value):
    return prepared("regex", "words", lambda: value)


def test_it_is_made_once():
    assert given({"a": (b"1", 2.5)}) == given("other") == {"a": (b"1", 2.5)}


def test_it_is_made_again_after_an_upgrade(monkeypatch):
    given("old")
    monkeypatch.setattr(module, "_installed", lambda _: 0)
    assert given("new") == "new"


@pytest.mark.parametrize("damage", [lambda b: b"", lambda b: b[:-1], lambda b: b[:-1] + b"x"])
def test_it_is_made_again_after_damage(tmp_path, damage):
    given("old")
    (file,) = (tmp_path / "prepared").iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert given("new") == given("newer") == "new"


def test_it_is_made_each_time_where_it_cannot_be_kept(tmp_path):
    (tmp_path / "prepared").touch()
    assert (given(1), given(2)) == (1, 2)
