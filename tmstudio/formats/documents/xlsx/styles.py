"""What a translated cell needs of its style. Styles are shared, so it gets a copy of its own."""

from copy import deepcopy
from typing import NamedTuple

from lxml import etree

from tmstudio.formats.documents.xlsx.cells import number_of
from tmstudio.formats.safe_xml import Element, is_true, namespace_of
from tmstudio.text.languages import UNDETERMINED, is_right_to_left

_FORMULA_SIGNS = ("=", "+", "-", "@")
_LEFT_TO_RIGHT, _RIGHT_TO_LEFT = "1", "2"


class Needs(NamedTuple):
    prefix: bool  # Excel's mark for text typed after an apostrophe, which outlasts editing the cell
    reading_order: str = ""  # or else the first letter decides


def needs_of(source: str, text: str, style: Element | None, language: str) -> Needs | None:
    """What `style` lacks for a cell's translation into `language`, if anything."""
    if style is None:
        return None
    prefix = text.startswith(_FORMULA_SIGNS) and not source.startswith(text[0])
    alignment = next(style.iterchildren("{*}alignment"), None)
    is_turned = alignment is not None and alignment.get("readingOrder") == _RIGHT_TO_LEFT
    order = ""
    if language != UNDETERMINED and is_turned != is_right_to_left(language):
        order = _LEFT_TO_RIGHT if is_turned else _RIGHT_TO_LEFT
    needs = Needs(prefix and not is_true(style.get("quotePrefix")), order)
    return needs if any(needs) else None


class CellStyles:
    def __init__(self, sheet: Element) -> None:
        self._sheet, self._styles = sheet, sheet.findall("{*}cellXfs/{*}xf")
        self._copies: dict[tuple[int, Needs], int] = {}

    def provide(self, cell: Element, needs: Needs) -> None:
        key = number_of(cell.get("s"), 0), needs
        if key[0] >= len(self._styles):
            return
        if key not in self._copies:
            self._copies[key] = len(self._styles)
            self._styles[-1].addnext(copy := _with(self._styles[key[0]], needs))
            self._styles.append(copy)
            for listing in self._sheet.iterfind("{*}cellXfs"):
                listing.set("count", str(len(self._styles)))
        cell.set("s", str(self._copies[key]))


def _with(style: Element, needs: Needs) -> Element:
    style = deepcopy(style)
    if needs.prefix:
        style.set("quotePrefix", "1")
    if needs.reading_order:
        if (alignment := style.find("{*}alignment")) is None:
            style.insert(0, alignment := etree.Element(f"{namespace_of(style)}alignment"))
        alignment.set("readingOrder", needs.reading_order)
        style.set("applyAlignment", "1")
    return style
