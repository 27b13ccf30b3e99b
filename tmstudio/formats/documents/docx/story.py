"""One part of a Word document that holds text: the body, a header, the footnotes."""

from collections.abc import Iterator
from functools import partial
from itertools import count

from tmstudio.formats.documents.docx.language import LanguageMarker
from tmstudio.formats.documents.docx.layout import turn_layout
from tmstudio.formats.documents.docx.reading import DocxReader
from tmstudio.formats.documents.docx.styles import DocxStyles
from tmstudio.formats.documents.docx.writing import DocxWriter
from tmstudio.formats.documents.office.paragraphs import (
    OfficeParagraph,
    description,
    plain_paragraph,
    with_alternative,
)
from tmstudio.formats.safe_xml import Element, local_name, namespace_of

_REVISIONS = ("ins", "del", "moveFrom", "moveTo", "rPrChange")


class Story:
    def __init__(
        self, styles: DocxStyles, marker: LanguageMarker, note: str, root: Element
    ) -> None:
        self._root, self._note, self._w = root, note, namespace_of(root)
        self._styles, self._marker = styles, marker
        self._reader, self._writer = DocxReader(self._w, styles), DocxWriter(self._w, marker)

    def paragraphs(self) -> Iterator[OfficeParagraph]:
        w = self._w
        for element in list(self._root.iter(f"{w}p", "{*}textpath", "{*}docPr")):
            ancestors = {local_name(each): each for each in element.iterancestors()}
            if "del" in ancestors or "moveFrom" in ancestors:
                continue
            if element.tag == f"{w}p":
                items = self._reader.items(element, in_table="tc" in ancestors)
                note = "Text box" if "txbxContent" in ancestors else self._note
                paragraph = OfficeParagraph(items, partial(self._writer.write, element), note)
            elif local_name(element) == "textpath":
                paragraph = plain_paragraph(element, "string", "WordArt or watermark")
            else:
                paragraph = description(element, "descr", "Description of a picture")
            yield with_alternative(paragraph, element)

    def finish(self, language: str) -> None:
        turn_layout(self._root, self._writer.written, self._marker, self._styles, language)
        self._renumber_revisions()

    def _renumber_revisions(self) -> None:
        """A tracked change that was split in two needs a second number."""
        key = f"{self._w}id"
        revisions = list(self._root.iter(*(self._w + name for name in _REVISIONS)))
        if not revisions:
            return
        taken = {element.get(key) for element in self._root.iter(f"{self._w}*")}
        free = (str(number) for number in count(1_000_000) if str(number) not in taken)
        seen = set()
        for revision in revisions:
            if revision.get(key) in seen:
                revision.set(key, next(free))
            seen.add(revision.get(key))
