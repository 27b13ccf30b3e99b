"""Tables whose rows are selected whole, and the background of a row."""

from collections.abc import Iterator

from PySide6.QtCore import QAbstractTableModel, QItemSelectionModel, QRect, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QAbstractItemView, QStyle, QStyleOptionViewItem, QTableView

from tmstudio.ui.common.theme import colours


def paint_row(painter: QPainter, option: QStyleOptionViewItem, focused: bool | None = None) -> None:
    """Paint a row's background, with a bar if it has the focus. `focused` overrides `option`."""
    area, now = option.rect, colours()
    if option.state & QStyle.StateFlag.State_Selected:
        painter.fillRect(area, QColor(now.selection))
    if option.state & QStyle.StateFlag.State_HasFocus if focused is None else focused:
        painter.fillRect(QRect(area.left(), area.top(), 2, area.height()), QColor(now.accent))
    painter.fillRect(QRect(area.bottomLeft(), area.bottomRight()), QColor(now.line))


class RowView(QTableView):
    def __init__(self, name: str, table: QAbstractTableModel) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setModel(table)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.verticalHeader().hide()

    def selected_ranges(self) -> list[range]:
        selection = self.selectionModel().selection()
        spans = map(selection.at, range(selection.count()))
        return [range(span.top(), span.bottom() + 1) for span in spans]

    def go_to(self, row: int) -> None:
        """Select only this row. Unlike `selectRow`, it ignores a shortcut's Ctrl or Shift."""
        flags, index = QItemSelectionModel.SelectionFlag, self.model().index(row, 0)
        self.selectionModel().setCurrentIndex(index, flags.ClearAndSelect | flags.Rows)


def rows_in_view(view: QTableView) -> Iterator[int]:
    """From the top down. The caller may change the height of each row as it comes."""
    top = 0
    while top < view.viewport().height() and (row := view.rowAt(top)) >= 0:
        yield row
        top = max(top + 1, view.rowViewportPosition(row) + view.rowHeight(row))
