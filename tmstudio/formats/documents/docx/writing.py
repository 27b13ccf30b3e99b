"""Pieces as the content of a Word paragraph."""

import re
from collections.abc import Hashable
from copy import deepcopy
from itertools import groupby, islice

from lxml import etree

from tmstudio.formats.documents.docx.fields import FIELD_PARTS
from tmstudio.formats.documents.docx.language import LanguageMarker
from tmstudio.formats.documents.docx.reading import CHARACTERS, PROPERTIES
from tmstudio.formats.documents.docx.styles import value_of
from tmstudio.formats.documents.office.items import Enter, Leave, Piece, Style, TextRun, Whole
from tmstudio.formats.documents.office.parts import empty_copy
from tmstudio.formats.documents.office.scripts import Setting, settings
from tmstudio.formats.safe_xml import XML_SPACE, Element, local_name

_ELEMENTS = {character: name for name, character in reversed(CHARACTERS.items())}
_AT_ELEMENTS = re.compile(f"([{''.join(_ELEMENTS)}])")


class DocxWriter:
    def __init__(self, w: str, marker: LanguageMarker) -> None:
        self._w, self._marker = w, marker
        self.written: set[Element] = set()
        self._marked: dict[Hashable, Element | None] = {}
        self._wrapped: tuple[Element, tuple[Element, ...], Element] | None = None

    def write(self, paragraph: Element, pieces: list[Piece], language: str) -> None:
        """Word orders text by its runs' direction, so a run ends wherever that changes."""
        style = value_of(paragraph.find(f"{self._w}pPr"), "pStyle")
        texts = [self._shown(piece) for piece in pieces]
        remaining = iter(settings("".join(texts), language))
        holders = [_emptied(paragraph)]
        for piece, text in zip(pieces, texts, strict=True):
            own = list(islice(remaining, len(text)))
            if isinstance(piece, Enter):
                holders[-1].append(piece.element)
                holders.append(_emptied(piece.holder))
            elif isinstance(piece, Leave):
                holders.pop()
            elif isinstance(piece, TextRun):
                parent, characters = self._revision(holders[-1], piece.style), iter(text)
                for setting, group in groupby(own):
                    run = self._run(parent, self._properties(piece, style, setting, language))
                    self._add_text(run, "".join(islice(characters, len(list(group)))))
                if piece.translated:
                    self._unbind(holders[-1])
                continue
            else:
                source = piece.element.getparent()
                parent = self._revision(holders[-1], piece.style)
                if source is not None and source.tag == f"{self._w}r":
                    properties = piece.style.properties
                    if own:
                        properties = self._properties(piece, style, own[0], language)
                    parent = self._run(parent, properties)
                parent.append(piece.element)
                if piece.style.wrappers:
                    continue
            self._wrapped = None
        self._marker.set_direction(paragraph, language)
        self.written.add(paragraph)

    def _shown(self, piece: Piece) -> str:
        """What counts for the direction of the text around it."""
        if isinstance(piece, TextRun):
            return piece.text
        if not isinstance(piece, Whole) or piece.style.hidden:
            return ""
        name = local_name(piece.element)
        return "" if name in FIELD_PARTS or name.endswith(("Start", "End")) else "\ufffc"

    def _properties(
        self, piece: TextRun | Whole, paragraph_style: str | None, setting: Setting, language: str
    ) -> Element | None:
        original = piece.style.properties
        is_translated = isinstance(piece, TextRun) and (piece.translated or piece.text.isspace())
        key = original, paragraph_style, setting, is_translated
        if key not in self._marked:
            marked = etree.Element(f"{self._w}rPr") if original is None else deepcopy(original)
            self._marker.set_script(marked, paragraph_style, setting, language)
            if is_translated:
                self._marker.set_language(marked, setting, language)
            self._marked[key] = marked if len(marked) else None
        return self._marked[key]

    def _revision(self, holder: Element, style: Style) -> Element:
        """Where a run of this style goes: neighbours from one tracked change share its element."""
        if self._wrapped is None or self._wrapped[:2] != (holder, style.wrappers):
            inner = holder
            for wrapper in style.wrappers:
                inner = empty_copy(wrapper, inner)
            self._wrapped = holder, style.wrappers, inner
        return self._wrapped[2]

    def _run(self, parent: Element, properties: Element | None) -> Element:
        run = etree.SubElement(parent, f"{self._w}r")
        if properties is not None:
            run.append(deepcopy(properties))
        return run

    def _add_text(self, run: Element, text: str) -> None:
        for part in filter(None, _AT_ELEMENTS.split(text)):
            element = etree.SubElement(run, self._w + _ELEMENTS.get(part, "t"))
            if part not in _ELEMENTS:
                element.text = part
                element.set(XML_SPACE, "preserve")

    def _unbind(self, holder: Element) -> None:
        """Word refills a bound content control on opening, which would undo its translation."""
        for control in holder.iterancestors(f"{self._w}sdt"):
            for properties in control.iterchildren(f"{self._w}sdtPr"):
                for binding in list(properties.iterchildren("{*}dataBinding")):
                    properties.remove(binding)


def _emptied(holder: Element) -> Element:
    for child in list(holder.iterchildren("{*}*")):
        if local_name(child) not in PROPERTIES:
            holder.remove(child)
    return holder
