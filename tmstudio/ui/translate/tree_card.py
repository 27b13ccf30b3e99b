"""One node of a derivation, drawn as a card: its source over its translation.

What its children translate stands in both lines as numbered slots, so the card shows the pattern.
"""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from tmstudio.text.sentence import Span
from tmstudio.translate.draft import Basis, Draft, Node
from tmstudio.ui.common import rich_text
from tmstudio.ui.common.theme import colours, series, tint

_PADDING_X, _PADDING_Y, _WIDEST = 8, 3, 300


def _with_slots(text: str, span: Span, slots: list[Span], css: str) -> str:
    parts, position = [], span[0]
    for number, (start, end) in sorted(enumerate(slots), key=lambda slot: slot[1]):
        slot = f"background:{tint(series(number), 0.3)};font-weight:600"
        parts += [
            rich_text.styled(text[position:start], css),
            rich_text.styled(f"\xa0{number + 1}\xa0", slot),
        ]
        position = max(position, end)
    return "".join(parts) + rich_text.styled(text[position : span[1]], css)


class Card(QGraphicsItem):
    def __init__(
        self, node: Node, draft: Draft, font: QFont, directions: tuple[bool, bool]
    ) -> None:
        super().__init__()
        self.node = node
        self.parent_card: Card | None = None
        self.child_cards: list[Card] = []
        self.chosen = False
        now = colours()
        source = _with_slots(
            draft.source, node.source, [c.source for c in node.children], f"color:{now.muted}"
        )
        target = _with_slots(draft.text, node.target, [c.target for c in node.children], "")
        if node.basis == Basis.UNTRANSLATED:
            target = rich_text.styled("not translated", f"color:{now.warning};font-style:italic")
        elif node.target[0] == node.target[1] and not node.children:
            target = rich_text.styled("no counterpart", f"color:{now.muted};font-style:italic")
        html = "".join(
            f'<p align="center" dir="{"rtl" if rtl else "ltr"}" style="margin:1px 0">{line}</p>'
            for line, rtl in zip((source, target), directions, strict=True)
        )
        self._text = rich_text.laid_out(html, font, _WIDEST)
        self._text.setTextWidth(self._text.idealWidth() + 1)
        size = self._text.size()
        self.width, self.height = size.width() + 2 * _PADDING_X, size.height() + 2 * _PADDING_Y
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def boundingRect(self) -> QRectF:
        """Its position is the middle of its top edge."""
        return QRectF(-self.width / 2 - 1, -1, self.width + 2, self.height + 2)

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        now, box = colours(), self.boundingRect().adjusted(1, 1, -1, -1)
        untranslated = self.node.basis == Basis.UNTRANSLATED
        edge = now.accent if self.chosen else now.warning if untranslated else now.handle
        face = now.warning_tint if untranslated else now.selection if self.chosen else now.window
        pen = QPen(QColor(edge), 2 if self.chosen else 1)
        pen.setStyle(Qt.PenStyle.SolidLine if self.node.evidence else Qt.PenStyle.DashLine)
        painter.setPen(pen)
        painter.setBrush(QColor(face))
        painter.drawRoundedRect(box, 6, 6)
        rich_text.paint_document(painter, self._text, box.adjusted(_PADDING_X, _PADDING_Y, 0, 0))
