import json
from pathlib import Path

import docx
import pytest

from tests.formats.srx_files import SEMICOLONS, srx
from tmstudio.cli import main
from tmstudio.store.memory import Memory
from tmstudio.workbench.memory import segmentation

TEXT = "Ask the Superint. Brown; he knows. Go."


@pytest.fixture
def sources(tmstudio, capsys):
    """The segments of a document in a new memory from English."""
    tmstudio("new m.tmstudio --source en --target fr")
    Path("a.txt").write_text(TEXT)

    def of(name="a.txt"):
        assert main(["translate", "m.tmstudio", name, "--json", "--engine", "match"]) == 0
        return [json.loads(line)["source"] for line in capsys.readouterr().out.splitlines()]

    return of


def test_abbreviations_and_rules_are_kept_used_and_removed(tmstudio, sources):
    built_in = ["Ask the Superint.", "Brown; he knows.", "Go."]
    assert sources() == built_in
    listed = tmstudio("segmentation m.tmstudio --add Superint")
    assert listed == "Built-in rules.\nen\tadded\tSuperint.\n"
    assert sources() == ["Ask the Superint. Brown; he knows.", "Go."]
    Path("r.srx").write_text(SEMICOLONS)
    assert "r.srx: 1 for English, 1 for French" in tmstudio("segmentation m.tmstudio --srx r.srx")
    Path("r.srx").unlink()
    assert sources() == ["Ask the Superint. Brown;", "he knows.", "Go."]
    tmstudio("segmentation m.tmstudio --no-srx --remove Superint.")
    assert sources() == built_in


def test_the_aligner_cuts_each_side_by_its_own_abbreviations(tmstudio, sources):
    Path("b.txt").write_text("Demandez au Surint. Brun ; il sait. Allez.")
    Path("words.txt").write_text("\r\nSurint.\r\n", encoding="utf-16")
    tmstudio("segmentation m.tmstudio --add Superint.")
    tmstudio("segmentation m.tmstudio --target-side --add-from words.txt")
    rows = tmstudio("align b.txt a.txt --source fr --target en --memory m.tmstudio").splitlines()
    assert rows == [
        "Demandez au Surint. Brun ; il sait.\tAsk the Superint. Brown; he knows.",
        "Allez.\tGo.",
    ]


def test_a_large_memory_teaches_by_its_newest_examples(tmstudio, sources, monkeypatch):
    monkeypatch.setattr(segmentation, "_EXAMPLES_READ", 10)
    rows = [f"Line {n}\tLigne {n}" for n in range(50)] + ["Call Superint. Gray.\tAppelez Gray."]
    Path("p.tsv").write_text("\n".join(rows))
    tmstudio("import m.tmstudio p.tsv --no-learn")
    assert "en\tlearned\tSuperint.\n" in tmstudio("segmentation m.tmstudio")
    assert sources() == ["Ask the Superint. Brown; he knows.", "Go."]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.html", '<p>It was 1990.<sup><a href="#n">12</a></sup> Go on.</p>'),
        ("a.html", '<p>It was 1990.<a class="footnote-ref" href="#n">12</a> Go on.</p>'),
        ("a.md", "It was 1990.[^a] Go on.\n\n[^a]: Go on."),
        ("a.md", "It was 1990.^12^ Go on."),
        ("a.md", "It was 1990.[[12]](#n) Go on."),
        ("a.docx", None),
    ],
)
def test_a_note_does_not_join_sentences(sources, name, content):
    if content:
        Path(name).write_text(content)
    else:
        document = docx.Document()
        paragraph = document.add_paragraph("It was 1990.")
        paragraph.add_run("12").font.superscript = True
        paragraph.add_run(" Go on.")
        document.save(name)
    first, second, *_ = sources(name)
    assert (first[:12], second) == ("It was 1990.", "Go on.")


def test_bad_input_changes_nothing(tmstudio, refused):
    tmstudio("new m.tmstudio --source en --target fr")
    Path("ja.srx").write_text(srx({"All": [("yes", "。", "")]}, [("ja.*", "All")]), "utf-8")
    command = "segmentation m.tmstudio --add Superint."
    assert "ja.srx: has no rules for English or French" in refused(f"{command} --srx ja.srx")
    assert "has no letter" in refused(f"{command} ...")
    assert "Capt. is not among" in refused(f"{command} --remove Capt")


def test_damaged_settings_can_be_reset(tmstudio, refused):
    tmstudio("new m.tmstudio --source en --target fr")
    with Memory(Path("m.tmstudio")) as memory:
        memory.settings.put("segmentation", "[[1, 2], 3]")
    assert "--reset" in refused("segmentation m.tmstudio")
    assert tmstudio("segmentation m.tmstudio --reset --try 是。好。") == "是。\n好。\n"
    assert tmstudio("segmentation m.tmstudio") == "Built-in rules.\n"
