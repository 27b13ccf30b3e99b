"""What is translated in HTML: the runs of text between blocks, and some attributes."""

import re
from collections.abc import Iterable, Iterator
from html import escape, unescape
from html.entities import html5

from tmstudio.formats.documents.codes import Coded, Markup, Piece, coded, pairs_in, protected
from tmstudio.formats.documents.html.tokens import (
    COMMENT,
    TEXT,
    HtmlToken,
    lacks_value,
    names,
    value_of,
)
from tmstudio.formats.documents.original import LINE_END, Edit, Original
from tmstudio.formats.documents.passages import Passage
from tmstudio.formats.safe_xml import NOT_XML_CHARACTER
from tmstudio.text.markup.tagged import CodeKind, TaggedText

TEMPLATE = r"\{\{[^{}]*+\}\}|\{%(?:[^%{]|%(?!\}))*+%\}"

_INLINE = {TEXT, COMMENT} | names(
    "a abbr acronym b bdi bdo big br cite code data del dfn em font i img input ins kbd mark nobr "
    "q rb rp rt ruby s samp small span strike strong sub sup time tt u var wbr"
)
_ATTRIBUTES = names(
    "alt title placeholder label abbr summary aria-label aria-description aria-placeholder "
    "aria-roledescription aria-valuetext"
)
_META = names(
    "description keywords og:title og:description og:image:alt twitter:title twitter:description"
)
_NOTES = {"title": "Page title", "textarea": "Text of a form field, which the form submits"}
_SPACE = " \t\r\n\f"
_SPACES = re.compile(f"[{_SPACE}]+")
_KEPT = re.compile(rf"{TEMPLATE}|&[a-zA-Z]\w*+;|&#\d{{9,}};?")
_FILLED_IN = re.compile(rf"{TEMPLATE}|<\?.*?(?:\?>|$)|<%.*?(?:%>|$)")


def passages_of(original: Original, tokens: Iterable[HtmlToken]) -> Iterator[Passage]:
    run: list[HtmlToken] = []
    opener = None
    for token in tokens:
        if token.name in _INLINE or token.foreign:
            run.append(token)
            continue
        yield from _run_passages(original, run, opener)
        yield from _attribute_passages(original, token)
        run, opener = [], token if token.role == CodeKind.OPENING else None
    yield from _run_passages(original, run, opener)


def _run_passages(
    original: Original, run: list[HtmlToken], opener: HtmlToken | None
) -> Iterator[Passage]:
    also = _kept_value(original, opener, run) if opener and opener.name == "option" else None
    for passage in _paragraphs(original, run, opener.name if opener else ""):
        yield passage._replace(also=also) if also and passage.host is None else passage


def _kept_value(original: Original, option: HtmlToken, run: list[HtmlToken]) -> Edit | None:
    """An option without a value submits its text, which must go on being the source's."""
    if not lacks_value(original.text[option.start : option.end]):
        return None
    parts = ((token.name, original.text[token.start : token.end]) for token in run)
    content = "".join(part for name, part in parts if name == TEXT or part.startswith(("<?", "<%")))
    place = option.start + len("<option")
    return place, place, value_attribute(content)


def value_attribute(content: str) -> str:
    """The attribute that makes an option submit what it would with this content and no value."""
    pieces = protected(_SPACES.sub(" ", content).strip(" "), _FILLED_IN)
    value = "".join(p.replace('"', "&quot;") if isinstance(p, str) else p.markup for p in pieces)
    return f' value="{value}"'


def _paragraphs(original: Original, run: list[HtmlToken], opener: str) -> Iterator[Passage]:
    """A tag whose other half is elsewhere ends a passage, so that no translation can move it."""
    pairs = pairs_in([Markup("", "", token.role, token.name) for token in run])
    closings = set(pairs.values())
    part: list[HtmlToken] = []
    index = 0
    while index < len(run):
        token = run[index]
        yield from _attribute_passages(original, token)
        paired = index in pairs or index in closings
        if index in pairs and not token.translated:
            index = pairs[index]
            part.append(token._replace(role=CodeKind.STANDALONE, end=run[index].end))
        elif paired or (
            token.role == CodeKind.STANDALONE and (token.translated or token.name != TEXT)
        ):
            part.append(token)
        else:
            yield from _paragraph(original, part, opener)
            part = []
        index += 1
    yield from _paragraph(original, part, opener)


