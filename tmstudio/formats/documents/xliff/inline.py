"""The inline elements of a source or a target, in either version of XLIFF, as text and codes.

Tracked changes read as if they were accepted, and text that is not to be translated as a code.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from pathlib import Path

from tmstudio.errors import InputError
from tmstudio.formats.documents.codes import Markup, Piece, coded, markup_of, pairs_in
from tmstudio.formats.documents.xml_tree import XmlNode, escaped
from tmstudio.formats.safe_xml import MAX_DEPTH
from tmstudio.text.markup.tagged import CodeKind

Spans = Mapping[XmlNode | str, bool]
"""The open annotations that say whether their text is to be translated, the innermost last."""

Identity = tuple[str, str]
"""A code's family and id. XLIFF lets a target spell <pc> as <sc> and <ec>, or <x> as <ph>."""

LOCK_PREFIX = "lockTU_"  # of the units in which Trados keeps the text of locked content

_OPENINGS = {"bpt", "bx", "sc", "sm"}
_CLOSINGS = {"ept": "bpt", "ex": "bx", "ec": "sc", "em": "sm"}
_FAMILIES = {"x": "ph", "sm": "mrk"} | dict.fromkeys(("g", "bpt", "bx", "sc"), "pc")
_LABELS = ("ctype", "subType", "type", "mtype")
_CONTENTS = ("equiv-text", "equiv", "disp", "equivStart", "dispStart")
_CLOSING_CONTENTS = ("equivEnd", "dispEnd")
_SUB_FLOWS = ("xid", "subFlows", "subFlowsStart", "subFlowsEnd")
_TRADOS_COMMENTS = ("x-sdl-comment", "x-sdl-feedback-comment")


