"""XML whose elements know their place in the file, so that they can be replaced one by one.

Expat tells byte offsets, which lxml does not, and reads the originals of tens of megabytes that
SDLXLIFF embeds as one text. As in `safe_xml`, nothing is fetched and no entity is expanded.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NoReturn
from xml.parsers import expat

from tmstudio.errors import InputError
from tmstudio.formats.documents.original import Edit, Original
from tmstudio.formats.safe_xml import (
    ENTITIES_REFUSED,
    MAX_DEPTH,
    NOT_XML_CHARACTER,
    TOO_DEEP,
    XML_DECLARATION,
)

_START_TAG = re.compile(rb"""<(?:[^"'>]++|"[^"]*+"|'[^']*+')*+>""")
_ATTRIBUTE = re.compile(r"""(?<!\s)\s++([^\s=]++)\s*+=\s*+(?:"[^"]*+"|'[^']*+')""")


@dataclass(slots=True, eq=False)
class XmlNode:
    data: bytes = field(repr=False)  # the whole file
    prefix: str  # with its colon
    name: str
    attributes: dict[str, str]
    line: int
    start: int
    inner_start: int
    inner_end: int = 0
    end: int = 0
    content: list["XmlNode | str"] = field(default_factory=list)

    def get(self, name: str, default: str = "") -> str:
        return self.attributes.get(name, default)

    def children(self, *names: str) -> Iterator["XmlNode"]:
        return (each for each in self.content if isinstance(each, XmlNode) and each.name in names)

    def child(self, name: str) -> "XmlNode | None":
        return next(self.children(name), None)

    def descendants(self, *names: str) -> Iterator["XmlNode"]:
        stack = self.content[::-1]
        while stack:
            if isinstance(each := stack.pop(), XmlNode):
                stack += each.content[::-1]
                if each.name in names:
                    yield each

    @property
    def text(self) -> str:
        return "".join([each if isinstance(each, str) else each.text for each in self.content])

    def between(self, start: int, end: int) -> str:
        return self.data[start:end].decode()

    @property
    def inner(self) -> str:
        """The markup between its tags."""
        return self.between(self.inner_start, self.inner_end)

    @property
    def indent(self) -> str:
        """The white space before it."""
        before = self.data[max(0, self.start - 200) : self.start]
        return before[len(before.rstrip()) :].decode()

    def emptied(self) -> "XmlNode":
        return replace(self, content=[])

    @property
    def closing(self) -> str:
        return f"</{self.prefix}{self.name}>"

    def opening(self, changes: Mapping[str, str | None]) -> str:
        """Its start tag, to be followed by content, with attributes set, or removed by None."""
        tag = self.between(self.start, self.inner_start).removesuffix(">").removesuffix("/")
        kept = _ATTRIBUTE.sub(lambda each: "" if each[1] in changes else each[0], tag)
        return f"{kept.rstrip()}{spelled(changes)}>"

    def changed(self, changes: Mapping[str, str | None]) -> list[Edit]:
        if all(self.attributes.get(name) == value for name, value in changes.items()):
            return []
        ending = "/>" if self.end == self.inner_start else ">"
        return [(self.start, self.inner_start, self.opening(changes)[:-1] + ending)]

    def filled(self, markup: str, changes: Mapping[str, str | None]) -> Edit:
        return self.start, self.end, self.opening(changes) + markup + self.closing

    def followed(self, markup: str) -> Edit:
        """With a sibling, indented as it is."""
        return self.end, self.end, self.indent + markup

    def appended(self, markup: str) -> Edit:
        """With a last child."""
        last = next((each for each in reversed(self.content) if isinstance(each, XmlNode)), None)
        return last.followed(markup) if last else self.filled(self.inner + markup, {})


def escaped(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return text.replace("\r", "&#13;")


def as_markup(text: str) -> str:
    """Escaped, with spaces for the control characters that XML cannot hold."""
    return NOT_XML_CHARACTER.sub(" ", escaped(text))


def element(name: str, attributes: Mapping[str, str | None], markup: str) -> str:
    return f"<{name}{spelled(attributes)}>{markup}</{name}>"


def spelled(attributes: Mapping[str, str | None]) -> str:
    return "".join(
        ' {}="{}"'.format(name, escaped(value).replace('"', "&quot;"))
        for name, value in attributes.items()
        if value is not None
    )


def read_xml(path: Path, content: bytes, language: str) -> tuple[Original, XmlNode]:
    """The file, and its root. The nodes' edits are for `Original.with_utf8_edits`."""
    original = Original(path, content, language, XML_DECLARATION)
    return original, _parse(path, original.text.encode())


def _parse(path: Path, data: bytes) -> XmlNode:
    """The root of `data`, which is UTF-8 whatever it declares."""
    if not data.strip():
        raise InputError(path, "", "is empty")
    blank = len(data) - len(data.lstrip())  # the parser would refuse it before a declaration
    blank_lines = data.count(b"\n", 0, blank)
    parser = expat.ParserCreate("utf-8")
    stack = [XmlNode(data, "", "", {}, 0, 0, 0)]

    def refuse(cause: str) -> NoReturn:
        raise InputError(path, f"line {blank_lines + parser.CurrentLineNumber}", cause) from None

    def start(name: str, attributes: dict[str, str]) -> None:
        if len(stack) > MAX_DEPTH:
            refuse(TOO_DEEP)
        tag = _START_TAG.match(data, blank + parser.CurrentByteIndex)
        assert tag
        prefix, colon, name = name.rpartition(":")
        line = blank_lines + parser.CurrentLineNumber
        node = XmlNode(data, prefix + colon, name, attributes, line, *tag.span())
        stack[-1].content.append(node)
        stack.append(node)

    def end(_: str) -> None:
        node = stack.pop()
        if data.endswith(b"/>", 0, node.inner_start):
            node.inner_end = node.end = node.inner_start
        else:
            node.inner_end = data.index(b"<", blank + parser.CurrentByteIndex)
            node.end = data.index(b">", node.inner_end) + 1

    parser.buffer_text = parser.specified_attributes = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda text: stack[-1].content.append(text)
    parser.EntityDeclHandler = lambda *_: refuse(ENTITIES_REFUSED)
    parser.SkippedEntityHandler = lambda name, _: refuse(
        f"uses the entity &{name};, which XML does not define"
    )
    try:
        parser.Parse(data[blank:], True)
    except expat.ExpatError as error:
        refuse(f"is not well-formed XML: {expat.ErrorString(error.code)}")
    return next(each for each in stack[0].content if isinstance(each, XmlNode))
