"""A short list of rows that each stand for a value, with a search box."""

from collections.abc import Mapping, Sequence
from typing import Generic, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import (
    QApplication,
    QLineEdit,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from tmstudio.ui.common.rich_text import tooltip
from tmstudio.ui.common.wrapping import wrap_rows

Value = TypeVar("Value")
_STEPS = Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown


class Listing(QTreeWidget, Generic[Value]):
    def __init__(self, name: str, widths: Mapping[str, int]) -> None:
        """`widths` has the heading of each column. The last takes what room is left."""
        super().__init__()
        self.values: list[Value] = []
        self.setAccessibleName(name)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAllColumnsShowFocus(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHeaderLabels(list(widths))
        for column, width in enumerate(widths.values()):
            self.setColumnWidth(column, width)

    @property
    def chosen(self) -> Value | None:
        row = self.currentIndex().row()
        return self.values[row] if 0 <= row < len(self.values) else None

    def show_rows(self, rows: Sequence[tuple[Value, Sequence[str]]]) -> list[QTreeWidgetItem]:
        """Replace the rows. The selected value stays selected, or else the row now in its place."""
        chosen, place = self.chosen, max(0, self.currentIndex().row())
        self.clear()
        self.values = [value for value, _ in rows]
        items = [self._item(cells) for _, cells in rows]
        self.addTopLevelItems(items)
        if chosen is not None and chosen in self.values:
            place = self.values.index(chosen)
        if items:
            self.setCurrentItem(items[min(place, len(items) - 1)])
        return items

    def _item(self, cells: Sequence[str]) -> QTreeWidgetItem:
        item = QTreeWidgetItem([" ".join(cell.split("\n")) for cell in cells])
        for column, cell in enumerate(cells):
            item.setToolTip(column, tooltip(cell) if cell else "")
        return item


class WrappedListing(Listing[Value]):
    """Shows every text whole. The columns share the room in proportion to their `widths`."""

    def __init__(self, name: str, widths: Mapping[str, int]) -> None:
        super().__init__(name, widths)
        self._shares = [width / sum(widths.values()) for width in widths.values()]
        wrap_rows(self, *range(len(widths)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            for column, share in enumerate(self._shares):
                self.setColumnWidth(column, int(share * event.size().width()))
        super().resizeEvent(event)

    def _item(self, cells: Sequence[str]) -> QTreeWidgetItem:
        return QTreeWidgetItem(cells)


class SearchBox(QLineEdit):
    """A search field whose Up and Down keys move through the list of results."""

    def __init__(self, prompt: str, found: QWidget) -> None:
        super().__init__(placeholderText=prompt, clearButtonEnabled=True)
        self.setAccessibleName(prompt)
        self._found = found

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _STEPS:
            QApplication.sendEvent(self._found, event)
        else:
            super().keyPressEvent(event)
