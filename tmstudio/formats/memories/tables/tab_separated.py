"""TSV: one example a line, with no header and no quoting.

Backslashes and quotes are common in real segments, so neither can be an escape. A tab or line
break inside a segment is written as its Unicode picture (␉ ␊ ␍), and ␛ protects a real picture.
"""

import io
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from typing import BinaryIO

from tmstudio.errors import InputError
from tmstudio.formats.encoding import TextFile
from tmstudio.formats.memories.reading import ReadOptions, Skipped, check_length
from tmstudio.formats.memories.tables import table
from tmstudio.formats.memories.tables.columns import HEADER_ROWS
from tmstudio.formats.memories.tables.dialect import VERBATIM_MARK, quotes_are_syntax
from tmstudio.formats.memories.tables.headings import read_heading
from tmstudio.text.example import NO_ANNOTATION, Annotation, Example

_MISLEADING_STARTS = ("\ufeff", "sep=", '"sep=', "%PDF-")
_ESCAPES = {"\t": "␉", "\n": "␊", "\r": "␍", "\0": "␀"} | {c: f"␛{c}" for c in "␉␊␍␀␛"}
_MEANINGS = {escape: character for character, escape in _ESCAPES.items()}
_MEANINGS |= {VERBATIM_MARK: "", "␛|": "|"}  # the bar is escaped in `source ||| target` only
_TO_ESCAPE = re.compile("|".join(_ESCAPES))
_ESCAPED = re.compile("|".join(map(re.escape, _MEANINGS)))


def read(file: TextFile, options: ReadOptions) -> Iterator[Example | Skipped]:
    return table.read(file, options, _unescape)


def read_pairs(file: TextFile, options: ReadOptions) -> Iterator[Example]:
    if any(line.strip() for line in file.lines()) and not any("\t" in x for x in file.lines()):
        raise InputError(file.path, "", "has no tab between source and target on any line")
    for number, line in enumerate(file.lines(), 1):
        source, target, *_ = *line.rstrip("\r\n").split("\t", 2), ""
        check_length(file.path, number, source, target)
        annotation = Annotation.tokenized(source, target) if options.tokenized else NO_ANNOTATION
        yield Example.of(source, target, annotation)


def write(file: BinaryIO, examples: Iterable[Example], source: str, target: str) -> None:
    write_rows(file, (example.strings for example in examples))


def write_rows(file: BinaryIO, cells: Iterable[Sequence[str]]) -> None:
    # Only the whole text shows whether it needs the mark that goes before it.
    with io.TextIOWrapper(tempfile.TemporaryFile(), "utf-8", newline="") as rows:
        rows.writelines("\t".join(map(escape, row)) + "\n" for row in cells)
        rows.seek(0)
        head = [rows.readline() for _ in range(HEADER_ROWS)]
        rows.seek(0)
        if (
            head[0].startswith(_MISLEADING_STARTS)
            or any(map(_looks_like_header, head))
            or quotes_are_syntax(rows)
        ):
            file.write(VERBATIM_MARK.encode())
        rows.seek(0)
        shutil.copyfileobj(rows.buffer, file)


def _looks_like_header(line: str) -> bool:
    headings = {read_heading(cell) for cell in line.split("\t")[:2]}
    return len(headings) > 1 and all(heading.is_text for heading in headings)


def escape(segment: str) -> str:
    return _TO_ESCAPE.sub(lambda match: _ESCAPES[match[0]], segment)


def _unescape(cell: str) -> str:
    return cell if cell.isascii() else _ESCAPED.sub(_meaning, cell)


def _meaning(match: re.Match[str]) -> str:
    return _MEANINGS[match[0]]
