import pytest
from PySide6.QtCore import QLocale, QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QGuiApplication, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tmstudio.ui.shell.new_memory import likely_languages

TMX = """<tmx version="1.4"><header srclang="es"/><body><tu>
<tuv xml:lang="it"><seg>Ciao</seg></tuv><tuv xml:lang="es"><seg>Hola</seg></tuv>
</tu></body></tmx>"""


@pytest.fixture
def speaks(monkeypatch):
    def set_languages(*tags):
        monkeypatch.setattr(QLocale, "uiLanguages", lambda _: tags)

    return set_languages


def drop(user, path):
    content = QMimeData()
    content.setUrls([QUrl.fromLocalFile(path)])
    held = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    user.window.dropEvent(QDropEvent(QPointF(300, 300), Qt.DropAction.CopyAction, content, *held))


@pytest.mark.parametrize(
    ("tags", "languages"),
    [
        (["de-AT", "de"], ("en", "de")),
        (["pt-BR", "es"], ("es", "pt-BR")),
        (["en-GB", "cy"], ("cy", "en")),
        (["C"], ("", "en")),
    ],
)
def test_the_system_suggests_the_languages(speaks, tags, languages):
    speaks(*tags)
    assert likely_languages() == languages


def test_a_new_user_drops_a_folder_and_is_translating_in_a_few_keys(start, speaks, tmp_path):
    speaks("en-GB")
    (taken := tmp_path / "de-en.tmstudio").write_text("mine")
    (folder := tmp_path / "job").mkdir()
    (folder / "a.txt").write_text("Guten Tag.")
    (tmp_path / "old.tmx").write_text(TMX)
    user = start()
    form = user.window.welcome.form
    user.press("Return")
    assert form.problem.text() == "Choose the language that you translate from."
    drop(user, folder)
    QTest.keyClicks(user.focus(), "germ")
    user.press("Return", "Return")  # the first completes the name
    assert (user.memory.path.name, taken.read_text()) == ("de-en 2.tmstudio", "mine")
    assert user.grid.table.segments[0].source.plain == "Guten Tag."

    user.window.commands["memory.close"].trigger()
    assert user.window.welcome.list.values[0].name == "de-en 2.tmstudio"
    drop(user, tmp_path / "old.tmx")
    user.until(lambda: (form.source.code, form.target.code) == ("es", "it"))
    form.file.setText(str(taken))
    user.press("Return")
    assert form.problem.text().endswith("already exists")
    assert taken.read_text() == "mine"


def test_the_manual_is_reached_from_an_engines_name_and_read_by_keys(user):
    user.until(lambda: user.assistant.draft)
    button = user.assistant.engine
    user.click(button)
    assert (button.text(), "division" in button.term.text()) == ("Phrase assembly", True)
    QTest.keyClick(QApplication.activePopupWidget(), Qt.Key.Key_Return)
    manual = user.window.help.window
    page = manual.page
    assert page.place == "docs/drafts.md#division"
    assert page.verticalScrollBar().value() > 0

    def press(*keys):
        user.until(manual.isActiveWindow)
        for key in keys:
            QTest.keySequence(manual.focusWidget(), QKeySequence(key))

    press("Ctrl+F")
    QTest.keyClicks(manual.search, "jackknife hides")
    press("Return")
    assert page.place == "docs/insight.md#what-the-jackknife-hides"
    assert "jackknife" in [each.cursor.selectedText() for each in page.extraSelections()]
    press("Alt+Left")
    assert page.place == "docs/drafts.md#division"
    page.anchorClicked.emit(QUrl("https://example.org/"))
    assert QGuiApplication.clipboard().text() == "https://example.org/"
    press("Alt+Right", "Esc", "Esc")
    assert page.place.startswith("docs/insight.md") and not manual.isVisible()

    user.press("Alt+3", "F1")
    assert manual.list.currentItem().text(0) == "Rules"
    press("Tab", "Return")
    assert page.place.startswith("docs/") and page.place != "docs/rules.md"


def test_an_engines_name_gives_way_to_the_tabs_while_there_is_no_room_for_both(user):
    user.until(lambda: user.assistant.draft)
    tools, button = user.assistant.tools, user.assistant.engine
    tabs, name = tools.tabBar().sizeHint().width(), button.sizeHint().width()
    tools.setFixedWidth(tabs + name // 2)
    user.until(lambda: button.width() < name // 2 and tools.tabBar().width() >= tabs)
    assert button.isVisible()
    tools.setFixedWidth(tabs + name + 10)
    user.until(lambda: button.width() == name)
