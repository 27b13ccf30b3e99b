"""Reading a review table as a word processor has saved it, with whatever was done to it."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from tmstudio.errors import InputError
from tmstudio.formats.archive import Archive
from tmstudio.formats.documents.office.package import KINDS, Package
from tmstudio.formats.review.cells import attribute, children, read_cell
from tmstudio.formats.review.table import (
    SOURCE,
    TRANSLATION,
    Cell,
    Comment,
    Key,
    ReturnedRow,
    ReturnedTable,
    Stamp,
)
from tmstudio.formats.safe_xml import Element, local_name
from tmstudio.progress import Progress, silent

_MOST_NAMED = 8


class _Columns(NamedTuple):
    """Where each is. The reviewer may have added others, or moved these."""

    number: int = 0
    source: int = 1
    translation: int = 2
    total: int = 4


def read_table(path: Path, content: bytes, progress: Progress = silent) -> ReturnedTable:
    package = Package(Archive(path, content, KINDS["document"]))
    main, title, comments = package.main("document"), "", dict[str, Comment]()
    for name in package.related("", "core-properties"):
        if (about := package.sound_part(name)) is not None:
            title = about.findtext("{*}title") or ""
    for name in package.related(main, "comments"):
        comments |= _comments(package.part(name))
    reader = _Reader(path, comments, progress)
    reader.read(package.part(main))
    return reader.table(title)


def _comments(part: Element) -> dict[str, Comment]:
    return {
        attribute(each, "id"): Comment(attribute(each, "author"), _line(read_cell(each).text))
        for each in part.iter("{*}comment")
    }


def _line(text: str) -> str:
    return " ".join(filter(None, map(str.strip, text.splitlines())))


def _typed(cell: Cell) -> list[Comment]:
    return [Comment(", ".join(cell.authors), _line(cell.text))] if cell.text else []


class _Reader:
    def __init__(self, path: Path, comments: dict[str, Comment], progress: Progress) -> None:
        self._path, self._unplaced, self._progress = path, comments, progress
        self._stamp: Stamp | None = None
        self._columns = _Columns()
        self._rows: dict[int, ReturnedRow] = {}
        self._deleted: set[int] = set()
        self._general: list[Comment] = []

    def read(self, document: Element) -> None:
        blocks = list(children(document, "p", "tbl"))
        last = max((n for n, block in enumerate(blocks) if local_name(block) == "tbl"), default=0)
        for number, block in enumerate(blocks):
            if local_name(block) == "tbl":
                self._read_rows(list(children(block, "tr")))
            elif (cell := read_cell(block)).text != cell.before or number > last:
                self._general += _typed(cell)

    def _read_rows(self, rows: Sequence[Element]) -> None:
        # Sorting may have taken the header anywhere.
        header = next((row for row in rows if self._take_header(row)), None)
        comments = self._general
        for row in rows:
            if row is not header:
                comments = self._read_row(row, comments)
            if self._stamp and len(self._rows) % 100 == 0:
                self._progress("Reading the review", len(self._rows) / (self._stamp.rows or 1))

    def _take_header(self, row: Element) -> bool:
        titles = [read_cell(cell).before for cell in children(row, "tc")]
        stamps = {stamp: n for n, title in enumerate(titles) if (stamp := Stamp.find(title))}
        if not stamps:
            return False
        stamp, number = stamps.popitem()
        if stamp != (self._stamp or stamp):
            raise InputError(self._path, "", "holds parts of two different review tables")
        source, translation = (
            next((n for n, title in enumerate(titles) if title.startswith(name)), None)
            for name in (SOURCE, TRANSLATION)
        )
        if source is not None and translation is not None:
            self._columns = _Columns(number, source, translation, len(titles))
        elif len(titles) != self._columns.total:
            lacks = SOURCE if source is None else TRANSLATION
            raise InputError(self._path, "the header row", f"has no {lacks} column")
        self._stamp = stamp
        return True

    def _read_row(self, row: Element, above: list[Comment]) -> list[Comment]:
        """Returns the row's comments, which what is typed in a new row below will join."""
        cells, columns = [read_cell(cell) for cell in children(row, "tc")], self._columns
        keys = (Key.find(cell.before) or Key.find(cell.text) for cell in cells)
        key = next(filter(None, keys), None)
        anchors = row.iter("{*}commentRangeStart", "{*}commentReference")
        if key is None:
            if not any(Stamp.find(cell.before) for cell in cells):  # two tables have been joined
                above += (comment for cell in cells for comment in _typed(cell))
            above += self._claim(anchors)
            return above
        if row.find("{*}trPr/{*}del") is not None or not any(cell.text for cell in cells):
            self._deleted.add(key.number)
            return above
        place = f"row {key.number}"
        if len(cells) != columns.total:
            cause = f"has {len(cells)} cells, not {columns.total}; undo the merging or splitting"
            raise InputError(self._path, place, cause)
        if key.number in self._rows:
            raise InputError(self._path, place, "is in the table twice; delete one of the two")
        others = (cell for n, cell in enumerate(cells) if n not in columns[:3])
        comments = self._claim(anchors) + [comment for cell in others for comment in _typed(cell)]
        if cells[columns.number].text != cells[columns.number].before:
            comments += _typed(cells[columns.number])
        self._rows[key.number] = ReturnedRow(
            key, cells[columns.source], cells[columns.translation], comments
        )
        return comments

    def _claim(self, anchors: Iterable[Element]) -> list[Comment]:
        """A comment that spans several rows belongs to the first."""
        found = (self._unplaced.pop(attribute(each, "id"), None) for each in anchors)
        return [comment for comment in found if comment and comment.text]

    def table(self, title: str) -> ReturnedTable:
        if not self._stamp:
            cause = "has lost its header row, which says what job it is of"
            raise InputError(self._path, "", cause if self._rows else "is not a review table")
        self._check_complete(self._stamp.rows)
        general = [each for each in self._unplaced.values() if each.text] + self._general
        rows = [self._rows[number] for number in sorted(self._rows)]
        return ReturnedTable(title, self._stamp, rows, general)

    def _check_complete(self, total: int) -> None:
        if extra := [number for number in self._rows if not 1 <= number <= total]:
            cause = f"does not belong in this table, which has {total:,} rows"
            raise InputError(self._path, f"row {extra[0]}", cause)
        if lacking := total - len(self._rows):
            cause = f"lacks {lacking:,} of its {total:,} rows: {_gaps(sorted(self._rows), total)}"
            if self._deleted - self._rows.keys():
                advice = "reject the tracked deletion of rows in the word processor"
            else:
                advice = "each must be there, with its first cell as it was"
            raise InputError(self._path, "", f"{cause}; {advice}")


def _gaps(numbers: Sequence[int], total: int) -> str:
    """The numbers up to `total` that are not among `numbers`: "3, 7-9"."""
    gaps = [
        f"{low + 1}-{high - 1}" if high - low > 2 else str(low + 1)
        for low, high in pairwise((0, *numbers, total + 1))
        if high - low > 1
    ]
    return ", ".join(gaps[:_MOST_NAMED]) + " and more" * (len(gaps) > _MOST_NAMED)
