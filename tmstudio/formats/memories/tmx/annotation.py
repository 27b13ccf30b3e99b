"""An example's word links as a TMX property, tied to the text that their offsets count in."""

import hashlib
from bisect import bisect_left, bisect_right
from dataclasses import replace
from itertools import accumulate

from tmstudio.text.example import NO_ANNOTATION, Annotation, Example
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.text.sentence import Cut, Span
from tmstudio.text.serial import dump_annotation, load_annotation

ANNOTATION = "x-tmstudio-annotation"


def annotation_property(example: Example) -> str:
    fingerprint = _fingerprint(example.source.plain, example.target.plain)
    return f"{fingerprint} {dump_annotation(example.annotation)}"


def read_annotation(value: str, source: TaggedText, target: TaggedText) -> Annotation:
    """Offsets mean nothing in a text that another tool has changed, so then they are dropped."""
    fingerprint, _, dumped = value.strip().partition(" ")
    try:
        annotation = load_annotation(dumped)
    except ValueError:
        return NO_ANNOTATION
    for first, second in (source.plain, target.plain), (source.bare, target.bare):
        if fingerprint in (forwards := _fingerprint(first, second), _fingerprint(second, first)):
            annotation = annotation if fingerprint == forwards else annotation.swapped()
            if not _fits(annotation, first, second):
                break
            is_plain = (first, second) == (source.plain, target.plain)
            return annotation if is_plain else from_bare_text(annotation, source, target)
    return NO_ANNOTATION


def _fits(annotation: Annotation, source: str, target: str) -> bool:
    ends = [(cut.end, source) for cut in annotation.source_cuts]
    ends += [(cut.end, target) for cut in annotation.target_cuts]
    for link in annotation.links:
        ends += [(end, source) for _, end in link.source]
        ends += [(end, target) for _, end in link.target]
    return all(end <= len(text) for end, text in ends)


def _fingerprint(source: str, target: str) -> str:
    text = f"{len(source)} {source}{target}"
    return hashlib.sha256(text.encode("utf-8", "surrogatepass")).hexdigest()[:16]


def from_bare_text(
    annotation: Annotation, source: TaggedText, target: TaggedText, *, stripped: bool = False
) -> Annotation:
    """Format 1 counted offsets as if placeholders and line breaks took no room in the text.

    With `stripped`, it also left out the white space that the text then began with.
    """
    left, right = _Widening(source, stripped), _Widening(target, stripped)
    links = tuple(
        replace(
            link,
            source=tuple(map(left.span, link.source)),
            target=tuple(map(right.span, link.target)),
        )
        for link in annotation.links
    )
    cuts = left.cuts(annotation.source_cuts), right.cuts(annotation.target_cuts)
    return Annotation(links, annotation.checked, *cuts)


class _Widening:
    def __init__(self, text: TaggedText, stripped: bool) -> None:
        self._lead = len(text.bare) - len(text.bare.lstrip()) if stripped else 0
        self._codes = text.codes
        self._added = [0, *accumulate(len(code.text) for code in text.codes)]
        self._places = [
            code.offset - added for code, added in zip(text.codes, self._added, strict=False)
        ]

    def span(self, span: Span) -> Span:
        span = span[0] + self._lead, span[1] + self._lead
        start = span[0] + self._added[bisect_right(self._places, span[0])]
        return start, max(start, span[1] + self._added[bisect_left(self._places, span[1])])

    def cuts(self, cuts: tuple[Cut, ...]) -> tuple[Cut, ...]:
        """A placeholder between a person's words becomes a word of its own."""
        moved = [Cut(*self.span((cut.start, cut.end)), cut.pos) for cut in cuts]
        new = [
            Cut(code.offset, code.end)
            for code in self._codes
            if cuts and code.text.strip() and not any(c.start <= code.offset < c.end for c in moved)
        ]
        return tuple(sorted(moved + new, key=lambda cut: cut.start))
