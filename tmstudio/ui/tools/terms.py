"""Typing a term, and the undoable change that it makes to the glossary."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent, QTextCursor
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QPlainTextEdit, QWidget

from tmstudio.errors import UserError
from tmstudio.text.languages import language_name
from tmstudio.text.term import Term
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.rich_text import typed_text
from tmstudio.ui.common.steps import Swap
from tmstudio.ui.common.widgets import dialog_buttons, label
from tmstudio.workbench.memory import Memory
from tmstudio.workbench.terminology.glossary import check_term, replace_terms


class ChangeTerms(Swap[tuple[Sequence[Term], Sequence[Term]]]):
    """Puts `after` in the place of `before`. Either may be empty, to add or to delete."""

    def __init__(
        self, project: Project, title: str, before: Sequence[Term], after: Sequence[Term]
    ) -> None:
        super().__init__(project, title, replace_terms, (before, after), project.rules_changed.emit)


class _Field(QPlainTextEdit):
    """A box that wraps its text. Enter is left to the dialog, and Shift+Enter begins a line."""

    def __init__(self, text: str, lines: int) -> None:
        super().__init__(text, tabChangesFocus=True)
        self.setMinimumHeight(lines * self.fontMetrics().lineSpacing() + 12)
        self.moveCursor(QTextCursor.MoveOperation.End)

    def sizeHint(self) -> QSize:
        return QSize(480, self.minimumHeight())

    def minimumSizeHint(self) -> QSize:
        return QSize(240, self.minimumHeight())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if is_enter and not event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            event.ignore()
        else:
            super().keyPressEvent(event)


class TermDialog(QDialog):
    def __init__(self, memory: Memory, term: Term, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Edit Term" if term.id else "New Term")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._memory, self.term = memory, term
        self.source, self.target = _Field(term.source, 2), _Field(term.target, 2)
        self.note = _Field(term.note, 6)
        self.forbidden = QCheckBox("This translation is &forbidden")
        self.forbidden.setChecked(term.forbidden)
        self.problem = label("", "problem", wrap=True)
        buttons = dialog_buttons(self, save=True)
        form = QFormLayout(self)
        form.addRow(language_name(memory.source_language), self.source)
        form.addRow(language_name(memory.target_language), self.target)
        form.addRow("Note", self.note)
        form.addRow("", self.forbidden)
        form.addRow(self.problem)
        form.addRow(buttons)
        (self.target if term.source else self.source).setFocus()

    def accept(self) -> None:
        source, target = (
            typed_text(box).replace("\n", " ").strip() for box in (self.source, self.target)
        )
        note, forbidden = typed_text(self.note), self.forbidden.isChecked()
        term = replace(self.term, source=source, target=target, note=note, forbidden=forbidden)
        try:
            check_term(self._memory, term)
        except UserError as error:
            self.problem.setText(str(error))
        else:
            self.term = term
            super().accept()
