from pathlib import Path

import pytest

IMPORT = "import m.tmstudio pairs.tsv --source es --target it"


def test_importing_twice_adds_nothing(tmstudio):
    assert tmstudio("new m.tmstudio --source ES --target ita") == ""
    assert tmstudio("import m.tmstudio pairs.tsv") == "Added 11 examples.\n"
    assert tmstudio(IMPORT) == "Added 0 examples.\nSkipped 11: already in the memory.\n"


def test_the_report_names_what_was_skipped(tmstudio, memory):
    Path("more.tsv").write_text("Hola\tCiao\nAdiós\t\nSí\tSì\n", "utf-8")
    report = tmstudio("import m.tmstudio more.tsv")
    assert report == "Added 2 examples.\nSkipped 1: empty target (more.tsv, line 2).\n"


def test_no_learn_leaves_only_what_matching_needs(tmstudio):
    tmstudio(f"{IMPORT} --no-learn")
    assert [file.name for file in Path("m.tmstudio.cache").iterdir()] == ["matches.npz"]
    tmstudio(IMPORT)
    assert Path("m.tmstudio.cache/knowledge.npz").exists()


def test_tokenized_duplicates_gain_links(tmstudio, memory):
    Path("gold.tsv").write_text("Veo pan.\tVedo pane.\t0-0 1-1\n")
    assert "Added links to 1 " in tmstudio("import m.tmstudio gold.tsv --tokenized")


def test_an_encoding_can_be_named(tmstudio, memory):
    Path("dos.tsv").write_text("Sí\tSì\n", "cp850")
    tmstudio("import m.tmstudio dos.tsv --encoding cp850 --no-learn")
    tmstudio("export m.tmstudio out.tsv")
    assert Path("out.tsv").read_text("utf-8").endswith("Sí\tSì\n")


@pytest.mark.parametrize("out", ["out.tsv", "out.csv", "OUT.TMX"])
def test_export_and_import_give_the_same_examples(tmstudio, memory, out):
    assert tmstudio(f"export m.tmstudio {out}") == "Wrote 11 examples.\n"
    languages = "" if out.endswith("TMX") else "--source es --target it"
    tmstudio(f"import copy.tmstudio {out} {languages} --no-learn")
    tmstudio("export copy.tmstudio back.tsv")
    assert Path("back.tsv").read_bytes() == Path("pairs.tsv").read_text().encode()


@pytest.mark.parametrize("into", ["m.tmstudio", "new.tmstudio"])
@pytest.mark.parametrize(
    ("name", "content", "fault"),
    [
        ("bad.tmx", b"<tmx>\n<body><tu></body>", "bad.tmx, line 2: "),
        ("empty.tsv", b"", "empty.tsv: "),
        ("links.tsv", b"a b\tc d\t0-0\na\tb\t0-7\n", "links.tsv, line 2: "),
        ("sheet.xyz", b"a\tb\n", "sheet.xyz: "),
    ],
)
def test_one_bad_file_stops_the_whole_import(refused, memory, into, name, content, fault):
    Path("good.tsv").write_text("Hola\tCiao\t0-0\n")
    Path(name).write_bytes(content)
    assert fault in refused(f"import {into} good.tsv {name} --source es --target it --tokenized")


@pytest.mark.parametrize(
    ("command", "fault"),
    [
        ("new m.tmstudio --source es --target it", "m.tmstudio: already exists"),
        ("new n.tmstudio --source es --target ES", "both es"),
        ("new n.tmstudio --source Spanish! --target it", "not a language code"),
        ("new no/n.tmstudio --source es --target it", "n.tmstudio: cannot be written"),
        (f"new {'n' * 300} --source es --target it", "too long"),
        ("import n.tmstudio pairs.tsv", "give --source and --target"),
        ("import m.tmstudio pairs.tsv --source it --target es", "translates es to it"),
        ("import m.tmstudio gone.tsv", "gone.tsv: does not exist"),
        ("import pairs.tsv pairs.tsv", "pairs.tsv: is not a tmstudio memory"),
        ("export gone.tmstudio out.tsv", "gone.tmstudio: no such memory"),
        ("export m.tmstudio m.tmstudio", "another name"),
        ("export m.tmstudio out.doc", ".doc files cannot be written"),
        ("imprt m.tmstudio", "no such memory or command"),
    ],
)
def test_faults(refused, memory, command, fault):
    assert fault in refused(command)
