"""Finding a table's header, and the two columns that it gives to the source and the target."""

from collections.abc import Sequence
from pathlib import Path

from tmstudio.errors import InputError
from tmstudio.formats.memories.reading import ReadOptions
from tmstudio.formats.memories.sides import find_sides, languages_fault, settle_languages
from tmstudio.formats.memories.tables.dialect import Row
from tmstudio.formats.memories.tables.headings import (
    SOURCES,
    TARGETS,
    Heading,
    Role,
    holds_identifiers,
    read_heading,
)
from tmstudio.formats.memories.tables.language_names import named_language
from tmstudio.text.languages import base_language, tidy_tag

_ALSO_LANGUAGES = "id", "no"  # Indonesian and Norwegian
_MOST_HEADINGS = 500


def possible_header(sample: Sequence[Row]) -> Row:
    """The first row of several cells, less those that the next repeats, as no heading is.

    Only titles, which fill one cell, may stand above a header.
    """
    full = [row for row in sample if is_full(row)]
    line, cells = full[0] if full else (0, [])
    below = full[1][1] if len(full) > 1 else []
    if len(cells) < 4 or len(below) < len(cells):  # no room for columns of language codes
        return line, cells
    return line, ["" if cell == other else cell for cell, other in zip(cells, below, strict=False)]


def is_full(row: Row) -> bool:
    return sum(bool(cell.strip()) for cell in row[1]) > 1


def filled_columns(sample: Sequence[Row]) -> dict[int, list[str]]:
    columns: dict[int, list[str]] = {}
    for _, cells in filter(is_full, sample):
        for number, cell in enumerate(cells):
            if cell.strip():
                columns.setdefault(number, []).append(cell)
    return columns


def one_language(column: Sequence[str]) -> str:
    """The language that all of these cells name, if they do."""
    return named_language(column[0]) if len(set(column)) == 1 and len(column[0]) < 40 else ""


def header_for(source: str, target: str) -> list[str]:
    """A header that will be recognised when it is read."""
    named = {read_heading(tag).language for tag in (source, target)} - {""}
    return [source, target] if len(named) == 2 else ["source", "target"]


class Header:
    """The row that may be one, read with the help of the rows below it."""

    def __init__(self, sample: Sequence[Row], options: ReadOptions) -> None:
        self.line, cells = possible_header(sample)
        self.cells = cells[:_MOST_HEADINGS]
        self._options = options
        self._asked = [tidy_tag(tag) for tag in options.languages if tag]
        below = filled_columns([row for row in sample if row[0] > self.line])
        self.headings = [self._heading(cell) for cell in self.cells]
        for number, heading in enumerate(self.headings):
            column = below.get(number, [])
            if heading.role in (Role.SOURCE_LANGUAGE, Role.TARGET_LANGUAGE) and column:
                self._take_language(number, column)
        texts = [heading for heading in self.headings if heading.is_text]
        for number, cell in enumerate(self.cells):
            if (tag := cell.strip().lower()) in _ALSO_LANGUAGES:
                is_wanted = tag in map(base_language, self._asked) and not self._by_roles()
                is_text = number not in below or not holds_identifiers(below[number])
                if is_text and (is_wanted or (len(texts) < 2 and len(self.cells) < 3)):
                    self.headings[number] = Heading(None, tag)

    def _heading(self, cell: str) -> Heading:
        heading = read_heading(cell, self._asked)
        if not heading.role and tidy_tag(cell[:40]) in self._asked:  # it need not be a listed one
            return Heading(None, tidy_tag(cell))
        return heading

    def _take_language(self, number: int, column: Sequence[str]) -> None:
        """A column of language codes tells the language of the column with the same role."""
        roles = SOURCES if self.headings[number].role in SOURCES else TARGETS
        others = [n for n, each in enumerate(self.headings) if each.role in roles and n != number]
        if others and (language := one_language(column)):
            self.headings[number] = Heading(Role.RECORD)
            own = self.headings[others[0]]
            self.headings[others[0]] = own._replace(language=own.language or language)

    @property
    def languages(self) -> list[str]:
        """The languages of its columns of text, the source's first."""
        texts = [heading for heading in self.headings if heading.is_text and heading.language]
        texts.sort(key=lambda heading: (heading.role != Role.SOURCE, heading.role in TARGETS))
        return list(dict.fromkeys(heading.language for heading in texts))

    def sides(self, path: Path) -> tuple[int, int] | None:
        """None if the row is no header."""
        held = self.languages
        wanted = settle_languages(held, self._options)
        tags = tuple(each.language if each.is_text else "" for each in self.headings)
        if wanted and len(held) > 1 and (sides := find_sides(tags, *wanted)):
            return sides
        fault = InputError(path, f"line {self.line}", languages_fault(held, self._options))
        if len(held) > 1 and not self._may_be_words():
            raise fault
        if not (sides := self._by_roles() or self._by_one_language() or self._by_the_rest(path)):
            return None
        if not (wanted and any(tags[side] for side in sides)):
            return sides
        for first, second in (sides, sides[::-1]):
            if find_sides((tags[first] or wanted[0], tags[second] or wanted[1]), *wanted) == (0, 1):
                return first, second
        if not self._by_roles() and len(self.cells[sides[bool(tags[sides[1]])]].strip()) <= 3:
            return None
        raise fault

    def _first(self, roles: Sequence[Role]) -> int | None:
        places = (n for role in roles for n, each in enumerate(self.headings) if each.role == role)
        return next(places, None)

    def _by_roles(self) -> tuple[int, int] | None:
        source, target, term = map(self._first, (SOURCES, TARGETS, [Role.TERM]))
        if source is None or target is None:
            return None
        is_reference = self.headings[target].role == Role.TRANSLATION and (
            len(self.cells[source].split()) == 1 and "orig" not in self.cells[source].lower()
        )
        return (term if term is not None and is_reference else source), target

    def _by_one_language(self) -> tuple[int, int] | None:
        """As in `English, Translation` and `Term, German`."""
        texts = [(n, each) for n, each in enumerate(self.headings) if each.is_text]
        named = next((n for n, each in texts if each.language), None)
        unnamed = (n for n, each in texts if not each.language)
        other = min(unnamed, key=lambda n: self.headings[n].role == Role.SOURCE, default=None)
        if named is None or other is None:
            return None
        return (named, other) if self.headings[other].role in TARGETS else (other, named)

    def _by_the_rest(self, path: Path) -> tuple[int, int] | None:
        """The two columns that are left when those of notes, ids and the like are set aside."""
        known = [heading for heading in self.headings if any(heading)]
        rest = [
            number
            for number, heading in enumerate(self.headings)
            if heading.is_text or (not any(heading) and self.cells[number].strip())
        ]
        texts = sum(heading.is_text for heading in known)
        if len(set(known)) < max(2, len(known)) or texts > 1 or len(rest) < 2:
            return None
        if len(rest) > 2:
            cause = "does not say which two columns hold the text; head them with their languages"
            raise InputError(path, f"line {self.line}", cause)
        is_reversed = (
            self.headings[rest[0]].role in TARGETS or self.headings[rest[1]].role in SOURCES
        )
        return (rest[1], rest[0]) if is_reversed else (rest[0], rest[1])

    def _may_be_words(self) -> bool:
        """`la` and `it` are language codes, but in a French-English table they are an example."""
        short = all(len(cell.strip()) <= 3 for cell in self.cells)
        asked = set(map(base_language, self._asked))
        return bool(asked) and short and asked.isdisjoint(self.languages)
