"""What every document format gives, and takes back."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from tmstudio.text.context import NO_CONTEXT, Context
from tmstudio.text.markup.tagged import NO_TEXT, TaggedText
from tmstudio.text.origin import TYPED, Origin
from tmstudio.text.segment import State

LONGEST_SHARED_NOTE = 2000  # of a group or an array, since each of its units repeats it


class Languages(NamedTuple):
    """As a bilingual file spells them ("en-US", "pt_BR"), or "" where it does not say."""

    source: str = ""
    target: str = ""


UNDECLARED = Languages()


@dataclass(frozen=True, slots=True)
class Unit:
    """A paragraph or message, whose pairs of codes are well nested."""

    source: TaggedText
    splits: bool = True  # into sentences; not if the file has fixed its segments
    target: TaggedText = NO_TEXT  # a bilingual file's own, with the source's codes
    state: State = State.NEW
    locked: bool = False
    note: str = ""  # the file's notes and context, for the translator
    languages: Languages = UNDECLARED  # the files inside one XLIFF can differ
    context: Context = NO_CONTEXT  # its key, plural form, date and author, if the file gives them
    syntax: str = ""  # the kind of format string that the file says it is, as gettext names them
    takes_note: bool = False  # the file has a place for the translator's
    percent: int = 0  # of the match that its target came from, if the file says


class Verbatim(TaggedText):
    """A translation that is ready for its file: its codes may repeat, and none is to be added."""


class Translation(NamedTuple):
    text: TaggedText  # with twins of the source's codes, in any order
    state: State  # the least advanced of its segments'
    note: str = ""  # the translator's, if the unit `takes_note`
    origin: Origin = TYPED  # if it is one segment, still just as it came


class ParsedDocument(Protocol):
    @property
    def units(self) -> Sequence[Unit]: ...

    def render(self, translations: Sequence[Translation | None], language: str) -> bytes:
        """The same file, translated into `language`. A unit given None stays just as it was."""


def objections_to(
    document: ParsedDocument, translations: Sequence[Translation | None], language: str
) -> dict[int, str]:
    """By a unit's number, what `render` does with a translation that it cannot take, and why."""
    find = getattr(document, "objections", None)
    return dict(find(translations, language)) if find else {}
