"""A paragraph as a flat list of text and marks."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from tmstudio.formats.safe_xml import Element
from tmstudio.text.markup.tagged import CodeKind

MAX_DEPTH = 50  # pairs nested deeper are kept, but not as tags


class StyleProperty(NamedTuple):
    name: str
    value: Hashable
    label: str  # for the translator: "bold"
    shows_on_spaces: bool = False


Look = frozenset[StyleProperty]


@dataclass(slots=True, eq=False)
class Style:
    look: Look  # equal for text that looks alike
    wrappers: tuple[Element, ...] = ()  # spans or tracked changes, outermost first
    properties: Element | None = None
    hidden: bool = False


PLAIN = Style(frozenset())


class TextRun(NamedTuple):
    text: str
    style: Style
    translated: bool = False


class Whole(NamedTuple):
    """An element that is put back as it is."""

    element: Element
    style: Style


class Enter(NamedTuple):
    """What follows goes into `holder`, which is `element` or its child, until a Leave."""

    element: Element
    holder: Element


class Leave:
    pass


Piece = TextRun | Whole | Enter | Leave


class ItemKind(Enum):
    WORD = auto()  # read as part of the sentence: a page number, a formula
    ASIDE = auto()  # needs no tag at the edge of the text: a note, a deletion
    RANGE = auto()  # its ends need not nest with others: a bookmark, a comment
    ENCLOSURE = auto()  # holds text, but cannot take in other marks: a link, a control
    BARRIER = auto()  # must not move, so the text on each side is translated apart


@dataclass(slots=True, eq=False)
class Mark:
    kind: ItemKind
    label: str
    pieces: list[Piece]
    role: CodeKind = CodeKind.STANDALONE
    key: Hashable = None  # shared by the two ends of a pair
    is_loose: bool = False  # a range that nobody sees, which may widen to spare a tag


Item = TextRun | Mark


def pieces_of(items: Iterable[Item]) -> list[Piece]:
    return [
        piece for item in items for piece in (item.pieces if isinstance(item, Mark) else [item])
    ]


def enclosed(label: str, element: Element, holder: Element, items: list[Item]) -> list[Item]:
    return [
        Mark(ItemKind.ENCLOSURE, label, [Enter(element, holder)], CodeKind.OPENING, element),
        *items,
        Mark(ItemKind.ENCLOSURE, label, [Leave()], CodeKind.CLOSING, element),
    ]


def text_and_controls(parts: Iterable[str], style: Style) -> Iterator[Item]:
    """`parts` are text and control characters in turn. Those cannot be typed, so are marks."""
    for number, part in enumerate(parts):
        if number % 2:
            yield Mark(ItemKind.ASIDE, "control character", [TextRun(part, style)])
        elif part:
            yield TextRun(part, style)


def is_unseen_bookmark(name: str) -> bool:
    """Whether a program made it for itself, as Word does at each edit and each copy."""
    return name.startswith(("_", "OLE_LINK"))


def has_text(item: Item) -> bool:
    return isinstance(item, TextRun) and bool(item.text.strip())


def spelling(element: Element) -> Hashable:
    """Equal for elements with the same names and attributes, all the way down."""
    return tuple((each.tag, *sorted(each.items())) for each in element.iter("{*}*"))


def text_of(pieces: Iterable[Piece | Item]) -> str:
    return "".join(piece.text for piece in pieces if isinstance(piece, TextRun))
