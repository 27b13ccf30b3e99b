"""Which columns of a table hold the source and the target, and where its examples begin."""

from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import regex

from tmstudio.errors import InputError
from tmstudio.formats.memories.reading import ReadOptions
from tmstudio.formats.memories.sides import order_of
from tmstudio.formats.memories.tables import wordfast
from tmstudio.formats.memories.tables.dialect import Row
from tmstudio.formats.memories.tables.header import (
    Header,
    filled_columns,
    is_full,
    one_language,
    possible_header,
)
from tmstudio.formats.memories.tables.headings import (
    SOURCES,
    TARGETS,
    holds_identifiers,
    holds_labels,
)
from tmstudio.text.languages import LanguagePair, is_spaced
from tmstudio.text.scripts import UNSPACED

HEADER_ROWS = 5  # how far down a header is looked for, below rows that are no titles

_UNSPACED = regex.compile(UNSPACED, regex.V1)


class Columns(NamedTuple):
    source: int
    target: int
    links: int
    header_line: int = 0
    links_reversed: bool = False  # they count the target's words first
    is_wordfast: bool = False


def find_columns(path: Path, sample: list[Row], options: ReadOptions) -> Columns:
    """What each column holds: as a person chose, as a header says, or as the first rows suggest."""
    if wordfast.is_memory(sample) and set(options.sides or ()) in (set(), set(wordfast.SIDES)):
        sides = options.sides or wordfast.sides(path, sample, options)
        return Columns(*sides, max(sides) + 1, wordfast.header_line(sample), is_wordfast=True)
    if options.sides:
        line = possible_header(sample)[0] if options.header else 0
        return Columns(*options.sides, max(options.sides) + 1, line)
    if header := _find_header(path, sample, options):
        return header
    _refuse_late_header(path, sample, options)
    guess = guess_columns(sample)
    held = [tag for tag in map(_stated_language, filled_columns(sample).values()) if tag]
    if len(held) == 2 and order_of((held[0], held[1]), options) == (1, 0):
        return guess._replace(source=guess.target, target=guess.source, links_reversed=True)
    return guess


def _find_header(path: Path, sample: list[Row], options: ReadOptions) -> Columns | None:
    header = Header(sample, options)
    if not (sides := header.sides(path)):
        return None
    first, second = (header.headings[side].role for side in sides)
    has_roles = (first in SOURCES and second in TARGETS) or (first in TARGETS and second in SOURCES)
    reverse = first in TARGETS if has_roles else sides[0] > sides[1]
    return Columns(*sides, max(sides) + 1, header.line, reverse)


def _refuse_late_header(path: Path, sample: list[Row], options: ReadOptions) -> None:
    """Rows of several cells above a header may be titles or examples, and only a person knows."""
    for above, row in pairwise(sample[:HEADER_ROWS]):
        try:
            header = _find_header(path, [row, above], options)
        except InputError:
            continue
        if header and header.header_line == row[0] and is_full(above):
            cause = "looks like a header, but has examples above it; remove it or the rows above"
            raise InputError(path, f"line {header.header_line}", cause)


def guess_columns(sample: list[Row]) -> Columns:
    """The first two columns with text, passing over empty ones, ids, labels and language codes."""
    columns = filled_columns(sample)
    used = sorted(columns)
    passed_over = holds_identifiers, holds_labels, _stated_language
    with_text = [n for n in used if len(used) < 3 or not any(f(columns[n]) for f in passed_over)]
    source, target, *_ = next(choice for choice in (with_text, used, [0, 1]) if len(choice) > 1)
    return Columns(source, target, target + 1)


def _stated_language(column: list[str]) -> str:
    return one_language(column) if len(column) > 1 else ""


def is_reversed(sample: list[Row], columns: Columns, languages: LanguagePair) -> bool:
    """Without a header only the scripts can tell, and only if just one of them is unspaced."""
    if is_spaced(languages[0]) == is_spaced(languages[1]):
        return False
    first, second = (
        sum(bool(_UNSPACED.search(cells[side])) for _, cells in sample if side < len(cells))
        for side in (columns.source, columns.target)
    )
    return first > second if is_spaced(languages[0]) else second > first
