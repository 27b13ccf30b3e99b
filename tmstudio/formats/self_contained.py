"""A copy of an Office or OpenDocument file that refers to nothing outside itself.

An office suite fetches linked pictures, templates and data as it opens a file. A copy without
their addresses can be laid out with no use of the network, and looks the same but for them.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from tmstudio.formats.archive import Archive
from tmstudio.formats.safe_xml import Element, parse_leniently

_ADDRESSES = {"href", "src", "althref", "base", "codebase", "dde-topic", "origHref"}
_OUTSIDE = re.compile(r"(?!data:)[^/#]*:|[/\\]|\.\.")  # a scheme, a drive, a share or a parent
_NOWHERE = "missing"  # an empty target would mean the document itself
# Parts that are documents or queries of their own. A picture of an embedded object stays.
_EMBEDDED = {"aFChunk", "oleObject", "package", "control", "connections", "queryTable"}
_LINKING_FIELD = re.compile(r"(?i)\b(INCLUDE\w*|IMPORT|LINK|DDE\w*|DATABASE|RD)\b")
_FETCHING_FORMULA = re.compile(r"(?i)WEBSERVICE|\bDDE\b|\||//|\\\\")
_XML_SUFFIXES = ".xml", ".rels", ".vml", ".svg"


def self_contained(path: Path, content: bytes) -> bytes:
    archive = Archive(path, content)
    changes = {}
    for name in archive.names:
        part = archive.read(name)
        if name.lower().endswith(_XML_SUFFIXES) or _looks_like_xml(part):
            changes[name] = _without_addresses(part)
    return archive.rewritten(changes)


def _looks_like_xml(part: bytes) -> bool:
    return part[:1000].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")


def _without_addresses(part: bytes) -> bytes:
    """What cannot be read is emptied, because a more lenient program might find links in it."""
    root, _ = parse_leniently(part)
    if root is None:
        return b""
    for element in root.iter("{*}*"):
        for name, value in element.items():
            if _is_address(str(name).rpartition("}")[2], str(value).strip()):
                del element.attrib[name]
    for relation in root.iter("{*}Relationship"):
        target, kind = relation.get("Target", "").strip(), relation.get("Type", "").split("/")[-1]
        is_external = "TargetMode" in relation.attrib and relation.get("TargetMode") != "Internal"
        if is_external or kind in _EMBEDDED or re.search(r":|^[/\\]{2}", target):
            relation.set("Target", _NOWHERE)
    for field in _field_codes(root):
        if _LINKING_FIELD.search("".join(each.text or "" for each in field)):
            for each in field:
                each.text = ""
    for formula in root.iter("{*}f", "{*}definedName"):
        if _FETCHING_FORMULA.search(formula.text or ""):
            formula.text = ""  # the value that it gave last is shown
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True)


def _is_address(name: str, value: str) -> bool:
    if name == "instr":
        return bool(_LINKING_FIELD.search(value))
    if name == "formula":
        return bool(_FETCHING_FORMULA.search(value))
    return name in _ADDRESSES and bool(_OUTSIDE.match(value))


def _field_codes(root: Element) -> Iterator[list[Element]]:
    """Word may cut a field's code into several runs."""
    pieces: list[Element] = []
    for element in root.iter("{*}instrText", "{*}delInstrText", "{*}fldChar"):
        if element.tag.endswith("fldChar"):
            yield pieces
            pieces = []
        else:
            pieces.append(element)
    yield pieces
