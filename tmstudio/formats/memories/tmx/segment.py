"""The <seg> elements of a translation unit as tagged text, and back."""

import copy
import re
from collections.abc import Hashable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

from lxml import etree

from tmstudio.formats.safe_xml import NOT_XML_CHARACTER, Element, legal, parse_fragment, text_in
from tmstudio.text.markup.placeholders import kind_of_lone, placeholder_names
from tmstudio.text.markup.tagged import Code, CodeKind, TaggedText
from tmstudio.text.markup.twins import Names, find_twins, renumbered, roles

# The attributes that TMX 1.4b allows on each inline element, and those that it requires.
_ALLOWED = {
    "bpt": {"i", "x", "type"},
    "ept": {"i"},
    "it": {"pos", "x", "type"},
    "ph": {"x", "type", "assoc"},
    "hi": {"x", "type"},
    "ut": {"x"},
    "sub": {"datatype", "type"},
}
_REQUIRED = {"bpt": "i", "ept": "i", "it": "pos"}
_HOLDS_CODE = {"bpt", "ept", "it", "ph", "ut"}  # their content is markup, not text
_XLIFF_EMPTY = {"x", "bx", "ex", "sc", "ec"}  # some tools leave XLIFF's elements in TMX
_KINDS = dict.fromkeys(("bpt", "bx", "sc", "begin", "open"), CodeKind.OPENING)
_KINDS |= dict.fromkeys(("ept", "ex", "ec", "end", "close"), CodeKind.CLOSING)
_TYPES = {name: name for name in ("bold", "color", "font", "italic", "link", "strike", "image")}
_TYPES |= {"underline": "ulined", "footnote": "fnote", "endnote": "enote"}
_TYPES |= {"line break": "lb", "page break": "pb", "column break": "cb"}
_LABELS = {type: label for label, type in _TYPES.items()}

# XML cannot hold most control characters in any form, so an empty placeholder stands for each.
_CHARACTER = re.compile(r"x-tmstudio-char-(00[01][0-9A-F]|FFF[EF])")
_NUMBER = re.compile(r' [ix]="(\d{1,9})"')


Inline = Sequence[tuple[int, str]]


class _Found(NamedTuple):
    code: Code
    pair: Hashable  # the same for an opening and its closing
    twin: str  # the same in the other language, if the file says


def read_segments(source: Element | None, target: Element | None) -> tuple[TaggedText, TaggedText]:
    """Codes are twins if their `x` says so, or else by their content and their order."""
    if not any(each is not None and len(each) for each in (source, target)):
        texts = ["" if each is None else each.text or "" for each in (source, target)]
        return TaggedText(texts[0]), TaggedText(texts[1])
    verbatim = all(each is None or _is_valid(each) for each in (source, target))
    (first, ours), (second, theirs) = (_read(each, verbatim) for each in (source, target))
    return first, renumbered(second, find_twins(ours, theirs), first)


def read_beside_text(
    source: str, source_codes: Inline, target: str, target_codes: Inline
) -> tuple[TaggedText, TaggedText]:
    """From texts with pieces of their <seg> at offsets beside them, as format 1 stored them."""

    def segment(text: str, codes: Inline) -> Element | None:
        edges = [0, *accumulate((offset for offset, _ in codes), max), len(text)]
        parts = zip(pairwise(edges), [*(markup for _, markup in codes), ""], strict=True)
        whole = parse_fragment(
            f"<seg>{''.join(_escape(text[a:b]) + m for (a, b), m in parts)}</seg>"
        )
        return segment(text, []) if whole is None and codes else whole

    return read_segments(segment(source, source_codes), segment(target, target_codes))


def _read(segment: Element | None, verbatim: bool) -> tuple[TaggedText, Names]:
    pieces: list[str | Code] = []
    opened: dict[Hashable, list[int]] = {}
    found: dict[int, _Found] = {}
    for piece in () if segment is None else _pieces(segment):
        if isinstance(piece, str):
            pieces.append(piece)
            continue
        if piece.code.kind == CodeKind.CLOSING and opened.get(piece.pair):
            id = opened[piece.pair].pop()
        else:
            found[id := len(found) + 1] = piece
        if piece.code.kind == CodeKind.OPENING:
            opened.setdefault(piece.pair, []).append(id)
        pieces.append(piece.code._replace(id=id, element=piece.code.element * verbatim))
    text = TaggedText.of(pieces)
    spelled, unnamed = placeholder_names(text), [None] * 3

    def names(code: Code, is_pair: bool) -> list[Hashable]:
        role, (_, pair, twin) = (is_pair, min(code.kind, CodeKind.STANDALONE)), found[code.id]
        own: list[Hashable]
        if twin:  # some tools number placeholders as they come, so their content counts for more
            own = [(twin, code.content), code.content if code.id in spelled else None, twin]
        else:
            own = [*unnamed, *spelled.get(code.id, unnamed), (code.content, code.label), pair, True]
        return [None if name is None else (role, name) for name in own]

    return text, {code.id: names(code, is_pair) for code, is_pair in roles(text)}


