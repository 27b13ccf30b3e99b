import pytest
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication
from shiboken6 import isValid

from tests.formats.trados_files import sdltm, segment
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.ui.align.dialog import AlignmentDialog
from tmstudio.workbench.memory.aligned_rows import Row
from tmstudio.workbench.memory.exchange import create_memory


@pytest.fixture
def user(start, tmp_path, no_learning):
    create_memory(tmp_path / "m.tmstudio", "es", "it").close()
    return start(tmp_path / "m.tmstudio")


def drop(user, *paths):
    content = QMimeData()
    content.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    how = Qt.DropAction.CopyAction, content, Qt.MouseButton.LeftButton, Qt.KeyboardModifier(0)
    for kind in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(user.window, kind(QPoint(900, 300), *how))
    user.settle()
    return QApplication.activeModalWidget()


def stored(user):
    return [example.strings for example in user.memory.examples]


def test_columns_and_encoding_are_corrected_in_the_preview(user, tmp_path):
    (tmp_path / "a.csv").write_text("uno;due\ncaffè;café\n", "cp850")
    dialog = drop(user, tmp_path / "a.csv")
    assert dialog.table.item(0, 0).text() == "uno"
    dialog.encoding.setCurrentText("Western (Mac)")
    for box in (dialog.encoding, dialog.source):
        box.setFocus()
        user.press("Down")
    user.click(dialog.header, QPoint(8, dialog.header.height() // 2))
    assert dialog.table.item(0, 0).text() == "café"
    user.click(dialog.go)
    assert stored(user) == [("café", "caffè")]


def test_a_dropped_trados_memory_is_previewed_and_imported(user, tmp_path):
    spanish = "UPDATE translation_memories SET source_language = 'es-ES'"
    content = sdltm((segment("gato"), segment("gatto")), target="it-IT", sql=spanish)
    (tmp_path / "a.sdltm").write_bytes(content)
    dialog = drop(user, tmp_path / "a.sdltm")
    assert dialog.table.item(0, 1).text() == "gatto"
    user.click(dialog.go)
    assert stored(user) == [("gato", "gatto")]


def test_a_dropped_document_opens_and_a_dropped_pair_imports(user, tmp_path):
    (tmp_path / "a.es.txt").write_text("Hola.\n")
    (tmp_path / "a.it.txt").write_text("Ciao.\n")
    assert drop(user, tmp_path / "a.es.txt") is None
    assert user.workspace.translate.document.name == "a.es.txt"
    user.click(drop(user, tmp_path / "a.it.txt", tmp_path / "a.es.txt").go)
    assert stored(user) == [("Hola.", "Ciao.")]


def test_two_documents_are_aligned_and_added(user, tmp_path):
    (tmp_path / "a.txt").write_text("Roma, 1956. Veo pan en la mesa de Marco.\n")
    (tmp_path / "b.txt").write_text("Roma, 1956. Vedo pane sul tavolo di Marco.\n")

    def pick_both(dialog):
        dialog.focusWidget().clearFocus()  # or the dialog ignores the name
        dialog.selectFile(str(tmp_path / "a.txt"))
        dialog.accept()
        user.will_pick(tmp_path / "b.txt")

    user.when_asked(pick_both)
    user.press("Ctrl+Shift+A")
    user.click(QApplication.activeModalWidget().add)
    assert user.banner == "Added 2 examples."
    assert stored(user)[0] == ("Roma, 1956.", "Roma, 1956.")


def test_rows_are_corrected_by_keys_and_all_can_be_undone(user, tmp_path, qtmodeltester, request):
    rows = [
        Row((tuple(map(TaggedText, source)), tuple(map(TaggedText, target))), confidence)
        for source, target, confidence in [("a", "A", 1), ("bc", "B", 0.3), ("d", "CD", 0.3)]
    ]
    review = AlignmentDialog(
        user.workspace, user.workspace.project, [tmp_path / "a", tmp_path / "b"], rows
    )
    review.open()
    user.until(lambda: QApplication.focusWidget() is review.grid)
    request.addfinalizer(lambda: isValid(review) and review.hide())  # or a failure would ask first
    qtmodeltester.check(review.rows)

    def shown():
        return " ".join("".join(map(str, sum(row.sides, ()))) for row in review.rows.rows)

    for keys, expected in [
        ("D Alt+Down", "aA bB cdCD"),
        ("S", "aA bB cC dD"),
        ("Up M", "aA bcBC dD"),
        ("Right Alt+Up", "aAB bcC dD"),
        ("Del", "bcC dD"),
        ("F2 End Shift+Return x Return", "bcCx dD"),
        ("S Return", "bC cx dD"),
    ]:
        user.press(*keys.split())
        assert shown().lower() == expected.lower()
    user.press(*["Ctrl+Z"] * 8)
    assert review.rows.rows == rows
    user.press(*["Ctrl+Y"] * 8)
    review.taken.setCurrentText("Only the accepted")
    user.click(review.add)
    user.settle()
    assert stored(user) == [("b", "C")]
