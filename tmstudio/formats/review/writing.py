"""Writing a review table: landscape pages, one table for each file, and Track Changes on."""

import re
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import groupby
from string import Template
from typing import BinaryIO, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from tmstudio.bundled import RESOURCES
from tmstudio.formats.documents.office.scripts import (
    LANGUAGE_SLOTS,
    Script,
    Setting,
    office_language,
    script_of,
    settings,
)
from tmstudio.formats.review.table import COMMENT, SOURCE, TRANSLATION, Key, Stamp
from tmstudio.formats.review.tags import Run
from tmstudio.formats.safe_xml import legal
from tmstudio.text.languages import is_right_to_left, language_name
from tmstudio.text.markup.formatting import PLAIN, Formatting

# Each part of the package, and its file in resources/review_table.
_PARTS = {
    "[Content_Types].xml": "types.xml",
    "_rels/.rels": "package.rels",
    "docProps/core.xml": "core.xml",
    "word/_rels/document.xml.rels": "document.rels",
    "word/document.xml": "document.xml",
    "word/styles.xml": "styles.xml",
    "word/settings.xml": "settings.xml",
    "word/footer.xml": "footer.xml",
}
_WIDTHS = 1650, 5150, 5550, 2350  # in twentieths of a point
_HEADER_FILL, _FIXED_FILL = "DCE6F1", "F4F5F7"
_PROPERTIES = {  # in the order of the schema
    Formatting.MONOSPACE: '<w:rFonts w:ascii="Courier New" w:hAnsi="Courier New"/>',
    Formatting.BOLD: "<w:b/><w:bCs/>",
    Formatting.ITALIC: "<w:i/><w:iCs/>",
    Formatting.STRIKETHROUGH: "<w:strike/>",
    Formatting.HIGHLIGHT: '<w:highlight w:val="yellow"/>',
    Formatting.UNDERLINE | Formatting.LINK: '<w:u w:val="single"/>',
}
_POSITIONS = {Formatting.SUPERSCRIPT: "superscript", Formatting.SUBSCRIPT: "subscript"}
_BREAKS = {"\n": "<w:br/>", "\t": "<w:tab/>"}


class Row(NamedTuple):
    file: str
    key: Key
    source: Sequence[Run]
    translation: Sequence[Run]
    context: str = ""  # shown under the number
    locked: bool = False


def write_table(file: BinaryIO, title: str, stamp: Stamp, rows: Iterable[Row]) -> None:
    tables = (_table(name, stamp, group) for name, group in groupby(rows, lambda row: row.file))
    values = {
        "title": _escaped(title),
        "tables": "".join(tables),
        "source_language": _language(stamp.source_language),
        "target_language": _language(stamp.target_language),
        "source_direction": _direction(stamp.source_language),
        "target_direction": _direction(stamp.target_language),
    }
    with ZipFile(file, "w", ZIP_DEFLATED) as package:
        for name, template in _PARTS.items():
            text = (RESOURCES / "review_table" / template).read_text("utf-8")
            package.writestr(name, Template(text).substitute(values))


def _language(language: str) -> str:
    slots = dict.fromkeys(("val", LANGUAGE_SLOTS[script_of(language)]))
    return "<w:lang {}/>".format(" ".join(f'w:{s}="{office_language(language)}"' for s in slots))


def _direction(language: str) -> str:
    return "<w:bidi/>" * is_right_to_left(language)


def _table(name: str, stamp: Stamp, rows: Iterable[Row]) -> str:
    titles = (
        f"{SOURCE}: {language_name(stamp.source_language)}",
        f"{TRANSLATION}: {language_name(stamp.target_language)}",
        COMMENT,
    )
    header = [_plain("ColumnHeading", title) for title in ("No.", *titles)]
    header[0] += _plain("SmallPrint", str(stamp))
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in _WIDTHS)
    return (
        f'{_plain("Heading1", name)}<w:tbl><w:tblPr><w:tblStyle w:val="ReviewTable"/>'
        f'<w:tblW w:w="{sum(_WIDTHS)}" w:type="dxa"/><w:tblLayout w:type="fixed"/></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>"
        + _row(header, [_HEADER_FILL] * len(header), "<w:trPr><w:tblHeader/></w:trPr>")
        + "".join(_segment(row, stamp) for row in rows)
        + "</w:tbl>"
    )


def _segment(row: Row, stamp: Stamp) -> str:
    number = _plain("RowNumber", str(row.key.number)) + _plain("SmallPrint", row.key.small_print)
    context = " ".join(("Locked." * row.locked, row.context)).strip()
    cells = (
        number + (_plain("Context", context) if context else ""),
        _paragraph("Source", "".join(_runs(row.source, stamp.source_language))),
        _paragraph("Translation", "".join(_runs(row.translation, stamp.target_language))),
        "<w:p/>",
    )
    return _row(cells, (_FIXED_FILL, _FIXED_FILL, _FIXED_FILL * row.locked, ""))


def _row(cells: Sequence[str], fills: Sequence[str], properties: str = "") -> str:
    made = (
        f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>'
        + f'<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>' * bool(fill)
        + f"</w:tcPr>{cell}</w:tc>"
        for cell, fill, width in zip(cells, fills, _WIDTHS, strict=True)
    )
    return f"<w:tr>{properties}{''.join(made)}</w:tr>"


def _plain(style: str, text: str) -> str:
    return _paragraph(style, _run(text))


def _paragraph(style: str, runs: str) -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/></w:pPr>{runs}</w:p>'


def _runs(runs: Sequence[Run], language: str) -> Iterator[str]:
    """Word takes a letter's direction and font from its run, so runs are cut where they change."""
    found = iter(settings("".join(run.text for run in runs), language))
    for run in runs:
        for setting, letters in groupby(zip(run.text, found, strict=False), lambda pair: pair[1]):
            look = '<w:rStyle w:val="Tag"/>' if run.is_tag else _look(run.formatting)
            yield _run("".join(letter for letter, _ in letters), look + _script(setting))


def _look(formatting: Formatting) -> str:
    if formatting == PLAIN:
        return ""
    raised = [f'<w:vertAlign w:val="{name}"/>' for f, name in _POSITIONS.items() if f & formatting]
    return "".join([*(xml for each, xml in _PROPERTIES.items() if each & formatting), *raised[:1]])


def _script(setting: Setting) -> str:
    if setting.is_right_to_left:
        return "<w:rtl/>"
    return "<w:cs/>" if setting.script == Script.COMPLEX else ""


def _run(text: str, properties: str = "") -> str:
    content = "".join(
        _BREAKS.get(part) or f'<w:t xml:space="preserve">{_escaped(part)}</w:t>'
        for part in re.split("([\n\t])", text)
        if part
    )
    return f"<w:r>{f'<w:rPr>{properties}</w:rPr>' if properties else ''}{content}</w:r>"


def _escaped(text: str) -> str:
    return escape(legal(text), quote=False)
