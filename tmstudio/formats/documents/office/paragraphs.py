"""A paragraph as a format hands it over: its items, where it stands, and how to write it."""

import re
from collections.abc import Callable, Hashable, Iterator
from typing import NamedTuple

from tmstudio.formats.documents.office.items import (
    PLAIN,
    Item,
    Piece,
    Style,
    TextRun,
    text_and_controls,
    text_of,
)
from tmstudio.formats.office_escapes import escaped, unescaped
from tmstudio.formats.safe_xml import Element

_FILE_NAME = re.compile(r"\.\w{3,4}\Z")  # which Office gives as the description of a pasted picture
_NUMBER = re.compile(r"[-+]?[\d.,]+")
_CONTROL = re.compile("([\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]+)")


class OfficeParagraph(NamedTuple):
    items: list[Item]
    write: Callable[[list[Piece], str], None]  # replaces its content, given the new language
    note: str = ""  # where it stands: "Footnote"
    # If it is in one of several renderings of the same thing: that thing, and the rendering.
    # The same text in each of them is translated once.
    alternative: tuple[Hashable, Hashable] | None = None
    locked: bool = False
    limit: int | None = None  # of characters, past which the program would not open the file


def plain_paragraph(element: Element, attribute: str | None, note: str) -> OfficeParagraph:
    """Text that can have no formatting: an attribute's value, or else the element's own."""

    def write(pieces: list[Piece], _language: str) -> None:
        _put(element, attribute, text_of(pieces))

    return OfficeParagraph([TextRun(_get(element, attribute), PLAIN)], write, note)


def escaped_paragraph(element: Element, attribute: str | None, note: str) -> OfficeParagraph:
    """A plain paragraph in one of the places where Office writes _x000D_ for a character."""
    text = unescaped(_get(element, attribute))

    def write(pieces: list[Piece], _language: str) -> None:
        new = with_line_ends_of(text, text_of(pieces))
        _put(element, attribute, escaped(new, in_attribute=bool(attribute)))

    return OfficeParagraph(list(text_items(text, PLAIN)), write, note)


def description(element: Element, attribute: str, note: str) -> OfficeParagraph:
    """A picture's alternative text, unless that is only the name of its file."""
    paragraph = plain_paragraph(element, attribute, note)
    is_name = _FILE_NAME.search(element.get(attribute, ""))
    return paragraph._replace(items=[]) if is_name else paragraph


def with_alternative(paragraph: OfficeParagraph, element: Element) -> OfficeParagraph:
    """The paragraph, marked if its `element` has a fallback for older programs, or is in one."""
    around = list(element.iterancestors("{*}Choice", "{*}Fallback"))
    if not around:
        return paragraph
    return paragraph._replace(alternative=(around[-1].getparent(), around[-1]))


def text_items(text: str, style: Style) -> Iterator[Item]:
    return text_and_controls(_CONTROL.split(text.replace("\r\n", "\n")), style)


def with_line_ends_of(source: str, text: str) -> str:
    return text.replace("\n", "\r\n") if "\r\n" in source else text


def utf16_length(text: str) -> int:
    """As Office counts: an emoji is two characters."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def is_wording(text: str) -> bool:
    """Whether a cell's or label's text is more than a number that is stored as text."""
    return bool(text.strip()) and not _NUMBER.fullmatch(text.strip())


def _get(element: Element, attribute: str | None) -> str:
    return (element.get(attribute) if attribute else element.text) or ""


def _put(element: Element, attribute: str | None, text: str) -> None:
    if attribute:
        element.set(attribute, text)
    else:
        element.text = text
