"""Word lists in a table: word, translation, and then whatever else is said about the pair."""

import re
from collections import Counter
from collections.abc import Iterator

import regex

from tmstudio.formats.dictionaries.reading import (
    DictionaryFile,
    Languages,
    tag_named,
    without_remarks,
)
from tmstudio.formats.encoding import TextFile
from tmstudio.formats.memories.columns import Columns
from tmstudio.formats.memories.dialect import Row, find_dialect, read_rows
from tmstudio.formats.memories.reading import ReadOptions, check_length
from tmstudio.formats.memories.table import survey
from tmstudio.text.entry import Sense
from tmstudio.text.languages import is_spaced
from tmstudio.text.term import Term

_HEADER = re.compile(r"(word|headword|term|lemma)s?\t(translation|meaning|gloss|definition)(e?s)?")
_UNSPACED = regex.compile(r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}]")
_FORBIDDEN = {"forbidden", "deprecated"}


def read(file: TextFile, languages: Languages) -> DictionaryFile:
    return DictionaryFile(file.path.name, languages, _senses(file, languages))


def read_terms(file: TextFile, languages: Languages) -> Iterator[Term]:
    for source, target, rest in _rows(file, languages):
        notes = [cell for cell in rest if cell.lower() not in _FORBIDDEN]
        yield Term(source, target, len(notes) < len(rest), "; ".join(notes))


def _senses(file: TextFile, languages: Languages) -> Iterator[Sense]:
    seen: Counter[str] = Counter()
    for source, target, rest in _rows(file, languages):
        grammar = next((cell for cell in rest if cell.count(" ") < 2 and tag_named(cell)), "")
        marks = tuple(cell for cell in rest if cell != grammar)
        spellings, glosses = (
            [word.strip() for word in re.split("[;；]", without_remarks(cell))]
            for cell in (source, target)
        )
        yield Sense(tuple(spellings), glosses, tag_named(grammar), marks, place=seen[source])
        seen[source] += 1


def _rows(file: TextFile, languages: Languages) -> Iterator[tuple[str, str, list[str]]]:
    """Source, target and the further cells that are filled."""
    dialect = find_dialect(file)
    columns, sample = survey(file, dialect, ReadOptions(*languages))
    sides = columns.source, columns.target
    if not columns.header_line and _is_reversed(sample, columns, languages):
        sides = columns.target, columns.source
    for line, cells in read_rows(file, dialect):
        if line <= columns.header_line or len(cells) <= max(sides) or cells[0].startswith("# "):
            continue
        source, target = (" ".join(cells[side].split()) for side in sides)
        check_length(file.path, line, source, target)
        if source and target and not _HEADER.fullmatch(f"{source}\t{target}".lower()):
            first = 0 if columns.header_line else max(sides)  # numbers may stand before them
            rest = (cell.strip() for n, cell in enumerate(cells) if n >= first and n not in sides)
            yield source, target, list(filter(None, rest))


def _is_reversed(sample: list[Row], columns: Columns, languages: Languages) -> bool:
    """Without a header only the scripts can tell, and only if just one of them is unspaced."""
    if is_spaced(languages[0]) == is_spaced(languages[1]):
        return False
    first, second = (
        sum(bool(_UNSPACED.search(cells[side])) for _, cells in sample if side < len(cells))
        for side in (columns.source, columns.target)
    )
    return first > second if is_spaced(languages[0]) else second > first
