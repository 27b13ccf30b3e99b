"""An engine's plain name, with what it does and the papers' term for it one click away."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QToolButton, QWidgetAction

from tmstudio.translate.registry import about_engine
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.theme import colours, icon
from tmstudio.ui.common.widgets import column, label

_TEXT_WIDTH = 340


class EngineButton(QToolButton):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self._page = ""
        self.meaning, self.term = label(wrap=True), label("", "muted", wrap=True)
        for each in (self.meaning, self.term):
            each.setFixedWidth(_TEXT_WIDTH)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setToolTip("What this engine does")
        self.clicked.connect(self._explain)
        self._menu = QMenu(self)
        self._text = QWidgetAction(self._menu)
        self._text.setDefaultWidget(column(self.meaning, self.term, margins=(12, 8), spacing=6))
        self._more = self._menu.addAction("Read More in the Manual")
        self._more.triggered.connect(lambda: project.page_wanted.emit(self._page))
        self.hide()

    def show_engine(self, engine: str) -> None:
        """Given no engine, the button hides."""
        about = about_engine(engine)
        self._page = about.page
        self.setText(about.title)
        self.setIcon(icon("mdi6.information-outline", colours().muted))
        self.meaning.setText(about.meaning)
        self.term.setText(f"{about.term} Scripts call it “{engine}”.".strip())
        self.setVisible(bool(engine))

    def fit(self, room: int) -> None:
        """Show the icon alone if the name would take more than `room` pixels."""
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        if self.sizeHint().width() > room:
            self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)

    def _explain(self) -> None:
        self._menu.insertAction(self._more, self._text)  # which measures the text anew
        self._menu.popup(self.mapToGlobal(self.rect().bottomLeft()))
        self._menu.setActiveAction(self._more)
