"""Inline tags, and placeholders that stand in the text itself, such as %s and {name}."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple, Self

from tmstudio.checks.finding import Check, Finding, SegmentPair, quoted
from tmstudio.text.markup.placeholders import filled_by_position, twinned, with_placeholders
from tmstudio.text.markup.tagged import MARKER, Code, CodeKind, TaggedText, id_of, kind_of
from tmstudio.text.sentence import Span

_COUNT = re.compile(r"(?i)#|%.*[diu]|%<PRI.*|%L?n|.*(?:\b|_)(?:n|num|number|count|total)\b.*")
_POSITION = re.compile(r"(?<=^%)\d+\$")
_PERCENT_FIRST = re.compile(r"%(?<![\d%]%)(\d+)(?!\d*\$)")


def _placeholders(text: TaggedText) -> Counter[str]:
    codes = with_placeholders(text).codes
    return Counter(_POSITION.sub("", c.content) for c in codes if c.kind == CodeKind.PLACEHOLDER)


class Latitude(NamedTuple):
    """The placeholders that a plural form may add, and those of which it may leave out one."""

    may_add: tuple[str, ...] = ()
    may_omit: tuple[str, ...] = ()

    @classmethod
    def of(cls, source: TaggedText, sources: Sequence[TaggedText], omits_number: bool) -> Self:
        """`sources` are those of all the message's forms."""
        own, every = _placeholders(source), reduce(or_, map(_placeholders, sources))
        # Where none looks like a number it is a formatted one, which every form's source shows.
        numbers = [*filter(_COUNT.fullmatch, every)] or ([*own] if own == every else [])
        return cls(tuple((every - own).elements()), tuple(numbers) * omits_number)

    def spares(self, missing: Sequence[Code]) -> bool:
        return len(missing) == 1 and _POSITION.sub("", missing[0].content) in self.may_omit

    def lends(self, extra: Sequence[Code]) -> bool:
        return Counter(_POSITION.sub("", code.content) for code in extra) <= Counter(self.may_add)


STRICT = Latitude()


def _spans(text: str, wanted: set[str]) -> tuple[Span, ...]:
    return tuple(match.span() for match in MARKER.finditer(text) if match[0] in wanted)


def check_tags(
    tagged_source: TaggedText, tagged_target: TaggedText, latitude: Latitude = STRICT
) -> Iterator[Finding]:
    """Tags may change places, as long as each pair opens before it closes and none cross."""
    source, target = tagged_source.marked, tagged_target.marked
    wanted, used = Counter(MARKER.findall(source)), Counter(MARKER.findall(target))
    missing, codes = set(wanted - used), tagged_source.by_marker
    if missing and not latitude.spares([codes[m] for m in missing if m in codes]):
        message = f"{len(missing)} tags are missing" if len(missing) > 1 else "A tag is missing"
        yield Finding(Check.TAGS, message, _spans(source, missing))
    if extra := set(used - wanted):
        message = "A tag is repeated, or is not in the source"
        yield Finding(Check.TAGS, message, target=_spans(target, extra))
    if wanted == used and (tangled := _tangled(target) - _tangled(source)):
        message = "A pair of tags is reversed, or crosses another"
        yield Finding(Check.TAGS, message, target=_spans(target, tangled))


def _tangled(text: str) -> set[str]:
    """The closing tags that do not close the pair opened last."""
    opened: list[int] = []
    tangled = set()
    for each in MARKER.findall(text):
        if kind_of(each) == CodeKind.OPENING:
            opened.append(id_of(each))
        elif kind_of(each) == CodeKind.CLOSING and opened[-1:] == [id_of(each)]:
            opened.pop()
        elif kind_of(each) == CodeKind.CLOSING:
            tangled.add(each)
    return tangled


def check_placeholders(pair: SegmentPair, latitude: Latitude = STRICT) -> Iterator[Finding]:
    """One that is filled by position must come as often as in the source; a name, at least once."""
    source = with_placeholders(TaggedText(_without_percentages(pair.source, pair.target)))
    target = twinned(source, TaggedText(_without_percentages(pair.target, pair.source)))
    for text, other, fault, allows in (
        (source, target, "is missing", latitude.spares),
        (target, source, "is one too many", latitude.lends),
    ):
        twins, names = other.by_marker, {code.content for code in other.codes}
        counted = set(filled_by_position(text))
        odd = [
            code
            for code in text.codes
            if code.marker not in twins and (code in counted or code.content not in names)
        ]
        for content in () if allows(odd) else dict.fromkeys(code.content for code in odd):
            spans = tuple((code.offset, code.end) for code in text.codes if code.content == content)
            sides = (spans, ()) if text is source else ((), spans)
            yield Finding(Check.PLACEHOLDERS, f"{quoted(content)} {fault}", *sides)


def _without_percentages(text: str, other: str) -> str:
    """Turkish and Basque write 5% as %5, which is a placeholder only if the other side has it."""
    if "%" not in text:
        return text
    plain = set(re.findall(r"(?<![%\d])\d+", other)) - set(_PERCENT_FIRST.findall(other))
    return _PERCENT_FIRST.sub(lambda match: f" {match[1]}" if match[1] in plain else match[0], text)
