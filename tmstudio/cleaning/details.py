"""Numbers and tags that differ between the two sides, as the checks of a document find them."""

import re
from collections import Counter
from typing import NamedTuple

from tmstudio.checks.finding import SegmentPair, quoted
from tmstudio.checks.numbers import check_numbers
from tmstudio.cleaning.conversions import is_converted
from tmstudio.cleaning.suspect import MILD, Reason, Suspect
from tmstudio.text.example import Example
from tmstudio.text.markup.tagged import CodeKind, TaggedText
from tmstudio.text.sentence import Span, fold

_FIGURES = re.compile(r"[-−]?\d+")
_MARKUP = re.compile(r"<(/?)([A-Za-z][\w:]*)( [^<>]{0,300})?(/?)>")
_EMPTY_ELEMENTS = "br", "hr", "img"
_NAMED = re.compile(r"[$%]?[{(]+\w|%\d+(?:\$|\Z)|\$\w")


def odd_numbers(example: Example, languages: tuple[str, str]) -> Suspect | None:
    source, target = example.source.blanked, example.target.blanked
    ours, theirs = _figures(source), _figures(target)
    if ours == theirs:
        return None
    for finding in check_numbers(SegmentPair(source, target, *languages)):
        sides = (finding.source, source, target), (finding.target, target, source)
        if all(_are_converted(*side) for side in sides):
            break
        is_changed = finding.target and (finding.source or len(ours) == len(theirs))
        score = 0.8 if is_changed else MILD if finding.source else 0.4
        spans = finding.source, finding.target
        return Suspect(example.id, Reason.NUMBERS, score, f"{finding.message}.", *spans)
    return None


def _figures(text: str) -> list[str]:
    return sorted(map(fold, _FIGURES.findall(text)))


def _are_converted(spans: tuple[Span, ...], text: str, other: str) -> bool:
    return all(is_converted(text[slice(*span)], text, other) for span in spans)


def odd_tags(example: Example) -> Suspect | None:
    source, target = example.source, example.target
    if not (source.codes or target.codes or "<" in source.plain or "<" in target.plain):
        return None
    ours, theirs = _tags(source, target.plain), _tags(target, source.plain)
    missing, extra = _unmatched(ours, theirs), _unmatched(theirs, ours)
    is_plural = any(context.plural is not None for context in example.contexts)
    if not (missing or extra) or (is_plural and len(missing) + len(extra) == 1):
        return None  # a plural form may show its number or leave it out
    had, has = (quoted(" ".join(dict.fromkeys(t.shown for t in each))) for each in (missing, extra))
    if missing and extra:
        evidence = f"The source has {had}, the translation {has}."
    else:
        evidence = f"{had} is missing." if missing else f"{has} is not in the source."
    spans = [tuple(t.span for t in each if t.span[0] < t.span[1]) for each in (missing, extra)]
    score = 0.75 if any(spans) else 0.45  # formatting alone does less harm
    return Suspect(example.id, Reason.TAGS, score, evidence, spans[0], spans[1])


class _Tag(NamedTuple):
    name: str  # the same as its twin's
    shown: str
    span: Span


def _tags(text: TaggedText, other: str) -> list[_Tag]:
    """Its codes, and markup that it spells out. Line breaks may fall anywhere, so are left out."""
    tags = [
        _Tag(code.marker, code.content or code.label or "tag", (code.offset, code.end))
        for code in text.codes
        if code.kind != CodeKind.LINE_BREAK
    ]
    for tag in _MARKUP.finditer(text.blanked):
        closing, name = f"</{tag[2]}>", tag[2].lower()
        # A lone <file> is a word to be translated.
        if (
            closing in text.plain
            or closing in other
            or tag[0][-2] == "/"
            or name in _EMPTY_ELEMENTS
        ):
            tags.append(_Tag(tag[1] + name, tag[0], tag.span()))
    return tags


def _unmatched(tags: list[_Tag], others: list[_Tag]) -> list[_Tag]:
    left, unmatched = Counter(tag.name for tag in others), []
    named = {tag.shown for tag in others if _NAMED.match(tag.shown)}  # which may come twice
    for tag in tags:
        left[tag.name] -= 1
        if left[tag.name] < 0 and tag.shown not in named:
            unmatched.append(tag)
    return unmatched
