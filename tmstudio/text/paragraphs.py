"""Cutting a paragraph with inline codes into segments, and putting their translations together.

Places here count in marked text, where each code is one character.
"""

import re
import secrets
import unicodedata
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from tmstudio.errors import UserError
from tmstudio.text.context import Context, between
from tmstudio.text.languages import is_spaced
from tmstudio.text.markup.mending import mended
from tmstudio.text.markup.tagged import (
    MARKER,
    NO_TEXT,
    Code,
    CodeKind,
    TaggedText,
    kind_of,
    partner,
)
from tmstudio.text.segment import Segment, State
from tmstudio.text.segmentation import Splitter
from tmstudio.text.segmentation.notes import RAISED, is_note, raised_marks
from tmstudio.text.sentence import MAX_SEGMENT_LENGTH, TOO_LONG, Span

_SPACER = "\x1f"  # stands for a line break; Python takes it for white space
_BETWEEN_WORDS = re.compile(rf"(?<=\S){_SPACER}++(?=\S)")


def cut(paragraph: TaggedText, splitter: Splitter | None) -> list[Span]:
    """The segments. Codes that only wrap a segment, or lie between two, are in none.

    Without a splitter, there is at most one.
    """
    text, ends = _with_spacers(paragraph), [0]
    if not paragraph.bare.strip():  # placeholders alone, as in a date's format, may need reordering
        span = len(text) - len(text.lstrip()), len(text.rstrip())
        return [span] if paragraph.plain.strip() else []
    if splitter:
        with_notes = _with_notes(paragraph, text)
        notes = {code.marker for code in paragraph.codes if is_note(code)}
        breaks = [0, *(match.start() for match in _BETWEEN_WORDS.finditer(text)), len(text)]
        for start, end in pairwise(breaks):
            found = _sentence_ends(text[start:end], with_notes[start:end], notes, splitter)
            ends += [start + each for each in found] + [end]
    spans = (_trimmed(text, start, end) for start, end in pairwise([*ends, len(text)]))
    return [span for span in spans if span]


def _with_spacers(paragraph: TaggedText) -> str:
    breaks = (code for code in paragraph.codes if code.kind == CodeKind.LINE_BREAK)
    return paragraph.marked.translate({ord(code.marker): _SPACER for code in breaks})


def _with_notes(paragraph: TaggedText, text: str) -> str:
    """The marked `text`, with the numbers of notes spelled as raised characters."""
    characters = list(text)
    for start, end in raised_marks(paragraph):
        inside = text[start:end]
        for place in range(end - len(inside.lstrip()), start + len(inside.rstrip())):
            if not MARKER.match(text, place):
                characters[place] = RAISED
    return "".join(characters)


def _unmarked(text: str) -> str:
    return MARKER.sub("", text)


def parts_of(paragraph: TaggedText, spans: Iterable[Span]) -> list[TaggedText]:
    text, codes = paragraph.marked, paragraph.by_marker
    return [TaggedText.from_marked(text[start:end], codes) for start, end in spans]


def _sentence_ends(text: str, with_notes: str, notes: set[str], splitter: Splitter) -> list[int]:
    """Where each sentence but the last ends, after any note's mark or closing code."""
    offsets = [match.start() - n for n, match in enumerate(MARKER.finditer(text))]
    readings = (_unmarked(each).replace(_SPACER, " ") for each in (text, with_notes))
    ends = []
    for _, stop in splitter.sentences(*readings)[:-1]:
        end = stop + bisect_left(offsets, stop)
        while (MARKER.match(text, end) and kind_of(text[end]) != CodeKind.OPENING) or (
            text[end].isspace() and text[end + 1] in notes
        ):
            end += 1
        ends.append(end)
    return ends


def _is_filling(character: str) -> bool:
    return character.isspace() or bool(
        MARKER.match(character) and kind_of(character) != CodeKind.STANDALONE
    )


def _trimmed(text: str, low: int, high: int) -> Span | None:
    """The span less space and paired codes at its edges, unless their partners are inside."""
    if not _unmarked(text[low:high]).strip():
        return None
    start = next(n for n in range(low, high) if not _is_filling(text[n]))
    end = next(n for n in range(high, low, -1) if not _is_filling(text[n - 1]))
    partners = {partner(each) for each in MARKER.findall(text, start, end)}
    return (
        next((n for n in range(low, start) if text[n] in partners), start),
        next((n for n in range(high, end, -1) if text[n - 1] in partners), end),
    )


