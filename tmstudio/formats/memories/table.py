"""Examples from the rows of a table, whichever separator it has."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice

from tmstudio.errors import InputError
from tmstudio.formats.encoding import TextFile
from tmstudio.formats.memories.columns import (
    Columns,
    find_columns,
    guess_columns,
    header_languages,
    possible_header,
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
from tmstudio.formats.memories.table_links import rows_with_links
from tmstudio.formats.pharaoh import BARS
from tmstudio.text.example import NO_ANNOTATION, NO_DETAILS, Example


def languages(file: TextFile) -> tuple[str, str] | None:
    dialect = find_dialect(file)
    _, cells = possible_header(_sample(file, dialect))
    return None if dialect.verbatim else settle_languages(header_languages(cells), ReadOptions())


def survey(file: TextFile, dialect: Dialect, options: ReadOptions) -> tuple[Columns, list[Row]]:
    """What each column holds, and the first rows, which tell that."""
    sample = _sample(file, dialect)
    if options.sides or not dialect.verbatim:
        return find_columns(file.path, sample, options), sample
    return Columns(0, 1, 2) if dialect.separator == BARS else guess_columns(sample), sample


def read(
    file: TextFile, options: ReadOptions, unescape: Callable[[str], str]
) -> Iterator[Example | Skipped]:
    path, origin = file.path, file.path.name
    dialect = find_dialect(file)
    columns, sample = survey(file, dialect, options)
    needed = max(columns.source, columns.target, columns.links if options.tokenized else 0) + 1
    width = max(needed, _usual_width(sample, columns))
    for (line, cells), links in rows_with_links(file, dialect, columns, options.links_file):
        if len(cells) < needed:
            cells += [""] * (needed - len(cells))
        source, target = unescape(cells[columns.source]), unescape(cells[columns.target])
        skipped = empty_side(line, source, target)
        if skipped and not "".join(cells).strip():
            continue
        if line <= columns.header_line:
            yield Skipped(f"line {line}", HEADER_ROW if line == columns.header_line else TITLE_ROW)
        elif dialect.separator != "\t" and "".join(cells[width:]).strip():
            cause = f"has {len(cells)} cells where other rows have {width}"
            if dialect.quoted:
                cause += f"; put quotes around text that holds “{dialect.separator}”"
            raise InputError(path, f"line {line}", cause)
        elif skipped:
            yield skipped
        else:
            check_length(path, line, source, target)
            annotation = NO_ANNOTATION
            if options.tokenized:
                annotation = links.annotation(
                    source, target, options.count_from, columns.links_reversed
                )
            yield Example(source, target, annotation, NO_DETAILS, origin)


def _sample(file: TextFile, dialect: Dialect) -> list[Row]:
    filled = (row for row in read_rows(file, dialect) if "".join(row[1]).strip())
    return list(islice(filled, SAMPLE_ROWS))


def _usual_width(sample: list[Row], columns: Columns) -> int:
    widths = Counter(len(cells) for _, cells in sample if len(cells) > 1)
    usual = max(sorted(widths), key=widths.__getitem__, default=0)
    return len(possible_header(sample)[1]) if columns.header_line else usual
