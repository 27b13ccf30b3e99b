"""A document under translation, and the segments it is cut into."""

from dataclasses import dataclass
from enum import StrEnum


class State(StrEnum):
    NEW = "new"
    DRAFTED = "drafted"  # filled in by the program, which may therefore replace it
    EDITED = "edited"
    CONFIRMED = "confirmed"


@dataclass(frozen=True, slots=True)
class Segment:
    unit: int  # which of the document's paragraphs it is in
    start: int  # where in that paragraph
    source: str
    target: str = ""
    state: State = State.NEW
    id: int = 0


@dataclass(frozen=True, slots=True)
class Document:
    id: int
    name: str
    path: str
    position: int  # the segment the translator was last in
