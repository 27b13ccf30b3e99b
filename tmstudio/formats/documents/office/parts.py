"""The XML files inside a document's archive."""

from pathlib import Path

from lxml import etree

from tmstudio.errors import InputError
from tmstudio.formats.archive import Archive
from tmstudio.formats.safe_xml import Element, cause_of, parse_leniently

MAX_PART_BYTES = 200 * 2**20


def read_part(archive: Archive, name: str) -> Element:
    return parse_part(archive.path, name, archive.read(name))


def parse_part(path: Path, name: str, content: bytes) -> Element:
    if len(content) > MAX_PART_BYTES:
        raise InputError(path, name, f"is over the limit of {MAX_PART_BYTES // 2**20} MB")
    # It recovers only so that a namespace which is no valid URI can be let through, as Word does.
    root, errors = parse_leniently(content)
    if root is not None and root.getroottree().docinfo.internalDTD is not None:
        raise InputError(path, name, "has a DOCTYPE; XML entities are not expanded")
    for entry in errors:
        if entry.type_name != "WAR_NS_URI":
            raise InputError(path, f"{name}, line {entry.line}", cause_of(entry.message))
    if root is None:
        raise InputError(path, name, "is not XML")
    try:
        etree.Element(root.tag)  # writing makes new elements in the root's namespace
    except ValueError:
        raise InputError(path, name, "is damaged: its namespace is not valid") from None
    return root


def part_bytes(root: Element) -> bytes:
    tree = root.getroottree()
    return etree.tostring(tree, encoding="UTF-8", xml_declaration=True, standalone=True)


def empty_copy(element: Element, parent: Element) -> Element:
    """A new last child of `parent`, with the name and attributes of `element`."""
    return etree.SubElement(parent, element.tag, {str(k): str(v) for k, v in element.items()})