def _pieces(parent: Element) -> Iterator[str | _Found]:
    yield parent.text or ""
    for child in parent:
        type = child.get("type") or child.get("ctype", "")
        label = _LABELS.get(type) or type.removeprefix("x-")
        twin = child.get("x") or child.get("id", "")
        if character := _CHARACTER.fullmatch(type):
            yield chr(int(character[1], 16))
        elif child.tag in _HOLDS_CODE or child.tag in _XLIFF_EMPTY:
            content = text_in(child) or child.get("equiv-text", "")
            kind = _KINDS.get(child.get("pos", "") if child.tag == "it" else child.tag)
            kind = kind_of_lone(content, label) if kind is None else kind
            pair = child.get("i") or child.get("rid") or child.get("startRef") or child.get("id")
            code = Code(kind, 0, content, label, markup_of(child))
            yield _Found(code, child if child.tag == "it" else pair, twin)
        else:
            shell = etree.Element(child.tag)
            shell.attrib.update(child.attrib)
            shell.text = ""
            opening, _, closing = markup_of(shell).rpartition("</")
            yield _Found(Code(CodeKind.OPENING, 0, "", label, opening), child, twin)
            yield from _pieces(child)
            yield _Found(Code(CodeKind.CLOSING, 0, element=f"</{closing}"), child, twin)
        yield child.tail or ""


def _is_valid(segment: Element) -> bool:
    """Whether its inline elements are as TMX 1.4b wants them, so can be written back unchanged."""
    waiting, seen = set[str | None](), set[str | None]()
    for each in segment.iterdescendants():
        parent = each.getparent()
        in_code = parent is not None and parent.tag in _HOLDS_CODE
        if each.tag not in _ALLOWED or not _ALLOWED[each.tag].issuperset(each.attrib):
            return False
        if (each.tag == "sub") != in_code or (
            each.tag in _REQUIRED and not each.get(_REQUIRED[each.tag])
        ):
            return False
        if each.tag == "it" and each.get("pos") not in ("begin", "end"):
            return False
        if each.tag in ("bpt", "ept"):
            if (each.get("i") in seen) if each.tag == "bpt" else (each.get("i") not in waiting):
                return False
            seen.add(each.get("i"))
            waiting ^= {each.get("i")}
    return not waiting


def markup_of(element: Element) -> str:
    """The element's XML, without the namespaces that it inherits and does not use."""
    if element.nsmap:
        element = copy.deepcopy(element)
        etree.cleanup_namespaces(element)
    return etree.tostring(element, encoding="unicode", with_tail=False)


def build_segments(source: TaggedText, target: TaggedText) -> tuple[Element, Element]:
    """Codes that came from TMX are written as they were, and the others numbered above them."""
    kept = "".join(code.element for code in source.codes + target.codes)
    base = max(map(int, _NUMBER.findall(kept)), default=0)
    return _build(source, base), _build(target, base)


def _build(text: TaggedText, base: int) -> Element:
    if not text.codes and not NOT_XML_CHARACTER.search(text.plain):
        plain = etree.Element("seg")
        plain.text = text.plain
        return plain
    order = {code.marker: place for place, code in enumerate(text.codes)}
    whole = {
        code.id
        for code, is_pair in roles(text)
        if is_pair and order[code.marker] < order[code._replace(kind=CodeKind.CLOSING).marker]
    }
    parts = (
        _escape(each)
        if isinstance(each, str)
        else each.element or _element(each, base, each.id in whole)
        for each in text.pieces()
    )
    segment = parse_fragment(f"<seg>{''.join(parts)}</seg>")
    if segment is not None and _is_valid(segment):
        return segment
    # What a damaged memory holds as elements must not cost the text.
    codes = tuple(code._replace(element="") for code in text.codes)
    return _build(TaggedText(text.plain, codes if codes != text.codes else ()), base)


def _element(code: Code, base: int, is_whole: bool) -> str:
    number, content = base + code.id, escape(legal(code.content), {"\r": "&#13;"})
    label = code.label or "line break" * (code.kind == CodeKind.LINE_BREAK)
    type = f" type={quoteattr(legal(_TYPES.get(label, f'x-{label}')))}" if label else ""
    if not code.is_paired:
        return f'<ph x="{number}"{type}>{content}</ph>'
    if not is_whole:
        position = "begin" if code.kind == CodeKind.OPENING else "end"
        return f'<it pos="{position}" x="{number}"{type}>{content}</it>'
    if code.kind == CodeKind.OPENING:
        return f'<bpt i="{number}" x="{number}"{type}>{content}</bpt>'
    return f'<ept i="{number}">{content}</ept>'


def _escape(text: str) -> str:
    return NOT_XML_CHARACTER.sub(
        lambda match: f'<ph type="x-tmstudio-char-{ord(match[0]):04X}"/>',
        escape(text, {"\r": "&#13;"}),
    )
