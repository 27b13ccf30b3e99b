"""Inline tags: formatting and placeholders that travel inside a segment's text.

Each tag is one character of Unicode's last private plane, so it has an offset like any other and
cannot be half deleted. Tags are numbered within their paragraph; a pair shares its number.
"""

import re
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


def mended(source: str, target: str) -> str:
    """All of the target's text, with each of the source's tags once and its pairs well nested.

    A pair that crosses another is closed early. What is missing goes, empty, to the end, or to the
    start if the source begins with it.
    """
    wanted = [each for _, each in tags_in(source)]
    unused, leading = set(wanted), {each for offset, each in tags_in(source) if not offset}
    parts: list[str] = []
    open_pairs: list[str] = []
    for character in target:
        if not TAG.match(character):
            parts.append(character)
        elif character in unused and role_of(character) != Role.CLOSING:
            unused.remove(character)
            parts.append(character)
            if role_of(character) == Role.OPENING:
                open_pairs.append(tag(number_of(character), Role.CLOSING))
        elif character in open_pairs:
            while character in open_pairs:
                parts.append(open_pairs.pop())
    parts += reversed(open_pairs)
    before, after = [], []
    for each in wanted:
        if each in unused and role_of(each) == Role.SINGLE:
            (before if each in leading else after).append(each)
        elif each in unused and role_of(each) == Role.OPENING:
            after.append(each + tag(number_of(each), Role.CLOSING))
    return "".join((*before, *parts, *after))
