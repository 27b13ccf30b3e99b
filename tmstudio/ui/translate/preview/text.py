"""The translation as formatted text."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import (
    QColor,
    QMouseEvent,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
)
from PySide6.QtWidgets import QTextBrowser, QTextEdit

from tmstudio.text.markup.formatting import Formatting
from tmstudio.ui.common import rich_text
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.theme import colours
from tmstudio.workbench.documents.preview.text import Stretch, around, excerpt
from tmstudio.workbench.documents.revisions import Version

_MARGIN, _BETWEEN_PARAGRAPHS, _SEGMENTS_IN_RESERVE = 14, 9, 15


class TextPreview(QTextBrowser):
    """Segments go by their index in the document."""

    chosen = Signal(int)

    def __init__(self, project: Project) -> None:
        super().__init__(openLinks=False)
        self._project = project
        self._shown, self._total = range(0), 0
        self._spans: dict[int, tuple[int, int]] = {}
        self.setAccessibleName("Preview as text")
        self.setTextInteractionFlags(Qt.TextInteractionFlag.NoTextInteraction)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.document().setDocumentMargin(_MARGIN)
        self.document().setUndoRedoEnabled(False)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)

    def holds(self, index: int) -> bool:
        """Whether it has that segment, and enough of those around it."""
        near = (
            max(0, index - _SEGMENTS_IN_RESERVE),
            min(self._total - 1, index + _SEGMENTS_IN_RESERVE),
        )
        return all(each in self._shown for each in near)

    def show_around(self, version: Version, index: int) -> None:
        shown, self._total = around(version.segments, index), len(version.segments)
        project, scroll = self._project, self.verticalScrollBar()
        paragraphs = list(excerpt(version, shown, project.memory.target_language))
        if shown.start:
            paragraphs.insert(0, [_more(f"… {shown.start:,} more above", shown.start - 1)])
        if below := self._total - shown.stop:
            paragraphs.append([_more(f"… {below:,} more below", shown.stop)])
        place = scroll.value() if shown.start == self._shown.start else 0
        self._shown, self._spans = shown, {}
        self.clear()
        cursor = QTextCursor(self.document())
        cursor.beginEditBlock()
        for number, stretches in enumerate(paragraphs):
            self._write(cursor, stretches, is_first=not number)
        cursor.endEditBlock()
        self.document().size()  # lays it out, so that the scroll bar has its range
        scroll.setValue(place)

    def _write(self, cursor: QTextCursor, stretches: list[Stretch], is_first: bool) -> None:
        has_translation = any(each.is_translated for each in stretches if each.segment is not None)
        is_rtl = self._project.target_rtl if has_translation else self._project.source_rtl
        block, directions = QTextBlockFormat(), Qt.LayoutDirection
        block.setBottomMargin(_BETWEEN_PARAGRAPHS)
        block.setLayoutDirection(directions.RightToLeft if is_rtl else directions.LeftToRight)
        if is_first:
            cursor.setBlockFormat(block)
        else:
            cursor.insertBlock(block)
        for each in stretches:
            start = cursor.position()
            cursor.insertText(each.text.replace("\n", "\u2028"), _look(each))
            if each.segment is not None:
                self._spans[each.segment] = (
                    self._spans.get(each.segment, (start,))[0],
                    cursor.position(),
                )

    def mark(self, index: int, *, scroll: bool) -> None:
        """Light up that segment, and bring it into view if asked to."""
        lit: Any = QTextEdit.ExtraSelection()
        lit.cursor = QTextCursor(self.document())
        start, end = self._spans.get(index, (0, 0))
        lit.cursor.setPosition(end)
        bottom = self.cursorRect(lit.cursor).bottom()
        lit.cursor.setPosition(start, QTextCursor.MoveMode.KeepAnchor)
        lit.format.setBackground(QColor(colours().highlight))
        self.setExtraSelections([lit])
        top, height = self.cursorRect(lit.cursor).top(), self.viewport().height()
        if scroll and not (top >= 0 and bottom <= height):
            self.verticalScrollBar().setValue(self.verticalScrollBar().value() + top - height // 3)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        at = self.cursorForPosition(event.position().toPoint()).position()
        found = [index for index, (start, _) in self._spans.items() if start <= at]
        if found and event.button() == Qt.MouseButton.LeftButton:
            self.chosen.emit(found[-1])


def _more(text: str, index: int) -> Stretch:
    return Stretch(text, Formatting.LINK, index, is_translated=True)


def _look(stretch: Stretch) -> QTextCharFormat:
    css = rich_text.css_of(stretch.formatting)
    return rich_text.char_format(
        css if stretch.is_translated else f"{css};color:{colours().warning}"
    )