class Inline:
    """`data` holds the original codes of an XLIFF 2 unit, or Trados's locked texts, by id."""

    def __init__(
        self,
        path: Path,
        node: XmlNode,
        data: Mapping[str, str],
        spans: Spans,
        *,
        is_target: bool = False,
        locked: bool = False,
        labels: Mapping[str, str] | None = None,
    ) -> None:
        """`labels` say by id what the codes stand for, if the file keeps that apart from them."""
        self._labels = labels or {}
        self.spans = dict(spans)  # as they are after the node
        self.nodes: dict[Markup, list[XmlNode]] = {}  # the elements that each code is made of
        self._path, self._data, self._is_target, self._locked = path, data, is_target, locked
        pieces = list(self._pieces(node))
        protects = any(translates(each) is False for nodes in self.nodes.values() for each in nodes)
        self.coded = coded(self._merged(pieces) if protects else pieces, path, node.line)

    def identities(self, code: Markup) -> set[Identity]:
        return {identity for node in self.nodes.get(code, ()) if (identity := identity_of(node))[1]}

    def _pieces(self, parent: XmlNode) -> Iterator[Piece]:
        for node in parent.content:
            if isinstance(node, str):
                yield self._text(node)
            elif is_deletion(node):
                for comment in filter(is_comment, node.descendants("mrk")):
                    yield from self._halves(comment, comment) if self._is_target else ()
            elif _is_insertion(node) or (
                node.get("mtype") in _TRADOS_COMMENTS and not self._is_target
            ):
                yield from self._pieces(node)
            elif flow := _flow(node):
                opening, closing = self._halves(node, flow)
                self._open(node, node)
                yield from (opening, *self._pieces(flow), closing)
                self.spans.pop(node, None)
            else:
                if node.name == "sm":
                    self._open(node.get("id"), node)
                elif node.name == "em":
                    self.spans.pop(node.get("startRef"), None)
                yield self._lone(node)

    def _open(self, key: XmlNode | str, node: XmlNode) -> None:
        if (said := translates(node)) is not None:
            self.spans[key] = said
        if len(self.spans) > MAX_DEPTH:
            cause = f"nests annotations more than {MAX_DEPTH} deep"
            raise InputError(self._path, f"line {node.line}", cause)

    def _text(self, text: str) -> Piece:
        if next(reversed(self.spans.values()), not self._locked) or text.isspace():
            return text
        names = ("text", text), "text"
        return self._made(Markup(escaped(text), "protected", names=names, content=text), [])

    def _made(self, code: Markup, nodes: list[XmlNode]) -> Markup:
        self.nodes[code] = nodes
        return code

    def _halves(self, node: XmlNode, flow: XmlNode) -> tuple[Markup, Markup]:
        # A sub-flow's pair is a whole code, such as a picture, round its description.
        code = self._code(node, "" if flow is node else node.text)._replace(pair=node.start)
        opening = code._replace(
            markup=node.between(node.start, flow.inner_start) if flow.content else node.opening({}),
            role=CodeKind.OPENING,
            content=code.content if flow is node else "",
            is_anchor=code.is_anchor or flow is not node,
        )
        closing = Markup(
            node.between(flow.inner_end, node.end) or node.closing,
            role=CodeKind.CLOSING,
            pair=code.pair,
            content=self._content(node, ("dataRefEnd",), _CLOSING_CONTENTS),
        )
        return self._made(opening, [node]), self._made(closing, [node])

    def _lone(self, node: XmlNode) -> Markup:
        is_lock = node.get("xid").startswith(LOCK_PREFIX)
        code = self._code(node, self._data.get(node.get("xid"), "") if is_lock else node.text)
        if is_lock:  # each has an id of its own, and a target's may hold other text
            code = code._replace(label="locked", names=(*code.names, "locked"))
        if node.name in _OPENINGS or node.name in _CLOSINGS:
            role = CodeKind.OPENING if node.name in _OPENINGS else CodeKind.CLOSING
            pair = _CLOSINGS.get(node.name, node.name), node.get("rid") or identity_of(node)[1]
            code = code._replace(role=role, pair=pair)
        return self._made(code._replace(markup=node.between(node.start, node.end)), [node])

    def _code(self, node: XmlNode, native: str) -> Markup:
        """The element as a code, with its markup still to be filled in."""
        family, id = identity_of(node)
        content = native or self._content(node, ("dataRef", "dataRefStart"), _CONTENTS)
        label = next(filter(None, map(node.get, _LABELS)), "" if content else f"{node.name} {id}")
        label = self._labels.get(id, label) if node.name in ("g", "x", "bx") else label
        # memoQ numbers a target's codes afresh, so what they hold says more than their id.
        names = (family, id, native), (family, native or id), (family, id)
        is_anchor = node.get("canDelete") == "no" or any(map(node.get, _SUB_FLOWS))
        return Markup("", label, names=names, content=content, is_anchor=is_anchor)

    def _content(self, node: XmlNode, references: Sequence[str], names: Sequence[str]) -> str:
        found = (*(self._data.get(node.get(name)) for name in references), *map(node.get, names))
        return next(filter(None, found), "")

    def _merged(self, pieces: list[Piece]) -> Iterator[Piece]:
        """A protected span is one code, unless it holds text to translate or half of a pair."""
        closings = pairs_in(pieces)
        paired = {*closings, *closings.values()}
        obstacles = [
            0,
            *accumulate(
                not piece.isspace()
                if isinstance(piece, str)
                else piece.role != CodeKind.STANDALONE and index not in paired
                for index, piece in enumerate(pieces)
            ),
        ]
        last = -1
        for index, piece in enumerate(pieces):
            if index <= last:
                continue
            if (
                isinstance(piece, Markup)
                and index in closings
                and translates(self.nodes[piece][0]) is False
                and obstacles[index] == obstacles[closings[index]]
            ):
                last = closings[index]
                piece = self._whole(self.nodes[piece][0], pieces[index : last + 1])
            yield piece

    def _whole(self, mark: XmlNode, pieces: Sequence[Piece]) -> Markup:
        markup = markup_of(pieces, escaped)
        text = "".join(each if isinstance(each, str) else each.content or "" for each in pieces)
        nodes = [node for each in pieces if isinstance(each, Markup) for node in self.nodes[each]]
        return self._made(self._code(mark, text)._replace(markup=markup), nodes)


def translates(node: XmlNode) -> bool | None:
    """None if the element does not say whether its text is to be translated."""
    said = node.get("translate") or node.get("its:translate") or node.get("mtype")
    if said in ("no", "protected"):
        return False
    return True if said in ("yes", "x-its-translate-yes") else None


def is_comment(node: XmlNode) -> bool:
    kind = node.get("mtype") or node.get("type")
    return node.name in ("mrk", "sm") and kind in ("comment", *_TRADOS_COMMENTS)


def is_deletion(node: XmlNode) -> bool:
    if node.get("mtype") == "x-mq-tc":
        return any(
            name.endswith("tctype") and kind == "del" for name, kind in node.attributes.items()
        )
    return node.get("mtype") in ("x-sdl-deleted", "x-sdl-feedback-deleted")


def _is_insertion(node: XmlNode) -> bool:
    return node.get("mtype") in ("x-mq-tc", "x-sdl-added", "x-sdl-feedback-added")


def identity_of(node: XmlNode) -> Identity:
    opening = _CLOSINGS.get(node.name, node.name)
    family = "/" * (node.name in _CLOSINGS) + _FAMILIES.get(opening, opening) + node.get("mtype")
    return family, node.get("id") or node.get("mid") or node.get("startRef")


def _flow(node: XmlNode) -> XmlNode | None:
    """The element itself, or the sub-flow in its native code, such as an image's description."""
    if node.name in ("g", "pc", "mrk"):
        return node if node.content else None
    if node.name in ("ph", "it") and translates(node) is not False:
        return next((sub for sub in node.children("sub") if sub.content), None)
    return None
