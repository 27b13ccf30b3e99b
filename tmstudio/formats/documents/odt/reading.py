"""An OpenDocument paragraph as items."""

import re
from collections.abc import Iterator

from tmstudio.formats.documents.odt.styles import OFFICE, STYLE_NAME, TEXT, OdtStyles
from tmstudio.formats.documents.office.items import (
    Item,
    ItemKind,
    Mark,
    Style,
    TextRun,
    Whole,
    enclosed,
    is_unseen_bookmark,
)
from tmstudio.formats.safe_xml import Element, local_name
from tmstudio.text.markup.tagged import CodeKind

CHARACTERS = {"tab": "\t", "line-break": "\n"}

_MAX_SPACES = 200  # a longer gap stays an element
_WHITE_SPACE = re.compile("[ \t\r\n]+")
_ENCLOSURES = {"a": "link", "meta": "metadata", "meta-field": "field"}
_RANGES = {"annotation": "comment", "change": "tracked insertion", "bookmark": "bookmark"}
_ASIDES = {"note": "note", "change": "deleted text", "hidden-text": "hidden text", "s": "spaces"}
_ASIDES |= {"hidden-paragraph": "hidden text", "number": "number"}


class OdtReader:
    def __init__(self, paragraph: Element, styles: OdtStyles) -> None:
        self._paragraph, self._styles = paragraph, styles
        self._after_space = True  # white space collapses across elements, and none leads

    def items(self) -> list[Item]:
        return list(self._content(self._paragraph, ()))

    def _content(self, parent: Element, spans: tuple[Element, ...]) -> Iterator[Item]:
        style = self._styles.style(self._paragraph.get(STYLE_NAME, ""), spans)
        yield from self._text(parent.text, style)
        for child in parent:
            if isinstance(child.tag, str):
                yield from self._element(child, style)
            yield from self._text(child.tail, style)

    def _text(self, text: str | None, style: Style) -> Iterator[Item]:
        text = _WHITE_SPACE.sub(" ", text or "")
        if text := text.lstrip(" ") if self._after_space else text:
            self._after_space = text.endswith(" ")
            yield _shown(text, style)

    def _element(self, element: Element, style: Style) -> Iterator[Item]:
        name = local_name(element) if element.tag.startswith((TEXT, OFFICE)) else ""
        whole = Whole(element, style)
        if name == "span":
            yield from self._content(element, (*style.wrappers, element))
        elif name in _ENCLOSURES:
            inside = list(self._content(element, style.wrappers))
            yield from enclosed(_ENCLOSURES[name], element, element, inside)
        elif name == "ruby" and (base := element.find(f"{TEXT}ruby-base")) is not None:
            yield from self._content(base, style.wrappers)
        elif name.endswith(("-start", "-end", "-mark", "bookmark")) or name == "annotation":
            self._after_space &= name != "annotation"  # it stands in the text as a character
            yield _range_end(element, whole)
        elif name != "soft-page-break":
            self._after_space = False
            if text := CHARACTERS.get(name) or (name == "s" and _spaces(element)):
                yield _shown(text, style)
            elif name in _ASIDES or not name:
                yield Mark(ItemKind.ASIDE, _ASIDES.get(name, "picture or frame"), [whole])
            else:
                yield Mark(ItemKind.WORD, f"{name.replace('-', ' ')} field", [whole])


def _shown(text: str, style: Style) -> Item:
    piece = TextRun(text, style)
    return Mark(ItemKind.ASIDE, "hidden text", [piece]) if style.hidden else piece


def _spaces(element: Element) -> str:
    count = element.get(f"{TEXT}c", "1")
    return (
        " " * int(count) if re.fullmatch("[0-9]{1,3}", count) and int(count) <= _MAX_SPACES else ""
    )


def _range_end(element: Element, whole: Whole) -> Mark:
    """A mark at one point is taken for a range that opens and never closes."""
    name = local_name(element)
    role = CodeKind.CLOSING if name.endswith("-end") else CodeKind.OPENING
    family = name.removesuffix("-start").removesuffix("-end")
    names = (f"{TEXT}name", f"{OFFICE}name", f"{TEXT}change-id", f"{TEXT}id")
    key = family, *map(element.get, names)
    is_loose = family == "bookmark" and is_unseen_bookmark(element.get(f"{TEXT}name", ""))
    label = _RANGES.get(family, "reference mark" if "reference" in family else "index entry")
    return Mark(ItemKind.RANGE, label, [whole], role, key, is_loose)
