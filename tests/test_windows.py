import sqlite3
from contextlib import closing
from pathlib import PureWindowsPath
from random import Random
from zipfile import ZipFile

from tmstudio import windows
from tmstudio.formats.memories.packed import unpacked
from tmstudio.formats.memories.tmx.context import tmx_date
from tmstudio.text.context import parse_date


def test_any_name_can_be_made_one_that_windows_takes(monkeypatch):
    monkeypatch.setattr(windows, "IS_WINDOWS", True)
    random, pieces = Random(1), [*'. :?*"\n1é', "con", "AUX", "nul", "Com", "lpt", ".tmx"]
    for _ in range(2000):
        name = "".join(random.choices(pieces, k=random.randint(1, 4)))
        allowed = windows.allowed_name(name)
        assert not windows.name_fault(allowed) and not PureWindowsPath(allowed).is_reserved()
        assert allowed == allowed.rstrip(". ") != ""
        assert allowed.endswith(".tmx") or not name.endswith(".tmx")
    for name in ("console.tmx", "com10.txt", "a.con", "契約 (2).docx"):
        assert windows.allowed_name(name) == name


def test_sqlite_is_given_a_share_without_a_host_and_a_name_with_its_signs(tmp_path):
    assert windows.sqlite_uri(PureWindowsPath(r"\\nas\tm\a.db")) == "file:////nas/tm/a.db"
    assert windows.sqlite_uri(PureWindowsPath(r"C:\tm\a.db")) == "file:///C:/tm/a.db"
    path = tmp_path / "100% #é.db"
    with closing(sqlite3.connect(f"{windows.sqlite_uri(path)}?mode=rwc", uri=True)):
        assert list(tmp_path.iterdir()) == [path]


def test_a_star_is_expanded_only_on_windows_and_only_where_it_fits(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("b [1].tmx", "a [1].tmx", "a 1.tmx"):
        (tmp_path / name).touch()
    words = ["import", "* [1].tmx", "*.po", "a ?.tmx"]
    monkeypatch.setattr(windows, "IS_WINDOWS", False)
    assert windows.with_wildcards_expanded(words) == words
    monkeypatch.setattr(windows, "IS_WINDOWS", True)
    assert windows.with_wildcards_expanded(words) == [
        "import",
        "a [1].tmx",
        "b [1].tmx",
        *words[2:],
    ]


def test_a_zip_is_unpacked_whatever_its_members_are_called(tmp_path):
    names = ["nul.tsv", "a.tsv", "A.tsv", "a.tsv.", "why?.tsv", "c:d.tsv"]
    with ZipFile(path := tmp_path / "all.zip", "w") as archive:
        for name in names:
            archive.writestr(name, name)
    with unpacked(path) as copies:
        assert [copy.read_text() for copy in copies] == names


def test_the_last_date_of_the_calendar_is_written():
    assert tmx_date(parse_date("9999-12-31T23:59:59")) == "99991231T235959Z"
