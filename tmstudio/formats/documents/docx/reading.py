"""A Word paragraph as items."""

from collections.abc import Hashable, Iterator

from tmstudio.formats.documents.docx.fields import FIELD_PARTS, fold_fields, is_computed
from tmstudio.formats.documents.docx.styles import DocxStyles, value_of
from tmstudio.formats.documents.office.items import (
    Item,
    ItemKind,
    Mark,
    Style,
    StyleProperty,
    TextRun,
    Whole,
    enclosed,
    has_text,
    is_unseen_bookmark,
)
from tmstudio.formats.safe_xml import Element, local_name, text_in
from tmstudio.text.markup.tagged import CodeKind

CHARACTERS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "\u2011"}
PROPERTIES = {"pPr", "rPr", "smartTagPr", "customXmlPr", "fldData"}

# These describe the source's words, and mean nothing beside a translation.
_DROPPED = {"proofErr", "lastRenderedPageBreak", "softHyphen"} | PROPERTIES
_INSERTIONS, _DELETIONS = {"ins", "moveTo"}, {"del", "moveFrom"}
_ENCLOSURES = {
    "hyperlink": "link",
    "fldSimple": "field",
    "sdt": "content control",
    "smartTag": "smart tag",
    "customXml": "custom XML",
    "dir": "text direction",
    "bdo": "text direction",
}
_RANGES = {"bookmark": "bookmark", "commentRange": "comment", "perm": "editable range"}
_OBJECTS = {
    "footnoteReference": (ItemKind.ASIDE, "footnote"),
    "endnoteReference": (ItemKind.ASIDE, "endnote"),
    "commentReference": (ItemKind.ASIDE, "comment"),
    "drawing": (ItemKind.ASIDE, "picture"),
    "pict": (ItemKind.ASIDE, "picture"),
    "AlternateContent": (ItemKind.ASIDE, "drawing"),
    "sym": (ItemKind.WORD, "symbol"),
    "object": (ItemKind.WORD, "object"),
    "pgNum": (ItemKind.WORD, "page number"),
    "oMath": (ItemKind.WORD, "equation"),
    "oMathPara": (ItemKind.BARRIER, "equation"),
    "br": (ItemKind.BARRIER, "page break"),
    "ptab": (ItemKind.BARRIER, "tab"),
    **dict.fromkeys(FIELD_PARTS, (ItemKind.BARRIER, "field")),
}
Revisions = tuple[Element, ...]


