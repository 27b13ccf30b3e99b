"""The open document's segments. Every change is saved within a moment, and can be undone."""

import time
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QUndoCommand

from tmstudio.text.languages import language_name
from tmstudio.text.segment import Document, Offer, Segment, State
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.widgets import ROOT, Index
from tmstudio.workbench import editing

NUMBER, SOURCE, TARGET, STATE = range(4)
STATE_WORDS = {
    State.NEW: "Not translated",
    State.DRAFTED: "Drafted, not yet looked over",
    State.EDITED: "Edited, not yet confirmed",
    State.CONFIRMED: "Confirmed",
}
_SAVE_MILLISECONDS = 400
_PAUSE_THAT_ENDS_AN_UNDO_STEP = 1.5


class SegmentTable(QAbstractTableModel):
    """A document keeps its table while the memory is open, so that undo can go back to it."""

    revisited = Signal(int)  # undo or redo changed this row

    def __init__(self, project: Project, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._project, self.document = project, document
        self.segments = project.memory.documents.segments(document.id)
        self.position = min(document.position, len(self.segments) - 1)
        self._unsaved: set[int] = set()
        self._timer = QTimer(self, singleShot=True, interval=_SAVE_MILLISECONDS)
        self._timer.timeout.connect(self.save)
        project.closing.connect(self.save)

    def count(self, *states: State) -> int:
        return sum(segment.state in states for segment in self.segments)

    def visit(self, row: int) -> None:
        self.position = row
        self._save_soon()

    def prefill(self, row: int, offer: Offer | None) -> None:
        """Put in the program's draft, but never over what a person has chosen or typed."""
        segment = self.segments[row]
        text, state = (offer.draft, State.DRAFTED) if offer else ("", State.NEW)
        drafted = replace(segment, target=text, state=state, offer=offer)
        if segment.state in (State.NEW, State.DRAFTED) and drafted != segment:
            self.put(row, drafted)

    def edit(
        self, row: int, text: str, *, typing: bool = False, offer: Offer | None = None
    ) -> None:
        """`offer` is the suggestion that the text was taken from, if it was."""
        segment = self.segments[row]
        edited = replace(segment, target=text, state=State.EDITED, offer=offer or segment.offer)
        if edited != self.segments[row]:
            self._project.undo.push(_Change(self, row, edited, typing))

    def confirm(self, row: int) -> None:
        segment = self.segments[row]
        editing.check_sides(segment.source, segment.target)
        self._project.undo.push(_Change(self, row, replace(segment, state=State.CONFIRMED), False))

    def put(self, row: int, segment: Segment, *, retract: bool = False) -> None:
        self.segments[row] = segment
        memory = self._project.memory
        self._unsaved.discard(row)
        if segment.state == State.CONFIRMED:
            self._project.change_examples(
                partial(editing.confirm, memory, segment, self.document.name)
            )
        elif retract:
            self._project.change_examples(partial(editing.retract, memory, segment))
        else:
            self._unsaved.add(row)
            self._save_soon()
        self.dataChanged.emit(self.index(row, TARGET), self.index(row, STATE))

    def _save_soon(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def save(self) -> None:
        if (
            not self._unsaved
            and self.position == self.document.position
            and not self._timer.isActive()
        ):
            return
        self._timer.stop()
        memory, segments = self._project.memory, [self.segments[row] for row in self._unsaved]
        document = self.document = replace(self.document, position=self.position)
        self._unsaved.clear()

        def write() -> None:
            with memory.connection.writing():
                for segment in segments:
                    memory.documents.save(segment)
                memory.documents.visit(document.id, document.position)

        self._project.writer.write(write)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.segments)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else 4

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if not index.isValid():
            return None
        segment = self.segments[index.row()]
        cells = str(index.row() + 1), segment.source, segment.target, STATE_WORDS[segment.state]
        tip = role == Qt.ItemDataRole.ToolTipRole and index.column() == STATE
        return cells[index.column()] if role == Qt.ItemDataRole.DisplayRole or tip else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal or role != Qt.ItemDataRole.DisplayRole:
            return None
        memory = self._project.memory
        languages = {SOURCE: memory.source_language, TARGET: memory.target_language}
        return language_name(languages[section]) if section in languages else ""


class _Change(QUndoCommand):
    """Keys typed in one go in one segment are one step."""

    def __init__(self, table: SegmentTable, row: int, after: Segment, typing: bool) -> None:
        verb = "confirming" if after.state == State.CONFIRMED else "editing"
        super().__init__(f"{verb} segment {row + 1}")
        self._table, self._row, self._typing = table, row, typing
        self._before, self._after = table.segments[row], after
        self._time, self._first_time = time.monotonic(), True

    def id(self) -> int:
        return 1 if self._typing else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Change) or (other._table, other._row) != (self._table, self._row):
            return False
        if other._time - self._time > _PAUSE_THAT_ENDS_AN_UNDO_STEP:
            return False
        self._after, self._time = other._after, other._time
        return True

    def redo(self) -> None:
        self._table.put(self._row, self._after)
        if not self._first_time:
            self._table.revisited.emit(self._row)
        self._first_time = False

    def undo(self) -> None:
        self._table.put(self._row, self._before, retract=self._after.state == State.CONFIRMED)
        self._table.revisited.emit(self._row)
