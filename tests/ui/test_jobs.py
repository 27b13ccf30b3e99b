import sys

import pytest
from PySide6.QtWidgets import QApplication

from tests.formats.documents.office.samples import unzipped, zipped
from tests.formats.trados_files import package_members, sdltm, segment
from tests.ui.test_importing import drop
from tmstudio.text.segment import State
from tmstudio.ui.common.project import Project
from tmstudio.workbench.memory.exchange import create_memory

BAD = "&lt;bad.docx" if sys.platform == "win32" else "<b>bad.docx"  # not to be taken for markup


@pytest.fixture
def user(start, tmp_path, monkeypatch):
    """Has dropped a folder on an empty memory."""
    monkeypatch.setattr(Project, "learn_if_due", lambda self: None)
    (tmp_path / "client/web").mkdir(parents=True)
    (tmp_path / "client/a.txt").write_text("Pesa 1.5 kg. Hola.")
    (tmp_path / "client" / BAD).write_text("no zip")
    (tmp_path / "client/web/b.html").write_text("<p>Hola.</p><p>Mide 2.5 m.</p>")
    create_memory(tmp_path / "m.tmstudio", "es", "it").close()
    user = start(tmp_path / "m.tmstudio")
    drop(user, tmp_path / "client")
    return user


def translate(user, *texts):
    for text in texts:
        user.retype(text)
        user.press("Ctrl+Return")


def targets(user):
    return [each.target.plain for each in user.grid.table.segments]


def test_a_job_is_translated_mended_and_delivered_from_the_keyboard(user, tmp_path):
    files = user.workspace.translate.files.list
    assert f"{BAD}: is not a Word document" in user.banner
    translate(user, "Pesa 1.5 chili.", "Ciao.")
    assert (targets(user)[2], files.chosen.name) == ("Ciao.", "web/b.html")
    user.until(lambda: files.topLevelItem(0).text(1) == "2 of 2")
    translate(user, "Salve.", "Misura 2.5 m.")
    user.press("F7")
    assert any("same source" in p.finding.message for p in user.workspace.tools.checks.list.values)

    user.press("Ctrl+H", "Alt+X")
    user.until(user.workspace.translate.finder.regex.isChecked)
    user.press("Ctrl+H")
    user.type(r"(\d)\.(\d)")
    user.press("Tab")
    user.type("$1,$2")
    user.click(user.workspace.translate.finder.replace_all)
    assert targets(user) == ["Pesa 1,5 chili.", "Ciao.", "Salve.", "Misura 2,5 m."]
    user.press("Ctrl+H", "Esc", "Ctrl+E", "Home", "Down", "Return")
    assert (user.grid.row, user.focus()) == (3, user.grid.editor)

    (out := tmp_path / "out").mkdir()
    user.press("Ctrl+S")
    dialog = QApplication.activeModalWidget()
    assert BAD in dialog.missing.text()
    user.will_pick(out)
    user.click(dialog.save)
    assert (out / "a.txt").read_text() == "Pesa 1,5 chili. Ciao."
    assert (out / "web/b.html").read_text() == "<p>Salve.</p><p>Misura 2,5 m.</p>"
    assert f"Not delivered: {BAD}" in user.banner

    user.will_pick(tmp_path / "job.tmx")
    user.window.commands["document.examples"].trigger()
    user.settle()
    assert "Wrote 2 examples" in user.banner


def test_a_changed_job_keeps_the_work_and_the_place(user, start, tmp_path):
    translate(user, "Pesa 1,5 chili.", "Ciao.", "Ciao.")
    user.retype("Misura")
    (tmp_path / "client/a.txt").write_text("Nuevo. Pesa 1.5 kg. Hola.")
    drop(user, tmp_path / "client")
    assert "Left to confirm: 2." in user.banner
    assert not user.workspace.project.undo.canUndo()
    user.window.close()
    user = start(tmp_path / "m.tmstudio")
    assert targets(user) == ["", "Pesa 1,5 chili.", "Ciao.", "Ciao.", "Misura"]
    assert (user.grid.row, user.grid.table.segments[1].state) == (4, State.CONFIRMED)


def test_files_stay_apart_in_filters_joins_and_single_saves(user, tmp_path):
    user.press("Ctrl+Down", "Ctrl+J")
    assert "ends its paragraph" in user.banner
    user.workspace.translate.finder.kind.setCurrentText("This file")
    assert list(user.grid.onward()) == [0]
    user.press("Ctrl+P")
    assert not user.workspace.translate.files.isVisible()
    user.press("Ctrl+P")
    assert user.workspace.translate.files.isVisible()
    user.press("F9", "Ctrl+E", "Down", "Return")
    assert (user.grid.row, list(user.grid.onward())) == (2, [3])
    translate(user, "Ciao.", "Misura 2,5 m.")
    user.will_pick(tmp_path / "one.html")
    user.press("Ctrl+Shift+S")
    assert (tmp_path / "one.html").read_text() == "<p>Ciao.</p><p>Misura 2,5 m.</p>"


def test_a_package_goes_from_its_own_memory_to_the_return(start, tmp_path, no_learning):
    pair = segment("Open the file."), segment("Ouvrez le fichier.")
    members = package_members("fr-FR") | {"Tm/fr-FR/client.sdltm": sdltm(pair)}
    (tmp_path / "job.sdlppx").write_bytes(zipped(members))
    create_memory(tmp_path / "m.tmstudio", "en", "fr").close()
    user = start(tmp_path / "m.tmstudio")
    user.will_pick(tmp_path / "job.sdlppx")
    user.press("Ctrl+O")
    user.click(user.window.banner.remedy)
    user.press("Return")
    assert targets(user) == ["Ouvrez le fichier."]
    user.press("Ctrl+Return")
    user.will_pick(tmp_path / "back")
    user.press("Ctrl+S")
    returned = unzipped((tmp_path / "back.sdlrpx").read_bytes())
    file = returned["fr-FR/sub/a.docx.sdlxliff"]
    assert b"Ouvrez le fichier." in file
    assert b'conf="Translated"' in file
