"""Examples in XLSX workbooks: each sheet is a table."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO, NamedTuple

from tmstudio.formats.memories.reading import Outline, ReadOptions, Skipped
from tmstudio.formats.memories.tables import table
from tmstudio.formats.memories.tables.columns import find_columns
from tmstudio.formats.memories.tables.dialect import SAMPLE_ROWS, Row
from tmstudio.formats.memories.tables.header import header_for
from tmstudio.formats.memories.tables.links import links_in_column
from tmstudio.formats.memories.tables.workbook import Worksheet, open_sheets, write_sheet
from tmstudio.text.example import Example


class Workbook(NamedTuple):
    path: Path
    sheets: list[Worksheet]

    @property
    def done(self) -> float:
        return sum(sheet.done for sheet in self.sheets) / max(1, len(self.sheets))

    def first_rows(self) -> list[Row]:
        """The first rows of the first sheet that has two columns."""
        samples = (list(islice(sheet.rows(), SAMPLE_ROWS)) for sheet in self.sheets)
        return next((rows for rows in samples if any(len(cells) > 1 for _, cells in rows)), [])


@contextmanager
def open_workbook(path: Path, options: ReadOptions) -> Iterator[Workbook]:
    with open_sheets(path) as sheets:
        yield Workbook(path, sheets)


def languages(book: Workbook) -> tuple[str, str] | None:
    return table.named_languages(book.path, book.first_rows())


def outline(book: Workbook, options: ReadOptions) -> Outline:
    sample = book.first_rows()
    return table.outline_of(sample, lambda: find_columns(book.path, sample, options))


def read(book: Workbook, options: ReadOptions) -> Iterator[Example | Skipped]:
    for sheet in book.sheets:
        with sheet.placing_faults():
            rows = sheet.rows()
            sample = list(islice(rows, SAMPLE_ROWS))
            columns = find_columns(book.path, sample, options)
            linked = links_in_column(book.path, chain(sample, rows), columns)
            yield from map(sheet.placed, table.examples_in(book.path, linked, columns, options))


def write(file: BinaryIO, examples: Iterable[Example], source: str, target: str) -> None:
    write_sheet(file, header_for(source, target), (e.strings for e in examples))
