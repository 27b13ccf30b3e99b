"""The content of a <string> or an <item>, with Android's escapes, quotes and white space."""

import re
from collections.abc import Iterator, Sequence

from tmstudio.formats.documents.codes import Markup, Piece
from tmstudio.formats.documents.resources.text import (
    is_spelled,
    joined,
    whole_characters,
    with_html,
)
from tmstudio.formats.documents.xml_tree import XmlNode
from tmstudio.formats.safe_xml import NOT_XML_CHARACTER
from tmstudio.text.markup.tagged import CodeKind

_SPECIFIER = r"%(?:\d{1,2}\$)?[-#+0,(<]{0,5}\d{0,4}(?:\.\d{1,4})?"
FIELDS = re.compile(  # Java's, where they are too unusual to be found in any text
    rf"(?<!%)(?=%(?:\d{{1,2}}\$|[,(<]+[\d.]*[dfs])){_SPECIFIER}(?:[tT][a-zA-Z]|[a-zA-Z])"
)

_ARGUMENT = re.compile(rf"(?<![%\d]){_SPECIFIER}[sSdf]")
_LONE_PERCENT = re.compile(rf"(%%|{_SPECIFIER}[sSdf](?![a-z]{{3}})|%n\b)|%")
_REFERENCE = re.compile(r"@[*+]?(?:[\w.]+:)?\w+/\S+|@null|@empty|\?[A-Za-z][\w.:/]*")
_SPACES = " \t\r\n"
_TOKEN = re.compile(rf'\\u[\da-fA-F]{{4}}|\\.?|"|[{_SPACES}]+|[^\\"{_SPACES}]+', re.DOTALL)
_UNESCAPED = {"n": "\n", "t": "\t"}
_ESCAPED = {"\n": "\\n", "\t": "\\t", "\\": "\\\\", '"': '\\"', "'": "\\'"}
# Android would read any space but a no-break one as an ordinary space.
_TO_ESCAPE = re.compile(rf"""[\\"']|[^\S \u00a0\u2007\u202f]|{NOT_XML_CHARACTER.pattern}""")
_CDATA = "<![CDATA["


def is_reference(node: XmlNode) -> bool:
    return bool(_REFERENCE.fullmatch(node.text.strip()))


def takes_arguments(node: XmlNode) -> bool:
    return node.get("formatted") != "false" and bool(_ARGUMENT.search(node.text))


class Value:
    """`is_format` says that the program fills arguments in, so a percent sign must be doubled."""

    def __init__(self, node: XmlNode, is_format: bool) -> None:
        inner = node.data[node.inner_start : node.inner_end]
        self.start = node.inner_end - len(inner.lstrip())
        self.end = max(self.start, node.inner_start + len(inner.rstrip()))
        self.pieces = _unescaped(with_html(joined(_content(node))))
        has_elements = not all(isinstance(each, str) for each in node.content)
        text = node.text.strip()
        self._is_format = is_format
        self._is_cdata = _CDATA.encode() in inner and not has_elements
        self._is_quoted = len(text) > 1 and text[0] == text[-1] == '"' and not has_elements
        self._greater = "&gt;" if b"&gt;" in inner else ">"

    def spell(self, pieces: Sequence[Piece]) -> str:
        last = len(pieces) - 1
        texts = [
            self._escaped(each, place == 0, place == last) if isinstance(each, str) else each
            for place, each in enumerate(pieces)
        ]
        spelled = [p.markup if isinstance(p, Markup) and is_spelled(p) else p for p in texts]
        quote = '"' * self._is_quoted
        runs = joined([quote, *spelled, quote])
        return "".join(self._as_xml(run) if isinstance(run, str) else run.markup for run in runs)

    def _escaped(self, text: str, is_first: bool, is_last: bool) -> str:
        if self._is_format:
            text = _LONE_PERCENT.sub(lambda sign: sign[1] or "%%", text)
        text = _TO_ESCAPE.sub(lambda c: _ESCAPED.get(c[0]) or f"\\u{ord(c[0]):04X}", text)
        if not self._is_quoted:
            text = re.sub("(?<= ) " + "|^ " * is_first + "| $" * is_last, r"\\u0020", text)
        return "\\" + text if is_first and text.startswith(("@", "?")) else text

    def _as_xml(self, text: str) -> str:
        if self._is_cdata:
            return _CDATA + text.replace("]]>", f"]]]]>{_CDATA}>") + "]]>"
        text = text.replace("&", "&amp;").replace("<", "&lt;").replace("]]>", "]]&gt;")
        return text.replace(">", self._greater)


def _content(node: XmlNode) -> Iterator[Piece]:
    for child in node.content:
        if isinstance(child, str):
            yield child
            continue
        whole = Markup(child.between(child.start, child.end), start=child.start)
        if child.name == "g" and (text := _plain(child.text)):  # <xliff:g>: not to be translated
            yield whole._replace(role=CodeKind.PLACEHOLDER, content=text)
        elif not child.content:
            yield whole
        else:
            tag = whole._replace(pair=child)
            opening = child.between(child.start, child.inner_start)
            yield tag._replace(markup=opening, role=CodeKind.OPENING)
            yield from _content(child)
            yield tag._replace(markup=child.closing, role=CodeKind.CLOSING)


def _plain(text: str) -> str:
    return "".join(map(str, _unescaped([text])))


def _unescaped(pieces: Sequence[Piece]) -> list[Piece]:
    """Outside double quotes, a run of white space is one space, and none at either end."""
    found: list[Piece] = []
    is_quoted = False
    for place, piece in enumerate(pieces):
        if isinstance(piece, Markup):
            # Android forgets an open quote at an element that styles the text.
            is_quoted &= is_spelled(piece) or piece.role == CodeKind.PLACEHOLDER
            found.append(piece)
            continue
        texts = []
        for token in _TOKEN.finditer(piece):
            text = token[0]
            if text == '"':
                is_quoted = not is_quoted
            elif text[0] == "\\":
                escape = text[1:]
                texts.append(chr(int(text[2:], 16)) if text[2:] else _UNESCAPED.get(escape, escape))
            elif text[0] not in _SPACES or is_quoted:
                texts.append(text)
            elif (place, token.start()) != (0, 0):
                texts.append(" " * ((place, token.end()) != (len(pieces) - 1, len(piece))))
        found.append(whole_characters("".join(texts)))
    return found
