"""A reviewer's corrections, and what accepting one makes of its segment.

A correction is weighed against its segment as that is at the moment, so the translator can work
on, undo and redo while going through a review.
"""

from collections.abc import Iterable
from dataclasses import replace
from enum import Enum
from typing import NamedTuple

from tmstudio.formats.review.table import Comment
from tmstudio.text.markup.mending import mended
from tmstudio.text.markup.tagged import NO_TEXT, TaggedText
from tmstudio.text.segment import Segment, State
from tmstudio.text.sentence import MAX_SEGMENT_LENGTH, TOO_LONG
from tmstudio.workbench.documents.confirming import confirmation
from tmstudio.workbench.documents.review.difference import merged


class Doubt(Enum):
    """Why a correction has to be looked at, and is not accepted with all the others."""

    CONFLICT = "Conflict: you have changed this too since the export. Accepting replaces yours."
    BOTH = "You have changed other words here since the export. Accepting keeps both changes."
    TAGS = "Tags are missing or damaged. If you accept, mend them and confirm the segment."
    EMPTY = "The reviewer has removed the whole translation."
    SOURCE = "The reviewer has changed the source too, which stays as it is."
    STRUCK = "Words are struck out by hand, and would stay in the translation."


class Obstacle(Enum):
    """Why a correction cannot be accepted."""

    GONE = "This text is no longer in the job."
    RECUT = "Conflict: you have split or joined this segment since the export. Correct it by hand."
    LOCKED = "This segment is locked in its file."
    LONG = TOO_LONG


class Place(NamedTuple):
    """Where a segment was when the table was exported."""

    document: int
    unit: int
    start: int
    end: int

    def is_of(self, segment: Segment) -> bool:
        return self == (segment.document, segment.unit, segment.start, segment.end)


class Correction(NamedTuple):
    """What a reviewer did in one row of the table."""

    number: int  # of that row, or 0 for the comments that are on none
    place: Place | None
    source: TaggedText = NO_TEXT
    old: TaggedText | None = None  # the translation that was exported, if it is still known
    new: TaggedText | None = None  # None if the reviewer has only commented
    authors: tuple[str, ...] = ()  # of tracked changes
    comments: tuple[Comment, ...] = ()
    doubts: tuple[Doubt, ...] = ()  # those that the table alone gives


def obstacle(correction: Correction, segment: Segment | None) -> Obstacle | None:
    if not (segment and correction.place):
        return Obstacle.GONE
    if not correction.place.is_of(segment):
        return Obstacle.RECUT
    if correction.new and len(correction.new.plain) > MAX_SEGMENT_LENGTH:
        return Obstacle.LONG
    return Obstacle.LOCKED if segment.locked else None


def doubts(correction: Correction, segment: Segment) -> list[Doubt]:
    old, new, found = correction.old, _wording(correction, segment), set(correction.doubts)
    if segment.is_typed and (old is None or old.marked != segment.target.marked):
        found.add(Doubt.CONFLICT if _with_both(correction, segment) is None else Doubt.BOTH)
    if not new.plain.strip():
        found.add(Doubt.EMPTY)
    elif _breaks_codes(segment.source, old or segment.target or segment.source, new):
        found.add(Doubt.TAGS)
    return [doubt for doubt in Doubt if doubt in found]


def _wording(correction: Correction, segment: Segment) -> TaggedText:
    return _with_both(correction, segment) or correction.new or NO_TEXT


def _with_both(correction: Correction, segment: Segment) -> TaggedText | None:
    """With the reviewer's changes and the translator's since, if they are to different words."""
    old, new, now = correction.old, correction.new, segment.target
    if not (old and new and segment.is_typed) or now.marked in (old.marked, new.marked):
        return None
    both = merged(old.marked, new.marked, now.marked)
    return None if both is None else TaggedText.from_marked(both, new.by_marker | now.by_marker)


def _breaks_codes(source: TaggedText, old: TaggedText, new: TaggedText) -> bool:
    """What was wrong with the codes before the review is not the reviewer's doing."""
    if [code.marker for code in old.codes] == [code.marker for code in new.codes]:
        return False
    is_lacking = (old.by_marker.keys() & source.by_marker.keys()) - new.by_marker.keys()
    return bool(is_lacking) or mended(source, new, lambda _: False).marked != new.marked


def is_applied(correction: Correction, segment: Segment | None) -> bool:
    """Whether the segment now reads as the reviewer wants."""
    place = correction.place
    if correction.new is None or not (segment and place and place.is_of(segment)):
        return False
    new, now = _wording(correction, segment), segment.target
    if new.plain != now.plain:
        return False
    # Confirming turns a placeholder that was typed out into its code.
    return now.marked == new.marked or now == accepted(correction, segment).target


def accepted(correction: Correction, segment: Segment) -> Segment:
    """A confirmed segment stays confirmed, unless its new words are unfit for the memory."""
    edited = replace(segment, target=_wording(correction, segment), state=State.EDITED)
    is_unfit = {Doubt.TAGS, Doubt.EMPTY, Doubt.STRUCK}.intersection(doubts(correction, segment))
    if segment.state == State.CONFIRMED and not is_unfit:
        return confirmation([edited], 0, ())[0]
    return edited


def noted(segment: Segment, comments: Iterable[Comment]) -> Segment:
    """With the comments added to its note, unless they are in it."""
    new = dict.fromkeys(said for said in map(str, comments) if said not in segment.note)
    return replace(segment, note=" · ".join(filter(None, (segment.note, *new))))
