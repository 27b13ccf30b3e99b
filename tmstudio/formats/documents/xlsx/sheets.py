"""A sheet's text: its cells row by row, the messages of its validation rules, and its margins."""

from collections.abc import Iterator
from copy import deepcopy
from functools import partial
from itertools import count

from tmstudio.formats.documents.office.items import Piece, TextRun, text_of
from tmstudio.formats.documents.office.paragraphs import (
    OfficeParagraph,
    escaped_paragraph,
    text_items,
    with_line_ends_of,
)
from tmstudio.formats.documents.office.scripts import turns
from tmstudio.formats.documents.xlsx.book import Sheet, Table
from tmstudio.formats.documents.xlsx.cells import Address, number_of, text_cells
from tmstudio.formats.documents.xlsx.edits import Edits
from tmstudio.formats.documents.xlsx.margins import margin_paragraph
from tmstudio.formats.documents.xlsx.strings import MAX_STRING_LENGTH, read_string, write_string
from tmstudio.formats.documents.xlsx.styles import needs_of
from tmstudio.formats.office_escapes import escaped
from tmstudio.formats.safe_xml import Element, is_true, local_name
from tmstudio.text.languages import is_right_to_left

_MAX_LINE = 255  # characters of a table's heading, a message, a header or a footer
_MAX_TITLE = 32
_MAX_COLUMN = 16_384
_MESSAGES = {
    "promptTitle": ("title of the input message", _MAX_TITLE),
    "prompt": ("input message", _MAX_LINE),
    "errorTitle": ("title of the error message", _MAX_TITLE),
    "error": ("error message", _MAX_LINE),
}


class SheetText:
    def __init__(self, edits: Edits, sheet: Sheet, source: str, root: Element) -> None:
        self._edits, self._book = edits, edits.book
        self._sheet, self._source, self._root = sheet, source, root
        self._headings = {address for table in sheet.tables for address in table.columns}
        self._waiting: dict[Address, tuple[Element, list[Piece]]] = {}  # headings' translations

    def cells(self) -> Iterator[tuple[str, OfficeParagraph]]:
        """The cells that are offered, each with its plain text."""
        hidden = _hidden_columns(self._root)
        for address, cell in text_cells(self._root):
            if text := self._sheet.texts.get(address):
                yield text, self._cell(address, cell, address.column in hidden)

    def paragraphs(self) -> Iterator[OfficeParagraph]:
        yield from (paragraph for _, paragraph in self.cells())
        for rule in self._root.iter("{*}dataValidation"):
            cells = (rule.get("sqref") or rule.findtext("{*}sqref") or "").partition(" ")[0]
            for name, (what, limit) in _MESSAGES.items():
                note = f"{self._sheet.title}!{cells}, {what}, at most {limit} characters"
                yield escaped_paragraph(rule, name, note)._replace(limit=limit)
        for margin in self._root.iterfind("{*}headerFooter/{*}*"):
            what = "header" if local_name(margin).endswith("Header") else "footer"
            yield margin_paragraph(margin, f"{self._sheet.title}, {what}")._replace(limit=_MAX_LINE)

    def finish(self, language: str) -> None:
        for table in self._sheet.tables:
            self._write_headings(table, language)
        if turns(self._source, language) and local_name(self._root) == "worksheet":
            for view in self._root.iterfind("{*}sheetViews/{*}sheetView"):
                view.set("rightToLeft", str(int(is_right_to_left(language))))

    def _cell(self, address: Address, cell: Element, is_hidden: bool) -> OfficeParagraph:
        text, string, row = self._sheet.texts[address], self._string(cell), cell.getparent()
        style, dependence = self._book.style_of(cell).font, self._book.dependence
        is_hidden |= self._sheet.is_hidden or (row is not None and is_true(row.get("hidden")))
        place = f"{self._sheet.title}!{address}" + " (hidden)" * is_hidden
        place += ", heading of a table" * (address in self._headings)
        return OfficeParagraph(
            list(text_items(text, style)) if string is None else read_string(string, style),
            partial(self._accept, address, cell),
            ". ".join(filter(None, (place, dependence.remark(text)))),
            locked=dependence.is_locked(text),
            limit=_MAX_LINE if address in self._headings else MAX_STRING_LENGTH,
        )

    def _string(self, cell: Element) -> Element | None:
        """None for the third kind of text, which is a bare value."""
        if cell.get("t") == "s":
            return self._book.strings[number_of(cell.findtext("{*}v"))]
        return cell.find("{*}is") if cell.get("t") == "inlineStr" else None

    def _accept(self, address: Address, cell: Element, pieces: list[Piece], language: str) -> None:
        if address not in self._headings:
            self._write(address, cell, pieces, language)
        elif text_of(pieces).strip():
            self._waiting[address] = cell, pieces

    def _write_headings(self, table: Table, language: str) -> None:
        """No two may be the same, so a repeated one gets a number, as it does in Excel."""
        taken = {name.casefold() for at, name in table.columns.items() if at not in self._waiting}
        for address in filter(self._waiting.__contains__, table.columns):
            cell, pieces = self._waiting[address]
            name = text_of(pieces).casefold()
            endings = (str(number) if number > 1 else "" for number in count(1))
            ending = next(each for each in endings if name + each not in taken)
            taken.add(name + ending)
            last = [piece for piece in pieces if isinstance(piece, TextRun)][-1]
            self._write(address, cell, [*pieces, last._replace(text=ending)], language)

    def _write(self, address: Address, cell: Element, pieces: list[Piece], language: str) -> None:
        source, (font, style) = self._sheet.texts[address], self._book.style_of(cell)
        text = with_line_ends_of(source, text_of(pieces))
        self._edits.record(self._sheet, address, text, needs_of(source, text, style, language))
        if (string := self._string(cell)) is None:
            cell.findall("{*}v")[0].text = escaped(text)
        elif cell.get("t") == "inlineStr":
            write_string(string, pieces, font)
        else:
            write_string(string := deepcopy(string), pieces, font)
            self._edits.share(self._sheet, address, number_of(cell.findtext("{*}v")), string)


def _hidden_columns(sheet: Element) -> set[int]:
    hidden = [each for each in sheet.iterfind("{*}cols/{*}col") if is_true(each.get("hidden"))]
    spans = sorted((number_of(each.get("min")), number_of(each.get("max"))) for each in hidden)
    found, start = set[int](), 0
    for first, last in spans:
        found.update(range(max(start, first), min(last, _MAX_COLUMN) + 1))
        start = max(start, last)
    return found
