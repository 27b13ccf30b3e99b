"""A document under translation, and the segments it is cut into."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple


class State(StrEnum):
    NEW = "new"
    DRAFTED = "drafted"  # filled in by the program, which may therefore replace it
    EDITED = "edited"
    CONFIRMED = "confirmed"


class Offer(NamedTuple):
    """The draft or match that a translation started from."""

    draft: str
    engine: str
    reliability: float


class Outcome(NamedTuple):
    """What had become of an offer when its segment was confirmed."""

    segment: int
    source: str
    offer: Offer
    final: str
    kept: float  # from 0 to 1
    example: int
    time: float


@dataclass(frozen=True, slots=True)
class Segment:
    unit: int  # which of the document's paragraphs it is in
    start: int  # where in that paragraph
    source: str
    target: str = ""
    state: State = State.NEW
    id: int = 0
    offer: Offer | None = None


@dataclass(frozen=True, slots=True)
class Document:
    id: int
    name: str
    path: str
    position: int  # the segment the translator was last in
