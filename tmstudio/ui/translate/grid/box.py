"""One side of the current segment as selectable text, with its codes as chips."""

from collections.abc import Iterator, Sequence
from enum import Enum, auto

from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QSyntaxHighlighter,
    QTextCharFormat,
    QTextCursor,
    QTextImageFormat,
    QTextOption,
    QWheelEvent,
)
from PySide6.QtWidgets import QTextEdit, QToolTip, QWidget

from tmstudio.text.markup.tagged import MARKER, TaggedText
from tmstudio.text.sentence import Span
from tmstudio.ui.common.chips import NO_CHIPS, Chips, marker_of
from tmstudio.ui.common.rich_text import (
    char_format,
    formatted,
    tooltip,
    typed_text,
    utf16_offset,
)
from tmstudio.ui.common.theme import colours, tint
from tmstudio.ui.translate.grid.white_space import paint_white_space

PADDING = QPoint(7, 3)  # round the text of a cell
TAGGED_TEXT = "application/x-tmstudio-segment"
_PICTURE = "\ufffc"


class Look(Enum):
    """How a stretch of text is marked. Where marks overlap, the one listed later wins."""

    TERM = auto()
    FOUND = auto()
    HIGHLIGHT = auto()
    DOUBT = auto()
    UNTRANSLATED = auto()
    PROBLEM = auto()