def assembled(paragraph: TaggedText, segments: Sequence[Segment], language: str) -> TaggedText:
    """The paragraph with its segments translated. One with no translation keeps its source."""
    text, codes = paragraph.marked, paragraph.by_marker
    pieces: list[str | Code] = []
    position, previous = 0, ""
    for segment in segments:
        gap = text[position : segment.start]
        gap = gap_after(previous, gap, language) if previous else gap
        pieces += TaggedText.from_marked(gap, codes).pieces()
        pieces += mended(segment.source, segment.target or segment.source).pieces()
        position, previous = segment.end, segment.target.plain
    pieces += TaggedText.from_marked(text[position:], codes).pieces()
    return mended(paragraph, TaggedText.of(pieces))


def gap_after(sentence: str, gap: str, language: str) -> str:
    """Japanese and Chinese sentences touch. Thai has no space between words, but has one here."""
    if _unmarked(gap) not in ("", " ", "\u3000") or not all(map(_is_filling, gap)):
        return gap
    if not _unmarked(gap) and sentence[-1] in "。！？":
        return gap
    wide = unicodedata.east_asian_width(sentence[-1]) in ("W", "F", "A")
    space = "" if sentence[-1].isspace() or (wide and not is_spaced(language)) else " "
    if _unmarked(gap):
        return gap.replace(_unmarked(gap), space)
    closed = sum(kind_of(each) == CodeKind.CLOSING for each in gap)
    return gap[:closed] + space + gap[closed:]


def split(paragraph: TaggedText, segment: Segment, offset: int) -> list[Segment]:
    """Two segments for one. Whatever was written for it stays with the first."""
    text, at = _with_spacers(paragraph), segment.start + offset
    while MARKER.match(text, at) and kind_of(text[at]) == CodeKind.CLOSING and at < segment.end:
        at += 1
    while (
        at > segment.start
        and MARKER.match(text, at - 1)
        and kind_of(text[at - 1]) == CodeKind.OPENING
    ):
        at -= 1
    first, second = _trimmed(text, segment.start, at), _trimmed(text, at, segment.end)
    if not (first and second):
        raise UserError("Put the cursor in the source, where the second segment is to begin.")
    kept = NO_TEXT if segment.is_open else segment.target
    return [
        _recut(paragraph, segment, first, kept, segment.note),
        _recut(paragraph, segment, second, NO_TEXT, ""),
    ]


def joined(paragraph: TaggedText, first: Segment, second: Segment, language: str) -> Segment:
    text, start, end = _with_spacers(paragraph), first.start, second.end
    inside = {partner(each) for each in MARKER.findall(text, start, end)}
    while start and text[start - 1] in inside:
        start -= 1
    while text[end : end + 1] in inside:
        end += 1
    if end - start > MAX_SEGMENT_LENGTH:
        raise UserError(TOO_LONG)
    one, two = (NO_TEXT if each.is_open else each.target for each in (first, second))
    gap = paragraph.marked[first.end : second.start]
    gap = gap_after(one.plain, gap, language) if one.plain and two else "".join(MARKER.findall(gap))
    marked = text[start : first.start] + one.marked + gap + two.marked + text[second.end : end]
    target = TaggedText.from_marked(marked, paragraph.by_marker | one.by_marker | two.by_marker)
    note = " ".join(filter(None, (first.note, second.note)))
    return _recut(paragraph, first, (start, end), target if one or two else NO_TEXT, note)


def _recut(
    paragraph: TaggedText, old: Segment, span: Span, target: TaggedText, note: str
) -> Segment:
    """A new segment. It needs a number before it is stored, so takes one the memory never gives."""
    [source], state = parts_of(paragraph, [span]), State.EDITED if target else State.NEW
    id = -1 - secrets.randbits(62)
    new = Segment(old.unit, span[0], source, target, state, id, note=note)
    return replace(new, key=old.key, plural=old.plural, document=old.document)


def context_of(segments: Sequence[Segment], row: int) -> Context:
    near = [
        segment.source.plain if segment.document == segments[row].document else ""
        for segment in segments[max(0, row - 1) : row + 2]
    ]
    return between(near, min(row, 1))._replace(key=segments[row].key, plural=segments[row].plural)
