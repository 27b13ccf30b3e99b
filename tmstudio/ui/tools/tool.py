"""The base class of the glossary, concordance and checks tabs."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMenu, QWidget

from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.widgets import menu_text
from tmstudio.ui.translate.pane import TranslatePane


class Tool(QWidget):
    """A tab under the grid. Esc leads from it back to the translation."""

    def __init__(
        self, title: str, project: Project, commands: Commands, pane: TranslatePane
    ) -> None:
        super().__init__()
        self._title, self._project, self._commands, self._pane = title, project, commands, pane
        pane.add_tool(title, self)

    def reveal(self) -> None:
        self._pane.wanted.emit()
        self._pane.assistant.tools.setCurrentWidget(self)

    def show_count(self, count: int) -> None:
        """Show a count in the tab's title, where it is seen while another tool is in front."""
        tabs = self._pane.assistant.tools
        tabs.setTabText(tabs.indexOf(self), f"{self._title} ({count:,})" if count else self._title)

    def offer(self, choices: Mapping[str, Callable[[], None]]) -> None:
        """Pop up a menu of words under the translation being edited."""
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for words, choose in choices.items():
            menu.addAction(menu_text(words), choose)
        menu.setActiveAction(menu.actions()[0])
        editor = self._pane.grid.editor
        menu.popup(editor.mapToGlobal(editor.rect().bottomLeft()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._pane.setFocus()
        else:
            super().keyPressEvent(event)
