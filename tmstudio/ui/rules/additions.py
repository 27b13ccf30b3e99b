"""The editor of a person's own transfer rules or entries."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence, QShortcut, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from tmstudio.errors import InputError
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.rich_text import typed_text
from tmstudio.ui.common.steps import Swap
from tmstudio.ui.common.widgets import button, fill, heading, label, row
from tmstudio.workbench.rules.transfer_browsing import Item, TransferResource


class AdditionsEditor(QWidget):
    """What is typed is kept at once. It comes into force when it is applied without a mistake."""

    def __init__(self, project: Project, catalogue: TransferResource) -> None:
        super().__init__()
        self._project, self._catalogue = project, catalogue
        title = f"Your {catalogue.noun}"
        self._in_force = catalogue.in_force(project.memory)
        self.box = QPlainTextEdit(catalogue.typed(project.memory))
        self.box.setAccessibleName(title)
        self.box.setPlaceholderText(f"Write your own here, such as: {catalogue.example}")
        self.box.setTabChangesFocus(True)
        self.box.setFrameShape(QPlainTextEdit.Shape.NoFrame)
        self.state, self.problem = label("", "muted"), label("", "problem", wrap=True)
        self._apply = button("Apply (Ctrl+Enter)", self.apply)
        self._problem_row = row(self.problem)
        bar = heading(title, row(self.state, self._apply, margins=(0, 0)))
        fill(self, bar, self.box, self._problem_row)
        for key in ("Ctrl+Return", "Ctrl+Enter"):
            shortcut = QShortcut(QKeySequence(key), self.box, self.apply)
            shortcut.setContext(Qt.ShortcutContext.WidgetShortcut)
        self._pause = QTimer(self, singleShot=True, interval=500)
        self._pause.timeout.connect(self._keep)
        self.box.textChanged.connect(self._pause.start)
        self.box.textChanged.connect(self._show_state)
        self.box.cursorPositionChanged.connect(self._show_state)
        project.closing.connect(self._keep_pending)
        project.rules_changed.connect(self._follow)
        self._complain("")
        self._show_state()

    def add(self, item: Item) -> None:
        """Append a copy of a listed rule or entry, for the user to change."""
        self.box.appendPlainText("\n".join(filter(None, (item.heading, item.text))))
        self.box.moveCursor(QTextCursor.MoveOperation.End)
        self.box.setFocus()

    def go_to(self, line: int) -> None:
        block = self.box.document().findBlockByNumber(line - 1)
        if block.isValid():
            cursor = QTextCursor(block)
            cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock)
            self.box.setTextCursor(cursor)
        self.box.setFocus()

    def apply(self) -> None:
        text, catalogue = typed_text(self.box), self._catalogue
        self._keep_pending()

        def check() -> InputError | None:
            try:
                catalogue.check(text)
            except InputError as mistake:
                return mistake
            return None

        def conclude(mistake: InputError | None) -> None:
            self._complain(f"Not applied: {mistake}" if mistake else "")
            if mistake and mistake.place:
                self.go_to(int(mistake.place.split()[-1]))
            elif not mistake and text != self._in_force:
                project, title = self._project, f"changing your {catalogue.noun} for the grammar"
                then = project.rules_changed.emit
                project.undo.push(Swap(project, title, catalogue.apply, text, then))

        self._project.browser.ask(f"check {catalogue.noun}", check, conclude)

    def _complain(self, problem: str) -> None:
        self.problem.setText(problem)
        self._problem_row.setVisible(bool(problem))

    def _keep_pending(self) -> None:
        if self._pause.isActive():
            self._pause.stop()
            self._keep()

    def _keep(self) -> None:
        memory, text = self._project.memory, typed_text(self.box)
        self._project.writer.write(lambda: self._catalogue.keep_typed(memory, text))

    def _follow(self) -> None:
        """Show the text now in force, as after an undo, unless that would lose typing."""
        was = self._in_force
        self._in_force = self._catalogue.in_force(self._project.memory)
        if was != self._in_force and typed_text(self.box) == was:
            self.box.setPlainText(self._in_force)
        self._show_state()

    def _show_state(self) -> None:
        changed = typed_text(self.box) != self._in_force
        state = "not applied yet" if changed else "in force" if self._in_force else "none yet"
        self.state.setText(f"line {self.box.textCursor().blockNumber() + 1} · {state}")
        self._apply.setEnabled(changed)
