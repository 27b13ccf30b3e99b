"""Word lists in a table: word, translation, and then whatever else is said about the pair."""

import re
from collections import Counter
from collections.abc import Iterator

from tmstudio.formats.dictionaries.reading import DictionaryFile, pos_named, without_remarks
from tmstudio.formats.encoding import TextFile
from tmstudio.formats.memories.reading import ReadOptions, check_length
from tmstudio.formats.memories.tables.columns import is_reversed
from tmstudio.formats.memories.tables.dialect import find_dialect, read_rows
from tmstudio.formats.memories.tables.table import sample_table
from tmstudio.text.entry import Sense
from tmstudio.text.languages import LanguagePair

_HEADER = re.compile(r"(word|headword|term|lemma)s?\t(translation|meaning|gloss|definition)(e?s)?")


def read(file: TextFile, languages: LanguagePair) -> DictionaryFile:
    return DictionaryFile(file.path.name, languages, _senses(file, languages))


def _senses(file: TextFile, languages: LanguagePair) -> Iterator[Sense]:
    seen: Counter[str] = Counter()
    for source, target, rest in _rows(file, languages):
        grammar = next((cell for cell in rest if cell.count(" ") < 2 and pos_named(cell)), "")
        marks = tuple(cell for cell in rest if cell != grammar)
        spellings, glosses = (
            [word.strip() for word in re.split("[;；]", without_remarks(cell))]
            for cell in (source, target)
        )
        yield Sense(tuple(spellings), glosses, pos_named(grammar), marks, place=seen[source])
        seen[source] += 1


def _rows(file: TextFile, languages: LanguagePair) -> Iterator[tuple[str, str, list[str]]]:
    """Source, target and the further cells that are filled."""
    dialect = find_dialect(file)
    columns, sample = sample_table(file, dialect, ReadOptions(*languages))
    sides = columns.source, columns.target
    if not columns.header_line and is_reversed(sample, columns, languages):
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
