"""The window in which an alignment is corrected, and then added to the memory or saved."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QComboBox, QDialog, QMessageBox, QWidget
from shiboken6 import isValid

from tmstudio.atomic import refuse_to_overwrite
from tmstudio.errors import UserError
from tmstudio.formats.memories import WRITABLE, write_examples
from tmstudio.text.counting import counted
from tmstudio.text.example import Example
from tmstudio.ui.align.adding import AddAlignment, Listener
from tmstudio.ui.align.grid import AlignmentGrid
from tmstudio.ui.align.model import Rows
from tmstudio.ui.common.files import ask_to_save
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.rich_text import typed_text
from tmstudio.ui.common.theme import icon
from tmstudio.ui.common.widgets import STRETCH, OrHint, button, fill, label, row, tool
from tmstudio.workbench.memory import aligned_rows
from tmstudio.workbench.memory.aligned_rows import Row
from tmstudio.workbench.memory.aligning import examples_of
from tmstudio.workbench.memory.alignments import Place

_Role = QMessageBox.ButtonRole
_ACCEPTED = "Only the accepted"
_TAKEN: dict[str, Callable[[Row], bool]] = {
    "All pairs": lambda row: True,
    "All but the doubtful": lambda row: not row.doubtful,
    _ACCEPTED: lambda row: row.accepted,
}


class AlignmentDialog(QDialog):
    discarded = Signal()
    corrected = Signal()
    moved = Signal()

    def __init__(
        self,
        parent: QWidget,
        project: Project,
        files: Sequence[Path],
        rows: Sequence[Row],
        listener: Listener = lambda *_: None,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Align {files[0].name} with {files[1].name}")
        self._project, self._files, self._listener = project, files, listener
        self._is_saved = False
        self.rows = Rows(self, rows, project.memory.languages)
        self.grid = AlignmentGrid(self.rows)
        self.grid.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._body = OrHint(self.grid)
        self.summary, self.taken = label("", "muted"), QComboBox()
        self.taken.addItems(list(_TAKEN))
        self.taken.setAccessibleName("Pairs to keep")
        save = button("&Save As…", partial(self._with_examples, self._save))
        self.add = button("&Add to Memory", partial(self._with_examples, self._add))
        close = button("Close", self.reject)
        footer = row(
            self.summary, STRETCH, label("Keep"), self.taken, save, self.add, close, margins=(10, 8)
        )
        fill(self, row(*self._tools(), STRETCH, spacing=2), self._body, footer)
        project.browser.failed.connect(self._complain)
        self.rows.changed.connect(self._sum_up)
        self.taken.currentIndexChanged.connect(self._sum_up)
        self.rows.changed.connect(self.corrected)
        self.grid.typed.connect(self.corrected)
        self.grid.selectionModel().currentChanged.connect(self.moved)
        self.taken.currentIndexChanged.connect(self.moved)
        self._sum_up()
        self.resize(parent.window().size() * 0.92)
        self.grid.setFocus()

    @property
    def place(self) -> Place:
        row = max(0, self.grid.currentIndex().row())
        return Place(row, self.grid.side, self.taken.currentIndex())

    @property
    def so_far(self) -> list[Row]:
        """The rows, with what is being typed in a cell."""
        rows, editor, place = list(self.rows.rows), self.grid.editor, self.place
        if editor and (change := aligned_rows.edit(rows, *place[:2], typed_text(editor))):
            rows[change.start : change.end] = change.rows
        return rows

    @property
    def is_half_done(self) -> bool:
        """Whether only the accepted pairs are taken, and others have yet to be looked at."""
        waiting = (all(each.sides) and not each.accepted for each in self.rows.rows)
        return self.taken.currentText() == _ACCEPTED and any(waiting)

    def resume(self, place: Place) -> None:
        self.taken.setCurrentIndex(min(place.taken, self.taken.count() - 1))
        self.grid.go_to(place.row, place.side)
        self.rows.undo.resetClean()

    def _tools(self) -> list[QWidget]:
        grid = self.grid
        commands: list[tuple[str, str, str, Callable[[], object]]] = [
            ("Accept", "Return Enter", "check-bold", self._accept),
            ("Next doubtful", "D", "help-circle-outline", self._next_doubtful),
            ("Merge", "M", "call-merge", self._merge),
            ("Split", "S", "call-split", self._split),
            ("Move up", "Alt+Up", "arrow-up", partial(self._move, -1)),
            ("Move down", "Alt+Down", "arrow-down", partial(self._move, 1)),
            ("Edit", "F2 E", "pencil-outline", self._edit),
            ("Remove", "Del", "trash-can-outline", self._remove),
        ]
        tools = [
            self._tool(grid, *command[:3], partial(self._on_rows, command[3]))
            for command in commands
        ]
        return [
            *tools,
            self._tool(self, "Undo", "Ctrl+Z", "undo", self._undo),
            self._tool(self, "Redo", "Ctrl+Shift+Z Ctrl+Y", "redo", self._redo),
        ]

    def _tool(
        self, owner: QWidget, title: str, keys: str, picture: str, run: Callable[[], object]
    ) -> QWidget:
        action = QAction(icon(f"mdi6.{picture}"), title, self)
        action.setShortcuts([QKeySequence(key) for key in keys.split()])
        action.setToolTip(f"{title}  ({keys.split()[0].replace('Return', 'Enter')})")
        if owner is self.grid:
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(lambda: run())
        owner.addAction(action)
        made = tool(action, text=True)
        made.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        return made

    def _on_rows(self, run: Callable[[], object]) -> None:
        self.grid.setFocus()  # which ends any edit
        if self.rows.rows:
            run()

    def _undo(self) -> None:
        (self.grid.editor or self.rows.undo).undo()

    def _redo(self) -> None:
        (self.grid.editor or self.rows.undo).redo()

    def _accept(self) -> None:
        first, last = self.grid.selected
        self.rows.apply(aligned_rows.accept(self.rows.rows, first, last))
        self.grid.go_to(last + 1)

    def _merge(self) -> None:
        self.rows.apply(aligned_rows.merge(self.rows.rows, *self.grid.selected))

    def _split(self) -> None:
        self.rows.apply(aligned_rows.split(self.rows.rows, self.grid.selected[0]))

    def _remove(self) -> None:
        self.rows.apply(aligned_rows.remove(*self.grid.selected))

    def _next_doubtful(self) -> None:
        rows, after = self.rows.rows, self.grid.selected[1] + 1
        order = chain(range(after, len(rows)), range(after))
        self.grid.go_to(next((number for number in order if rows[number].doubtful), after - 1))

    def _move(self, step: int) -> None:
        at = self.grid.currentIndex().row()
        if change := aligned_rows.move(self.rows.rows, at, self.grid.side, step):
            self.rows.apply(change)
            self.grid.go_to(change.start + (len(change.rows) - 1) * (step > 0))

    def _edit(self) -> None:
        self.grid.edit(self.grid.currentIndex().siblingAtColumn(self.grid.side))

    def _kept(self) -> list[Row]:
        wanted = _TAKEN[self.taken.currentText()]
        return [each for each in self.rows.rows if all(each.sides) and wanted(each)]

    def _sum_up(self) -> None:
        rows, kept = self.rows.rows, len(self._kept())
        self.summary.setText(
            f"{kept:,} of {len(rows):,} rows will be kept  ·  "
            f"{sum(each.doubtful for each in rows):,} doubtful  ·  "
            f"{sum(not all(each.sides) for each in rows):,} without counterpart"
        )
        self.add.setEnabled(bool(kept))
        self._body.say("" if rows else "No rows are left. Undo brings them back.")

    def _with_examples(self, then: Callable[[list[Example]], None]) -> None:
        self.grid.setFocus()
        try:
            then(examples_of(self._kept(), self.rows.languages, self._files[0]))
        except UserError as error:
            self._complain(error)

    def _complain(self, error: Exception) -> None:
        self.summary.setText(str(error))

    def _add(self, examples: list[Example]) -> None:
        self._project.undo.push(AddAlignment(self._project, examples, self._listener))
        self.accept()
        self.deleteLater()

    def _save(self, examples: list[Example]) -> None:
        if out := ask_to_save(self, "Save Aligned Pairs", WRITABLE, self._files[0].stem):
            refuse_to_overwrite(out, *self._files, self._project.memory.path)
            write = partial(write_examples, out, examples, *self.rows.languages)
            self._project.browser.ask(f"save {out}", write, partial(self._saved, out, self._kept()))

    def _saved(self, out: Path, kept: list[Row], count: int) -> None:
        if not isValid(self):  # closed meanwhile
            return
        self.summary.setText(f"Wrote {counted(count, 'pair')} to {out}.")
        if kept == self._kept() and not self.is_half_done:
            self.rows.undo.setClean()
            self._is_saved = True

    def reject(self) -> None:
        self.grid.setFocus()
        is_done = self.rows.undo.isClean() and (self._is_saved or not self.place.row)
        answer = _Role.DestructiveRole if is_done else self._ask_to_keep()
        if answer == _Role.DestructiveRole:
            self.discarded.emit()
        if answer != _Role.RejectRole:
            super().reject()
            self.deleteLater()

    def _ask_to_keep(self) -> QMessageBox.ButtonRole:
        question = "Keep the review, to go on with it later from where you are?"
        box = QMessageBox(QMessageBox.Icon.Question, "tmstudio", question, parent=self)
        box.setDefaultButton(box.addButton("Keep for Later", _Role.AcceptRole))
        box.addButton("Discard", _Role.DestructiveRole)
        box.addButton(QMessageBox.StandardButton.Cancel)
        box.exec()
        box.deleteLater()
        return box.buttonRole(clicked) if (clicked := box.clickedButton()) else _Role.RejectRole
