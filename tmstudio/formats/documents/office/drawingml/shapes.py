"""A part whose text is in shapes and tables."""

from collections.abc import Iterator
from functools import partial

from lxml import etree

from tmstudio.formats.documents.office.drawingml.runs import paragraph_text, read_runs, write_runs
from tmstudio.formats.documents.office.fonts import Fonts
from tmstudio.formats.documents.office.items import Piece
from tmstudio.formats.documents.office.paragraphs import (
    OfficeParagraph,
    description,
    with_alternative,
)
from tmstudio.formats.documents.office.scripts import Script, script_of, turns
from tmstudio.formats.safe_xml import Element, is_true, local_name, namespace_of
from tmstudio.text.languages import UNDETERMINED, is_right_to_left

_MIRRORED = {"l": "r", "r": "l"}


class Drawing:
    alignment = "l"  # of a paragraph for which nothing gives one

    def __init__(self, fonts: Fonts, note: str, root: Element) -> None:
        self.fonts, self.note, self.root = fonts, note, root
        self._script = script_of(fonts.source)
        self._tables: set[Element] = set()  # that hold a translation

    def paragraphs(self) -> Iterator[OfficeParagraph]:
        for element in list(self.root.iter("{*}p", "{*}cNvPr")):
            if not _is_stand_in(element):
                yield from self.paragraphs_of(element)

    def paragraphs_of(self, element: Element) -> Iterator[OfficeParagraph]:
        """The text of a paragraph's element, or of the one that names and describes a shape."""
        if local_name(element) == "p":
            items = read_runs(element, self._script)
            found = [OfficeParagraph(items, partial(self._write, element), self.note)]
        else:
            note = f"{self.note}, alternative text"
            found = [description(element, name, note) for name in ("title", "descr")]
        return (with_alternative(paragraph, element) for paragraph in found)

    def list_styles(self, paragraph: Element) -> Iterator[Element]:
        """The styles from which a paragraph inherits its level's properties, the nearest first."""
        return paragraph.itersiblings("{*}lstStyle", preceding=True)

    def finish(self, language: str) -> None:
        self.fonts.adapt_drawing(self.root, language)
        for table in self._tables if turns(self.fonts.source, language) else ():
            _first_child(table, "tblPr").set("rtl", str(int(is_right_to_left(language))))
            for paragraph in list(table.iter("{*}p")):
                if not any(map(str.isalpha, paragraph_text(paragraph))):
                    self._set_direction(paragraph, language)

    def _write(self, paragraph: Element, pieces: list[Piece], language: str) -> None:
        write_runs(paragraph, pieces, language)
        self._tables.update(paragraph.iterancestors("{*}tbl"))
        if language != UNDETERMINED:
            self._set_direction(paragraph, language)

    def _set_direction(self, paragraph: Element, language: str) -> None:
        wanted = is_right_to_left(language)
        if is_true(self._inherited(paragraph, "rtl")) != wanted:
            # Unlike Word's, this alignment names a side of the page, whichever way the text runs.
            side = self._inherited(paragraph, "algn") or self.alignment
            properties = _first_child(paragraph, "pPr")
            properties.set("rtl", str(int(wanted)))
            if side in _MIRRORED:
                properties.set("algn", _MIRRORED[side])
        for body in paragraph.itersiblings("{*}bodyPr", preceding=True):
            if body.get("numCol", "1") != "1":
                body.set("rtlCol", str(int(wanted)))
            if body.get("vert") == "eaVert" and self._script == Script.ASIAN != script_of(language):
                body.set("vert", "horz")

    def _inherited(self, paragraph: Element, name: str) -> str | None:
        own = paragraph.find("{*}pPr")
        if own is not None and own.get(name):
            return own.get(name)
        depth = "0" if own is None else own.get("lvl", "0")
        level = f"{{*}}lvl{'012345678'.find(depth) + 1}pPr"
        levels = (each for style in self.list_styles(paragraph) for each in style.iterfind(level))
        return next(filter(None, (each.get(name) for each in levels)), None)


def _first_child(parent: Element, name: str) -> Element:
    """The child of this name, which is added at the front if need be."""
    tag = namespace_of(parent) + name
    if (found := next(parent.iterchildren(tag), None)) is None:
        parent.insert(0, found := etree.Element(tag))
    return found


def _is_stand_in(element: Element) -> bool:
    """Whether it is in Office's own notice that an older version cannot show a chart or slicer."""
    return any(
        choice.find("{*}graphicFrame") is not None and choice.find(".//{*}p") is None
        for fallback in element.iterancestors("{*}Fallback")
        for choice in fallback.itersiblings("{*}Choice", preceding=True)
    )
