"""Carrying the work on a document over to its revised version."""

from collections import defaultdict, deque
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from tmstudio.text.markup.tagged import NO_TEXT, TaggedText
from tmstudio.text.markup.twins import recoded
from tmstudio.text.paragraphs import parts_of
from tmstudio.text.segment import Paragraph, Segment, State


class Version(NamedTuple):
    paragraphs: Mapping[int, Paragraph]
    segments: Sequence[Segment]


def have_same_paragraphs(stored: Version, now: Version) -> bool:
    """Whether a file is still read as it was. An earlier release may have read it otherwise."""

    def letters(version: Version, unit: int) -> set[str]:
        text = version.paragraphs.get(unit, Paragraph(NO_TEXT)).text
        return {"".join(each.split()) for each in (text.plain, text.bare)}

    units = {*stored.paragraphs, *now.paragraphs}
    return all(letters(stored, unit) & letters(now, unit) for unit in units)


def carry_over(old: Version, new: Version) -> tuple[list[Segment], bool]:
    """The new segments with the old ones' work, and whether a person's work found no place."""
    segments = _cut_as_before(old, new)
    in_both = set(map(_message, old.segments)) & set(map(_message, segments))

    def name(segment: Segment) -> Hashable:
        return _message(segment) if _message(segment) in in_both else segment.source.bare

    waiting: defaultdict[Hashable, deque[Segment]] = defaultdict(deque)
    for segment in old.segments:
        waiting[name(segment)].append(segment)
    carried, left_over = [], []
    for segment in segments:
        if queue := waiting[name(segment)]:
            same = queue.popleft()
            given, given_before = new.paragraphs[segment.unit], old.paragraphs[same.unit]
            retranslated = given.target.bare not in ("", given_before.target.bare)
            if segment.locked or same.locked or retranslated:
                left_over += [same] * (same.target.bare != segment.target.bare)
                segment = replace(segment, note=same.note)
            else:
                segment = _with_work(segment, same)
        carried.append(segment)
    left_over += [segment for queue in waiting.values() for segment in queue]
    return carried, holds_work(left_over)


def holds_work(segments: Sequence[Segment]) -> bool:
    """Whether a person has written anything in them."""
    return any((segment.is_typed and segment.target) or segment.note for segment in segments)


def _message(segment: Segment) -> Hashable:
    """What tells apart a catalogue's messages with the same words, in whatever order they come."""
    return segment.source.bare, segment.key, segment.plural


def _cut_as_before(old: Version, new: Version) -> list[Segment]:
    """The new segments, with the translator's splits and joins in unchanged paragraphs."""
    cuts = {
        old.paragraphs[unit].text.shape: [(s.start, s.end) for s in segments]
        for unit, segments in groupby(old.segments, lambda segment: segment.unit)
        if unit in old.paragraphs
    }
    found: list[Segment] = []
    for unit, group in groupby(new.segments, lambda segment: segment.unit):
        segments, text = list(group), new.paragraphs[unit].text
        spans = cuts.get(text.shape)
        if spans and not (segments[0].target or segments[0].locked):
            segments = [
                replace(segments[0], start=start, source=source)
                for (start, _), source in zip(spans, parts_of(text, spans), strict=True)
            ]
        found += segments
    return found


def _with_work(segment: Segment, old: Segment) -> Segment:
    """The segment with the old one's translation, less its codes if the source's have changed."""
    moved = replace(
        old,
        unit=segment.unit,
        start=segment.start,
        source=segment.source,
        key=segment.key,
        plural=segment.plural,
    )
    if old.source.shape == segment.source.shape:
        target, confirmed = (
            recoded(t, old.source, segment.source) for t in (old.target, old.confirmed_as)
        )
        return replace(moved, target=target, confirmed_as=confirmed)
    target, confirmed = TaggedText(old.target.words), TaggedText(old.confirmed_as.plain)
    return replace(
        moved,
        target=target,
        confirmed_as=confirmed,
        state=State.EDITED if old.is_typed else old.state,
    )
