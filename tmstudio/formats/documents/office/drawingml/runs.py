"""A DrawingML paragraph, which is a flat list of runs, breaks and fields."""

import re
from collections.abc import Iterator
from copy import deepcopy
from itertools import groupby, islice

from lxml import etree

from tmstudio.formats.documents.office.items import (
    Item,
    ItemKind,
    Mark,
    Piece,
    Style,
    StyleProperty,
    TextRun,
    Whole,
    enclosed,
    spelling,
    text_and_controls,
)
from tmstudio.formats.documents.office.scripts import Script, office_language, script_of, settings
from tmstudio.formats.safe_xml import Element, local_name, namespace_of
from tmstudio.text.languages import UNDETERMINED, is_right_to_left

_PROPERTIES = ("pPr", "endParaRPr")
_LINKS = ("hlinkClick", "hlinkMouseOver")
_LANGUAGE_MARKS = ("lang", "altLang", "err")
_UNSEEN = {*_LANGUAGE_MARKS, "dirty", "noProof", "smtClean", "smtId", "kern", "kumimoji", "bmk"}
_UNSEEN |= {"rtl", "extLst", "sym"}
_NEUTRAL = {("baseline", "0"), ("strike", "noStrike"), ("spc", "0"), ("normalizeH", "0")}
_SHOWN_ON_SPACES = {"u", "strike", "highlight", *_LINKS}
_FONT_SLOTS = {"latin": list(Script), "ea": [Script.ASIAN], "cs": [Script.COMPLEX]}
_LABELS = {
    "b": "bold",
    "i": "italic",
    "u": "underline",
    "strike": "strikethrough",
    "cap": "capitals",
    "sz": "size",
    "spc": "letter spacing",
    "solidFill": "colour",
    "gradFill": "colour",
    "highlight": "highlight",
    **dict.fromkeys(_LINKS, "link"),
}
_ESCAPED_CONTROL = re.compile("(_x00[01][0-9A-Fa-f]_)")


def paragraph_text(paragraph: Element) -> str:
    return "".join(each.text or "" for each in paragraph.iter("{*}t"))


def read_runs(paragraph: Element, script: Script) -> list[Item]:
    """`script` is that of the document's language, and says which of a run's fonts show."""
    items: list[Item] = []
    for link, group in groupby(_content(paragraph), _link):
        elements = list(group)
        found = [item for element in elements for item in _items(element, script)]
        # A link is a property of its runs, but it must have a tag however long its text is.
        items += enclosed("link", elements[0], elements[0], found) if link else found
    return items


def write_runs(paragraph: Element, pieces: list[Piece], language: str) -> None:
    for child in _content(paragraph):
        paragraph.remove(child)
    shown = [piece for piece in pieces if isinstance(piece, TextRun | Whole)]
    texts = [piece.text if isinstance(piece, TextRun) else "\ufffc" for piece in shown]
    directions = (each.is_right_to_left for each in settings("".join(texts), language))
    for piece, text in zip(shown, texts, strict=True):
        stretches = groupby(zip(text, islice(directions, len(text)), strict=True), lambda c: c[1])
        for direction, characters in stretches:
            stretch = "".join(character for character, _ in characters)
            if isinstance(piece, Whole):
                paragraph.append(piece.element)
            else:
                _add_text(paragraph, stretch, _properties(paragraph, piece, direction, language))
    for end in paragraph.findall("{*}endParaRPr"):
        paragraph.append(end)  # which must come last
        if language != UNDETERMINED:
            _mark(end, office_language(language))


def _content(paragraph: Element) -> list[Element]:
    return [each for each in paragraph.iterchildren("{*}*") if local_name(each) not in _PROPERTIES]


def _link(run: Element) -> list[object]:
    return [spelling(link) for name in _LINKS for link in run.iterfind(f"{{*}}rPr/{{*}}{name}")]


def _items(element: Element, script: Script) -> Iterator[Item]:
    properties, name = element.find("{*}rPr"), local_name(element)
    look = () if properties is None else _features(properties, script)
    style = Style(frozenset(look), properties=properties)
    if name == "br":
        yield TextRun("\n", style)
    elif name == "r":
        yield from text_and_controls(_ESCAPED_CONTROL.split(element.findtext("{*}t") or ""), style)
    else:
        yield Mark(ItemKind.WORD, "field" if name == "fld" else "equation", [Whole(element, style)])


def _features(properties: Element, script: Script) -> Iterator[StyleProperty]:
    """What is switched off counts too, since it may undo what the slide's layout says."""
    for key, given in properties.items():
        name, value = str(key), {"true": "1", "false": "0"}.get(str(given), str(given))
        if name in _UNSEEN or (name, value) in _NEUTRAL:
            continue
        label = _LABELS.get(name, "formatting")
        if name == "baseline":
            label = "subscript" if value.startswith("-") else "superscript"
        elif value in ("0", "none"):
            label = f"no {label}"
        yield StyleProperty(name, value, label, name in _SHOWN_ON_SPACES)
    for child in properties.iterchildren("{*}*"):
        name = local_name(child)
        if name in _FONT_SLOTS:
            if script in _FONT_SLOTS[name]:
                yield StyleProperty(name, child.get("typeface"), "font")
        elif name not in _UNSEEN:
            label = _LABELS.get(name, "formatting")
            yield StyleProperty(name, spelling(child), label, name in _SHOWN_ON_SPACES)


def _properties(paragraph: Element, run: TextRun, right_to_left: bool, language: str) -> Element:
    """PowerPoint orders a run by its language, so a stretch that runs the other way needs one."""
    original, a = run.style.properties, namespace_of(paragraph)
    properties = etree.Element(f"{a}rPr") if original is None else deepcopy(original)
    if language == UNDETERMINED or not (run.translated or run.text.isspace()):
        return properties
    old = properties.get("lang", "")
    if right_to_left == is_right_to_left(language):
        _mark(properties, office_language(language))
    elif not old or is_right_to_left(old) != right_to_left or script_of(old) == Script.ASIAN:
        _mark(properties, "ar-SA" if right_to_left else "en-US")
    for direction in properties.findall(f"{a}rtl"):
        properties.remove(direction)
    return properties


def _mark(properties: Element, language: str) -> None:
    for name in _LANGUAGE_MARKS:
        properties.attrib.pop(name, "")
    properties.set("lang", language)


def _add_text(paragraph: Element, text: str, properties: Element) -> None:
    a = namespace_of(paragraph)
    for part in filter(None, re.split("(\n)", text)):
        element = etree.SubElement(paragraph, f"{a}br" if part == "\n" else f"{a}r")
        element.append(deepcopy(properties))
        if part != "\n":
            etree.SubElement(element, f"{a}t").text = part
