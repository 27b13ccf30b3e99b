"""Cutting a paragraph with inline tags into segments, and putting their translations together."""

import re
import secrets
import unicodedata
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from tmstudio.errors import UserError
from tmstudio.text.inline import TAG, Role, mended, partner, plain, role_of, tag, tags_in
from tmstudio.text.languages import is_spaced
from tmstudio.text.segment import Neighbours, Paragraph, Segment, State
from tmstudio.text.segmentation import split_sentences
from tmstudio.text.sentence import MAX_SEGMENT_LENGTH, Span

_LAYOUT = re.compile(r"tab|(\w+ )?break|<br ?/?>")  # what tags that part words are called
_SPACER = "\x1f"  # stands for such a tag; Python takes it for white space
_BETWEEN_WORDS = re.compile(rf"(?<=\S){_SPACER}++(?=\S)")


def cut(paragraph: Paragraph, language: str, *, splits: bool = True) -> list[Span]:
    """The segments. Tags that only wrap a segment, or lie between two, are in none."""
    text, ends = _with_spacers(paragraph), [0]
    if splits:
        breaks = [0, *(match.start() for match in _BETWEEN_WORDS.finditer(text)), len(text)]
        for start, end in pairwise(breaks):
            ends += [start + each for each in _sentence_ends(text[start:end], language)] + [end]
    spans = (_trimmed(text, start, end) for start, end in pairwise([*ends, len(text)]))
    return [span for span in spans if span]


def _with_spacers(paragraph: Paragraph) -> str:
    layout = (number for number, what in paragraph.tags.items() if _LAYOUT.fullmatch(what))
    spacers = {ord(tag(number, Role.SINGLE)): _SPACER for number in layout}
    return paragraph.text.translate(spacers) if spacers else paragraph.text


def _sentence_ends(text: str, language: str) -> list[int]:
    """All but the last. A note's mark or a closing tag after the stop goes with its sentence."""
    offsets = [offset for offset, _ in tags_in(text)]
    ends = []
    for _, stop in split_sentences(plain(text).replace(_SPACER, " "), language)[:-1]:
        end = stop + bisect_left(offsets, stop)
        while TAG.match(text, end) and role_of(text[end]) != Role.OPENING:
            end += 1
        ends.append(end)
    return ends


def _is_filling(character: str) -> bool:
    return character.isspace() or bool(TAG.match(character) and role_of(character) != Role.SINGLE)


def _trimmed(text: str, low: int, high: int) -> Span | None:
    """Less the space and paired tags at the edges, unless a tag's partner is among the words."""
    if not plain(text[low:high]).strip():
        return None
    start = next(n for n in range(low, high) if not _is_filling(text[n]))
    end = next(n for n in range(high, low, -1) if not _is_filling(text[n - 1]))
    partners = {partner(each) for each in TAG.findall(text, start, end)}
    return (
        next((n for n in range(low, start) if text[n] in partners), start),
        next((n for n in range(high, end, -1) if text[n - 1] in partners), end),
    )


def assembled(text: str, segments: Sequence[Segment], language: str) -> str:
    """The paragraph with its segments translated. One with no translation keeps its source."""
    parts, position, previous = [], 0, None
    for segment in segments:
        gap = text[position : segment.start]
        if previous and plain(previous.target):
            gap = _gap_after(plain(previous.target), gap, language)
        parts += [gap, mended(segment.source, segment.target) if segment.target else segment.source]
        position, previous = segment.end, segment
    return mended(text, "".join(parts) + text[position:])


def _gap_after(sentence: str, gap: str, language: str) -> str:
    """Japanese and Chinese sentences touch. Thai has no space between words, but has one here."""
    if plain(gap) not in ("", " ", "\u3000") or not all(map(_is_filling, gap)):
        return gap
    if not plain(gap) and sentence[-1] in "。！？":
        return gap
    wide = unicodedata.east_asian_width(sentence[-1]) in ("W", "F", "A")
    space = "" if sentence[-1].isspace() or (wide and not is_spaced(language)) else " "
    if plain(gap):
        return gap.replace(plain(gap), space)
    closed = sum(role_of(each) == Role.CLOSING for each in gap)
    return gap[:closed] + space + gap[closed:]


def split(paragraph: Paragraph, segment: Segment, offset: int) -> list[Segment]:
    """Two segments for one. Whatever was written for it stays with the first."""
    text, at = _with_spacers(paragraph), segment.start + offset
    while TAG.match(text, at) and role_of(text[at]) == Role.CLOSING and at < segment.end:
        at += 1
    while at > segment.start and TAG.match(text, at - 1) and role_of(text[at - 1]) == Role.OPENING:
        at -= 1
    first, second = _trimmed(text, segment.start, at), _trimmed(text, at, segment.end)
    if not (first and second):
        raise UserError("Put the cursor in the source, where the second segment is to begin.")
    kept = "" if segment.is_open else segment.target
    return [
        _recut(paragraph, segment, first, kept, segment.note),
        _recut(paragraph, segment, second, "", ""),
    ]


def joined(paragraph: Paragraph, first: Segment, second: Segment, language: str) -> Segment:
    text, start, end = _with_spacers(paragraph), first.start, second.end
    inside = {partner(each) for each in TAG.findall(text, start, end)}
    while start and text[start - 1] in inside:
        start -= 1
    while text[end : end + 1] in inside:
        end += 1
    if end - start > MAX_SEGMENT_LENGTH:
        raise UserError(f"A segment can have at most {MAX_SEGMENT_LENGTH:,} characters.")
    one, two = ("" if each.is_open else each.target for each in (first, second))
    gap = paragraph.text[first.end : second.start]
    gap = _gap_after(plain(one), gap, language) if plain(one) and two else "".join(TAG.findall(gap))
    target = text[start : first.start] + one + gap + two + text[second.end : end]
    note = " ".join(filter(None, (first.note, second.note)))
    return _recut(paragraph, first, (start, end), target if one or two else "", note)


def _recut(paragraph: Paragraph, old: Segment, span: Span, target: str, note: str) -> Segment:
    """Its number is needed before the memory is written to, so it is one the memory never gives."""
    source, state = paragraph.text[slice(*span)], State.EDITED if target else State.NEW
    new = Segment(old.unit, span[0], source, id=-1 - secrets.randbits(62))
    return replace(new, target=target, state=state, note=note)


def neighbours_of(segments: Sequence[Segment], row: int) -> Neighbours:
    before, after = (
        plain(segments[n].source).strip() if 0 <= n < len(segments) else ""
        for n in (row - 1, row + 1)
    )
    return Neighbours(before, after)
