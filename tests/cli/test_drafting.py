import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tmstudio.cli import main

CACHE = Path("m.tmstudio.cache")


@pytest.fixture(autouse=True)
def text(memory):
    Path("in.txt").write_bytes(b"Veo pan.\r\n\r\nTengo queso.\r\n")


def records(printed):
    return [json.loads(line) for line in printed.splitlines()]


def test_match_gives_a_list_for_each_line(tmstudio):
    exact, blank, near = records(tmstudio("match m.tmstudio in.txt --top 2 --min 30"))
    assert exact[0] == {"score": 100, "source": "Veo pan.", "target": "Vedo pane."}
    assert (len(exact), blank, len(near)) == (2, [], 2)
    assert [len(found) for found in records(tmstudio("match m.tmstudio in.txt --min 100"))] == [
        1,
        0,
        0,
    ]


@pytest.mark.parametrize("engine", ["", "--engine best", "--engine division"])
def test_translate_drafts_an_unseen_sentence_and_leaves_the_memory(tmstudio, memory, engine):
    before = memory.read_bytes()
    for flag in ("", "--lines"):
        assert tmstudio(f"translate {memory} in.txt {engine} {flag}") == "Vedo pane.\n\nHo cacio.\n"
    assert memory.read_bytes() == before


def test_out_has_the_documents_line_endings(tmstudio):
    assert tmstudio("translate m.tmstudio in.txt -o out.txt") == ""
    assert Path("out.txt").read_bytes() == b"Vedo pane.\r\n\r\nHo cacio.\r\n"


def test_with_no_draft_a_line_is_empty_and_a_document_keeps_its_source(tmstudio):
    Path("in.txt").write_text("Veo pan.\nzzz")
    tmstudio("translate m.tmstudio in.txt --engine match --lines -o out.txt")
    assert Path("out.txt").read_text() == "Vedo pane.\n\n"
    assert tmstudio("translate m.tmstudio in.txt --engine match") == "Vedo pane.\nzzz\n"


def test_json_holds_the_derivation(tmstudio):
    _, blank, built = records(
        tmstudio("translate m.tmstudio in.txt --engine division --lines --json")
    )
    assert blank == {
        "source": "",
        "draft": "",
        "engine": None,
        "reliability": 0,
        "derivation": None,
    }
    assert (built["source"], built["draft"], built["engine"]) == (
        "Tengo queso.",
        "Ho cacio.",
        "division",
    )
    assert 0 < built["reliability"] < 1
    assert built["derivation"]["source_span"] == [0, 12]
    assert built["derivation"]["children"]
    assert len(records(tmstudio("translate m.tmstudio in.txt --json"))) == 2


def truncate():
    for file in CACHE.iterdir():
        file.write_bytes(file.read_bytes()[:300])


def block():
    shutil.rmtree(CACHE)
    CACHE.write_text("in the way")


@pytest.mark.parametrize("spoil", [lambda: shutil.rmtree(CACHE), truncate, block])
def test_a_deleted_damaged_or_unwritable_cache_changes_no_result(tmstudio, spoil):
    commands = "match m.tmstudio in.txt", "translate m.tmstudio in.txt --json"
    before = list(map(tmstudio, commands))
    spoil()
    assert list(map(tmstudio, commands)) == before


def test_a_stale_cache_catches_up(tmstudio):
    shutil.copytree(CACHE, "old")
    Path("more.tsv").write_text("Tengo queso.\tHo formaggio.\n")
    tmstudio("import m.tmstudio more.tsv")
    shutil.copytree("old", CACHE, dirs_exist_ok=True)
    for engine in ("match", "division"):
        assert "Ho formaggio." in tmstudio(f"translate m.tmstudio in.txt --engine {engine}")


def test_a_memory_replaced_by_a_diverged_copy_does_not_use_its_cache(tmstudio, memory):
    shutil.copy(memory, "copy.tmstudio")
    Path("ours.tsv").write_text("Hola\tCiao\nBien\tBene\n")
    Path("theirs.tsv").write_text("Gracias\tGrazie\nNo\tNo\n")
    tmstudio("import m.tmstudio ours.tsv")
    tmstudio("import copy.tmstudio theirs.tsv")
    shutil.copy("copy.tmstudio", memory)
    Path("in.txt").write_text("Hola\nGracias\n")
    for engine in ("match", "division"):
        printed = tmstudio(f"translate m.tmstudio in.txt --lines --engine {engine}")
        assert printed.split("\n")[:2] in (["", "Grazie"], ["Hola", "Grazie"])


