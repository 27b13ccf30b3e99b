"""The document as a grid. Two text boxes lie over the current segment's source and target."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import chain

from PySide6.QtCore import QModelIndex, QRect, Qt, QTimer, Signal
from PySide6.QtGui import (
    QFontInfo,
    QGuiApplication,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QTextDocument,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from tmstudio.text.markup.formatting import open_at
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.text.quotation import Quoter
from tmstudio.text.segment import Segment, State
from tmstudio.ui.common import rich_text
from tmstudio.ui.common.chips import Chips
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.rows import rows_in_view
from tmstudio.ui.common.theme import colours
from tmstudio.ui.translate.document.problems import Problems
from tmstudio.ui.translate.document.segments import SOURCE, TARGET, SegmentTable
from tmstudio.ui.translate.grid.bands import Bands
from tmstudio.ui.translate.grid.box import PADDING, Look, SegmentBox
from tmstudio.ui.translate.grid.cells import SegmentDelegate, margin_widths
from tmstudio.ui.translate.grid.editor import TargetEditor
from tmstudio.ui.translate.grid.origins import AwaitingMatches, Badge, badge_of
from tmstudio.ui.translate.preferences.values import Preferences
from tmstudio.workbench.documents.finding import TextSearch

_MOST_SCROLLS = 5
_CELLS_REMEMBERED = 256
_TEXT_SCALE = 1.15
_LINE_HEIGHT = 1.42  # in ems; the least, for fonts that set their lines close
_WHEEL_STEP = 120
_SELECTABLE = (
    Qt.TextInteractionFlag.TextSelectableByMouse | Qt.TextInteractionFlag.TextSelectableByKeyboard
)


class SegmentGrid(QTableView):
    entered = Signal()  # another segment became the current one
    changed = Signal()  # a segment's text or state
    renumbered = Signal()  # another document, or a split or join

    def __init__(self, project: Project) -> None:
        super().__init__()
        self._project = project
        self.table: SegmentTable | None = None
        self.search = TextSearch()  # whose words are lit up
        self.problems = Problems(project, self)
        self._hidden: set[int] = set()
        self._laid_out = lru_cache(_CELLS_REMEMBERED)(self._lay_out)
        self.preferences = Preferences(project.memory.target_language, self)
        self.bands, self._awaiting = Bands(self), AwaitingMatches(project, self)
        self._wheeled = 0
        self.source = SegmentBox(self.viewport(), project.source_rtl)
        self.source.setObjectName("source")
        self.source.setAccessibleName("Source")
        self.source.setTextInteractionFlags(_SELECTABLE)
        self.source.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.editor = TargetEditor(self.viewport(), project.target_rtl)
        self.editor.typed.connect(self._take_typing)
        self.editor.left.connect(self.step)
        self.setFocusProxy(self.editor)
        self.setItemDelegate(SegmentDelegate(self, self))
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.horizontalHeader().setObjectName("languages")
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.horizontalHeader().setSectionsClickable(False)
        self.clicked.connect(lambda index: self.go_to(index.row()))
        self._refit = QTimer(self, singleShot=True, interval=0)
        self._refit.timeout.connect(self._fit_visible_rows)
        self.verticalScrollBar().valueChanged.connect(lambda: self._refit.start())
        self.problems.outdated.connect(self._refit.start)
        self.problems.found.connect(self.viewport().update)
        self._awaiting.found.connect(self.viewport().update)
        self.preferences.changed.connect(self._follow_preferences)
        self._follow_preferences()

    def _follow_preferences(self) -> None:
        now, quotes = self.preferences.now, self.preferences.quotes
        self.editor.quoter = Quoter(quotes, self.preferences.language) if now.types_quotes else None
        for box in (self.source, self.editor):
            box.shows_white_space = now.shows_white_space
            box.viewport().update()
        self.viewport().update()
        if (font := now.font(_TEXT_SCALE)) != self.editor.font():
            was_in_view = self._shows_current(self.viewport().height())
            for widget in (self, self.source, self.editor):
                widget.setFont(font)
            self.verticalHeader().setDefaultSectionSize(self.least_height())
            self.redraw()
            if self.table:
                self._fit(self.row)
                if was_in_view:
                    self.scrollTo(self.table.index(self.row, TARGET))
                self._fit_visible_rows()
                self.changed.emit()

    @property
    def row(self) -> int:
        return self.table.position if self.table else 0

    @property
    def open_table(self) -> SegmentTable:
        """For commands, which are disabled while there is none."""
        assert self.table
        return self.table

    def show_table(self, table: SegmentTable | None) -> None:
        if self.table:
            self.table.dataChanged.disconnect(self._follow)
            self.table.modelReset.disconnect(self._start_over)
        self.hide_rows(set())
        self.table = table
        self.bands.place(table, set())
        self.setModel(table)
        if table:
            table.dataChanged.connect(self._follow)
            table.modelReset.connect(self._start_over)
            self._start_over()
        else:
            self.problems.follow(None)

    def _start_over(self) -> None:
        assert self.table
        self.problems.follow(self.table)
        self._size_columns()
        self.hide_rows(set())
        self.go_to(self.table.position)
        self.renumbered.emit()

    def _size_columns(self) -> None:
        header, rows = self.horizontalHeader(), len(self.table.segments) if self.table else 0
        for column, width in margin_widths(rows, self.width()).items():
            header.setSectionResizeMode(column, QHeaderView.ResizeMode.Fixed)
            header.resizeSection(column, width)
        for column in (SOURCE, TARGET):
            header.setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)

    def hide_rows(self, rows: set[int]) -> None:
        self.setUpdatesEnabled(False)
        for row in rows ^ self._hidden:
            self.setRowHidden(row, row in rows)
        self._hidden = rows
        self.bands.place(self.table, rows)
        self.setUpdatesEnabled(True)
        self._refit.start()

    def onward(self) -> Iterator[int]:
        """The other rows that the filter shows: those below the current one, then those above."""
        rows = chain(range(self.row + 1, self.model().rowCount()), range(self.row))
        return (row for row in rows if row not in self._hidden)

    def go_to(self, row: int) -> None:
        if not self.table or not 0 <= row < len(self.table.segments):
            return
        QGuiApplication.inputMethod().commit()
        self.table.visit(row)
        is_jump = not self._is_near_view(row)
        if row in self._hidden:
            self.hide_rows(self._hidden - {row})
        self._show_current()
        below = self._next_shown(1)
        for near in {self._next_shown(-1), row, below}:
            self._fit(near)
        self.updateGeometries()  # or the scroll bar's range is still that of the old heights
        if is_jump:  # so that the text on both sides of it shows
            self.scrollTo(self.table.index(row, TARGET), self.ScrollHint.PositionAtCenter)
        self.scrollTo(self.table.index(below, TARGET))
        self.scrollTo(self.table.index(row, TARGET))
        self._fit_visible_rows()
        self.entered.emit()

    def redraw(self) -> None:
        self._laid_out.cache_clear()
        selection = self.editor.selection
        self._show_current()
        self.editor.select(selection)

    def _show_current(self) -> None:
        if self.table:
            segment = self.table.segments[self.row]
            for box, text in ((self.source, segment.source), (self.editor, segment.target)):
                box.unmark()
                box.show_text(text, self.chips(self.row, text))
            self.editor.translated = segment.source.plain
            self.editor.setReadOnly(segment.locked)
            if segment.locked:
                self.editor.setTextInteractionFlags(_SELECTABLE)
            self._mark_found()

    def light_up(self, search: TextSearch) -> None:
        self.search = search
        self._laid_out.cache_clear()
        self._mark_found()

    def _mark_found(self) -> None:
        for box in (self.source, self.editor):
            box.mark(Look.FOUND, self.search.spans(box.tagged))
        self.viewport().update()

    def _next_shown(self, by: int) -> int:
        rows = range(self.row + by, self.model().rowCount() if by > 0 else -1, by)
        return next((row for row in rows if row not in self._hidden), self.row)

    def step(self, by: int) -> None:
        if self.table and (row := self._next_shown(by)) != self.row:
            self.go_to(row)

    def badge(self, row: int) -> Badge:
        assert self.table
        segments = self.table.segments
        if segments[row].target:
            return badge_of(segments[row])
        return self._awaiting.badge(segments, row)

    def chips(self, row: int, text: TaggedText) -> Chips:
        """For a row's source or translation."""
        assert self.table
        segment = self.table.segments[row]
        outer = open_at(self.table.paragraph(row).text, segment.start)
        return Chips(segment.source, text, font=self.font(), outer=outer)

    def cell_text(self, row: int, column: int) -> QTextDocument:
        assert self.table
        return self._laid_out(row, self.table.segments[row], column, self.columnWidth(column))

    def _lay_out(self, row: int, segment: Segment, column: int, width: int) -> QTextDocument:
        assert self.table
        project = self._project
        text = segment.source if column == SOURCE else segment.target
        faint = segment.locked or (column == TARGET and not segment.is_typed)
        marks = [((0, len(text.marked)), f"color:{colours().muted}")] * faint
        chips = self.chips(row, text)
        marks += rich_text.formatted(text, chips) + rich_text.highlighted(self.search.spans(text))
        html = rich_text.paragraph(
            rich_text.marked(text.marked, marks, chips) + "&#8203;",
            project.source_rtl if column == SOURCE else project.target_rtl,
        )
        return rich_text.laid_out(html, self.font(), width - 2 * PADDING.x())

    def _take_typing(self, text: TaggedText) -> None:
        if self.table:
            self.table.edit(self.row, text, typing=True)

    def _follow(self, first: QModelIndex, last: QModelIndex) -> None:
        self.problems.follow_change(range(first.row(), last.row() + 1))
        if self.table and first.row() <= self.row <= last.row():
            segment = self.table.segments[self.row]
            if segment.target != self.editor.tagged:
                self.editor.show_change(segment.target, self.chips(self.row, segment.target))
            self.editor.mark(Look.FOUND, self.search.spans(segment.target))
        self._refit.start()
        self.changed.emit()

    def least_height(self) -> int:
        line = max(self.fontMetrics().height(), QFontInfo(self.font()).pixelSize() * _LINE_HEIGHT)
        return round(line) + 2 * PADDING.y()

    def _fit(self, row: int) -> None:
        height = max(self.cell_text(row, column).size().height() for column in (SOURCE, TARGET))
        height = max(self.least_height(), round(height) + 2 * PADDING.y())
        self.setRowHeight(row, height + self.bands.height_over(row))

    def cell(self, row: int, column: int) -> QRect:
        """Where it is in the viewport, below any band."""
        whole = self.visualRect(self.model().index(row, column))
        return whole.adjusted(0, self.bands.height_over(row), 0, 0)

    def _fit_visible_rows(self) -> None:
        """Only rows in view are measured, so the length of the document costs nothing."""
        if not self.table:
            return
        self._refit.stop()
        was_in_view = self._shows_current(self.viewport().height())
        self._fit_and_check_rows()
        for _ in range(_MOST_SCROLLS):  # each brings rows into view that may prove taller
            if not was_in_view or self._shows_current(self.viewport().height()):
                break
            self.updateGeometries()
            self.scrollTo(self.table.index(self.row, TARGET))
            self._fit_and_check_rows()
        for box, column in ((self.source, SOURCE), (self.editor, TARGET)):
            box.setGeometry(self.cell(self.row, column))

    def _is_near_view(self, row: int) -> bool:
        height = self.viewport().height()
        return -height / 2 < self.rowViewportPosition(row) < height * 3 / 2

    def _shows_current(self, height: int) -> bool:
        """Whether a view of that height has all of the current row."""
        return 0 <= self.rowViewportPosition(self.row) <= height - self.rowHeight(self.row)

    def _fit_and_check_rows(self) -> None:
        assert self.table
        rows, segments = [], self.table.segments
        for row in rows_in_view(self):
            self._fit(row)
            rows.append(row)
        self._awaiting.look_for(segments, rows)
        confirmed = [row for row in rows if segments[row].state == State.CONFIRMED]
        self.problems.check("the rows in view", confirmed, urgent=False)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            self.bands.paint(painter)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() == Qt.KeyboardModifier.ControlModifier:
            self._wheeled += event.angleDelta().y()  # a touchpad sends parts of a step
            steps = int(self._wheeled / _WHEEL_STEP)
            self._wheeled -= steps * _WHEEL_STEP
            self.preferences.enlarge(steps)
        else:
            super().wheelEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The current row stays in view when a banner or a bar takes room."""
        was_in_view = self._shows_current(event.oldSize().height())
        super().resizeEvent(event)
        if self.table and self.horizontalHeader().count():  # not while the model is being set
            self._size_columns()
        if self.table and was_in_view:
            self.scrollTo(self.table.index(self.row, TARGET))
        self._refit.start()
