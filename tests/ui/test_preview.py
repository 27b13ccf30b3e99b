from pathlib import Path

import docx
from PySide6.QtGui import QFont

from tests.systems import is_running
from tests.workbench import soffice
from tmstudio.ui.common.theme import colours
from tmstudio.workbench.documents.preview import layout


class QuickTask(layout.Task):
    """Spares each run the start of a child process."""

    def run(self, progress):
        return self._work(*self._arguments, progress)


def open_letter(user, path):
    letter = docx.Document()
    letter.add_paragraph("Zéro <i>.").add_run(" Gras").bold = True
    letter.add_paragraph("Xyzzy")
    letter.save(path)
    user.will_pick(path)
    user.press("Ctrl+O")
    return user.window.files.preview


def test_formatted_text_without_libreoffice(user, tmp_path, monkeypatch):
    monkeypatch.setenv("TMSTUDIO_SOFFICE", "")
    preview = open_letter(user, tmp_path / "letter.docx")
    user.retype("<u>零</u>。")
    user.press("Ctrl+P")
    text = preview.text
    assert "Install LibreOffice" in preview.remark.text()
    assert text.toPlainText() == "<u>零</u>。Gras\nXyzzy"
    typed, bold, plain = (text.document().find(each) for each in ("零", "Gras", "yz"))
    assert bold.charFormat().fontWeight() == QFont.Weight.Bold > plain.charFormat().fontWeight()
    is_orange = [c.charFormat().foreground().color() == colours().warning for c in (typed, plain)]
    assert is_orange == [False, True]
    user.click(text.viewport(), text.cursorRect(plain).center())
    assert text.extraSelections()[0].cursor.selectedText() == "Xyzzy"
    user.retype("呪文")
    user.until(lambda: text.toPlainText().endswith("呪文"))
    user.press("Ctrl+P")
    assert preview.isHidden()


def test_pages_follow_the_work_and_leave_nothing_behind(user, tmp_path, monkeypatch):
    runs = soffice.install(tmp_path, monkeypatch)
    monkeypatch.setattr(layout, "Task", QuickTask)
    preview = open_letter(user, tmp_path / "letter.docx")
    preview._pages_due.setInterval(20)
    user.press("Ctrl+P", "Ctrl+Down", "Ctrl+Down")
    pages = preview.pages
    user.until(lambda: pages.spot and pages.spot.page == 1 and 1 in pages.pictures)
    assert pages.isVisible()
    scratch = Path(runs()[0]["arguments"][-1]).parents[1]
    assert f"-env:UserInstallation={(scratch / 'profile').as_uri()}" in runs()[0]["arguments"]

    user.retype("Fail")
    user.until(lambda: "could not lay this document out" in preview.remark.text())
    assert preview.text.isVisible()
    user.retype("Hang")
    user.window.commands["preview.pages"].trigger()
    user.until(lambda: runs()[-1]["helper"])
    user.type("ing on")
    assert user.grid.editor.text == "Hanging on"
    user.window.close()
    user.until(lambda: not scratch.exists())
    user.qtbot.waitUntil(lambda: not is_running(runs()[-1]["helper"]))
