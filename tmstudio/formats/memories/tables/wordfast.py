"""Wordfast's memories: tables of date, user, uses, language, source, language and target."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from tmstudio.errors import InputError
from tmstudio.formats.memories.reading import (
    HEADER_ROW,
    LANGUAGE_MISSING,
    ReadOptions,
    Skipped,
    check_length,
    empty_side,
)
from tmstudio.formats.memories.sides import languages_fault, order_of
from tmstudio.formats.memories.tables.dialect import Row
from tmstudio.text.context import Context, parse_date
from tmstudio.text.example import Details, Example
from tmstudio.text.languages import tidy_tag
from tmstudio.text.markup.tagged import Code, CodeKind, TaggedText
from tmstudio.text.markup.twins import twinned_by_content

SIDES = 4, 6
DELETED = "deleted"
DATE = re.compile(r"(\d{8})\D(\d{6})")

_WIDTH = 7
_TITLE_ROWS = 5
_LANGUAGE = re.compile(r"([A-Za-z]{2,3}(-\w{2,4})*)?")
_ESCAPE = re.compile(r"&'([\dA-Fa-f]{1,2});")
_PLACEHOLDER = re.compile(r"(&t=;[^&]*+&t=;|&t=(?:\\.|&\w+;|[^;\\&])*+;|&t[^\s;];|&'0?[9B];)")
# Windows writes these bytes' letters as they are, so an escape is the Mac's punctuation.
_MAC_BYTES = b"\xa8\xaa\xc7\xc8\xc9\xca\xd0\xd1\xd2\xd3\xd4\xd5\xe2\xe3"
_TAB, _BREAK = (CodeKind.LINE_BREAK, "tab"), (CodeKind.LINE_BREAK, "line break")
_MEANINGS = {
    "&t1;": (CodeKind.STANDALONE, "picture"),
    "&t2;": (CodeKind.STANDALONE, "footnote"),
    **dict.fromkeys(("&t9;", "&'9;", "&'09;"), _TAB),
    **dict.fromkeys(("&t#;", "&'B;", "&'0B;"), _BREAK),
}


def is_header(cells: Sequence[str]) -> bool:
    """Whether the row is the header of a Wordfast memory or glossary."""
    first = cells[0].strip() if cells else ""
    return first.startswith("%") and bool(
        DATE.fullmatch(first, 1)
        or any(cell.lower().startswith(("%wordfast", "%this is a header")) for cell in cells)
    )


def is_memory(sample: Sequence[Row]) -> bool:
    """Whether a table is Wordfast's, by its header or, if it has lost that, its first unit."""
    return any(_begins_memory(cells) for _, cells in sample[:_TITLE_ROWS] if len(cells) > 5)


def _begins_memory(cells: Sequence[str]) -> bool:
    if is_header(cells):
        return cells[2].upper().startswith("%TU") or "wordfast t" in cells[4].lower()
    return (
        len(cells) >= _WIDTH
        and bool(DATE.fullmatch(cells[0]))
        and any(cells[side - 1] for side in SIDES)
        and all(_LANGUAGE.fullmatch(cells[side - 1]) for side in SIDES)
    )


def header_line(sample: Sequence[Row]) -> int:
    line, cells = next(row for row in sample if len(row[1]) > 5 and _begins_memory(row[1]))
    return line if is_header(cells) else 0


def languages(sample: Sequence[Row]) -> tuple[str, str]:
    """As the header or else the first units name them. Either is empty if none does."""
    first = header_line(sample)
    named = [_languages(cells) for line, cells in sample if line >= first and len(cells) > 5]
    source, target = (next(filter(None, (pair[side] for pair in named)), "") for side in (0, 1))
    return source, target


def _languages(cells: Sequence[str]) -> tuple[str, str]:
    """A language with no region is written as "FR-01"."""
    tags = (cells[side - 1].strip("% ").removesuffix("-01") for side in SIDES)
    source, target = map(tidy_tag, tags)
    return source, target


def sides(path: Path, sample: Sequence[Row], options: ReadOptions) -> tuple[int, int]:
    held = [languages(sample), *(_languages(cells) for _, cells in sample if len(cells) > 5)]
    orders = (order_of(pair, options) for pair in held if pair is held[0] or all(pair))
    if not (order := next(filter(None, orders), None)):
        raise InputError(path, "", languages_fault([tag for tag in held[0] if tag], options))
    return SIDES[order[0]], SIDES[order[1]]


def read_unit(
    path: Path, row: Row, usual: tuple[int, int], options: ReadOptions
) -> Example | Skipped:
    """A unit that names its languages may run the other way than the `usual` columns."""
    line, cells = row[0], row[1] + [""] * (_WIDTH - len(row[1]))
    if is_header(cells):
        return Skipped(f"line {line}", HEADER_ROW)
    if cells[0].lower().startswith("x"):  # a date is crossed out until the file is reorganised
        return Skipped(f"line {line}", DELETED)
    if all(held := _languages(cells)) and all(options.languages) and not options.sides:
        if not (order := order_of(held, options)):
            return Skipped(f"line {line}", LANGUAGE_MISSING)
        usual = SIDES[order[0]], SIDES[order[1]]
    check_length(path, line, *(cells[side] for side in SIDES))
    source, target = (TaggedText.of(_pieces(cells[side])) for side in usual)
    if skipped := empty_side(line, source.plain, target.plain):
        return skipped
    date = DATE.fullmatch(cells[0].strip())
    seconds = parse_date("T".join(date.groups())) if date else 0
    uses = (("usagecount", cells[2]),) if cells[2].isdecimal() and cells[2].strip("0") else ()
    properties = tuple(
        (f"x-attribute{number}", unescaped(cell.strip()))
        for number, cell in enumerate(cells[_WIDTH:], 2)  # the user is the first
        if cell.strip(" .")
    )
    return Example.of(
        source,
        twinned_by_content(source, target),
        details=Details(uses, properties),
        contexts=(Context(date=seconds, author=cells[1].strip()),),
    )


def _pieces(cell: str) -> Iterator[str | Code]:
    for number, piece in enumerate(_PLACEHOLDER.split(cell), 1):
        if number % 2:
            yield unescaped(piece)
        else:
            kind, label = _MEANINGS.get(piece, (CodeKind.STANDALONE, ""))
            yield Code(kind, number // 2, "" if label else piece, label)


def unescaped(text: str) -> str:
    """With the character for each escape such as &'92;, which gives its byte."""
    return _ESCAPE.sub(_character, text)


def _character(escape: re.Match[str]) -> str:
    byte = bytes([int(escape[1], 16)])
    if byte < b" ":
        return " "
    return byte.decode("mac_roman" if byte in _MAC_BYTES else "cp1252", "ignore") or escape[0]
