"""Turning tables and sections the way their translated text runs."""

from collections.abc import Iterator, Set

from tmstudio.formats.documents.docx.language import LanguageMarker
from tmstudio.formats.documents.docx.properties import drop, put, switch
from tmstudio.formats.documents.docx.styles import DocxStyles, is_on, value_of
from tmstudio.formats.documents.office.scripts import Script, script_of
from tmstudio.formats.safe_xml import Element, namespace_of
from tmstudio.text.languages import is_right_to_left


def turn_layout(
    root: Element,
    translated: Set[Element],
    marker: LanguageMarker,
    styles: DocxStyles,
    language: str,
) -> None:
    """Turn the tables and sections with a `translated` paragraph, and their wordless ones too."""
    w, wanted = namespace_of(root), is_right_to_left(language)
    turns = wanted != is_right_to_left(marker.source)
    leaves_vertical = script_of(marker.source) == Script.ASIAN != script_of(language)
    if not (turns or leaves_vertical):
        return
    tables = {table for each in translated for table in each.iterancestors(f"{w}tbl")}
    for table in tables if turns else ():
        properties = put(table, "tblPr")
        inherited = styles.is_table_right_to_left(value_of(properties, "tblStyle"))
        switch(properties, "bidiVisual", wanted, inherited)
    for section, paragraphs in _sections(root):
        if translated.isdisjoint(paragraphs):
            continue
        if section is not None and leaves_vertical:
            drop(section, "textDirection")
        if not turns:
            continue
        if section is not None:
            switch(section, "bidi", wanted)
            margins = section.find(f"{w}pgMar")
            has_gutter = margins is not None and is_on(margins.get(f"{w}gutter"))
            switch(section, "rtlGutter", wanted and has_gutter)
        for paragraph in paragraphs:
            around = next(paragraph.iterancestors(f"{w}tbl"), None)
            text = "".join(each.text or "" for each in paragraph.iterfind(f".//{w}t"))
            if (around is None or around in tables) and not any(map(str.isalpha, text)):
                marker.set_direction(paragraph, language)


def _sections(root: Element) -> Iterator[tuple[Element | None, list[Element]]]:
    """A section's properties are in its last paragraph, or else at the end of the body."""
    w = namespace_of(root)
    paragraphs: list[Element] = []
    for paragraph in list(root.iter(f"{w}p")):
        paragraphs.append(paragraph)
        if (section := paragraph.find(f"{w}pPr/{w}sectPr")) is not None:
            yield section, paragraphs
            paragraphs = []
    yield root.find(f"{w}body/{w}sectPr"), paragraphs
