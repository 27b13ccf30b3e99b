"""Examples from the rows of a table, whichever separator it has."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path

from tmstudio.errors import InputError
from tmstudio.formats.encoding import TextFile
from tmstudio.formats.memories.columns import (
    Columns,
    find_header,
    guess_columns,
    header_languages,
    possible_header,
    refuse_late_header,
)
from tmstudio.formats.memories.dialect import SAMPLE_ROWS, Dialect, Row, find_dialect, read_rows
from tmstudio.formats.memories.reading import (
    HEADER_ROW,
    TITLE_ROW,
    ReadOptions,
    Skipped,
    check_length,
    empty_side,
)
from tmstudio.formats.memories.sides import settle_languages
from tmstudio.formats.pharaoh import parse_pairs
from tmstudio.text.example import NO_ANNOTATION, NO_DETAILS, Annotation, Example
from tmstudio.text.link import Maker, links_from_pairs
from tmstudio.text.sentence import cut_at_spaces


def languages(file: TextFile) -> tuple[str, str] | None:
    dialect = find_dialect(file)
    _, cells = possible_header(_sample(file, dialect))
    return None if dialect.verbatim else settle_languages(header_languages(cells), ReadOptions())


def read(
    file: TextFile, options: ReadOptions, unescape: Callable[[str], str]
) -> Iterator[Example | Skipped]:
    path, origin = file.path, file.path.name
    dialect = find_dialect(file)
    sample = _sample(file, dialect)
    header = None if dialect.verbatim else find_header(path, sample, options)
    if not (header or dialect.verbatim):
        refuse_late_header(path, sample, options)
    columns = header or guess_columns(sample)
    needed = max(columns.source, columns.target, columns.links if options.tokenized else 0) + 1
    width = max(needed, _usual_width(sample, header))
    for line, cells in read_rows(file, dialect):
        if len(cells) < needed:
            cells += [""] * (needed - len(cells))
        source, target = unescape(cells[columns.source]), unescape(cells[columns.target])
        skipped = empty_side(line, source, target)
        if skipped and not "".join(cells).strip():
            continue
        if line <= columns.header_line:
            yield Skipped(f"line {line}", HEADER_ROW if line == columns.header_line else TITLE_ROW)
        elif dialect.separator != "\t" and "".join(cells[width:]).strip():
            cause = (
                f"has {len(cells)} cells where other rows have {width}; "
                f"put quotes around text that holds “{dialect.separator}”"
            )
            raise InputError(path, f"line {line}", cause)
        elif skipped:
            yield skipped
        else:
            check_length(path, line, source, target)
            annotation = NO_ANNOTATION
            if options.tokenized:
                annotation = _annotation(path, line, source, target, cells[columns.links], columns)
            yield Example(source, target, annotation, NO_DETAILS, origin)


def _sample(file: TextFile, dialect: Dialect) -> list[Row]:
    filled = (row for row in read_rows(file, dialect) if "".join(row[1]).strip())
    return list(islice(filled, SAMPLE_ROWS))


def _usual_width(sample: list[Row], header: Columns | None) -> int:
    widths = Counter(len(cells) for _, cells in sample if len(cells) > 1)
    usual = max(sorted(widths), key=widths.__getitem__, default=0)
    return len(possible_header(sample)[1]) if header else usual


def _annotation(
    path: Path, line: int, source: str, target: str, pairs: str, columns: Columns
) -> Annotation:
    source_cuts, target_cuts = cut_at_spaces(source), cut_at_spaces(target)
    counts = len(source_cuts), len(target_cuts)
    try:
        sure, possible = parse_pairs(pairs, *(counts[::-1] if columns.links_reversed else counts))
    except ValueError as error:
        raise InputError(path, f"line {line}", str(error)) from None
    if columns.links_reversed:
        sure, possible = {(j, i) for i, j in sure}, {(j, i) for i, j in possible}
    links = (
        *links_from_pairs(sure, source_cuts, target_cuts, Maker.FILE),
        *links_from_pairs(possible, source_cuts, target_cuts, Maker.FILE, sure=False),
    )
    return Annotation(links, bool(links), source_cuts, target_cuts)
