"""XLSX workbooks as rows of text. No cell that is written is ever a formula."""

import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime, time
from io import BytesIO
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO, TypeVar

from tmstudio.errors import InputError, UserError
from tmstudio.formats.archive import Archive
from tmstudio.formats.encoding import open_binary
from tmstudio.formats.memories.reading import Skipped
from tmstudio.formats.memories.tables.dialect import Row
from tmstudio.formats.office_escapes import escaped
from tmstudio.formats.safe_xml import ENTITIES_REFUSED

Item = TypeVar("Item")

MAX_ROWS = 1_048_576  # Excel's own limit

_KIND = "an Excel workbook"
_COLUMN_WIDTH = 45
# Fewer than Office escapes: openpyxl has already unprotected text that only looks like one.
_ESCAPED = re.compile(r"_x(00[0-7][0-9A-F]|FFF[EF])_")


class Worksheet:
    def __init__(self, path: Path, cells: Any) -> None:
        self.path, self.name, self._cells = path, str(cells.title), cells
        self._height = max(1, cells.max_row or 1)
        self.done = 0.0
        cells.reset_dimensions()  # some writers understate them, which would lose rows

    def rows(self) -> Iterator[Row]:
        """The rows that hold anything."""
        rows = self._cells.iter_rows(values_only=True)
        for number in range(1, MAX_ROWS + 2):
            with _faults(self.path):
                values = next(rows, None)
            if values is None:
                return
            self.done = min(1, number / self._height)
            cells = [_text(value) for value in values]
            if "".join(cells).strip():
                yield number, cells
        raise InputError(self.path, "", f"has more than the limit of {MAX_ROWS:,} rows")

    def placed(self, item: Item) -> Item | Skipped:
        """The item, with its sheet and row if it is skipped."""
        return item._replace(place=self._place(item.place)) if isinstance(item, Skipped) else item

    @contextmanager
    def placing_faults(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(self.path, self._place(error.place), error.cause) from None

    def _place(self, line: str) -> str:
        return f"sheet {self.name}, {line.replace('line', 'row')}".removesuffix(", ")


@contextmanager
def open_sheets(path: Path) -> Iterator[list[Worksheet]]:
    """The sheets that are not hidden. A formula gives the value it had when it was saved."""
    from openpyxl import load_workbook  # slow to import

    with open_binary(path) as file:
        content = file.read()
    archive = Archive(path, content, _KIND)
    for name in archive.names:
        if name.endswith((".xml", ".rels")) and b"<!ENTITY" in archive.read(name):
            raise InputError(path, name, ENTITIES_REFUSED)
    # It warns, also while rows are read, of what it would lose if the workbook were saved.
    warnings.filterwarnings("ignore", module="openpyxl")
    with _faults(path):
        book = load_workbook(BytesIO(content), read_only=True, data_only=True, keep_links=False)
        sheets = [
            Worksheet(path, each) for each in book.worksheets if each.sheet_state == "visible"
        ]
    try:
        yield sheets
    finally:
        book.close()


@contextmanager
def _faults(path: Path) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # openpyxl has no error of its own for a malformed part
        raise InputError(path, "", f"is damaged, or is not {_KIND}") from error


def _text(value: object) -> str:
    if isinstance(value, str):
        return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), value)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return "" if value is None else str(value)


def put_text(cell: Any, text: str) -> None:
    cell.value = escaped(text)
    cell.data_type, cell.number_format = "s", "@"  # text now, and after it is edited


def write_sheet(file: BinaryIO, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet("tmstudio")
    sheet.freeze_panes = "A2"
    for letter in "ABCD"[: len(header)]:
        sheet.column_dimensions[letter].width = _COLUMN_WIDTH

    def cell(text: str) -> object:
        put_text(made := WriteOnlyCell(sheet), text)
        return made if text else None

    try:
        for number, row in enumerate(chain([header], rows), 1):
            if number > MAX_ROWS:
                raise UserError(f"A sheet holds at most {MAX_ROWS:,} rows; export as CSV instead.")
            sheet.append([cell(text) for text in row])
    except BaseException:
        with suppress(Exception):
            sheet.close()
        raise
    book.save(file)
