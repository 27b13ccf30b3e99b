"""One TMX <tu> as an example, and back."""

from collections.abc import Iterable

from lxml import etree

from tmstudio.formats.memories.tmx.annotation import (
    ANNOTATION,
    annotation_property,
    read_annotation,
)
from tmstudio.formats.memories.tmx.context import merge_contexts, split_contexts
from tmstudio.formats.memories.tmx.segment import build_segments, markup_of, read_segments
from tmstudio.formats.safe_xml import XML_LANG, Element, legal, parse_fragment, text_in
from tmstudio.text.example import NO_ANNOTATION, NO_DETAILS, Details, Example
from tmstudio.text.languages import tidy_tag

_VARIANT_ATTRIBUTES = {
    "o-encoding", "datatype", "usagecount", "lastusagedate", "creationtool", "creationtoolversion",
    "creationdate", "creationid", "changedate", "changeid", "o-tmf",
}  # fmt: skip
_UNIT_ATTRIBUTES = {*_VARIANT_ATTRIBUTES, "tuid", "segtype", "srclang"}
_NOTE_ATTRIBUTES = {XML_LANG, "o-encoding"}
_SEGMENT_TYPES = ("block", "paragraph", "sentence", "phrase")


def language_of(variant: Element) -> str:
    return tidy_tag(variant.get(XML_LANG) or variant.get("lang") or "")


def read_unit(unit: Element, source_variant: Element, target_variant: Element) -> Example:
    segments = (next(each.iterchildren("seg"), None) for each in (source_variant, target_variant))
    source, target = read_segments(*segments)
    annotation, properties, notes = NO_ANNOTATION, [], []
    for child in unit.iterchildren("prop", "note"):
        kind, text = child.get("type", ""), text_in(child)
        if child.tag == "note":
            notes.append(text)
        elif kind == ANNOTATION:
            annotation = read_annotation(text, source, target)
        else:
            properties.append((kind, text))
    attributes = tuple((str(name), str(value)) for name, value in unit.items())
    fields = (
        attributes,
        tuple(properties),
        tuple(notes),
        _extras(source_variant),
        _extras(target_variant),
    )
    details, contexts = split_contexts(Details(*fields)) if any(fields) else (NO_DETAILS, ())
    return Example.of(source, target, annotation, details, contexts)


def _extras(variant: Element) -> str:
    """The variant's XML less its language and its segment, if that leaves anything."""
    segment = next(variant.iterchildren("seg"), None)
    if segment is None or (len(variant) == 1 and len(variant.attrib) == 1):
        return ""
    variant.remove(segment)
    for name in (XML_LANG, "lang"):
        variant.attrib.pop(name, "")
    variant.text = None
    for child in variant:
        child.tail = None
    return markup_of(variant) if len(variant) or variant.attrib else ""


def build_unit(example: Example, source_language: str, target_language: str) -> Element:
    details, unit = merge_contexts(example.details, example.contexts), etree.Element("tu")
    attributes = dict(details.attributes)
    if attributes.get("srclang", "*all*").lower() not in ("*all*", source_language.lower()):
        attributes["srclang"] = source_language  # TMX wants the language of one of the variants
    for note in details.notes:
        etree.SubElement(unit, "note").text = legal(note)
    for kind, value in details.properties:
        _add_property(unit, kind, value)
    _set_attributes(unit, attributes.items(), _UNIT_ATTRIBUTES)
    if example.annotation != NO_ANNOTATION:
        _add_property(unit, ANNOTATION, annotation_property(example))
    for language, segment, extras in zip(
        (source_language, target_language),
        build_segments(example.source, example.target),
        (details.source_extras, details.target_extras),
        strict=True,
    ):
        variant = etree.SubElement(unit, "tuv", {XML_LANG: language})
        if extras and (kept := parse_fragment(extras)) is not None:
            _add_extras(variant, kept)
        variant.append(segment)
    unit.text = "\n  "
    for child in unit:
        child.tail = "\n  "
    unit[-1].tail = "\n"
    return unit


def _add_extras(variant: Element, kept: Element) -> None:
    for child in kept.iterchildren("note", "prop"):
        attributes = {"type": child.get("type", "")} if child.tag == "prop" else {}
        attributes |= {str(n): str(value) for n, value in child.items() if n in _NOTE_ATTRIBUTES}
        etree.SubElement(variant, child.tag, attributes).text = text_in(child)
    _set_attributes(variant, ((str(n), str(v)) for n, v in kept.items()), _VARIANT_ATTRIBUTES)


def _set_attributes(
    element: Element, attributes: Iterable[tuple[str, str]], allowed: set[str]
) -> None:
    """One that TMX 1.4b does not allow becomes a property."""
    for name, value in attributes:
        if name in allowed and (name != "segtype" or value in _SEGMENT_TYPES):
            element.set(name, legal(value))
        else:
            _add_property(element, f"x-{name.rpartition('}')[2]}", value)


def _add_property(element: Element, kind: str, value: str) -> None:
    etree.SubElement(element, "prop", type=legal(kind)).text = legal(value)
