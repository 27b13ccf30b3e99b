"""The box in which the current segment's translation is typed."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QTextCharFormat,
    QTextCursor,
    QTextOption,
)
from PySide6.QtWidgets import QTextEdit, QWidget

from tmstudio.text.sentence import Span
from tmstudio.ui.common.rich_text import typed_text, utf16_offset
from tmstudio.ui.common.theme import colours

PADDING = 7


class TargetEditor(QTextEdit):
    typed = Signal(str)
    left = Signal(int)  # by the arrow keys or Enter: -1 for the segment above, 1 for below

    def __init__(self, parent: QWidget, right_to_left: bool) -> None:
        super().__init__(parent)
        self.setObjectName("editor")
        self.setAccessibleName("Translation")
        self.setAcceptRichText(False)
        self.setTabChangesFocus(True)
        self.setUndoRedoEnabled(False)  # the memory's one history holds typing too
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().setDocumentMargin(PADDING - 1)
        option = QTextOption()
        option.setTextDirection(Qt.LayoutDirection(int(right_to_left)))
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        self.document().setDefaultTextOption(option)
        self._known = ""
        self._untranslated: list[QTextCursor] = []
        self._offer = "", ""
        self.textChanged.connect(self._announce)
        self.cursorPositionChanged.connect(self.viewport().update)

    @property
    def text(self) -> str:
        return typed_text(self)

    @property
    def composing(self) -> bool:
        """Whether an input method holds text that is not committed yet."""
        return bool(self.textCursor().block().layout().preeditAreaText())

    def show_text(self, text: str) -> None:
        if text != self.text:
            self.blockSignals(True)
            self.setPlainText(text)
            self.blockSignals(False)
            self.moveCursor(QTextCursor.MoveOperation.End)
            self._known = self.text

    def _announce(self) -> None:
        if self.text != self._known:
            self._known = self.text
            self.typed.emit(self._known)

    def offer(self, typed: str, words: str) -> None:
        """Show, in grey, words that Tab would add to `typed`."""
        self._offer = typed, words
        self.viewport().update()

    @property
    def offered(self) -> str:
        typed, words = self._offer
        cursor = self.textCursor()
        fits = typed == self.text and cursor.atEnd() and not cursor.hasSelection()
        return words if fits and not self.composing else ""

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.offered and self.hasFocus():
            caret, room = self.cursorRect(), self.viewport().rect()
            direction = self.document().defaultTextOption().textDirection()
            room.setTop(caret.top())
            room.setHeight(caret.height())
            if direction == Qt.LayoutDirection.RightToLeft:
                room.setRight(caret.left() - 1)
            else:
                room.setLeft(caret.right() + 1)
            text = self.fontMetrics().elidedText(
                f"{self.offered}  ⇥", Qt.TextElideMode.ElideRight, room.width()
            )
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(colours().muted))
                painter.setLayoutDirection(direction)
                painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, text)

    def mark(
        self,
        untranslated: Sequence[Span],
        highlighted: Sequence[Span],
        doubtful: Sequence[Span] = (),
    ) -> None:
        warning, highlight, doubt = QTextCharFormat(), QTextCharFormat(), QTextCharFormat()
        doubt.setUnderlineStyle(QTextCharFormat.UnderlineStyle.DashUnderline)
        doubt.setUnderlineColor(QColor(colours().warning))
        warning.setForeground(QColor(colours().warning))
        warning.setBackground(QColor(colours().warning_tint))
        warning.setFontUnderline(True)
        highlight.setBackground(QColor(colours().highlight))
        selections = []
        for spans, look in ((highlighted, highlight), (doubtful, doubt), (untranslated, warning)):
            for span in spans:
                selection = QTextEdit.ExtraSelection()
                selection.cursor, selection.format = self.cursor_over(span), look
                selections.append(selection)
        self.setExtraSelections(selections)
        self._untranslated = [self.cursor_over(span) for span in sorted(untranslated)]

    def cursor_over(self, span: Span) -> QTextCursor:
        cursor = QTextCursor(self.document())
        cursor.setPosition(utf16_offset(self.text, span[0]))
        cursor.setPosition(utf16_offset(self.text, span[1]), QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            if self.composing:
                event.accept()
                return True
            keys = QKeySequence.StandardKey
            if event.matches(keys.Undo) or event.matches(keys.Redo):
                return False
        return super().event(event)

    def focusNextPrevChild(self, next: bool) -> bool:
        if self.composing:
            return False
        if next and self.offered:
            self.insertPlainText(self.offered)
            return True
        return self._select_untranslated(next) or super().focusNextPrevChild(next)

    def _select_untranslated(self, forwards: bool) -> bool:
        """Go round the words left to translate. False if there is no other to go to."""
        here = _span(self.textCursor())
        others = [c for c in self._untranslated if c.hasSelection() and _span(c) != here]
        if forwards:
            onward = [c for c in others if c.selectionEnd() > here[1]] or others
        else:
            onward = ([c for c in others if c.selectionStart() < here[0]] or others)[::-1]
        if onward:
            self.setTextCursor(onward[0])
        return bool(onward)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, plain = event.key(), not event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
        enter = key in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if self.composing and (enter or key in (Qt.Key.Key_Tab, Qt.Key.Key_Up, Qt.Key.Key_Down)):
            return
        moves = QTextCursor.MoveOperation
        if plain and key == Qt.Key.Key_Up and not self.textCursor().movePosition(moves.Up):
            self.left.emit(-1)
        elif plain and (
            enter or (key == Qt.Key.Key_Down and not self.textCursor().movePosition(moves.Down))
        ):
            self.left.emit(1)
        else:
            super().keyPressEvent(event)


def _span(cursor: QTextCursor) -> Span:
    return cursor.selectionStart(), cursor.selectionEnd()
