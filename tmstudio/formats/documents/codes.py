"""A text format's inline markup, turned into codes and back."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from tmstudio.errors import InputError
from tmstudio.formats.documents.unit import Verbatim
from tmstudio.text.markup.mending import mended
from tmstudio.text.markup.placeholders import kind_of_lone, twinned
from tmstudio.text.markup.tagged import MARKER, MAX_CODES, Code, CodeKind, TaggedText

_LONGEST_LABEL = 80
_LONGEST_CONTENT = 2000  # a memory has no use for a whole script or an embedded picture


class Markup(NamedTuple):
    """A code as it stands in its file."""

    markup: str
    label: str = ""  # if the markup does not speak for itself
    role: CodeKind = CodeKind.STANDALONE
    pair: Hashable = None  # the same for an opening and its closing
    names: tuple[Hashable, ...] = ()  # to know it again by, surest first
    start: int = -1  # in the file, if it holds text of its own, such as a title attribute
    content: str | None = None  # the original file's code, if `markup` only wraps that
    is_anchor: bool = False  # the file needs this pair even if the translation leaves it out


Piece = str | Markup


class Coded(NamedTuple):
    """Tagged text, with the markup that its file needs back for each code."""

    text: TaggedText
    markups: Mapping[str, Markup]  # by marker

    @property
    def has_text(self) -> bool:
        return bool(self.text.bare.strip())

    def mended(self, translation: TaggedText) -> TaggedText:
        def is_needed(code: Code) -> bool:
            return not code.is_paired or self.markups[code.marker].is_anchor

        if isinstance(translation, Verbatim):
            return translation
        return mended(self.text, twinned(self.text, translation), is_needed)

    def pieces(self, translation: TaggedText) -> Iterator[Piece]:
        """Text and markup in turn, beginning and ending with text, which may be empty."""
        text, position = self.mended(translation), 0
        for code in text.codes:
            yield from (text.plain[position : code.offset], self.markups[code.marker])
            position = code.end
        yield text.plain[position:]

    def write(self, translation: TaggedText, escape: Callable[[str], str]) -> str:
        return markup_of(self.pieces(translation), escape)


def coded(pieces: Iterable[Piece], path: Path, line: int) -> Coded:
    """An opening or closing without its other half, or that crosses a pair, stands alone."""
    found = list(_guarded(pieces))
    closings = pairs_in(found)
    parts: list[str | Code] = []
    markups, closed, id = {}, dict[int, int](), 0
    for index, piece in enumerate(found):
        if isinstance(piece, str):
            parts.append(piece)
            continue
        content = piece.markup if piece.content is None else piece.content
        is_long = len(content) > _LONGEST_CONTENT
        label = MARKER.sub("\ufffd", (piece.label or content * is_long)[:_LONGEST_LABEL])
        content = "" if is_long else content
        if index in closed:
            code = Code(CodeKind.CLOSING, closed[index], content)
        elif (id := id + 1) > MAX_CODES:
            raise InputError(path, f"line {line}", f"has over {MAX_CODES:,} tags in one paragraph")
        elif index in closings:
            code, closed[closings[index]] = Code(CodeKind.OPENING, id, content, label), id
        elif piece.role == CodeKind.PLACEHOLDER and content and not MARKER.search(content):
            code = Code(piece.role, id, content, label)
        else:
            code = Code(kind_of_lone(content, label), id, content, label)
        parts.append(code)
        markups[code.marker] = piece
    return Coded(TaggedText.of(parts), markups)


def markup_of(pieces: Iterable[Piece], escape: Callable[[str], str]) -> str:
    return "".join(escape(each) if isinstance(each, str) else each.markup for each in pieces)


def protected(text: str, pattern: re.Pattern[str]) -> Iterator[Piece]:
    """The text, with each match as a single code."""
    return with_markup(text, pattern.finditer(text))


def with_markup(
    text: str, matches: Iterable[re.Match[str]], role: CodeKind = CodeKind.STANDALONE
) -> Iterator[Piece]:
    position = 0
    for match in matches:
        yield text[position : match.start()]
        yield Markup(match[0], role=role, names=(match[0],))
        position = match.end()
    yield text[position:]


def _guarded(pieces: Iterable[Piece]) -> Iterator[Piece]:
    """A file's own characters from the markers' plane become codes, not to be taken for markers."""
    for piece in pieces:
        yield from [piece] if isinstance(piece, Markup) else protected(piece, MARKER)


def pairs_in(pieces: Sequence[Piece]) -> dict[int, int]:
    """Where each well nested pair closes, by where it opens."""
    closings = {}
    stack: list[tuple[int, Hashable]] = []
    waiting: Counter[Hashable] = Counter()
    for index, piece in enumerate(pieces):
        if isinstance(piece, str):
            continue
        if piece.role == CodeKind.OPENING:
            stack.append((index, piece.pair))
            waiting[piece.pair] += 1
        elif piece.role == CodeKind.CLOSING and waiting[piece.pair]:
            while True:
                opening, pair = stack.pop()
                waiting[pair] -= 1
                if pair == piece.pair:
                    closings[opening] = index
                    break
    return closings
