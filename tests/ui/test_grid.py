from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QFont, QInputMethodEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QSplitter

from tests.text.markup import spelled
from tests.ui.test_editor import edit, targets  # noqa: F401
from tmstudio.text.origin import OriginKind
from tmstudio.ui.common.theme import DARK
from tmstudio.ui.translate.document.segments import SOURCE
from tmstudio.workbench.memory.exchange import create_memory

SDLXLIFF = """<xliff version="1.2" xmlns:sdl="http://sdl.com/FileTypes/SdlXliff/1.0">
<file source-language="fr" target-language="ja"><body><trans-unit id="1"><source>Oui</source>
<seg-source><mrk mtype="seg" mid="1">Oui</mrk></seg-source>
<target><mrk mtype="seg" mid="1">はい</mrk></target>
<sdl:seg-defs><sdl:seg id="1" conf="Draft" origin="tm" percent="80"/></sdl:seg-defs>
</trans-unit></body></file></xliff>"""


def badges(user, rows):
    return [(each.kind, each.percent, each.is_intact) for each in map(user.grid.badge, rows)]


def test_rows_say_where_their_text_came_from_and_choices_outlive_the_window(
    user, start, sample, tmp_path
):
    known = next(iter(user.memory.examples)).source.plain
    (job := tmp_path / "job").mkdir()
    lines = ["Zut.", known, "Mon mari travaille dans une banque.", "Zut.", "Bof."]
    (job / "a.txt").write_text("\n".join([*lines, *(f"Ligne {n}." for n in range(9))]), "utf-8")
    (job / "b.sdlxliff").write_text(SDLXLIFF, "utf-8")
    user.window.files.open_document(job)
    user.settle()
    grid, commands = user.grid, user.window.commands
    user.window.banner.say("A message")
    user.settle()
    assert user.window.size().toTuple() == (1280, 720)
    assert grid.cell(11, SOURCE).bottom() < grid.viewport().height()
    assert grid.bands.names == {0: "a.txt", 14: "b.sdlxliff"}
    assert grid.editor.y() == grid.bands.height_over(0) > 0
    assert badges(user, [1, 4]) == [(None, 100, False), (None, 0, False)]

    user.retype("しまった。")
    user.press("Ctrl+Return")
    commands["editor.fill_in"].trigger()
    user.press("Ctrl+Down")
    assert user.assistant.list.items and not grid.editor.text
    commands["editor.fill_in"].trigger()
    user.settle()
    reliable = user.assistant.list.items[0].percent
    user.type("ね")
    user.press("Ctrl+Down", "Ctrl+Down", "Ctrl+Shift+C")
    expected = [
        (OriginKind.TYPED, 0, True),
        (OriginKind.EXACT, 100, True),
        (OriginKind.DRAFT, reliable, False),
        (OriginKind.REPETITION, 100, True),
        (OriginKind.SOURCE, 0, True),
        (OriginKind.FILE, 80, True),
    ]
    assert badges(user, [0, 1, 2, 3, 4, 14]) == expected
    user.workspace.translate.finder.kind.setCurrentText("Edited")
    assert grid.bands.names == {2: "a.txt", 14: "b.sdlxliff"}

    size = grid.editor.font().pointSizeF()
    user.press("Ctrl+=", "Ctrl+Shift+B")
    splitter = grid.parent().parent()
    assert isinstance(splitter, QSplitter)
    splitter.moveSplitter(200, 1)
    share = splitter.sizes()[0] / splitter.height()
    commands["editor.preferences"].trigger()
    dialog = QApplication.activeModalWidget()
    dialog.numbers["least_reliable"].setValue(100)
    dialog.accept()
    user.window.close()

    user = start(sample)
    grid = user.grid
    assert badges(user, [0, 1, 2, 3, 4, 14]) == expected
    assert grid.editor.font().pointSizeF() > size and grid.editor.shows_white_space
    splitter = grid.parent().parent()
    assert abs(splitter.sizes()[0] / splitter.height() - share) < 0.02
    grid.go_to(2)
    user.settle()
    assert grid.preferences.now.to_fill_in(user.assistant.list.items).match
    user.retype("夫")
    assert grid.badge(2).kind == OriginKind.TYPED


def test_tags_show_their_meaning_and_are_picked_and_quotes_follow_the_language(edit):  # noqa: F811
    user = edit('<p><u>Uno.</u> Veo <b>pan</b> y <a href="x">sal</a> hoy.</p>', "page.html", "fr")
    assert user.grid.cell_text(0, SOURCE).find("Uno").charFormat().fontUnderline()
    grid, editor = user.grid, user.grid.editor
    user.press("Ctrl+Down")
    assert [editor.chips.number(c.marker) for c in grid.source.tagged.codes] == [1, 1, 2, 2]
    assert grid.cell_text(1, SOURCE).find("pan").charFormat().fontWeight() == QFont.Weight.Bold

    def pick(key):
        user.press("Ctrl+,")
        QTest.keyClick(QApplication.activePopupWidget(), key)

    pick(Qt.Key.Key_Return)
    user.type("pain")
    [bold] = editor.document().begin().layout().formats()
    assert (bold.start, bold.length, bold.format.fontWeight()) == (1, 4, QFont.Weight.Bold)
    user.press("End")
    user.type(" sel")
    user.press("Ctrl+Shift+Left")
    pick(Qt.Key.Key_1)
    assert spelled(editor.tagged) == "pain <2>sel</2>"
    user.press("Home", "Ctrl+Shift+Right")
    point = grid.source.cursorRect(grid.source.cursor_over((12, 12))).center() + QPoint(6, 0)
    QTest.mouseDClick(grid.source.viewport(), Qt.MouseButton.LeftButton, pos=point)
    assert spelled(editor.tagged) == "<3>pain</3> <2>sel</2>"

    user.retype("l'eau.")
    user.press("Left")
    user.type(' "a')
    (dead_key := QInputMethodEvent()).setCommitString('"')
    QApplication.sendEvent(editor, dead_key)
    user.press("Ctrl+Shift+Space")
    user.type('"')
    user.press("Ctrl+Z")
    user.type('b" c')
    user.press("Shift+Left", "Ctrl+'")
    user.window.commands["editor.quotes"].trigger()
    user.type("'")
    assert targets(user)[1].replace("\xa0", "~") == """l’eau «~a~»~"b" «~c~»'."""


def test_a_jump_shows_the_rows_on_both_sides_and_files_follow_the_theme(
    start, tmp_path, no_learning
):
    (job := tmp_path / "job").mkdir()
    for name in ("a", "b"):
        (job / f"{name}.txt").write_text("".join(f"{name} {n}.\n" for n in range(80)), "utf-8")
    (job / "logo.png").write_bytes(b"a picture")
    create_memory(tmp_path / "m.tmstudio", "es", "it").close()
    user = start(tmp_path / "m.tmstudio", job)
    files, grid = user.workspace.translate.files.list, user.grid

    user.click_row(files, 1)
    assert grid.row == 80
    assert 0.3 < grid.rowViewportPosition(80) / grid.viewport().height() < 0.7

    user.window.commands["view.dark"].trigger()
    assert files.topLevelItem(2).foreground(0).color().name() == DARK.muted
