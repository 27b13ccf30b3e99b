"""Pharaoh link files: guessing how one is laid out, and writing one."""

import re
from collections.abc import Iterable, Iterator, Sequence
from glob import escape as literal
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from tmstudio.atomic import replacing
from tmstudio.errors import InputError
from tmstudio.formats.encoding import MEMORY_SUFFIX, open_text
from tmstudio.formats.memories.bilingual import GETTEXT, XLIFF
from tmstudio.formats.memories.packed import PACKED
from tmstudio.formats.memories.reading import ReadOptions
from tmstudio.formats.memories.tables import tab_separated, table
from tmstudio.formats.memories.tables.dialect import SAMPLE_ROWS, find_dialect
from tmstudio.formats.pharaoh import BARS, lowest_number
from tmstudio.formats.trados_package import PACKAGE_SUFFIX, SDLTM_SUFFIX

PHARAOH_SUFFIX = ".pharaoh"
OWN_LINKS = (".tmx", ".linked")  # formats that hold links in a way of their own
NO_PHARAOH_LINKS = (*OWN_LINKS, *XLIFF, *GETTEXT, ".xlsx", SDLTM_SUFFIX, PACKAGE_SUFFIX)
LINKS_SUFFIXES = (".links", ".align", ".aligned", ".talp", ".gold", ".wa")

_SECOND_BAR = re.compile(r"(?<=\|)\|")


class LinkRow(NamedTuple):
    source: Sequence[str]
    target: Sequence[str]
    links: str  # in the Pharaoh notation


def guess_layout(path: Path, options: ReadOptions) -> ReadOptions | None:
    """How to read the links of a table, or None if it shows no sign of having any."""
    if path.suffix.lower() in (*NO_PHARAOH_LINKS, *PACKED):
        return None
    with open_text(path, options.languages) as file:
        dialect = find_dialect(file)
        columns, sample = table.sample_table(file, dialect, options)
    rows = (cells for line, cells in sample if line > columns.header_line)
    first = _first_number(cell for cells in rows for cell in cells[columns.links :][:1])
    if first is not None:
        return ReadOptions(tokenized=True, count_from=first)
    if dialect.separator != BARS:
        return None
    for beside in sorted(path.parent.glob(f"{literal(path.stem)}.*")):
        if beside != path and beside.suffix.lower() in LINKS_SUFFIXES and beside.is_file():
            with open_text(beside) as links:
                first = _first_number(islice(links.lines(), SAMPLE_ROWS))
            return ReadOptions(tokenized=True, count_from=first or 0, links_file=beside)
    return ReadOptions(tokenized=True)


def _first_number(cells: Iterable[str]) -> int | None:
    """What the cells seem to count from, or None unless most of those that are filled are links."""
    filled = [lowest_number(cell) for cell in cells if cell.strip()]
    numbers = [number for number in filled if number is not None]
    # Ranges such as the pages 12-14 look like links, but never come near a sentence's start.
    if 2 * len(numbers) <= len(filled) or min(numbers) > 2:
        return None
    return min(1, *numbers)


def write_link_rows(path: Path, rows: Iterable[LinkRow], links_file: Path | None = None) -> None:
    """Three columns, or with `links_file` lines of `source ||| target` and the links apart."""
    for out in filter(None, (path, links_file)):
        if out.suffix.lower() in (*NO_PHARAOH_LINKS, ".csv", MEMORY_SUFFIX):
            cause = f"Pharaoh links are plain text; choose a name that does not end in {out.suffix}"
            raise InputError(out, "", cause)
        if out.is_dir():  # found now, or the other file would be replaced alone
            raise InputError(out, "", "is a folder, not a file")
    if links_file is None:
        with replacing(path) as file:
            tab_separated.write_rows(file, _cells(rows))
        return
    if links_file.resolve() == path.resolve():
        raise InputError(path, "", "cannot hold both the text and the links; give two names")
    with replacing(path) as file, replacing(links_file) as links:
        for *sides, pairs in _cells(rows):
            escaped = (_SECOND_BAR.sub("␛|", tab_separated.escape(side)) for side in sides)
            file.write(f" {BARS} ".join(escaped).encode() + b"\n")
            links.write(f"{pairs}\n".encode())


def _cells(rows: Iterable[LinkRow]) -> Iterator[tuple[str, str, str]]:
    for source, target, links in rows:
        yield _spaced(source), _spaced(target), links


def _spaced(words: Sequence[str]) -> str:
    """A space inside a word would shift the numbers after it, so it becomes a no-break one."""
    return " ".join(word.replace(" ", "\u00a0") for word in words)
