"""A segment as Trados stores it, turned into the <seg> that Trados would export for it."""

import re

from lxml import etree

from tmstudio.formats.safe_xml import NOT_XML_CHARACTER, Element, local_name, parse_fragment

_DECLARATION = re.compile(r"\A\ufeff?\s*<\?xml[^>]*>")
# .NET writes the control characters that XML forbids as references.
_CONTROL = re.compile(r"&#x0*([0-8BCEF]|1[0-9A-F]|FFF[EF]);", re.IGNORECASE)
_WORD_HYPHENS = {0x1E: "\u2011", 0x1F: "\u00ad"}
_HALVES = {"UnmatchedStart": "begin", "UnmatchedEnd": "end"}


def tmx_segment(stored: str) -> Element | None:
    """None if it is damaged."""
    markup = _CONTROL.sub(lambda match: _WORD_HYPHENS.get(int(match[1], 16), " "), stored)
    markup = NOT_XML_CHARACTER.sub(" ", _DECLARATION.sub("", markup))
    root = None if "<!DOCTYPE" in markup else parse_fragment(markup)
    if root is None or local_name(root) != "Segment":
        return None
    segment, texts = etree.Element("seg"), [list[str]()]
    for element in root.iterfind("{*}Elements/*"):
        if local_name(element) == "Tag":
            segment.append(_code(element))
            texts.append([])
        else:
            texts[-1].append(element.findtext("{*}Value", ""))
    segment.text = "".join(texts[0])
    for code, following in zip(segment, texts[1:], strict=True):
        code.tail = "".join(following)
    return segment


def _code(tag: Element) -> Element:
    """Its anchor pairs it within its segment, and its alignment anchor with its twin, unless 0."""
    kind, anchor, twin, id = (
        tag.findtext(f"{{*}}{name}", "").strip()
        for name in ("Type", "Anchor", "AlignmentAnchor", "TagID")
    )
    if kind == "End":
        return etree.Element("ept", i=anchor)
    if kind == "Start":
        code = etree.Element("bpt", i=anchor)
    else:
        code = etree.Element("it", pos=_HALVES[kind]) if kind in _HALVES else etree.Element("ph")
    code.attrib.update({n: v for n, v in (("x", twin.lstrip("0")), ("type", id)) if v})
    code.text = tag.findtext("{*}TextEquivalent") or None
    return code
