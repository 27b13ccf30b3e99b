"""Parsing untrusted XML: nothing is fetched, and no entity is expanded.

libxml2's own limits stay on, so nesting deeper than 256 elements is refused as it is met.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, cast

from lxml import etree

from tmstudio.errors import InputError
from tmstudio.formats.encoding import TextFile

Element = etree._Element

XML_DECLARATION = re.compile(rb"""\A\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
NOT_XML_CHARACTER = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
PREDEFINED_ENTITIES = {"lt", "gt", "amp", "apos", "quot"}
XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
XML_SPACE = "{http://www.w3.org/XML/1998/namespace}space"

MAX_DEPTH = 256  # libxml2's
TOO_DEEP = f"nests elements more than {MAX_DEPTH} deep"
ENTITIES_REFUSED = "declares XML entities, which are not expanded"

_SAFE: dict[str, Any] = {"resolve_entities": False, "load_dtd": False, "no_network": True}


def line_of(element: Element) -> int:
    return cast(int, element.sourceline)


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def namespace_of(element: Element) -> str:
    """The element's namespace in braces, ready for a name."""
    return element.tag[: element.tag.find("}") + 1]


def text_in(element: Element) -> str:
    """Its own text and that of all inside it."""
    return "".join(map(str, element.itertext()))


def is_true(value: str | None) -> bool:
    """As XML Schema spells a boolean."""
    return value in ("1", "true")


def legal(text: str) -> str:
    """With U+FFFD for each character that XML cannot hold."""
    return NOT_XML_CHARACTER.sub("\ufffd", text)


def parse_leniently(content: bytes) -> tuple[Element | None, list[Any]]:
    """As much as can be made of it, and the errors in the parser's log."""
    parser = etree.XMLParser(recover=True, **_SAFE)
    try:
        root = etree.fromstring(content.lstrip(b" \r\n"), parser)
    except etree.XMLSyntaxError:
        root = None
    return root, list(parser.error_log.filter_from_errors())


def parse_fragment(markup: str) -> Element | None:
    """The element that `markup` spells, or None if it is not well-formed."""
    try:
        return etree.fromstring(markup, etree.XMLParser(**_SAFE))
    except (etree.XMLSyntaxError, ValueError):
        return None


def stream_elements(file: TextFile, root: str | tuple[str, ...], *names: str) -> Iterator[Element]:
    """Each whole element of these `names`, in any namespace. It is freed on the next step."""
    _check_root(file, (root,) if isinstance(root, str) else root)
    for element in _events(file, "end", [f"{{*}}{name}" for name in names]):
        for entity in element.iter(etree.Entity):
            cause = f"uses the entity {entity.text}, which XML does not define"
            raise InputError(file.path, f"line {entity.sourceline}", cause)
        yield element
        element.clear()
        parent = element.getparent()
        while parent is not None and element.getprevious() is not None:
            del parent[0]


def _check_root(file: TextFile, names: tuple[str, ...]) -> None:
    if not any(chunk.strip() for chunk in file.chunks()):
        raise InputError(file.path, "", "is empty")
    root = next(_events(file, "start", None))
    dtd: Any = root.getroottree().docinfo.internalDTD
    if dtd is not None and any(e.name not in PREDEFINED_ENTITIES for e in dtd.iterentities()):
        raise InputError(file.path, "DOCTYPE", ENTITIES_REFUSED)
    found = local_name(root)
    if found not in names:
        cause = f"is not {names[0].upper()}: it begins with <{found}>, not <{names[0]}>"
        raise InputError(file.path, f"line {root.sourceline}", cause)


def _events(
    file: TextFile, event: Literal["start", "end"], tags: list[str] | None
) -> Iterator[Element]:
    parser: Any = etree.XMLPullParser(
        (event,), tag=tags, encoding="utf-8", remove_comments=True, remove_pis=True, **_SAFE
    )
    blank_lines = 0  # before the XML declaration, where the parser would refuse them
    try:
        for number, chunk in enumerate(file.chunks()):
            if number == 0:
                blank_lines = chunk.removesuffix(chunk.lstrip()).count("\n")
                chunk = chunk.lstrip()
            parser.feed(chunk.encode())
            # An undefined entity stops the parser without raising.
            for entry in parser.feed_error_log.filter_from_fatals():
                raise _fault(file.path, entry.message, blank_lines + entry.line)
            yield from (element for _, element in parser.read_events())
        parser.close()
        yield from (element for _, element in parser.read_events())
    except etree.XMLSyntaxError as error:
        raise _fault(file.path, error.msg, blank_lines + (error.lineno or 1)) from None


def _fault(path: Path, message: str, line: int) -> InputError:
    message = re.sub(r"\s*, line \d+, column \d+$", "", message).strip()
    if "amplification" in message or "entity nesting" in message:
        return InputError(path, "DOCTYPE", ENTITIES_REFUSED)
    return InputError(path, f"line {line}", cause_of(message))


def cause_of(message: str) -> str:
    """An error of libxml2's, as the cause of an `InputError`."""
    return TOO_DEEP if "Excessive depth" in message else f"is not well-formed XML: {message}"
