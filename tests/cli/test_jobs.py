from pathlib import Path
from zipfile import ZipFile

import pytest

from tmstudio.cli import main

TRANSLATE = "translate m.tmstudio in -o out --engine match"


@pytest.fixture
def job(tmstudio):
    tmstudio("import m.tmstudio pairs.tsv --source es --target it --no-learn")
    Path("in/web").mkdir(parents=True)
    Path("in/a.txt").write_text("Veo pan.")
    Path("in/web/b.html").write_text("<p>Quiero agua.</p>")
    Path("in/web/logo.png").write_text("picture")


def test_a_folder_keeps_its_shape(job, tmstudio):
    tmstudio(TRANSLATE)
    written = {p.as_posix(): p.read_text() for p in Path("out").rglob("*.*")}
    assert written == {
        "out/a.txt": "Vedo pane.",
        "out/web/b.html": "<p>Voglio acqua.</p>",
        "out/web/logo.png": "picture",
    }


def test_an_unreadable_file_is_named_and_stops_only_a_strict_run(job, capsys):
    Path("in/bad.docx").write_text("no zip")
    assert main(f"{TRANSLATE} --strict".split()) == 1
    assert not Path("out").exists()
    capsys.readouterr()
    assert main(TRANSLATE.split()) == 1
    assert f"{Path('in/bad.docx')}: is not a Word document" in capsys.readouterr().err
    assert sorted(path.name for path in Path("out").iterdir()) == ["a.txt", "web"]


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("translate m.tmstudio in", "give -o FOLDER"),
        ("translate m.tmstudio in -o in/it", "is in the folder being translated"),
        ("translate m.tmstudio in -o pairs.tsv", "is a file"),
        ("translate m.tmstudio p.sdlppx -o back.zip", "end its name in .sdlrpx"),
        ("export m.tmstudio j.tmx --job in", "has no job named in"),
    ],
)
def test_a_wrong_destination_is_refused(job, refused, command, cause):
    assert cause in refused(command)


def test_a_package_comes_back_as_a_return_package(tmstudio, shared_data):
    package = shared_data / "trados/ts2017-test01.sdlppx"
    Path("p.tsv").write_text("Text in English.\tTexte en anglais.\nRed\tRouge\n")
    tmstudio("import m.tmstudio p.tsv --source en --target fr --no-learn")
    tmstudio(f"translate m.tmstudio {package} -o back.sdlrpx --engine match")
    with ZipFile("back.sdlrpx") as back:
        assert b'PackageType="ReturnPackage"' in back.read(back.namelist()[0])
        assert "fr-CA/Test.docx.sdlxliff" in back.namelist()
