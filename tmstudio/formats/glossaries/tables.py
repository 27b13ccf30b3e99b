"""Glossaries as tables: a term, its translation, a status and notes, in any order."""

from collections.abc import Iterable, Iterator, Sequence
from enum import Enum, auto
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO

from tmstudio.formats.encoding import open_text
from tmstudio.formats.glossaries.status import FORBIDDEN, forbids
from tmstudio.formats.memories.reading import ReadOptions, Skipped, check_length, empty_side
from tmstudio.formats.memories.tables import comma_separated, wordfast
from tmstudio.formats.memories.tables.columns import (
    Columns,
    find_columns,
    is_reversed,
)
from tmstudio.formats.memories.tables.dialect import SAMPLE_ROWS, Row, find_dialect, read_rows
from tmstudio.formats.memories.tables.header import Header, filled_columns, header_for
from tmstudio.formats.memories.tables.headings import Heading, Role, holds_identifiers, holds_labels
from tmstudio.formats.memories.tables.workbook import open_sheets, write_sheet
from tmstudio.text.languages import LanguagePair, base_language
from tmstudio.text.term import Term

_YES = {"yes", "y", "true", "x", "1", "oui", "vrai", "ja", "wahr", "はい", "○", "✓"}
_NO = {"no", "n", "false", "0", "non", "faux", "nein", "falsch", "いいえ", "-", "–", "n/a"}


class _Remark(Enum):
    """What a column may say about a term."""

    NONE = auto()
    NOTE = auto()
    ANY = auto()  # a note, or a status that forbids it
    FORBIDDEN = auto()  # yes or no, or other translations, which are


def read_text(path: Path, languages: LanguagePair) -> Iterator[Term | Skipped]:
    with open_text(path, languages) as file:
        dialect = find_dialect(file)
        unescape = comma_separated.unguard if dialect.quoted else _plain_cell
        rows = (
            (line, list(map(unescape, cells)))
            for line, cells in read_rows(file, dialect)
            if "".join(cells).strip() and (dialect.quoted or not cells[0].startswith("# "))
        )
        yield from _terms(path, rows, languages)


def _plain_cell(cell: str) -> str:
    """Wordfast's glossaries have no header to tell them by, so its escapes are always read."""
    return wordfast.unescaped(comma_separated.unguard(cell))


def read_workbook(path: Path, languages: LanguagePair) -> Iterator[Term | Skipped]:
    with open_sheets(path) as sheets:
        for sheet in sheets:
            with sheet.placing_faults():
                yield from map(sheet.placed, _terms(path, sheet.rows(), languages))


def _terms(path: Path, rows: Iterator[Row], languages: LanguagePair) -> Iterator[Term | Skipped]:
    sample = list(islice(rows, SAMPLE_ROWS))
    if sample and wordfast.is_header(sample[0][1]) and not wordfast.is_memory(sample):
        del sample[0]
    options, columns = ReadOptions(*languages), _columns(path, sample, languages)
    roles = _remark_columns(sample, columns, languages)
    for line, cells in chain(sample, rows):
        if line <= columns.header_line:
            continue
        if columns.is_wordfast:
            unit = wordfast.read_unit(path, (line, cells), columns[:2], options)
            if isinstance(unit, Skipped):
                yield unit
            else:
                yield Term(_tidied(unit.source.plain), _tidied(unit.target.plain))
            continue
        cells = cells + [""] * (max(columns[:2]) + 1 - len(cells))
        source, target = (_tidied(cells[side]) for side in columns[:2])
        check_length(path, line, source, target)
        remarks = _remarks((roles.get(n, _Remark.ANY), cell) for n, cell in enumerate(cells))
        yield empty_side(line, source, target) or Term(source, target, *remarks[:2])
        for other in remarks[2] if source else ():
            check_length(path, line, source, other)
            yield Term(source, other, True)


def _tidied(term: str) -> str:
    return " ".join(term.split())


def _columns(path: Path, sample: list[Row], languages: LanguagePair) -> Columns:
    if sample and all(len(cells) < 2 for _, cells in sample):
        return Columns(0, 1, 2)
    columns = find_columns(path, sample, ReadOptions(*languages))
    if not (columns.header_line or columns.is_wordfast) and is_reversed(sample, columns, languages):
        return columns._replace(source=columns.target, target=columns.source)
    return columns


def _remark_columns(
    sample: list[Row], columns: Columns, languages: LanguagePair
) -> dict[int, _Remark]:
    below = filled_columns([row for row in sample if row[0] > columns.header_line])
    roles = {
        number: _Remark.NONE
        for number, cells in below.items()
        if number < max(columns[:2]) and (holds_identifiers(cells) or not columns.header_line)
        if not holds_labels(cells)
    }
    if columns.header_line:
        header = Header(sample, ReadOptions(*languages))
        for number, (cell, heading) in enumerate(zip(header.cells, header.headings, strict=True)):
            if role := _headed(cell, heading, languages):
                roles[number] = role
    return roles | dict.fromkeys(columns[:2], _Remark.NONE)


def _headed(cell: str, heading: Heading, languages: LanguagePair) -> _Remark | None:
    source, target = map(base_language, languages)
    language = base_language(heading.language) or target
    if heading.role in (Role.ID, Role.RECORD) or language not in (source, target):
        return _Remark.NONE
    if heading.is_text and heading.language:
        return _Remark.NONE
    if heading.role == Role.NOTE or language != target:  # the source's status forbids nothing
        return _Remark.NOTE
    return _Remark.FORBIDDEN if forbids(cell) else None


def _remarks(cells: Iterable[tuple[_Remark, str]]) -> tuple[bool, str, list[str]]:
    """Whether the cells forbid the term, its note, and the other translations that they forbid."""
    forbidden, notes, others = False, [], list[str]()
    for role, cell in cells:
        answer = cell.strip().lower()
        if role == _Remark.NONE or not answer or wordfast.DATE.fullmatch(answer):
            continue
        if role != _Remark.NOTE and forbids(cell):
            forbidden = True
        elif role != _Remark.FORBIDDEN:
            notes.append(cell.strip())
        elif answer in _YES | _NO:
            forbidden |= answer in _YES
        else:
            others += filter(None, map(_tidied, cell.split(";")))
    return forbidden, "; ".join(notes), others


def write_csv(file: BinaryIO, terms: Sequence[Term], languages: LanguagePair) -> None:
    comma_separated.write_rows(file, _header(languages), map(_row, terms))


def write_workbook(file: BinaryIO, terms: Sequence[Term], languages: LanguagePair) -> None:
    write_sheet(file, _header(languages), map(_row, terms))


def _header(languages: LanguagePair) -> list[str]:
    return [*header_for(*languages), "Status", "Note"]


def _row(term: Term) -> list[str]:
    return [term.source, term.target, FORBIDDEN if term.forbidden else "", term.note]