class SegmentBox(QTextEdit):
    """A text box whose `text` and spans are of marked text, where a code is one character."""

    tag_chosen = Signal(str)  # its marker, by a double click

    def __init__(self, parent: QWidget, right_to_left: bool) -> None:
        super().__init__(parent)
        self.setAcceptRichText(False)
        self.setTabChangesFocus(True)
        self.setUndoRedoEnabled(False)  # the memory's one history holds typing too
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().setDocumentMargin(PADDING.y() - 1)  # less the frame
        self.setViewportMargins(side := PADDING.x() - PADDING.y(), 0, side, 0)
        option = QTextOption()
        option.setTextDirection(Qt.LayoutDirection(int(right_to_left)))
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        self.document().setDefaultTextOption(option)
        self.chips = NO_CHIPS
        self.marks: dict[Look, list[QTextCursor]] = {}
        self.shows_white_space = False
        self._formatter = _Formatter(self)

    @property
    def text(self) -> str:
        first, *rest = typed_text(self).split(_PICTURE)
        return first + "".join(m + text for m, text in zip(self._markers(), rest, strict=False))

    @property
    def tagged(self) -> TaggedText:
        return TaggedText.from_marked(self.text, self.chips.codes)

    def _markers(self) -> Iterator[str]:
        cursor = self.document().find(_PICTURE)
        while not cursor.isNull():
            look = cursor.charFormat()
            yield (look.isImageFormat() and marker_of(look.toImageFormat().name())) or _PICTURE
            cursor = self.document().find(_PICTURE, cursor)

    @property
    def selection(self) -> Span:
        units, cursor = typed_text(self).encode("utf-16-le", "surrogatepass"), self.textCursor()
        start, end = (
            len(units[: 2 * position].decode("utf-16-le", "surrogatepass"))
            for position in (cursor.selectionStart(), cursor.selectionEnd())
        )
        return start, end

    @property
    def selected(self) -> TaggedText:
        return TaggedText.from_marked(self.text[slice(*self.selection)], self.chips.codes)

    def show_text(self, text: TaggedText, chips: Chips) -> None:
        """Any of the codes that `chips` has can be inserted."""
        self.blockSignals(True)
        self.clear()
        self.chips = chips
        self.insert(text.marked)
        self.blockSignals(False)

    def insert(self, text: str) -> None:
        """Put marked text in the place of the selection."""
        cursor = self.textCursor()
        cursor.beginEditBlock()
        cursor.removeSelectedText()
        for words, marker in zip(MARKER.split(text), [*MARKER.findall(text), ""], strict=True):
            cursor.insertText(words, QTextCharFormat())
            if marker:
                cursor.insertImage(self._picture(marker))
        cursor.endEditBlock()
        self.setTextCursor(cursor)

    def _picture(self, marker: str) -> QTextImageFormat:
        chip, picture = self.chips.chip(marker), QTextImageFormat()
        picture.setName(chip.url)
        picture.setWidth(chip.width)
        picture.setHeight(chip.height)
        picture.setVerticalAlignment(QTextCharFormat.VerticalAlignment.AlignMiddle)
        return picture

    def cursor_over(self, span: Span) -> QTextCursor:
        cursor, text = QTextCursor(self.document()), typed_text(self)
        cursor.setPosition(utf16_offset(text, span[0]))
        cursor.setPosition(utf16_offset(text, span[1]), QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def select(self, span: Span) -> None:
        self.setTextCursor(self.cursor_over(span))

    def mark(self, look: Look, spans: Sequence[Span]) -> None:
        if not spans and not self.marks.get(look):
            return
        self.marks[look] = [self.cursor_over(span) for span in sorted(spans)]
        selections = []
        for each in Look:
            for cursor in self.marks.get(each, ()):
                selections.append(selection := QTextEdit.ExtraSelection())
                selection.cursor, selection.format = cursor, _format(each)
        self.setExtraSelections(selections)

    def unmark(self) -> None:
        self.marks.clear()
        self.setExtraSelections([])

    def createMimeDataFromSelection(self) -> QMimeData:
        """Copy the selection with its codes, and as plain text for other programs."""
        data = super().createMimeDataFromSelection()
        data.text()  # Qt fills it in when first asked, which would undo what follows
        data.clear()
        data.setText(self.selected.plain)
        data.setData(TAGGED_TEXT, self.selected.marked.encode(errors="replace"))
        return data

    def marker_at(self, point: QPoint) -> str:
        """Of the chip at that point of the viewport, or "" if there is none."""
        return marker_of(self.document().documentLayout().imageAt(point))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.shows_white_space:
            with QPainter(self.viewport()) as painter:
                corner = QPointF(0, -self.verticalScrollBar().value())
                paint_white_space(painter, self.document(), corner)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.isReadOnly() and (marker := self.marker_at(event.position().toPoint())):
            self.tag_chosen.emit(marker)
        else:
            super().mouseDoubleClickEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """The box shows all its text, so the wheel is the grid's."""
        event.ignore()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            marker = self.marker_at(event.pos())
            QToolTip.showText(
                event.globalPos(), marker and tooltip(self.chips.describe(marker)), self
            )
            return True
        return super().viewportEvent(event)


class _Formatter(QSyntaxHighlighter):
    """Shows what the codes do to the text between them, without changing the text."""

    def __init__(self, box: SegmentBox) -> None:
        super().__init__(box.document())
        self._box = box

    def highlightBlock(self, text: str) -> None:
        whole, first = typed_text(self._box), self.currentBlock().position()
        marks = formatted(self._box.tagged, self._box.chips)
        for span, css in marks:
            start, end = (max(0, utf16_offset(whole, each) - first) for each in span)
            self.setFormat(start, end - start, char_format(css))
        self.setCurrentBlockState(hash(tuple(marks)) % 2**30)  # so a change reaches the next line


def _format(look: Look) -> QTextCharFormat:
    now, made, lines = colours(), QTextCharFormat(), QTextCharFormat.UnderlineStyle
    backgrounds = {
        Look.TERM: tint(now.series[2], 0.28),
        Look.FOUND: now.highlight,
        Look.HIGHLIGHT: now.highlight,
        Look.UNTRANSLATED: now.warning_tint,
    }
    underlines = {
        Look.DOUBT: lines.DashUnderline,
        Look.UNTRANSLATED: lines.SingleUnderline,
        Look.PROBLEM: lines.WaveUnderline,
    }
    if look in backgrounds:
        made.setBackground(QColor(backgrounds[look]))
    if look in underlines:
        made.setUnderlineStyle(underlines[look])
        made.setUnderlineColor(QColor(now.warning))
    if look == Look.UNTRANSLATED:
        made.setForeground(QColor(now.warning))
    return made