class DocxReader:
    def __init__(self, w: str, styles: DocxStyles) -> None:
        self._w, self._styles = w, styles
        self._known: dict[Hashable, Style] = {}
        self._unseen: set[str | None] = set()  # bookmarks, whose ends have no name
        self._context: tuple[str | None, bool] = None, False

    def items(self, paragraph: Element, in_table: bool) -> list[Item]:
        properties = next(paragraph.iterchildren(f"{self._w}pPr"), None)
        self._context = value_of(properties, "pStyle"), in_table
        items: list[Item] = []
        for item in self._content(paragraph, ()):
            if (
                items
                and _is_comment(item, CodeKind.STANDALONE)
                and _is_comment(items[-1], CodeKind.CLOSING)
            ):
                assert isinstance(item, Mark) and isinstance(items[-1], Mark)
                items[-1].pieces += item.pieces
            else:
                items.append(item)
        return fold_fields(items)

    def _content(self, parent: Element, revisions: Revisions) -> Iterator[Item]:
        for child in parent.iterchildren("{*}*"):
            name = local_name(child)
            if child.tag == f"{self._w}r":
                yield from self._run(child, revisions)
            elif name in _INSERTIONS or name in _DELETIONS:
                yield from self._content(child, (*revisions, child))
            elif name in _ENCLOSURES:
                yield from self._enclosure(child, revisions)
            elif name in ("AlternateContent", "Choice", "Fallback"):
                inside = [Mark(ItemKind.BARRIER, "", []), *self._content(child, revisions)]
                yield from enclosed("", child, child, inside)
            elif name.endswith(("Start", "End")):
                yield self._range_end(child)
            elif name not in _DROPPED:
                yield _object(child, Style(frozenset(), revisions))

    def _enclosure(self, element: Element, revisions: Revisions) -> list[Item]:
        name = local_name(element)
        holder = element.find(f"{self._w}sdtContent") if name == "sdt" else element
        items = [] if holder is None else fold_fields(list(self._content(holder, revisions)))
        kinds = {item.kind for item in items if isinstance(item, Mark)}
        is_fixed = is_computed(element.get(f"{self._w}instr", ""))
        is_fixed = is_fixed or element.find("{*}sdtPr/{*}checkbox") is not None
        if (
            holder is None
            or is_fixed
            or not (ItemKind.BARRIER in kinds or any(map(has_text, items)))
        ):
            kind = (
                ItemKind.WORD if name == "fldSimple" or ItemKind.WORD in kinds else ItemKind.ASIDE
            )
            return [Mark(kind, _ENCLOSURES[name], [Whole(element, Style(frozenset(), revisions))])]
        return enclosed(_ENCLOSURES[name], element, holder, items)

    def _range_end(self, element: Element) -> Mark:
        name = local_name(element)
        role = CodeKind.OPENING if name.endswith("Start") else CodeKind.CLOSING
        name = name.removesuffix("Start").removesuffix("End")
        id, title = element.get(f"{self._w}id"), element.get(f"{self._w}name", "")
        if name == "bookmark" and is_unseen_bookmark(title):
            self._unseen.add(id)
        # Word's note of the last edit is left without a partner, and so without a tag.
        key = element if title == "_GoBack" else (name, id)
        label, whole = _RANGES.get(name, "tracked change"), Whole(element, Style(frozenset()))
        is_loose = name == "bookmark" and id in self._unseen
        return Mark(ItemKind.RANGE, label, [whole], role, key, is_loose)

    def _run(self, run: Element, revisions: Revisions) -> Iterator[Item]:
        style = self._style(run, revisions)
        for child in run.iterchildren("{*}*"):
            name = local_name(child)
            if name in _DROPPED:
                continue
            if style.hidden and name not in FIELD_PARTS:
                label = "deleted text" if _is_deleted(revisions) else "hidden text"
                yield Mark(ItemKind.ASIDE, label, [Whole(child, style)])
            elif name == "t":
                if text := text_in(child) if len(child) else child.text:
                    yield TextRun(text.replace("\n", " ").replace("\r", " "), style)
            elif name in CHARACTERS and self._is_plain(child):
                yield TextRun(CHARACTERS[name], style)
            elif name == "AlternateContent" and (text := self._only_text(child)):
                yield TextRun(text, style)
            elif name == "ruby" and (base := child.find(f"{self._w}rubyBase")) is not None:
                yield from self._content(base, revisions)
            else:
                yield _object(child, style)

    def _only_text(self, alternatives: Element) -> str | None:
        """The first rendering's text, if each rendering is nothing but one text."""
        texts = alternatives.findall("*/*")
        is_text = len(texts) == len(alternatives) and all(t.tag == f"{self._w}t" for t in texts)
        return texts[0].text if texts and is_text else None

    def _is_plain(self, element: Element) -> bool:
        """False for a break that ends a page or a column, or skips past a picture."""
        ways = {element.get(f"{self._w}type"), element.get(f"{self._w}clear")}
        return ways <= {None, "none", "textWrapping"}

    def _style(self, run: Element, revisions: Revisions) -> Style:
        properties = next(run.iterchildren(f"{self._w}rPr"), None)
        spelling = () if properties is None else [(e.tag, *e.items()) for e in properties.iter()]
        key = self._context, *spelling
        if (style := self._known.get(key)) is None:
            look = self._styles.look(properties, *self._context)
            hidden = any(feature.name == "vanish" for feature in look)
            style = self._known[key] = Style(look, (), properties, hidden)
        if not revisions:
            return style
        authors = tuple((each.tag, each.get(f"{self._w}author")) for each in revisions)
        look = style.look | {StyleProperty("revision", authors, "tracked insertion", True)}
        return Style(look, revisions, style.properties, style.hidden or _is_deleted(revisions))


def _object(element: Element, style: Style) -> Mark:
    kind, label = _OBJECTS.get(local_name(element), (ItemKind.ASIDE, "object"))
    return Mark(kind, label, [Whole(element, style)])


def _is_deleted(revisions: Revisions) -> bool:
    return any(local_name(revision) in _DELETIONS for revision in revisions)


def _is_comment(item: Item, role: CodeKind) -> bool:
    return isinstance(item, Mark) and item.label == "comment" and item.role == role
