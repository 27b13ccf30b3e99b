"""The panes of one open memory."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QTabWidget, QWidget

from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.widgets import fill, row, split
from tmstudio.ui.corpus.pane import CorpusPane
from tmstudio.ui.translate.pane import TranslatePane


class Workspace(QWidget):
    def __init__(self, project: Project, commands: Commands) -> None:
        super().__init__()
        self.project, self._commands = project, commands
        self.corpus = CorpusPane(project, commands)
        self.translate = TranslatePane(project, commands)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.tabBar().setDrawBase(False)
        self.tabs.addTab(self.translate, "Translate")
        self.tabs.setCornerWidget(row(self.translate.chooser, margins=(8, 3)))
        fill(self, split(Qt.Orientation.Horizontal, (self.corpus, 22), (self.tabs, 78)))
        self.translate.wanted.connect(lambda: self.show_tab(self.translate))
        commands.bind(
            {
                "edit.undo": project.undo.undo,
                "edit.redo": project.undo.redo,
                "view.translate": lambda: self.show_tab(self.translate),
                "view.next_pane": self._next_pane,
                "view.corpus": lambda: self.corpus.setVisible(self.corpus.isHidden()),
            }
        )
        project.undo.indexChanged.connect(self._name_undo_steps)
        self._name_undo_steps()

    def show_tab(self, tab: QWidget) -> None:
        self.tabs.setCurrentWidget(tab)
        tab.setFocus()

    def repaint_drawings(self) -> None:
        self.translate.assistant.redraw()

    def _next_pane(self) -> None:
        panes = [pane for pane in (*self.translate.panes, self.corpus.view) if pane.isVisible()]
        focus = QApplication.focusWidget()
        place = next((n for n, pane in enumerate(panes) if pane is focus), -1)
        if panes:
            panes[(place + 1) % len(panes)].setFocus()

    def _name_undo_steps(self) -> None:
        history = self.project.undo
        for name, possible, text in (
            ("Undo", history.canUndo(), history.undoText()),
            ("Redo", history.canRedo(), history.redoText()),
        ):
            action = self._commands[f"edit.{name.lower()}"]
            action.setEnabled(possible)
            action.setText(f"{name} {text}".strip())
