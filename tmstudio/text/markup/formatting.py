"""What a pair of codes does to the text inside it, whatever the format of its file.

A code tells by its label ("bold, no italic", XLIFF's "fmt:b") or by the markup that it holds
(HTML, Word's XML, Trados's <cf bold="on">, BBCode, RTF).
"""

import re
from collections.abc import Iterator, Mapping
from enum import Flag, auto
from functools import lru_cache
from html import unescape
from typing import NamedTuple

from tmstudio.text.markup.tagged import Code, CodeKind, TaggedText, partner
from tmstudio.text.sentence import Span


class Formatting(Flag):
    BOLD = auto()
    ITALIC = auto()
    UNDERLINE = auto()
    STRIKETHROUGH = auto()
    SUPERSCRIPT = auto()
    SUBSCRIPT = auto()
    HIGHLIGHT = auto()
    MONOSPACE = auto()
    LINK = auto()


PLAIN = Formatting(0)


class Effect(NamedTuple):
    """A code may also switch formatting off, as for an upright word in an italic heading."""

    on: Formatting = PLAIN
    off: Formatting = PLAIN


_SPELLINGS = {
    Formatting.BOLD: "b bold strong",
    Formatting.ITALIC: "i italic italics em emphasis oblique cite dfn",
    Formatting.UNDERLINE: "u ul underline underlined ulined ins",
    Formatting.STRIKETHROUGH: "s strike dstrike strikethrough struck line-through del",
    Formatting.SUPERSCRIPT: "sup super superscript",
    Formatting.SUBSCRIPT: "sub subscript",
    Formatting.HIGHLIGHT: "mark highlight",
    Formatting.MONOSPACE: "code tt kbd samp codeph literal",
    Formatting.LINK: "a link hyperlink xref ulink",
}
_BY_NAME = {name: each for each, names in _SPELLINGS.items() for name in names.split()}
_OFF = {"0", "false", "off", "none", "no", "normal"}
_HEAVY = {"600", "700", "800", "900", "bolder"}

_LABEL = re.compile(r"((?:no )*)(?:x-|xlf:|fmt:)?([a-z]+)(?: out| to .*)?")
_ELEMENT = re.compile(r"<(?:[\w.-]+:)?([\w.-]+)([^<>]*)")
_ATTRIBUTE = re.compile(r"""(?<![\w-])([\w-]+)\s*=\s*("[^"]*"|'[^']*'|[^\s/]+)""")
_DECLARATION = re.compile(r"(font-weight|font-style|text-decoration|vertical-align)[\w-]*:([^;]*)")
_CONTROL_WORD = re.compile(r"\\(b|i|ul|strike|super|sub)(?![a-z])(0?)")
_VALUES = {"val", "position", "textposition", "role", "type"}  # attributes that name a formatting

_Switch = tuple[str, bool]


def effect_of(code: Code) -> Effect:
    """What an opening code does. Nothing for a colour, a font, or a code that does not tell."""
    return _effect(code.label, code.content) if code.kind == CodeKind.OPENING else Effect()


def formatted_pieces(
    text: TaggedText, codes: Mapping[str, Code] | None = None
) -> Iterator[tuple[str | Code, Formatting]]:
    """The text and the codes in reading order, each with the formatting that holds there.

    A pair that is not closed holds to the end. `codes`, by marker, are asked before the text's own:
    a translation's codes may say less than their twins in the source.
    """
    opened: dict[str, Effect] = {}
    now = PLAIN
    for piece in text.pieces():
        if isinstance(piece, Code) and piece.is_paired:
            effect = effect_of(codes.get(piece.marker, piece) if codes else piece)
            if any(effect):
                opened[piece.marker] = effect
                now = (now & ~effect.off) | effect.on
            elif opened.pop(partner(piece.marker), None):
                now = PLAIN
                for each in opened.values():
                    now = (now & ~each.off) | each.on
        yield piece, now


def formatted_spans(
    text: TaggedText, codes: Mapping[str, Code] | None = None
) -> list[tuple[Span, Formatting]]:
    """The formatted stretches of the marked text, without the codes."""
    spans, start = [], 0
    for piece, formatting in formatted_pieces(text, codes) if text.codes else ():
        end = start + (len(piece) if isinstance(piece, str) else 1)
        if formatting and isinstance(piece, str):
            spans.append(((start, end), formatting))
        start = end
    return spans


def open_at(text: TaggedText, place: int) -> tuple[Code, ...]:
    """The codes that are open at a place in the marked text, the outermost first."""
    opened, lost = dict[int, Code](), 0
    for code in text.codes:
        if code.offset + lost >= place:
            break
        lost += 1 - len(code.text)
        if code.kind == CodeKind.OPENING:
            opened[code.id] = code
        elif code.kind == CodeKind.CLOSING:
            opened.pop(code.id, None)
    return tuple(opened.values())


@lru_cache(1024)
def _effect(label: str, content: str) -> Effect:
    label, content = label.lower(), unescape(content).lower()
    on = off = PLAIN
    for name, is_on in (*_in_label(label), *_in_markup(label), *_in_markup(content)):
        if is_on:
            on |= _BY_NAME.get(name, PLAIN)
        else:
            off |= _BY_NAME.get(name, PLAIN)
    return Effect(on, off & ~on)


def _in_label(label: str) -> Iterator[_Switch]:
    for part in re.split("[,;]", label.partition("<")[0]):
        if said := _LABEL.fullmatch(part.strip()):
            yield said[2], said[1].count("no") % 2 == 0


def _in_markup(markup: str) -> Iterator[_Switch]:
    for name, rest in _ELEMENT.findall(markup):
        attributes = {key: value.strip("\"'") for key, value in _ATTRIBUTE.findall(rest)}
        if name != "a" or "href" in attributes or not attributes.keys() & {"id", "name"}:
            yield name, attributes.get("val") not in _OFF
        for key, value in attributes.items():
            if key in _VALUES:
                yield value, True
            elif key == "style":
                yield from _in_css(value)
            elif name in ("cf", "rpr"):
                yield key, value not in _OFF and not value.startswith("no")
    if bracketed := re.match(r"\[([a-z]+)[\] =]", markup):
        yield bracketed[1], True
    if markup.startswith(("{\\", "\\")):
        yield from ((name, not zero) for name, zero in _CONTROL_WORD.findall(markup))


def _in_css(style: str) -> Iterator[_Switch]:
    for key, value in _DECLARATION.findall(style.replace(" :", ":")):
        for word in value.split():
            if word in ("normal", "400"):
                yield {"font-weight": "bold", "font-style": "italic"}.get(key, ""), False
            else:
                yield "bold" if word in _HEAVY else word, True
