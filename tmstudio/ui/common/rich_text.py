"""Showing users' text with parts of it marked. It is always escaped on the way."""

from collections.abc import Iterable
from functools import lru_cache
from html import escape
from itertools import pairwise

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QFont,
    QPainter,
    QPalette,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextOption,
)
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit

from tmstudio.text.markup.formatting import Formatting
from tmstudio.text.markup.tagged import MARKER, TaggedText
from tmstudio.text.rule import Part
from tmstudio.text.sentence import Span
from tmstudio.ui.common.chips import NO_CHIPS, Chip, Chips
from tmstudio.ui.common.theme import colours, series, tint

Mark = tuple[Span, str]
"""A stretch of text and the CSS it is shown in."""

_CSS = {
    Formatting.BOLD: "font-weight:bold",
    Formatting.ITALIC: "font-style:italic",
    Formatting.SUPERSCRIPT: "vertical-align:super",
    Formatting.SUBSCRIPT: "vertical-align:sub",
    Formatting.MONOSPACE: "font-family:Consolas,Menlo,monospace",
}


def marked(text: str, marks: Iterable[Mark] = (), chips: Chips = NO_CHIPS) -> str:
    """HTML for the text. Where marks overlap, the later wins."""
    marks = list(marks)
    edges = sorted({0, len(text), *(edge for span, _ in marks for edge in span)})
    parts = []
    for start, end in pairwise(edges):
        style = ";".join(css for (first, stop), css in marks if first <= start < stop)
        parts.append(styled(text[start:end], style, chips))
    return "".join(parts)


def tagged(text: TaggedText, chips: Chips, marks: Iterable[Mark] = ()) -> str:
    """HTML for the text and its codes. The spans of `marks` count in its plain text."""
    moved = [(text.marked_span(span), css) for span, css in marks]
    return marked(text.marked, formatted(text, chips) + moved, chips)


def formatted(text: TaggedText, chips: Chips) -> list[Mark]:
    """The marks that show what the text's codes do to it. Their spans count in marked text."""
    return [(span, css_of(formatting)) for span, formatting in chips.formatted(text)]


def css_of(formatting: Formatting) -> str:
    is_link, now = Formatting.LINK in formatting, colours()
    lines = ["underline"] * (is_link or Formatting.UNDERLINE in formatting)
    lines += ["line-through"] * (Formatting.STRIKETHROUGH in formatting)
    rules = [css for each, css in _CSS.items() if each in formatting]
    rules += [f"text-decoration:{' '.join(lines)}"] * bool(lines)
    rules += [f"color:{now.accent}"] * is_link
    rules += [f"background:{tint(now.highlight, 0.5)}"] * (Formatting.HIGHLIGHT in formatting)
    return ";".join(rules)


def styled(text: str, css: str = "", chips: Chips = NO_CHIPS) -> str:
    """HTML for the text in the style `css`, with each marker as its code's chip."""
    html = MARKER.sub(lambda found: _picture(chips.chip(found[0])), escape(text))
    return f'<span style="white-space:pre-wrap;{css}">{html}</span>'


def _picture(chip: Chip) -> str:
    return f'<img src="{chip.url}" width={chip.width} height={chip.height} align="middle">'


def muted(text: str) -> str:
    return styled(text, f"color:{colours().muted}")


def slot(text: str, hue: int) -> str:
    """HTML for a place that a part of a tree, or a rule's variable, fills."""
    return styled(f"\xa0{text}\xa0", f"background:{tint(series(hue), 0.3)};font-weight:600")


def rule_part(part: Part, css: str = "") -> str:
    """HTML for one side of a rule. A variable has the same colour on both sides."""
    return " ".join(
        slot(f"@{item}", item) if isinstance(item, int) else styled(item, css) for item in part
    )


def highlighted(spans: Iterable[Span]) -> list[Mark]:
    return [(span, f"background:{colours().highlight}") for span in spans]


def warned(spans: Iterable[Span]) -> list[Mark]:
    css = f"color:{colours().warning};background:{colours().warning_tint};text-decoration:underline"
    return [(span, css) for span in spans]


def paragraph(html: str, right_to_left: bool = False, margin: int = 0) -> str:
    direction = "rtl" if right_to_left else "ltr"
    return f'<p dir="{direction}" style="margin:0;margin-top:{margin}px">{html}</p>'


def shortened(text: str, longest: int) -> str:
    return text[:longest] + "…" * (len(text) > longest)


def isolated(word: str) -> str:
    """Bidi isolates keep a right-to-left word on its own side of an arrow."""
    return f"\u2068{word}\u2069"


def tooltip(text: str) -> str:
    """Plain text as a tooltip. It is wrapped as HTML because Qt would otherwise guess."""
    return f"<qt>{styled(text)}</qt>"


def utf16_offset(text: str, offset: int) -> int:
    """The offset as Qt counts it, in UTF-16 units."""
    return len(text[:offset].encode("utf-16-le", "surrogatepass")) // 2


def laid_out(html: str, font: QFont, width: float) -> QTextDocument:
    document = QTextDocument()
    document.setDocumentMargin(0)
    document.setDefaultFont(font)
    option = QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    document.setDefaultTextOption(option)
    document.setHtml(html)
    document.setTextWidth(width)
    return document


@lru_cache(64)
def char_format(css: str) -> QTextCharFormat:
    document = QTextDocument()
    document.setHtml(styled("x", css.strip(";")))
    return QTextCursor(document).charFormat()


def paint_document(painter: QPainter, document: QTextDocument, area: QRect | QRectF) -> None:
    painter.save()
    painter.setClipRect(area, Qt.ClipOperation.IntersectClip)
    painter.translate(QPointF(area.left(), area.top()))
    context = QAbstractTextDocumentLayout.PaintContext()
    palette = QPalette()
    palette.setColor(QPalette.ColorRole.Text, QColor(colours().text))
    context.palette = palette
    document.documentLayout().draw(painter, context)
    painter.restore()


def typed_text(box: QPlainTextEdit | QTextEdit) -> str:
    """The box's text with its no-break spaces, which `toPlainText` would turn into plain ones."""
    return box.document().toRawText().replace("\u2029", "\n").replace("\u2028", "\n")
