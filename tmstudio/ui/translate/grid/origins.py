"""What a row says of where its translation came from, or of the match that awaits it."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from tmstudio.text.context import Context
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.text.origin import Origin, OriginKind
from tmstudio.text.paragraphs import context_of
from tmstudio.text.segment import Segment
from tmstudio.translate.registry import engine_title
from tmstudio.ui.common.project import Project
from tmstudio.workbench.documents.analysis.bands import WEAKEST_MATCH
from tmstudio.workbench.drafting.segment import first_match
from tmstudio.workbench.drafting.suggestion import origin_of

_NAMES = {
    OriginKind.TYPED: ("Typed", "Typed"),
    OriginKind.CONTEXT: ("In context", "An exact match in context"),
    OriginKind.EXACT: ("Exact match", "An exact match"),
    OriginKind.FUZZY: ("Fuzzy match", "A fuzzy match"),
    OriginKind.DRAFT: ("{engine}", "A draft by {engine}, {percent}% reliable"),
    OriginKind.REPETITION: ("Repetition", "The translation of a repetition"),
    OriginKind.FILE: ("From the file", "The file's own translation"),
    OriginKind.SOURCE: ("Copied source", "A copy of the source"),
}

_Question = tuple[TaggedText, Context]


class Badge(NamedTuple):
    kind: OriginKind | None = None  # None while the row is empty
    percent: int = 0
    name: str = ""
    meaning: str = ""
    is_intact: bool = False  # the text is as it came
    is_suspect: bool = False


def badge_of(segment: Segment) -> Badge:
    """Of a segment that has a translation."""
    origin = segment.origin
    is_edited = origin.is_edited(segment.target)
    name, meaning = _in_words(origin)
    meaning += ", edited" * is_edited
    return Badge(origin.kind, origin.percent, name, meaning, not is_edited, bool(origin.suspect))


def _in_words(origin: Origin) -> tuple[str, str]:
    name, meaning = (
        each.format(percent=origin.percent, engine=engine_title(origin.engine))
        for each in _NAMES[origin.kind]
    )
    if origin.kind == OriginKind.FUZZY and origin.percent:
        meaning += f", {origin.percent}% alike"
    if origin.kind == OriginKind.FILE and origin.percent:
        meaning += f", which it calls a {origin.percent}% match"
    if origin.memory:
        name = f"{name}, {origin.memory}" if origin.engine else origin.memory
        meaning += f", from the memory {origin.memory}"
    if origin.suspect:
        name, meaning = "Suspect match", f"{meaning}, of a suspect example ({origin.suspect})"
    return name, meaning


class AwaitingMatches(QObject):
    """The best match of each empty row in view. It is looked for when the worker has time."""

    found = Signal()

    def __init__(self, project: Project, parent: QObject) -> None:
        super().__init__(parent)
        self._project = project
        self._badges: dict[_Question, Badge] = {}
        self._fresh: set[_Question] = set()  # the others stay meanwhile, so that nothing flickers
        self._in_view: list[_Question] = []
        project.examples_changed.connect(self._outdate)
        project.learned.connect(self._outdate)

    def badge(self, segments: Sequence[Segment], row: int) -> Badge:
        return self._badges.get(_question(segments, row), Badge())

    def look_for(self, segments: Sequence[Segment], rows: Sequence[int]) -> None:
        empty = (row for row in rows if not (segments[row].target or segments[row].locked))
        if (in_view := [_question(segments, row) for row in empty]) != self._in_view:
            self._in_view = in_view
            self._ask()

    def _outdate(self) -> None:
        self._fresh.clear()
        self._ask()

    def _ask(self) -> None:
        """One row at a time, so that the current segment's drafts never wait long."""
        project = self._project
        if not (question := next((q for q in self._in_view if q not in self._fresh), None)):
            project.worker.forget("awaiting matches")
            return

        def work() -> Origin | None:
            match = first_match(project.drafter, *question, WEAKEST_MATCH)
            return origin_of(match) if match else None

        def keep(origin: Origin | None) -> None:
            self._badges[question] = _awaiting(origin)
            self._fresh.add(question)
            self.found.emit()
            self._ask()

        project.worker.ask("awaiting matches", work, keep, urgent=False)


def _question(segments: Sequence[Segment], row: int) -> _Question:
    return segments[row].source, context_of(segments, row)


def _awaiting(origin: Origin | None) -> Badge:
    if not origin:
        return Badge(name="No match", meaning=f"No example is {WEAKEST_MATCH}% alike")
    name, meaning = _in_words(origin)
    name = name if origin.suspect else "Best match"
    return Badge(None, origin.percent, name, f"{meaning}, not filled in")
