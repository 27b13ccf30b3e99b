"""What every reader of examples takes, gives and checks."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from tmstudio.errors import InputError
from tmstudio.text.markup.tagged import MAX_CODES, TaggedText
from tmstudio.text.sentence import MAX_SEGMENT_LENGTH


@dataclass(frozen=True, slots=True)
class ReadOptions:
    source_language: str | None = None
    target_language: str | None = None
    tokenized: bool = False  # words are split at spaces, and a third column holds checked links
    encoding: str | None = None
    count_from: int = 0  # the number that links give a sentence's first word: 0 or 1
    links_file: Path | None = None  # holds the links of `tokenized` text, one line for each row
    partner: Path | None = None  # holds the other language, one line for each line
    sides: tuple[int, int] | None = None  # which of `Outline.columns` are source and target
    header: bool | None = None  # whether a table has one; with `sides` only

    @property
    def languages(self) -> tuple[str | None, str | None]:
        return self.source_language, self.target_language


class Outline(NamedTuple):
    """How a file would be read, for a person to check."""

    columns: Sequence[str]  # a table's columns, or another file's languages
    sides: tuple[int, int] | None  # None if they do not answer the languages asked for
    encoding: str = ""  # empty if there is no choice
    header: bool | None = None  # None if it is no table


class Skipped(NamedTuple):
    """A row or unit that is passed over. Reasons are fixed phrases, so reports can count them."""

    place: str
    reason: str


EMPTY_SOURCE = "empty source"
EMPTY_TARGET = "empty target"
HEADER_ROW = "header row"
TITLE_ROW = "title row"
LANGUAGE_MISSING = "language missing"


def check_length(path: Path, line: int, source: str, target: str, unit: str = "line") -> None:
    if len(source) > MAX_SEGMENT_LENGTH or len(target) > MAX_SEGMENT_LENGTH:
        cause = f"a segment is longer than {MAX_SEGMENT_LENGTH:,} characters"
        raise InputError(path, f"{unit} {line}", cause)


def check_codes(path: Path, place: str, source: TaggedText, target: TaggedText) -> None:
    if max(len(source.codes), len(target.codes)) > MAX_CODES // 2:
        raise InputError(path, place, f"has over {MAX_CODES // 2:,} tags in a segment")


def empty_side(line: int, source: str, target: str, unit: str = "line") -> Skipped | None:
    if not source.strip():
        return Skipped(f"{unit} {line}", EMPTY_SOURCE)
    return None if target.strip() else Skipped(f"{unit} {line}", EMPTY_TARGET)
