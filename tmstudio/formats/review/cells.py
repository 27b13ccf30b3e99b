"""The text of a table's cell or of a paragraph, before and after its tracked changes."""

from collections.abc import Iterator
from contextlib import suppress

from tmstudio.formats.review.table import PARAGRAPH_BREAK, Cell, Comment
from tmstudio.formats.safe_xml import Element, local_name, namespace_of

_INSERTIONS, _DELETIONS = ("ins", "moveTo"), ("del", "moveFrom")
_CHARACTERS = {"br": "\n", "cr": "\n", "tab": "\t", "noBreakHyphen": "\u2011", "softHyphen": "\xad"}
_NO_TEXT = {"pPr", "rPr", "tcPr", "trPr", "sdtPr", "drawing", "pict", "object", "rt", "Choice"}
_OFF = "0", "false", "off"


def attribute(element: Element, name: str) -> str:
    """The attribute in the element's own namespace, be that transitional or strict."""
    return element.get(namespace_of(element) + name, "")


def children(parent: Element, *names: str) -> Iterator[Element]:
    """Its children of these names, also those that are wrapped, as in a content control."""
    for child in parent.iterchildren("{*}*"):
        if local_name(child) in names:
            yield child
        else:
            yield from children(child, *names)


def read_cell(element: Element) -> Cell:
    reader = _Reader()
    reader.read(element, is_new=False, is_gone=False)
    after, before = ("".join(each).strip() for each in (reader.after, reader.before))
    words = " ".join("".join(reader.restyled).split())
    restyled = Comment(reader.stylist, words) if words else None
    return Cell(after, before, tuple(reader.authors), restyled, reader.is_struck)


class _Reader:
    def __init__(self) -> None:
        self.after: list[str] = []
        self.before: list[str] = []
        self.authors: dict[str, None] = {}
        self.restyled: list[str] = []
        self.stylist, self.is_struck = "", False

    def read(self, element: Element, is_new: bool, is_gone: bool) -> None:
        name = local_name(element)
        if name in _NO_TEXT:
            return
        if name in _INSERTIONS + _DELETIONS:
            is_new, is_gone = is_new or name in _INSERTIONS, is_gone or name in _DELETIONS
            if author := attribute(element, "author"):
                self.authors[author] = None
        start = len(self.after)
        if text := _text(element, name):
            self._add(text, is_new, is_gone)
        for child in element.iterchildren("{*}*"):
            self.read(child, is_new, is_gone)
        if name == "r":
            self._note_formatting(element, "".join(self.after[start:]), is_new)
        elif name == "p":
            marks = {local_name(each) for each in element.iterfind("{*}pPr/{*}rPr/*")}
            self._add(PARAGRAPH_BREAK, bool(marks & {*_INSERTIONS}), bool(marks & {*_DELETIONS}))

    def _add(self, text: str, is_new: bool, is_gone: bool) -> None:
        if not is_gone:
            self.after.append(text)
        if not is_new:
            self.before.append(text)

    def _note_formatting(self, run: Element, text: str, is_new: bool) -> None:
        for each in run.iterfind("{*}rPr/*") if text.strip() else ():
            if local_name(each) in ("strike", "dstrike"):
                self.is_struck |= attribute(each, "val") not in _OFF
            elif local_name(each) == "rPrChange" and not is_new:
                self.restyled.append(text)
                self.stylist = attribute(each, "author")


def _text(element: Element, name: str) -> str:
    if name in ("t", "delText"):
        return element.text or ""
    if name == "sym":
        with suppress(ValueError, OverflowError):
            return chr(int(attribute(element, "char"), 16)).encode().decode()
    return _CHARACTERS.get(name, "")
