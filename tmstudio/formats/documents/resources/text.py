"""What a string holds besides words, whatever file it is in: placeholders, HTML and ICU syntax."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from html.entities import html5

from tmstudio.formats.documents.codes import Coded, Markup, Piece, pairs_in, protected, with_markup
from tmstudio.formats.documents.unit import Verbatim
from tmstudio.text.markup.mending import mended
from tmstudio.text.markup.placeholders import numbered_if_printf, placeholders_in, twinned
from tmstudio.text.markup.tagged import CodeKind, TaggedText

_TAG = re.compile(r"<(/?)([A-Za-z][\w:.-]*+|\d++)(\s[^<>]*+|/)?>")
_VOID = {"br", "hr", "img", "wbr"}
_ENTITY = re.compile(r"&(?:#\d{1,7}|#[xX][\da-fA-F]{1,6}|(?!amp;)(\w{2,32}));")


def with_html(pieces: Iterable[Piece]) -> list[Piece]:
    """With the tags that the text spells out as markup. A lone word, such as <Enter>, is text."""
    found = [each for p in pieces for each in (_tags(p) if isinstance(p, str) else [p])]
    pairs = pairs_in(found)
    paired = {*pairs, *pairs.values()}
    return joined(
        each.markup
        if isinstance(each, Markup)
        and each.pair is not None
        and place not in paired
        and is_spelled(each)
        and "=" not in each.markup
        else each
        for place, each in enumerate(found)
    )


def _tags(text: str) -> Iterator[Piece]:
    for piece in protected(text, _TAG):
        if isinstance(piece, str):
            yield from with_markup(piece, filter(_is_entity, _ENTITY.finditer(piece)))
        elif tag := _TAG.match(piece.markup):
            if tag[0].endswith("/>") or tag[2].lower() in _VOID:
                yield piece
            else:
                role = CodeKind.CLOSING if tag[1] else CodeKind.OPENING
                yield Markup(tag[0], role=role, pair=tag[2].lower())


def _is_entity(match: re.Match[str]) -> bool:
    return not match[1] or f"{match[1]};" in html5


def is_spelled(markup: Markup) -> bool:
    """Whether it is part of the string's text, and no element of the file."""
    return markup.start < 0


def joined(pieces: Iterable[Piece]) -> list[Piece]:
    """Text and markup in turn, beginning and ending with text."""
    found: list[Piece] = []
    texts: list[str] = []
    for piece in pieces:
        if isinstance(piece, str):
            texts.append(piece)
        else:
            found += "".join(texts), piece
            texts = []
    return [*found, "".join(texts)]


def with_fields(pieces: Iterable[Piece], own: re.Pattern[str], *, is_message: bool) -> list[Piece]:
    """With the format's `own` placeholders and the usual ones, but for a message's arguments."""

    def split(
        pieces: Iterable[Piece], find: Callable[[str], Iterable[re.Match[str]]]
    ) -> Iterator[Piece]:
        for piece in pieces:
            if isinstance(piece, str):
                wanted = (match for match in find(piece) if not (is_message and "{" in match[0]))
                yield from with_markup(piece, wanted, CodeKind.PLACEHOLDER)
            else:
                yield piece

    return list(split(split(pieces, own.finditer), placeholders_in))


def translated(source: Coded, translation: TaggedText) -> Sequence[Piece]:
    """Text and markup in turn. A placeholder may be left out, as the singular often wants."""
    text = translation
    if not isinstance(text, Verbatim):
        text = mended(source.text, twinned(source.text, text))
        text = numbered_if_printf(source.text, text)
    own = source.text.by_marker
    pieces: list[Piece] = []
    for piece in text.pieces():
        if isinstance(piece, str):
            pieces.append(piece)
            continue
        markup = source.markups[piece.marker]
        if piece.text and piece.text != (old := own[piece.marker].text):  # %2$s for %s
            before, found, after = markup.markup.rpartition(old)
            markup = markup._replace(markup=before + piece.text + after) if found else markup
        pieces.append(markup)
    return joined(pieces)


def whole_characters(text: str) -> str:
    """With the halves of UTF-16 pairs put together, as escapes give them one by one."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