@pytest.mark.parametrize("method", ["", "--method combined", "--method statistics"])
def test_link_gives_a_line_for_each_line_and_leaves_the_memory(tmstudio, memory, method):
    Path("new.tsv").write_text("Tengo queso.\tHo cacio.\n\nVeo\t\n")
    before = [path.read_bytes() for path in (memory, *CACHE.iterdir())]
    printed = tmstudio(f"link m.tmstudio new.tsv {method}")
    assert printed == "Tengo queso .\tHo cacio .\t0-0 1-1 2-2\n\t\t\nVeo\t\t\n"
    assert [path.read_bytes() for path in (memory, *CACHE.iterdir())] == before


def test_link_by_analogy_follows_checked_links(tmstudio):
    Path("gold.tsv").write_text("el gato negro\tnero gatto\t1-1 2-0\n")
    tmstudio("import m.tmstudio gold.tsv --tokenized")
    printed = tmstudio("link m.tmstudio gold.tsv --tokenized --method analogy")
    assert printed == "el gato negro\tnero gatto\t1-1 2-0\n"


def test_an_empty_memory_serves_every_command(tmstudio):
    tmstudio("new e.tmstudio --source es --target it")
    assert tmstudio("match e.tmstudio in.txt") == "[]\n" * 3
    assert tmstudio("translate e.tmstudio in.txt") == "Veo pan.\n\nTengo queso.\n"
    assert tmstudio("link e.tmstudio pairs.tsv").startswith("Veo pan .\tVedo pane .\t0-0 1-1 2-2\n")
    assert tmstudio("export e.tmstudio out.tmx") == "Wrote 0 examples.\n"


@pytest.mark.parametrize(
    ("command", "fault"),
    [
        ("match m.tmstudio gone.txt", "gone.txt: does not exist"),
        ("match m.tmstudio in.txt --top 0", "--top"),
        ("match m.tmstudio long.txt", "long.txt, line 2: is over the limit"),
        ("translate m.tmstudio .", "give -o FOLDER"),
        ("translate m.tmstudio m.tmstudio", "is a tmstudio memory"),
        ("translate m.tmstudio page.rtf", ".rtf files cannot be translated"),
        ("translate m.tmstudio in.txt -o in.txt", "another name"),
        ("translate m.tmstudio in.txt --lines -o m.tmstudio", "another name"),
        ("translate m.tmstudio in.txt -o no/out.txt", "cannot be written"),
        ("link m.tmstudio in.txt", "has no tab"),
    ],
)
def test_faults(refused, command, fault):
    Path("long.txt").write_text("a\n" + "a" * 20_001)
    Path("page.rtf").write_text("<p>Veo pan.</p>")
    assert fault in refused(command)


@pytest.mark.parametrize(
    ("command", "status"),
    [
        ("--help", 0),
        ("--version", 0),
        ("link -h", 0),
        ("match", 2),
        ("translate m d --engine x", 2),
    ],
)
def test_help_and_misuse(command, status):
    with pytest.raises(SystemExit) as caught:
        main(command.split())
    assert caught.value.code == status


def test_the_program_reads_a_pipe_and_prints_utf8_in_any_locale():
    Path("cat.txt").write_text("猫\n", "utf-8")
    source = "cat.txt" if sys.platform == "win32" else "/dev/stdin"
    command = [sys.executable, "-m", "tmstudio", "translate", "m.tmstudio", source]
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run(
        [*command, "--engine", "match"], input="猫\n".encode(), capture_output=True, env=environment
    )
    assert (done.returncode, done.stdout.decode()) == (0, "猫\n")
    assert "untranslated: “猫”" in done.stderr.decode()


def test_the_program_ends_quietly_when_its_reader_has_had_enough():
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "tmstudio", "backup", "m.tmstudio"]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")
