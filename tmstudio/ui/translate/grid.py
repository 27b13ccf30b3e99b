"""The document as a grid. One editor lies over the current segment's target."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, QRect, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QGuiApplication, QPainter, QResizeEvent, QTextDocument
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from tmstudio.text.segment import State
from tmstudio.text.sentence import Span
from tmstudio.ui.common import rich_text
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.theme import colours, icon
from tmstudio.ui.common.widgets import Index
from tmstudio.ui.translate.editor import PADDING, TargetEditor
from tmstudio.ui.translate.segments import NUMBER, SOURCE, STATE, TARGET, SegmentTable

_STATE_ICONS = {
    State.DRAFTED: "mdi6.auto-fix",
    State.EDITED: "mdi6.pencil-outline",
    State.CONFIRMED: "mdi6.check-bold",
}


class SegmentGrid(QTableView):
    entered = Signal()  # another segment became the current one
    changed = Signal()  # a segment's text or state

    def __init__(self, project: Project) -> None:
        super().__init__()
        self._project = project
        self.table: SegmentTable | None = None
        self._highlights: Sequence[Span] = ()
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 1.15)
        self.setFont(font)
        self.editor = TargetEditor(self.viewport(), project.target_rtl)
        self.editor.setFont(font)
        self.editor.typed.connect(self._take_typing)
        self.editor.left.connect(self.step)
        self.setFocusProxy(self.editor)
        self.setItemDelegate(_Delegate(self))
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self._least_height())
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.horizontalHeader().setSectionsClickable(False)
        self.clicked.connect(lambda index: self.go_to(index.row()))
        self._refit = QTimer(self, singleShot=True, interval=0)
        self._refit.timeout.connect(self._fit_visible_rows)
        self.verticalScrollBar().valueChanged.connect(lambda: self._refit.start())

    @property
    def row(self) -> int:
        return self.table.position if self.table else 0

    def show_table(self, table: SegmentTable | None) -> None:
        if self.table:
            self.table.dataChanged.disconnect(self._follow)
        self.table = table
        self.setModel(table)
        if table:
            table.dataChanged.connect(self._follow)
            header = self.horizontalHeader()
            for column, width in ((NUMBER, 22 + 9 * len(str(len(table.segments)))), (STATE, 34)):
                header.setSectionResizeMode(column, QHeaderView.ResizeMode.Fixed)
                header.resizeSection(column, width)
            for column in (SOURCE, TARGET):
                header.setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)
            self.go_to(table.position)

    def go_to(self, row: int) -> None:
        if not self.table or not 0 <= row < len(self.table.segments):
            return
        QGuiApplication.inputMethod().commit()
        self.table.visit(row)
        self.editor.show_text(self.table.segments[row].target)
        self.editor.mark((), ())
        self.highlight(())
        for near in range(max(0, row - 1), min(row + 2, len(self.table.segments))):
            self._fit(near)
        self.scrollTo(self.table.index(min(row + 1, len(self.table.segments) - 1), TARGET))
        self.scrollTo(self.table.index(row, TARGET))
        self._fit_visible_rows()
        self.entered.emit()

    def step(self, by: int) -> None:
        self.go_to(self.row + by)

    def highlight(self, source: Sequence[Span]) -> None:
        self._highlights = source
        self.viewport().update()

    def cell_text(self, row: int, column: int) -> QTextDocument:
        assert self.table
        segment = self.table.segments[row]
        if column == SOURCE:
            marks = rich_text.highlighted(self._highlights if row == self.row else ())
            html = rich_text.paragraph(
                rich_text.marked(segment.source, marks), self._project.source_rtl
            )
        else:
            show = rich_text.muted if segment.state == State.DRAFTED else rich_text.styled
            html = rich_text.paragraph(show(segment.target), self._project.target_rtl)
        return rich_text.laid_out(html, self.font(), self.columnWidth(column) - 2 * PADDING)

    def _take_typing(self, text: str) -> None:
        if self.table:
            self.table.edit(self.row, text, typing=True)

    def _follow(self, first: QModelIndex, last: QModelIndex) -> None:
        if self.table and first.row() <= self.row <= last.row():
            self.editor.show_text(self.table.segments[self.row].target)
        self._refit.start()
        self.changed.emit()

    def _least_height(self) -> int:
        return round(self.fontMetrics().height() * 1.3) + 2 * PADDING

    def _fit(self, row: int) -> None:
        height = max(self.cell_text(row, column).size().height() for column in (SOURCE, TARGET))
        self.setRowHeight(row, max(self._least_height(), round(height) + 2 * PADDING + 1))

    def _fit_visible_rows(self) -> None:
        """Only rows in view are measured, so the length of the document costs nothing."""
        if not self.table:
            return
        row = max(0, self.rowAt(0))
        while (
            row < len(self.table.segments)
            and self.rowViewportPosition(row) < self.viewport().height()
        ):
            self._fit(row)
            row += 1
        self.editor.setGeometry(self.visualRect(self.table.index(self.row, TARGET)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._refit.start()


class _Delegate(QStyledItemDelegate):
    def __init__(self, grid: SegmentGrid) -> None:
        super().__init__(grid)
        self._grid = grid

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        grid, area, now = self._grid, option.rect, colours()
        assert grid.table
        painter.save()
        if index.row() == grid.row:
            painter.fillRect(area, QColor(now.selection))
        painter.setPen(QColor(now.line))
        painter.drawLine(area.bottomLeft(), area.bottomRight())
        inner = area.adjusted(PADDING, PADDING, -PADDING, 0)
        state = grid.table.segments[index.row()].state
        if index.column() == NUMBER:
            painter.setPen(QColor(now.muted))
            painter.drawText(inner, Qt.AlignmentFlag.AlignRight, index.data())
        elif index.column() != STATE:
            rich_text.paint_document(painter, grid.cell_text(index.row(), index.column()), inner)
        elif state in _STATE_ICONS:
            colour = now.good if state == State.CONFIRMED else now.muted
            icon(_STATE_ICONS[state], colour).paint(
                painter, QRect(inner.left(), inner.top() + 1, 18, 18)
            )
        painter.restore()
