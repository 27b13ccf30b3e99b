import doctest
import re
import subprocess
import sys
from pathlib import Path

import pytest

import tmstudio
from tmstudio.text.sentence import MAX_SEGMENT_LENGTH

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs" / "python-api.md").read_text(encoding="utf-8")
EXAMPLES = re.search(r"```text\n(.*?)```", PAGE, re.DOTALL)[1]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("examples.tsv").write_text(EXAMPLES, encoding="utf-8")


@pytest.fixture
def memory():
    with tmstudio.create_memory("m.tmstudio", source="en", target="fr") as memory:
        yield memory


def test_the_manual_shows_what_happens():
    test = doctest.DocTestParser().get_doctest(PAGE, {}, "python-api.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted and not failed


def test_the_manual_has_every_public_name():
    kinds = [getattr(tmstudio, name) for name in tmstudio.__all__ if name != "UserError"]
    members = [name for kind in kinds for name in vars(kind) if not name.startswith("_")]
    assert [name for name in [*tmstudio.__all__, *members] if f"`{name}" not in PAGE] == []


def test_importing_loads_no_engine_and_using_loads_no_qt():
    script = (
        "import sys, tmstudio; assert 'numpy' not in sys.modules;"
        "tmstudio.open_memory; assert 'PySide6' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)


def test_an_empty_memory_offers_nothing_and_then_follows_imports(memory):
    assert memory.match("The dog sleeps.") == memory.link([]) == []
    assert memory.draft("The dog sleeps.", engine="match") is None
    assert memory.draft("") is None
    memory.import_file("examples.tsv")
    draft = memory.draft("The zebra sleeps.", engine="division")
    assert draft.untranslated == ("zebra",)
    assert draft.examples and set(draft.examples) <= set(range(1, 7))
    again = memory.import_file("examples.tsv")
    assert (again.added, again.skipped, memory.size) == (0, 6, 6)


def test_checked_links_go_in_and_come_out(memory):
    row = "the red car\tla voiture rouge\t0-0 1-2 2-1\n"
    Path("in.pharaoh").write_text(row)
    memory.import_file("in.pharaoh")
    assert memory.export_file("out.pharaoh") == 1
    assert Path("out.pharaoh").read_text() == row


def test_tokenized_pairs_keep_their_words_and_stay_out_of_the_memory(memory):
    first, second = memory.link(iter([("don't go.", "ne pars pas."), ("", "rien")]), tokenized=True)
    assert (first.source, first.target) == (("don't", "go."), ("ne", "pars", "pas."))
    assert (second.source, second.links, memory.size) == ((), (), 0)


def test_a_memory_stays_open_when_the_script_changes_folder(memory, tmp_path, monkeypatch):
    Path("elsewhere").mkdir()
    monkeypatch.chdir("elsewhere")
    memory.import_file(tmp_path / "examples.tsv")
    assert memory.size == 6


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        (lambda m: tmstudio.open_memory("absent.tmstudio"), "no such memory"),
        (lambda m: tmstudio.open_memory("examples.tsv"), "not a tmstudio memory"),
        (lambda m: tmstudio.create_memory("m.tmstudio", source="en", target="de"), "exists"),
        (lambda m: m.import_file("absent.tmx"), "absent.tmx"),
        (lambda m: m.export_file("absent/out.tmx"), "out.tmx"),
        (lambda m: m.export_file("m.tmstudio"), "choose another name"),
        (lambda m: m.match("a", top=0), "top must"),
        (lambda m: m.match("a" * (MAX_SEGMENT_LENGTH + 1)), "at most"),
        (lambda m: m.draft("a", engine="oracle"), "no engine 'oracle'"),
        (lambda m: m.link([], method="oracle"), "no method 'oracle'"),
        (lambda m: m.close() or m.match("a"), "closed"),
        (lambda m: m.close() or m.import_file("examples.tsv"), "closed"),
    ],
)
def test_a_mistake_names_its_cause(memory, mistake, cause):
    with pytest.raises(tmstudio.UserError, match=cause):
        mistake(memory)


def test_one_is_not_taken_for_many(memory):
    with pytest.raises(TypeError, match="list of pairs"):
        memory.link(("no", "si"))
    with pytest.raises(TypeError, match="one str"):
        memory.draft(["The cat sleeps."])
