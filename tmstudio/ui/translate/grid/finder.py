"""Showing only some segments: by their kind, and by the words in them, which can be replaced."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QToolButton, QWidget

from tmstudio.errors import UserError
from tmstudio.text.counting import counted
from tmstudio.text.markup.mending import has_all_codes
from tmstudio.text.segment import Segment, State
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.widgets import fill, label, row
from tmstudio.ui.translate.document.segments import SegmentTable
from tmstudio.ui.translate.grid.view import SegmentGrid
from tmstudio.workbench.documents.finding import TOO_SLOW, TextSearch, replaced

_THIS_FILE = "This file"
_KINDS: dict[str, Callable[[SegmentTable, int, Segment], object]] = {
    "All segments": lambda table, row, s: True,
    _THIS_FILE: lambda table, row, s: s.document == table.document.id,
    "Unconfirmed": lambda table, row, s: s.awaits_confirmation,
    "Not translated": lambda table, row, s: not s.target and not s.locked,
    "Drafted": lambda table, row, s: s.state == State.DRAFTED,
    "Edited": lambda table, row, s: s.state == State.EDITED,
    "Confirmed": lambda table, row, s: s.state == State.CONFIRMED,
    "With a note": lambda table, row, s: s.note or table.paragraph(row).note,
    "Repetitions": lambda table, row, s: row in table.repetitions,
    "Tags to mend": lambda table, row, s: s.target and not has_all_codes(s.source, s.target),
    "Locked": lambda table, row, s: s.locked,
}
_TYPING_MILLISECONDS = 200
_SECONDS_FOR_AN_EXPRESSION = 5


class FindBar(QWidget):
    """The filter and find bar. Editing a segment never hides it, even if it no longer passes."""

    def __init__(self, project: Project, grid: SegmentGrid) -> None:
        super().__init__()
        self._project, self._grid, self._file = project, grid, 0
        self.kind = QComboBox(maxVisibleItems=len(_KINDS))
        self.kind.setAccessibleName("Segments to show")
        self.kind.addItems(list(_KINDS))
        self.words = QLineEdit(placeholderText="Find on either side")
        self.words.setAccessibleName("Find")
        self.new = QLineEdit(placeholderText="Replace in the translation")
        self.new.setAccessibleName("Replace")
        self.case, self.whole = (
            _button("Match &case", self.apply),
            _button("Wh&ole words", self.apply),
        )
        self.regex = _button("Rege&x", self.apply)
        self.regex.setToolTip("A regular expression. In the replacement, $1 is its first group.")
        for option in (self.case, self.whole, self.regex):
            option.setCheckable(True)
        self.count = label("", "muted")
        self.replace_one, self.replace_all, close = (
            _button("Replace", partial(self._try, self._replace_one)),
            _button("Replace &all", partial(self._try, self._replace_all)),
            _button("Close", self._close),
        )
        finding = self.words, self.case, self.whole, self.regex
        replacing = self.new, self.replace_one, self.replace_all
        fill(self, row(*finding, *replacing, self.count, close))
        self.setTabOrder(self.words, self.new)
        self.hide()
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_MILLISECONDS)
        self._pause.timeout.connect(self.apply)
        self.words.textChanged.connect(lambda: self._pause.start())
        self.words.returnPressed.connect(self._find_next)
        self.new.returnPressed.connect(partial(self._try, self._replace_one))
        self.kind.currentIndexChanged.connect(lambda _: self.apply())
        grid.entered.connect(self._follow_file)
        grid.renumbered.connect(lambda: self.apply(stay=True))

    def _follow_file(self) -> None:
        before, table = self._file, self._grid.table
        self._file = table.document.id if table else 0
        if self._file != before and self.kind.currentText() == _THIS_FILE:
            self.apply(stay=True)

    def open(self, words: str) -> None:
        self.show()
        self.words.setText(words or self.words.text())
        self.words.selectAll()
        self.words.setFocus()
        self.apply()

    def _close(self) -> None:
        self.hide()
        self.apply()
        self._grid.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._close()

    def apply(self, *, stay: bool = False) -> None:
        self._pause.stop()
        grid, words = self._grid, "" if self.isHidden() else self.words.text()
        search = TextSearch(words, *(o.isChecked() for o in (self.case, self.whole, self.regex)))
        if (table := grid.table) is None:
            return
        try:
            hidden = self._failing(table, search)
        except UserError as error:
            grid.light_up(TextSearch())
            self.count.setText("No search")
            self._project.said.emit(str(error))
            return
        grid.light_up(search)
        shown = len(table.segments) - len(hidden)
        self.count.setText(f"{shown:,} of {len(table.segments):,}")
        if not shown:
            self._project.said.emit("No segment passes the filter, so only the current one shows.")
        grid.hide_rows(hidden - {grid.row} if stay or not shown else hidden)
        if shown and not stay and grid.row in hidden:
            grid.go_to(next(grid.onward()))
        grid.scrollTo(table.index(grid.row, 0))

    def _failing(self, table: SegmentTable, search: TextSearch) -> set[int]:
        wanted, rows = _KINDS[self.kind.currentText()], set()
        deadline = time.monotonic() + _SECONDS_FOR_AN_EXPRESSION
        for n, s in enumerate(table.segments):
            if search.is_regex and time.monotonic() > deadline:
                raise UserError(TOO_SLOW)
            if not wanted(table, n, s) or (
                search.words and not any(map(search.is_in, (s.source, s.target)))
            ):
                rows.add(n)
        return rows

    def _find_next(self) -> None:
        """Select the next occurrence in a translation, or else go to the next segment shown."""
        if self._pause.isActive():
            self.apply()
        grid, editor = self._grid, self._grid.editor
        start, end = editor.selection
        spans = [
            span for span in grid.search.spans(editor.tagged) if start == end or span[0] >= end
        ]
        if not spans:
            grid.go_to(next(grid.onward(), grid.row))
            spans = grid.search.spans(editor.tagged)
        if spans:
            editor.select(spans[0])

    def _try(self, replacing: Callable[[], None]) -> None:
        try:
            replacing()
        except UserError as error:
            self._project.said.emit(str(error))

    def _replace_one(self) -> None:
        if self._pause.isActive():
            self.apply()
        grid, editor = self._grid, self._grid.editor
        (start, end), old = editor.selection, editor.tagged
        if grid.table and (start, end) in grid.search.spans(old) and not editor.isReadOnly():
            new = grid.search.replacements(old, self.new.text())[start, end]
            grid.table.edit(grid.row, replaced(old, {(start, end): new}))
            after = end + len(editor.text) - len(old.marked)
            if later := [span for span in grid.search.spans(editor.tagged) if span[0] >= after]:
                editor.select(later[0])
                return
            grid.go_to(next(grid.onward(), grid.row))
        self._find_next()

    def _replace_all(self) -> None:
        self.apply()
        if (table := self._grid.table) is None:
            return
        after, times = {}, 0
        for n in (self._grid.row, *self._grid.onward()):
            segment = table.segments[n]
            changes = self._grid.search.replacements(segment.target, self.new.text())
            target = replaced(segment.target, changes)
            if target != segment.target and not segment.locked:
                after[n] = replace(segment, target=target, state=State.EDITED)
                times += len(changes)
        table.change(f"replacing in {counted(len(after), 'segment')}", after)
        self._project.said.emit(
            f"Replacements: {times:,}. Segments to confirm again: {len(after):,}."
        )


def _button(text: str, act: Callable[[], None]) -> QToolButton:
    button = QToolButton()
    button.setText(text)
    button.clicked.connect(lambda: act())
    return button
