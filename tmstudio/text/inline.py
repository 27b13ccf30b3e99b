"""Inline tags: formatting and placeholders that travel inside a segment's text.

Each tag is one character of Unicode's last private plane, so it has an offset like any other and
cannot be half deleted. Tags are numbered within their paragraph; a pair shares its number.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

_FIRST = 0x100000
MAX_TAGS = 16_000  # in one paragraph
TAG = re.compile("[\U00100000-\U0010ffff]")


class Role(IntEnum):
    OPENING = 0
    CLOSING = 1
    SINGLE = 2


class Placed(NamedTuple):
    offset: int  # in the text without its tags
    tag: str


def tag(number: int, role: Role) -> str:
    return chr(_FIRST + 4 * number + role)


def number_of(tag: str) -> int:
    return (ord(tag) - _FIRST) // 4


def role_of(tag: str) -> Role:
    return Role(min(ord(tag) % 4, Role.SINGLE))


def plain(text: str) -> str:
    return TAG.sub("", text)


def tags_in(text: str) -> list[Placed]:
    return [Placed(match.start() - n, match[0]) for n, match in enumerate(TAG.finditer(text))]


def with_tags(text: str, tags: Iterable[Placed]) -> str:
    """The reverse of `plain` and `tags_in`. Tags at one offset keep their order."""
    parts, position = [], 0
    for offset, each in sorted(tags, key=lambda placed: placed.offset):
        parts += [text[position:offset], each]
        position = offset
    return "".join(parts) + text[position:]


def partner(of: str) -> str:
    """The other tag of a pair. A single tag is its own."""
    return of if role_of(of) == Role.SINGLE else tag(number_of(of), Role(1 - role_of(of)))


def tagged_span(text: str, span: tuple[int, int]) -> tuple[int, int]:
    """Where a stretch of `plain(text)` stands in `text`, without the tags at its edges."""
    offsets = [offset for offset, _ in tags_in(text)]
    start = span[0] + bisect_right(offsets, span[0])
    return start, max(start, span[1] + bisect_left(offsets, span[1]))


def shape(text: str) -> str:
    """The text with its tags numbered as they come, so that repetitions are equal."""
    numbers: dict[int, int] = {}
    return TAG.sub(
        lambda m: tag(numbers.setdefault(number_of(m[0]), len(numbers)), role_of(m[0])), text
    )


def retagged(target: str, old_source: str, new_source: str) -> str:
    """A translation of one source, with the tags of another of the same shape."""
    new = dict(zip(TAG.findall(old_source), TAG.findall(new_source), strict=True))
    return TAG.sub(lambda match: new.get(match[0], ""), target)


def mended(source: str, target: str) -> str:
    """All of the target's text, with each of the source's tags once and its pairs well nested.

    A pair that crosses another is closed early. What is missing goes, empty, to the end, or to the
    start if the source begins with it. Half a pair, whose other half is in another segment, counts
    as a single tag.
    """
    wanted = TAG.findall(source)
    unused, leading = set(wanted), {each for offset, each in tags_in(source) if not offset}
    roles = {each: role_of(each) if partner(each) in unused else Role.SINGLE for each in wanted}
    parts: list[str] = []
    open_pairs: dict[str, None] = {}
    for piece in re.split(f"({TAG.pattern})", target):
        if not TAG.match(piece):
            parts.append(piece)
        elif piece in unused and roles[piece] != Role.CLOSING:
            unused.remove(piece)
            parts.append(piece)
            if roles[piece] == Role.OPENING:
                open_pairs[partner(piece)] = None
        while piece in open_pairs:
            parts.append(open_pairs.popitem()[0])
    parts += reversed(open_pairs)
    before: list[str] = []
    after: list[str] = []
    for each in wanted:
        if each in unused and roles[each] == Role.SINGLE:
            (before if each in leading or role_of(each) == Role.CLOSING else after).append(each)
        elif each in unused and roles[each] == Role.OPENING:
            after.append(each + partner(each))
    return "".join((*before, *parts, *after))