def _paragraph(original: Original, tokens: list[HtmlToken], opener: str) -> Iterator[Passage]:
    text = original.text
    if not (tokens := _trimmed(text, tokens)):
        return
    start, end = tokens[0].start, tokens[-1].end
    whole = text[start:end]
    start, end = end - len(whole.lstrip(_SPACE)), start + len(whole.rstrip(_SPACE))
    pieces: list[Piece] = []
    for token in tokens:
        markup = text[max(start, token.start) : min(end, token.end)]
        if token.name == TEXT:
            pieces += _text(markup if opener == "textarea" else _SPACES.sub(" ", markup))
        else:
            pieces.append(
                Markup(
                    markup,
                    "",
                    token.role,
                    token.name,
                    start=token.start,
                    is_anchor=not {"id", "name"}.isdisjoint(token.attributes),
                )
            )
    write = _write_plain if opener in ("title", "textarea", "option") else _write_paragraph
    note = _NOTES.get(opener, "")
    yield Passage(start, end, coded(pieces, original.path, tokens[0].line), write, note)


def _trimmed(text: str, tokens: list[HtmlToken]) -> list[HtmlToken]:
    """A passage's tokens, less those at its edges or around all of it, which need no tags."""

    def is_blank(token: HtmlToken) -> bool:
        if token.name == TEXT:
            return not text[token.start : token.end].strip(_SPACE)
        return token.name in (COMMENT, "br")

    pairs = pairs_in([Markup("", "", token.role, token.name) for token in tokens])
    first, last = 0, len(tokens) - 1
    while first <= last:
        if is_blank(tokens[first]):
            first += 1
        elif is_blank(tokens[last]):
            last -= 1
        elif pairs.get(first) == last:
            first, last = first + 1, last - 1
        else:
            break
    return tokens[first : last + 1]


def _attribute_passages(original: Original, token: HtmlToken) -> Iterator[Passage]:
    if not token.translated:
        return
    for name, (start, end, value) in token.attributes.items():
        if _is_text(token, name) and "<?" not in value:
            source = coded(_text(value), original.path, token.line)
            note = f"{name} of <{token.name}>"
            if is_sent := name == "value" and _is_submitted(token):
                note += "; the form submits it, so it must stay as it is"
            yield Passage(
                start, end, source, _write_attribute, note, host=token.start, locked=is_sent
            )


def _is_submitted(button: HtmlToken) -> bool:
    return value_of(button, "type").lower() == "submit" and bool(value_of(button, "name"))


def _is_text(token: HtmlToken, attribute: str) -> bool:
    if (token.name, attribute) == ("input", "value"):
        return value_of(token, "type").lower() in ("button", "reset", "submit")
    if (token.name, attribute) == ("meta", "content"):
        return (value_of(token, "name") or value_of(token, "property")).lower() in _META
    return attribute in _ATTRIBUTES


def _text(markup: str) -> Iterator[Piece]:
    """Template fields, and entities that HTML does not define, are codes."""
    for piece in protected(markup, _KEPT):
        if isinstance(piece, str):
            yield unescape(piece)
        else:
            yield html5.get(piece.markup[1:], piece)


def _escaped(text: str) -> str:
    return escape(NOT_XML_CHARACTER.sub(" ", text), quote=False).replace("\xa0", "&#160;")


def _write_plain(source: Coded, translation: TaggedText) -> str:
    return source.write(translation, _escaped)


def _write_paragraph(source: Coded, translation: TaggedText) -> str:
    return source.write(translation, lambda text: LINE_END.sub("<br/>", _escaped(text)))


def _write_attribute(source: Coded, translation: TaggedText) -> str:
    def quoted(text: str) -> str:
        return LINE_END.sub("&#10;", _escaped(text)).replace('"', "&quot;")

    value = source.write(translation, quoted)
    return "'{}'".format(value.replace("'", "&#39;")) if '"' in value else f'"{value}"'
