from pathlib import Path

import pytest

ALIGN = "align a.txt b.txt --source es --target it"


@pytest.fixture(autouse=True)
def texts(tmstudio):
    Path("a.txt").write_text("Roma, 1956.\nVeo pan en la mesa de Marco. Quiero 12 litros.\nFin.\n")
    Path("b.txt").write_text("Roma, 1956.\nVedo pane sul tavolo di Marco e voglio 12 litri.\nFine.")


def test_pairs_are_printed_or_written(tmstudio, memory):
    printed = tmstudio(f"{ALIGN} --memory {memory}")
    assert printed.splitlines()[1].startswith(
        "Veo pan en la mesa de Marco. Quiero 12 litros.\tVedo"
    )
    assert tmstudio(f"{ALIGN} -o out.tmx") == "Wrote 3 examples.\n"
    tmstudio("import new.tmstudio out.tmx --no-learn")
    tmstudio("export new.tmstudio out.tsv")
    assert Path("out.tsv").read_text() == printed


def test_lines_are_numbered_from_zero(tmstudio):
    Path("a.txt").write_text(Path("a.txt").read_text().replace("Marco. ", "Marco.\n"))
    assert tmstudio(f"{ALIGN} --lines") == "[0]:[0]\n[1, 2]:[1]\n[3]:[2]\n"


def test_faults(refused):
    assert "one of the files being read" in refused(f"{ALIGN} -o b.txt")
    assert "cannot be written" in refused(f"{ALIGN} -o out.doc")
    Path("b.txt").write_text("\n")
    assert "b.txt: has no text to align" in refused(ALIGN)
