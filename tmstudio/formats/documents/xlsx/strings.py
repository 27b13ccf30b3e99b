"""Excel's rich text, which is the same in a shared string, an inline one and a comment."""

from collections.abc import Hashable, Iterator
from copy import deepcopy
from itertools import groupby

from lxml import etree

from tmstudio.formats.documents.office.items import (
    PLAIN,
    Item,
    Piece,
    Style,
    StyleProperty,
    TextRun,
    spelling,
)
from tmstudio.formats.documents.office.paragraphs import text_items, with_line_ends_of
from tmstudio.formats.office_escapes import escaped, unescaped
from tmstudio.formats.safe_xml import XML_SPACE, Element, local_name, namespace_of

MAX_STRING_LENGTH = 32_767  # Excel's own limit

_UNSEEN = {"charset", "family", "scheme"}
_OFF = {"0", "false", "none", "baseline"}
_LABELS = {
    "b": "bold",
    "i": "italic",
    "u": "underline",
    "strike": "strikethrough",
    "color": "colour",
    "sz": "size",
    "rFont": "font",
}


def string_text(string: Element) -> str:
    return "".join(unescaped(each.text or "") for each in _texts(string))


def read_string(string: Element, own: Style = PLAIN) -> list[Item]:
    """`own` is the style of the cell, which a run has unless it has a font of its own."""
    items: list[Item] = []
    for text in _texts(string):
        properties = next(text.itersiblings("{*}rPr", preceding=True), None)
        style = own if properties is None else Style(_look(properties), properties=properties)
        items += text_items(unescaped(text.text or ""), style)
    return items


def write_string(string: Element, pieces: list[Piece], own: Style = PLAIN) -> None:
    """Phonetic readings are dropped, since they belong to the source's words."""
    x, source = namespace_of(string), string_text(string)
    settings = string.findall(f"{x}phoneticPr")
    del string[:]
    texts = [piece for piece in pieces if isinstance(piece, TextRun)]
    runs = [list(group) for _, group in groupby(texts, lambda run: run.style.look)]
    for number, group in enumerate(runs or [[TextRun("", own)]]):
        style = group[0].style
        run = string if style is own and len(runs) < 2 else etree.SubElement(string, f"{x}r")
        # Excel leaves only the first run to the cell's font.
        if style.properties is not None and (number or style is not own):
            run.append(deepcopy(style.properties))
        element = etree.SubElement(run, f"{x}t", {XML_SPACE: "preserve"})
        element.text = escaped(with_line_ends_of(source, "".join(each.text for each in group)))
    string.extend(settings)


def font_style(font: Element) -> Style:
    """A font of the style sheet, as a run would spell it."""
    properties, x = deepcopy(font), namespace_of(font)
    properties.tag = f"{x}rPr"
    properties.attrib.clear()
    for name in properties.iterchildren(f"{x}name"):
        name.tag = f"{x}rFont"
    return Style(_look(properties), properties=properties)


def _texts(string: Element) -> Iterator[Element]:
    for child in string.iterchildren("{*}t", "{*}r"):
        yield from child.iter("{*}t")


def _look(properties: Element) -> frozenset[StyleProperty]:
    features = set()
    for child in properties.iterchildren("{*}*"):
        name, given = local_name(child), child.get("val", "true")
        if name not in _UNSEEN and given not in _OFF:
            value: Hashable = "true" if given in ("1", "single") else given
            value = spelling(child) if name == "color" else value
            label = given if name == "vertAlign" else _LABELS.get(name, "formatting")
            features.add(StyleProperty(name, value, label, name in ("u", "strike")))
    return frozenset(features)
