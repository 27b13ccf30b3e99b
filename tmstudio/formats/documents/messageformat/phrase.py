"""One level of a message as the translator sees it: text, with a code for each argument."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import count

from tmstudio.formats.documents.messageformat.pattern import (
    NUMBER,
    Dialect,
    Field,
    Part,
    Parts,
    Reader,
    Selection,
    spell,
    walk,
)
from tmstudio.text.markup.mending import mended
from tmstudio.text.markup.tagged import MARKER, Code, CodeKind, TaggedText
from tmstudio.text.markup.twins import Names, find_twins

# Text that would read as syntax is shown in its quotes, and so are two apostrophes in a row.
_LITERAL = re.compile(r"(\{[^{}\s'\U00100000-\U0010ffff]{0,60}\}|[{}])")
_COUNTED_LITERAL = re.compile(_LITERAL.pattern[:-1] + "|#)")
_APOSTROPHES = re.compile("'{2,}")


class Vocabulary:
    """What a message's source offers to each of its phrases."""

    def __init__(self, source: Parts, dialect: Dialect, codes: Mapping[str, Code]) -> None:
        """`codes` are the file's own, by marker."""
        self.dialect, self.codes = dialect, codes
        self.names = {part.name for part in walk(source) if not isinstance(part, str)} - {""}
        self.placeholders = {
            c.text: c.marker for c in codes.values() if c.kind == CodeKind.PLACEHOLDER
        }
        self.first_id = max((code.id for code in codes.values()), default=0) + 1


class Phrase:
    """`counted` is whether # stands for a number here."""

    def __init__(self, parts: Parts, vocabulary: Vocabulary, counted: bool) -> None:
        self._vocabulary = vocabulary
        self._counted = counted and vocabulary.dialect != Dialect.ANGULAR
        self._parts: dict[str, Part] = {}  # what each code stands for, by marker
        pieces: list[str | Code] = []
        ids = count(vocabulary.first_id)
        for piece, part in self._pieces(parts, vocabulary.codes):
            if part is not None:
                piece = Code(CodeKind.PLACEHOLDER, next(ids), str(piece))
                self._parts[piece.marker] = part
            pieces.append(piece)
        self.source = TaggedText.of(pieces)

    def _pieces(
        self, parts: Parts, codes: Mapping[str, Code]
    ) -> Iterator[tuple[str | Code, Part | None]]:
        """Text, the file's codes, and the name of each part that needs a code of its own."""
        for part in parts:
            if isinstance(part, Selection):
                yield f"{{{part.name},{part.kind}}}", part
            elif isinstance(part, Field):
                yield part.spelling, part
            else:
                for piece in TaggedText.from_marked(part, codes).pieces():
                    yield from self._texts(piece) if isinstance(piece, str) else [(piece, None)]

    def _texts(self, text: str) -> Iterator[tuple[str, str | None]]:
        if self._vocabulary.dialect == Dialect.ANGULAR:
            yield text, None
            return
        for number, each in enumerate(
            (_COUNTED_LITERAL if self._counted else _LITERAL).split(text)
        ):
            yield (
                (f"'{each}'", each) if number % 2 else (_APOSTROPHES.sub(r"\g<0>\g<0>", each), None)
            )

    def read(self, parts: Parts, codes: Mapping[str, Code]) -> TaggedText:
        """A translation, with the source's codes. What has no twin there is spelled out."""
        pieces = list(self._pieces(parts, codes))
        theirs = {
            place: Code(CodeKind.PLACEHOLDER, 0, str(piece)) if isinstance(piece, str) else piece
            for place, (piece, part) in enumerate(pieces)
            if part is not None or isinstance(piece, Code)
        }
        twins = find_twins(_names(dict(enumerate(self.source.codes))), _names(theirs))
        ids: dict[int, int] = {}
        found: list[str | Code] = []
        for place, (piece, part) in enumerate(pieces):
            if place in twins:
                found.append(twin := self.source.codes[twins[place]])
                ids[theirs[place].id] = twin.id
            elif isinstance(piece, Code):
                is_closing = piece.kind == CodeKind.CLOSING and piece.id in ids
                found.append(piece._replace(id=ids.pop(piece.id)) if is_closing else piece.text)
            elif isinstance(part, Selection):
                found.append(spell((part,), self._vocabulary.dialect, counted=self._counted))
            else:
                found.append(piece)
        return TaggedText.of(found).limited_to(self.source)

    def write(self, translation: TaggedText) -> list[Part]:
        """Selections of the source come back as the very objects that it was made from."""
        text = mended(self.source, translation)
        unused = {
            code.text: self._parts[code.marker]
            for code in self.source.codes
            if code.marker in self._parts and code.marker not in text.by_marker
        }
        has_number = any(self._parts.get(code.marker) == NUMBER for code in text.codes)
        parts: list[Part] = []
        for piece in text.pieces():
            if isinstance(piece, Code):
                parts.append(self._parts.get(piece.marker, piece.marker))
            else:
                parts += self._typed(MARKER.sub("\ufffd", piece), unused, has_number)
        return parts

    def _typed(self, text: str, unused: Mapping[str, Part], has_number: bool) -> Iterator[Part]:
        """An argument that is spelled out counts as one. All else is text, whatever it holds."""
        known = {**self._vocabulary.placeholders, **unused}
        signs = [*map(re.escape, sorted(known, key=len, reverse=True)), r"\{"]
        if self._vocabulary.dialect != Dialect.ANGULAR:
            signs += "''", "'[{}#]'", "#"
        sign, position = re.compile("|".join(signs)), 0
        while match := sign.search(text, position):
            yield text[position : match.start()]
            position = match.end()
            if match[0] in known:
                yield known[match[0]]
            elif match[0] == "{":
                part, position = self._argument(text, match.start())
                yield part
            elif match[0] == "#":
                is_number = self._counted and not (has_number and text[position:][:1].isalnum())
                yield NUMBER if is_number else "#"
            else:
                yield match[0][1]
        yield text[position:]

    def _argument(self, text: str, start: int) -> tuple[Part, int]:
        reader = Reader(text, self._vocabulary.dialect, start)
        with suppress(ValueError):
            part = reader.argument(self._counted)
            selections = [each for each in walk((part,)) if isinstance(each, Selection)]
            if all(map(_is_complete, selections)) and (
                selections or part.name in self._vocabulary.names
            ):
                return part, reader.position
        return "{", start + 1


def _is_complete(selection: Selection) -> bool:
    return selection.kind == "choice" or any(each.key == "other" for each in selection.branches)


def _names(codes: Mapping[int, Code]) -> Names:
    """A code that does not say what it holds is known by its kind alone."""
    return {
        place: [
            (code.kind, code.content, code.label),
            (code.kind, "".join(code.content.split())),
        ]
        for place, code in codes.items()
        if code.kind != CodeKind.CLOSING
    }
