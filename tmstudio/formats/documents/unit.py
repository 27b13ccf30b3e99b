"""What every document format gives, and takes back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from tmstudio.text.segment import State


class Languages(NamedTuple):
    """As a bilingual file spells them ("en-US", "pt_BR"), or "" where it does not say."""

    source: str = ""
    target: str = ""


UNDECLARED = Languages()


@dataclass(frozen=True, slots=True)
class Unit:
    """A paragraph or message, with well nested inline tags (see text/inline.py)."""

    source: str
    tags: Mapping[int, str] = field(default_factory=dict)  # by number, what each is: "bold", "%s"
    splits: bool = True  # into sentences; not if the file has fixed its segments
    target: str = ""  # a bilingual file's own, with the source's tags
    state: State = State.NEW
    locked: bool = False
    note: str = ""  # the file's notes and context, for the translator
    languages: Languages = UNDECLARED  # the files inside one XLIFF can differ


class Translation(NamedTuple):
    text: str  # with the source's tags, as `inline.mended` leaves them, in any order
    state: State  # the least advanced of its segments'


class ParsedDocument(Protocol):
    @property
    def units(self) -> Sequence[Unit]: ...

    def render(self, translations: Sequence[Translation | None], language: str) -> bytes:
        """The same file, translated into `language`. A unit given None stays just as it was."""
