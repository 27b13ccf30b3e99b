"""The list of a review's corrections. Only those in view are laid out."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, QTimer
from PySide6.QtGui import QPainter, QResizeEvent, QTextDocument
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from tmstudio.ui.common import rich_text
from tmstudio.ui.common.rows import RowView, paint_row, rows_in_view
from tmstudio.ui.common.widgets import ROOT, Index

_MARGIN_X, _MARGIN_Y, _USUAL_HEIGHT, _CARDS_REMEMBERED = 10, 7, 80, 64


class _Cards(QAbstractTableModel):
    def __init__(self, text_of: Callable[[int], QTextDocument]) -> None:
        super().__init__()
        self._text_of, self._count = text_of, 0

    def show(self, count: int) -> None:
        self.beginResetModel()
        self._count = count
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._count

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else 1

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        is_read_out = index.isValid() and role == Qt.ItemDataRole.AccessibleTextRole
        return self._text_of(index.row()).toPlainText() if is_read_out else None


class CorrectionList(RowView):
    def __init__(self, html_of: Callable[[int], str]) -> None:
        self._cards = _Cards(self.text_of)
        super().__init__("The reviewer's changes and comments", self._cards)
        self._html_of = html_of
        self._laid_out = lru_cache(_CARDS_REMEMBERED)(self._lay_out)
        self.setItemDelegate(_CardDelegate(self))
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(_USUAL_HEIGHT)
        self._refit = QTimer(self, singleShot=True, interval=0)
        self._refit.timeout.connect(self._fit_visible_rows)
        self.verticalScrollBar().valueChanged.connect(lambda: self._refit.start())
        self.selectionModel().currentChanged.connect(self._show_current)

    def show_cards(self, count: int) -> None:
        self._cards.show(count)
        self.redraw()

    def text_of(self, row: int) -> QTextDocument:
        return self._laid_out(row, self.viewport().width())

    def _lay_out(self, row: int, width: int) -> QTextDocument:
        return rich_text.laid_out(self._html_of(row), self.font(), width - 2 * _MARGIN_X)

    def redraw(self) -> None:
        self._laid_out.cache_clear()
        self._refit.start()
        self.viewport().update()

    def _show_current(self) -> None:
        if self.currentIndex().isValid():
            for _ in range(2):  # fitting the rows above may push it out of view again
                self.scrollTo(self.currentIndex())
                self._fit_visible_rows()
                self.updateGeometries()
            self.scrollTo(self.currentIndex())

    def _fit_visible_rows(self) -> None:
        for row in rows_in_view(self):
            self.setRowHeight(row, round(self.text_of(row).size().height()) + 2 * _MARGIN_Y)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._refit.start()


class _CardDelegate(QStyledItemDelegate):
    def __init__(self, view: CorrectionList) -> None:
        super().__init__(view)
        self._view = view

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        paint_row(painter, option)
        area = option.rect.adjusted(_MARGIN_X, _MARGIN_Y, 0, 0)
        rich_text.paint_document(painter, self._view.text_of(index.row()), area)
