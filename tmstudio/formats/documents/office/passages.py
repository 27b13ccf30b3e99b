"""Cutting a paragraph down to what a translator must see."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, takewhile
from typing import NamedTuple

from tmstudio.formats.documents.office.items import (
    MAX_DEPTH,
    Item,
    ItemKind,
    Mark,
    Piece,
    TextRun,
    has_text,
    text_of,
)
from tmstudio.text.markup.tagged import MARKER, CodeKind


@dataclass(slots=True)
class Enclosed:
    opening: Mark
    children: list["Node"]
    closing: Mark


Node = TextRun | Mark | Enclosed


class OfficePassage(NamedTuple):
    """Text to translate (none, if `core` is empty), between items that need no tag."""

    before: list[Item]
    core: list[Node]
    after: list[Item]


def passages(items: list[Item]) -> Iterator[OfficePassage]:
    """The passages of a paragraph. Only barriers cut it, so there is nearly always one."""
    items = [part for item in _merged(items) for part in _without_tag_characters(item)]
    start = 0
    for end in [*_barriers(items), len(items)]:
        passage = _trimmed(items[start:end])
        passage.after.extend(items[end : end + 1])
        yield passage
        start = end + 1


def with_ranges_in_order(pieces: list[Piece], items: list[Item]) -> list[Piece]:
    """A range whose ends have a tag each may have been put back to front. They change places."""
    ends = [item for item in items if isinstance(item, Mark) and item.kind == ItemKind.RANGE]
    openings = {end.key: end for end in ends if end.role == CodeKind.OPENING}
    places = {id(piece): index for index, piece in enumerate(pieces)}
    moved: dict[int, list[Piece]] = {}
    for end in ends:
        if end.role == CodeKind.CLOSING and (start := openings.get(end.key)):
            first, last = places[id(start.pieces[0])], places[id(end.pieces[0])]
            if last < first:
                moved |= {places[id(piece)]: [] for piece in end.pieces}
                moved |= {last: start.pieces, first: end.pieces}
    return [each for index, piece in enumerate(pieces) for each in moved.get(index, [piece])]


def _merged(items: list[Item]) -> Iterator[Item]:
    for style, group in groupby(
        items, lambda item: item.style if isinstance(item, TextRun) else None
    ):
        if style is None:
            yield from group
        else:
            yield TextRun(text_of(group), style)


def _without_tag_characters(item: Item) -> Iterator[Item]:
    """The document's own characters from the plane that tags use become placeholders."""
    if isinstance(item, Mark) or not MARKER.search(item.text):
        yield item
        return
    for character in item.text:
        text = TextRun(character, item.style)
        yield Mark(ItemKind.WORD, "symbol", [text]) if MARKER.match(character) else text


def _barriers(items: list[Item]) -> list[int]:
    """An enclosure's ends are barriers too if it holds one, crosses another or is not closed."""
    barriers: list[int] = []
    opened: dict[int, Mark] = {}
    for index, item in enumerate(items):
        if isinstance(item, TextRun) or item.kind not in (ItemKind.ENCLOSURE, ItemKind.BARRIER):
            continue
        if item.role == CodeKind.OPENING and len(opened) < MAX_DEPTH:
            opened[index] = item
        elif item.role == CodeKind.CLOSING and opened and opened[max(opened)].key == item.key:
            opened.popitem()
        else:
            barriers += [*opened, index]
            opened.clear()
    return [*barriers, *opened]


def _partners(items: list[Item]) -> dict[int, int]:
    """Where each well nested pair closes, by where it opens. Ranges give way to enclosures."""
    partners: dict[int, int] = {}
    opened: list[tuple[int, Mark]] = []
    for index, item in enumerate(items):
        if isinstance(item, TextRun) or item.role == CodeKind.STANDALONE:
            continue
        if item.role == CodeKind.OPENING:
            if item.kind == ItemKind.ENCLOSURE or len(opened) < MAX_DEPTH:
                opened.append((index, item))
        elif item.kind == ItemKind.ENCLOSURE:
            while opened[-1][1].kind == ItemKind.RANGE:
                opened.pop()
            partners[opened.pop()[0]] = index
        else:
            ranges = list(takewhile(lambda each: each[1].kind == ItemKind.RANGE, reversed(opened)))
            keys = [mark.key for _, mark in ranges]
            if item.key in keys:
                start = ranges[depth := keys.index(item.key)][0]
                del opened[-depth - 1 :]
                if start + 1 < index:
                    partners[start] = index
    return partners


def _trimmed(items: list[Item]) -> OfficePassage:
    texts = [index for index, item in enumerate(items) if has_text(item)]
    if not texts:
        return OfficePassage(items, [], [])
    first = _last_word(items, range(texts[0], -1, -1))
    last = _last_word(items, range(texts[-1], len(items)))
    partners = _partners(items)
    cut = [(a, b) for a, b in partners.items() if (first <= a <= last) != (first <= b <= last)]
    first, last = min([first, *(a for a, _ in cut)]), max([last, *(b for _, b in cut)])

    before = items[:first]
    after: list[Item] = []
    paired = {*partners, *partners.values()}
    levels: list[list[Node]] = [[]]
    openings: list[Mark] = []
    for index, item in enumerate(items[first : last + 1], first):
        if isinstance(item, TextRun):
            start = len(item.text) - len(item.text.lstrip()) if index == first else 0
            end = len(item.text.rstrip() if index == last else item.text)
            levels[-1].append(TextRun(item.text[start:end], item.style))
            before += [TextRun(item.text[:start], item.style)] if start else []
            after += [TextRun(item.text[end:], item.style)] if item.text[end:] else []
        elif item.kind == ItemKind.RANGE and index not in paired:
            if item.is_loose:
                (after if item.role == CodeKind.CLOSING else before).append(item)
            else:
                levels[-1].append(Mark(ItemKind.ASIDE, item.label, item.pieces))
        elif item.role == CodeKind.OPENING:
            openings.append(item)
            levels.append([])
        elif item.role == CodeKind.CLOSING:
            children = levels.pop()
            levels[-1].append(Enclosed(openings.pop(), children, item))
        else:
            levels[-1].append(item)
    return OfficePassage(before, levels[0], [*after, *items[last + 1 :]])


def _last_word(items: list[Item], outwards: range) -> int:
    """From the text's edge, the furthest WORD that no tab or line break sets apart."""
    found = outwards[0]
    for index in outwards:
        item = items[index]
        if isinstance(item, Mark):
            found = index if item.kind == ItemKind.WORD else found
            continue
        rest = item.text.rstrip() if outwards.step > 0 else item.text.lstrip()
        edge = item.text[len(rest) :] if outwards.step > 0 else item.text.removesuffix(rest)
        if "\t" in edge or "\n" in edge:
            break
    return found
