"""The cells of a sheet that hold text, and their addresses."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tmstudio.formats.safe_xml import Element, namespace_of

_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})")
_TEXT_TYPES = ("s", "inlineStr", "str")


class Address(NamedTuple):
    """Counted from 1."""

    row: int
    column: int

    def __str__(self) -> str:
        letters, rest = "", self.column
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"{letters}{self.row}"


class Area(NamedTuple):
    first: Address
    last: Address

    def holds(self, cell: Address) -> bool:
        first, last = self
        return first.row <= cell.row <= last.row and first.column <= cell.column <= last.column

    def heading(self, number: int) -> Address:
        """The top cell of one of its columns, which are counted from 0."""
        return Address(self.first.row, self.first.column + number)


def address_of(text: str) -> Address | None:
    if not (match := _ADDRESS.fullmatch(text)):
        return None
    column = 0
    for letter in match[1].upper():
        column = column * 26 + ord(letter) - ord("A") + 1
    return Address(int(match[2]), column)


def area_of(text: str) -> Area | None:
    """The area that "A1:C4", or one cell's address, names."""
    start, _, end = text.partition(":")
    first, last = address_of(start), address_of(end or start)
    return Area(first, last) if first and last else None


def number_of(text: str | None, default: int = -1) -> int:
    text = (text or "").strip()
    return int(text) if text.isdecimal() and len(text) < 10 else default


def cells(sheet: Element) -> Iterator[tuple[Address, Element]]:
    """A row or cell that gives no address follows the one before it."""
    x, number = namespace_of(sheet), 0
    for row in sheet.iterfind(f"{x}sheetData/{x}row"):
        number = number_of(row.get("r"), number + 1)
        address = Address(number, 0)
        for cell in row.iterchildren(f"{x}c"):
            address = address_of(cell.get("r", "")) or Address(number, address.column + 1)
            yield address, cell


def text_cells(sheet: Element) -> Iterator[tuple[Address, Element]]:
    """The cells with text, less the results of formulas, also in the cells that an array fills."""
    arrays: list[Area] = []
    name = f"{namespace_of(sheet)}f"
    for address, cell in cells(sheet):
        if (formula := next(cell.iterchildren(name), None)) is not None:
            area = area_of(formula.get("ref", ""))
            if formula.get("t") == "array" and area and area.first != area.last:
                arrays = [area, *(each for each in arrays if each.last.row >= address.row)]
        elif cell.get("t") in _TEXT_TYPES and not any(each.holds(address) for each in arrays):
            yield address, cell
