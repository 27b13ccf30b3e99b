"""The Pharaoh links of a table's rows, which stand in a column or in a file of their own."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from tmstudio.errors import InputError
from tmstudio.formats.encoding import TextFile, open_text
from tmstudio.formats.memories.tables.columns import Columns
from tmstudio.formats.memories.tables.dialect import Dialect, Row, read_rows
from tmstudio.formats.pharaoh import parse_pairs
from tmstudio.text.counting import counted
from tmstudio.text.example import Annotation
from tmstudio.text.link import Maker, links_from_pairs
from tmstudio.text.sentence import cut_at_spaces


class WrittenLinks(NamedTuple):
    path: Path
    line: int
    text: str

    def annotation(self, source: str, target: str, first: int, reverse: bool) -> Annotation:
        """With `reverse`, each link names the target's word first."""
        source_cuts, target_cuts = cut_at_spaces(source), cut_at_spaces(target)
        counts = (len(source_cuts), len(target_cuts))[:: -1 if reverse else 1]
        try:
            sure, possible = parse_pairs(self.text, counts[0], counts[1], first)
        except ValueError as error:
            raise InputError(self.path, f"line {self.line}", str(error)) from None
        if reverse:
            sure, possible = {(j, i) for i, j in sure}, {(j, i) for i, j in possible}
        links = (
            *links_from_pairs(sure, source_cuts, target_cuts, Maker.FILE),
            *links_from_pairs(possible, source_cuts, target_cuts, Maker.FILE, sure=False),
        )
        return Annotation(links, bool(links), source_cuts, target_cuts)


def links_in_column(
    path: Path, rows: Iterable[Row], columns: Columns
) -> Iterator[tuple[Row, WrittenLinks]]:
    for line, cells in rows:
        text = cells[columns.links] if columns.links < len(cells) else ""
        yield (line, cells), WrittenLinks(path, line, text)


def rows_with_links(
    file: TextFile, dialect: Dialect, columns: Columns, links_file: Path | None
) -> Iterator[tuple[Row, WrittenLinks]]:
    if links_file is None:
        yield from links_in_column(file.path, read_rows(file, dialect), columns)
        return
    with open_text(links_file) as links:
        _check_lengths(file, dialect, columns, links)
        lines = enumerate(links.lines(), 1)
        for line, cells in read_rows(file, dialect):
            number, text = next(lines, (0, "")) if line > columns.header_line else (0, "")
            if text.strip() and not "".join(cells).strip():
                cause = f"has links, but line {line} of {file.path.name} is empty"
                raise InputError(links_file, f"line {number}", cause)
            yield (line, cells), WrittenLinks(links_file, number, text)


def _check_lengths(file: TextFile, dialect: Dialect, columns: Columns, links: TextFile) -> None:
    """Before any link is read, since a lost line would put those after it out of range."""
    rows = (cells for line, cells in read_rows(file, dialect) if line > columns.header_line)
    pairs = max((n for n, cells in enumerate(rows, 1) if "".join(cells).strip()), default=0)
    need = f"{file.path.name} has {pairs:,}; each line of text needs one line of links"
    count = 0
    for count, line in enumerate(links.lines(), 1):
        if count > pairs and line.strip():
            raise InputError(links.path, f"line {count}", f"is a line too many, as {need}")
    if count < pairs:
        cause = f"is missing: the file has {counted(count, 'line')} and {need}"
        raise InputError(links.path, f"line {count + 1}", cause)
