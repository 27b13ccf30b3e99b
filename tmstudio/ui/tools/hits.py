"""The list of a concordance: each example with the words found, and their translation."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QTextDocument
from PySide6.QtWidgets import QListWidget, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from tmstudio.search.corpus import SOURCE
from tmstudio.text.sentence import Span
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.rich_text import laid_out, marked, paint_document, paragraph
from tmstudio.ui.common.theme import colours, tint
from tmstudio.ui.common.widgets import Index
from tmstudio.workbench.memory.hits import Hit

_MARGIN, _PADDING = 10, 5
_CONTEXT = 60  # characters on each side of what is marked


class HitList(QListWidget):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self.hits: list[Hit] = []
        self._project, self._side = project, SOURCE
        self.setAccessibleName("Examples found")
        self.setItemDelegate(_HitDelegate(self))
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)

    def show_hits(self, side: int, hits: Sequence[Hit], *, in_place: bool) -> None:
        """With `in_place`, the list stays scrolled as it is, and on the same row."""
        row, scrolled = self.currentRow(), self.verticalScrollBar().value()
        self.clear()
        self.hits, self._side = [], side
        self.extend(hits)
        if in_place:
            self.setCurrentRow(min(max(row, 0), len(hits) - 1))
            self.doItemsLayout()
            self.verticalScrollBar().setValue(scrolled)

    def extend(self, hits: Sequence[Hit]) -> None:
        self.hits += hits
        self.addItems([f"{hit.example.source}\n{hit.example.target}" for hit in hits])
        if self.currentRow() < 0:
            self.setCurrentRow(0)

    def halves(self, row: int) -> list[QTextDocument]:
        (example, found, translated), now = self.hits[row], colours()
        looks = [(found, now.highlight), (translated, tint(now.accent, 0.3))]
        texts = example.source.plain, example.target.plain
        directions = self._project.source_rtl, self._project.target_rtl
        width = self.viewport().width() // 2 - 2 * _MARGIN
        return [
            laid_out(paragraph(_excerpt(text, *look), rtl), self.font(), width)
            for text, rtl, look in zip(
                texts, directions, looks if self._side == SOURCE else looks[::-1], strict=True
            )
        ]


def _excerpt(text: str, spans: Sequence[Span], colour: str) -> str:
    first, last = spans[0] if spans else (0, _CONTEXT)
    start = first - _CONTEXT if first > 1.5 * _CONTEXT else 0
    end = last + _CONTEXT if len(text) - last > 1.5 * _CONTEXT else len(text)
    # Begin and end between words, where the script has spaces.
    if start and (space := text.find(" ", start - 1, first)) > 0:
        start = space + 1
    if end < len(text) and (space := text.rfind(" ", last, end + 1)) > 0:
        end = space
    marks = [
        ((a - start, min(b, end) - start), f"background:{colour}") for a, b in spans if a < end
    ]
    return "…" * (start > 0) + marked(text[start:end], marks) + "…" * (end < len(text))


class _HitDelegate(QStyledItemDelegate):
    def __init__(self, view: HitList) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        height = max(half.size().height() for half in self._view.halves(index.row()))
        return QSize(0, int(height) + 2 * _PADDING)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        area, now = option.rect, colours()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(area, QColor(now.window))
            painter.fillRect(QRect(area.left(), area.top(), 2, area.height()), QColor(now.accent))
        painter.fillRect(QRect(area.left(), area.bottom(), area.width(), 1), QColor(now.line))
        for side, half in enumerate(self._view.halves(index.row())):
            left = _MARGIN + side * area.width() // 2
            paint_document(painter, half, area.adjusted(left, _PADDING, 0, 0))
