import pytest
from PySide6.QtGui import QInputMethodEvent
from PySide6.QtWidgets import QApplication


@pytest.fixture
def open_text(start, sample, tmp_path):
    def open_it(text):
        (path := tmp_path / "text.txt").write_text(text, "utf-8")
        return start(sample, path)

    return open_it


def test_tab_takes_the_next_words_but_not_while_an_input_method_composes(open_text):
    user = open_text("Mon mari travaille dans une banque.")
    editor = user.grid.editor
    user.retype("うちの夫は")
    user.until(lambda: editor.offered)
    assert editor.offered.startswith("銀行で")
    QApplication.sendEvent(editor, QInputMethodEvent("ぎ", []))
    assert not editor.offered
    QApplication.sendEvent(editor, QInputMethodEvent("", []))
    user.press("Tab")
    assert editor.text.startswith("うちの夫は銀行で")


def test_a_poor_draft_is_offered_but_not_filled_in(open_text):
    user = open_text("Le zygomatique hypertrophié tressaille subrepticement.")
    assert user.assistant.list.items
    assert user.grid.editor.text == ""
    user.press("Ctrl+1")
    assert "zygomatique" in user.grid.editor.text


def test_a_repaired_match_shows_what_changed(open_text):
    user = open_text("Mon mari travaille dans une banque.")
    repaired = next(item for item in user.assistant.list.items if item.draft.engine == "repair")
    assert any(change.old != change.new for change in repaired.changes)
    assert repaired.draft.derivation.children
