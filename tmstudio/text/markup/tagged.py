"""Text with its inline codes, as one immutable value."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import IntEnum
from itertools import accumulate, count
from typing import NamedTuple, Self

from tmstudio.text.sentence import Span

MAX_CODES = 16_000  # in one paragraph

# A marker is one character of Unicode's last private plane that stands for a code, so that an
# editor can treat the code as a character.
MARKER = re.compile("[\U00100000-\U0010ffff]")
_FIRST_MARKER = 0x100000


class CodeKind(IntEnum):
    OPENING = 0
    CLOSING = 1
    STANDALONE = 2  # such as a picture or a footnote's mark
    LINE_BREAK = 3  # or a tab; it reads as a space, so it parts words
    PLACEHOLDER = 4  # such as %s; it reads as its content, because a sentence is built round it


class Code(NamedTuple):
    kind: CodeKind
    id: int  # shared with the other half of its pair, and with its twin in the translation
    content: str = ""  # as its file has it: "<b>", "%s"
    label: str = ""  # what it is, if the content does not say: "bold"
    element: str = ""  # the XML that an exchange file held it in, if that says more
    offset: int = 0  # in the plain text

    @property
    def text(self) -> str:
        """What it reads as in the plain text."""
        if self.kind == CodeKind.PLACEHOLDER:
            return self.content
        return " " if self.kind == CodeKind.LINE_BREAK else ""

    @property
    def end(self) -> int:
        return self.offset + len(self.text)

    @property
    def is_paired(self) -> bool:
        return self.kind < CodeKind.STANDALONE

    @property
    def marker(self) -> str:
        return marker(self.id, self.kind)


def marker(id: int, kind: CodeKind) -> str:
    return chr(_FIRST_MARKER + 4 * id + min(kind, CodeKind.STANDALONE))


def id_of(marker: str) -> int:
    return (ord(marker) - _FIRST_MARKER) // 4


def kind_of(marker: str) -> CodeKind:
    """A marker tells only opening, closing and standing alone apart."""
    return CodeKind(min(ord(marker) % 4, CodeKind.STANDALONE))


def partner(of: str) -> str:
    """The marker of the other half of a pair. A code that stands alone is its own partner."""
    kind = kind_of(of)
    return of if kind == CodeKind.STANDALONE else marker(id_of(of), CodeKind(1 - kind))


@dataclass(frozen=True, slots=True)
class TaggedText:
    """Plain text, which is all that analysers, links and search see, and codes at offsets in it."""

    plain: str = ""
    codes: tuple[Code, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.plain or self.codes)

    def __str__(self) -> str:
        return self.plain

    @classmethod
    def of(cls, pieces: Iterable[str | Code]) -> Self:
        """From text and codes in reading order. The codes get their offsets here."""
        texts, codes, length = [], [], 0
        for piece in pieces:
            if isinstance(piece, Code):
                codes.append(piece._replace(offset=length))
            texts.append(piece.text if isinstance(piece, Code) else piece)
            length += len(texts[-1])
        return cls("".join(texts), tuple(codes))

    def pieces(self) -> Iterator[str | Code]:
        """The text and the codes in reading order."""
        position = 0
        for code in self.codes:
            if position < code.offset:
                yield self.plain[position : code.offset]
            yield code
            position = code.end
        if position < len(self.plain):
            yield self.plain[position:]

    @classmethod
    def from_marked(cls, marked: str, codes: Mapping[str, Code]) -> Self:
        """The reverse of `marked`, given the codes by marker. Any other character is text."""
        pieces = re.split(f"({MARKER.pattern})", marked)
        return cls.of(codes.get(piece, piece) for piece in pieces)

    @property
    def marked(self) -> str:
        """The text with a marker in the place of each code."""
        if not self.codes:
            return self.plain
        return "".join(each if isinstance(each, str) else each.marker for each in self.pieces())

    @property
    def by_marker(self) -> dict[str, Code]:
        return {code.marker: code for code in self.codes}

    @property
    def bare(self) -> str:
        """The text between the codes, without what placeholders and line breaks read as."""
        return "".join(each for each in self.pieces() if isinstance(each, str))

    @property
    def words(self) -> str:
        """Like `bare`, but a line break still parts the words around it."""
        kept = (p for p in self.pieces() if isinstance(p, str) or p.kind == CodeKind.LINE_BREAK)
        return self.of(kept).plain

    @property
    def blanked(self) -> str:
        """The plain text with spaces for its placeholders, so that no offset moves."""
        if not self.codes:
            return self.plain
        return "".join(p if isinstance(p, str) else " " * len(p.text) for p in self.pieces())

    @property
    def shape(self) -> str:
        """The marked text with its codes numbered as they come, so that repetitions are equal."""
        ids: dict[int, int] = {}
        return "".join(
            each if isinstance(each, str) else marker(ids.setdefault(each.id, len(ids)), each.kind)
            for each in self.pieces()
        )

    def marked_span(self, span: Span) -> Span:
        """Where a stretch of `plain` stands in `marked`, less invisible codes at its edges."""
        growth = [0, *accumulate(1 - len(code.text) for code in self.codes)]

        def place(offset: int, passed: int) -> int:
            if passed < len(self.codes):  # inside a placeholder is before its marker
                offset = min(offset, self.codes[passed].offset)
            return offset + growth[passed]

        start, end = span
        first = bisect_right(self.codes, start, key=lambda code: code.end)
        last = bisect_right(self.codes, end - 1, key=lambda code: code.offset)
        end = max(end, self.codes[last - 1].end) if last else end
        return place(start, first), max(place(start, first), end + growth[last])

    def stripped(self) -> "TaggedText":
        """Without the white space at its ends."""
        return self.from_marked(self.marked.strip(), self.by_marker)

    def limited_to(self, source: "TaggedText") -> "TaggedText":
        """With only the codes that `source` has. What the others read as stays, as text."""
        known = source.by_marker
        return TaggedText(self.plain, tuple(code for code in self.codes if code.marker in known))


NO_TEXT = TaggedText()


def concatenated(texts: Iterable[TaggedText], gap: str = "") -> TaggedText:
    """With the codes numbered afresh from 1. A pair may open in one text and close in the next."""
    pieces: list[str | Code] = []
    opened, ids = dict[int, int](), count(1)
    for number, text in enumerate(texts):
        pieces.append(gap * bool(number))
        for piece in text.pieces():
            if isinstance(piece, Code):
                closes = piece.kind == CodeKind.CLOSING and piece.id in opened
                id = opened.pop(piece.id) if closes else next(ids)
                if piece.kind == CodeKind.OPENING:
                    opened[piece.id] = id
                piece = piece._replace(id=id)
            pieces.append(piece)
    return TaggedText.of(pieces)
