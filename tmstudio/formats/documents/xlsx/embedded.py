"""A chart in a Word or PowerPoint file, which carries its data as a small workbook."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial

from tmstudio.errors import InputError
from tmstudio.formats.archive import Archive
from tmstudio.formats.documents.office.drawingml.charts import Chart, labels
from tmstudio.formats.documents.office.fonts import Fonts
from tmstudio.formats.documents.office.items import TextRun
from tmstudio.formats.documents.office.package import Package
from tmstudio.formats.documents.xlsx.book import Book, Sheet
from tmstudio.formats.documents.xlsx.copies import Copies
from tmstudio.formats.documents.xlsx.edits import Edits
from tmstudio.formats.documents.xlsx.sheets import SheetText
from tmstudio.formats.safe_xml import Element
from tmstudio.text.languages import UNDETERMINED


class EmbeddingChart(Chart):
    """Its labels' translations go into the cells too, or editing the data would undo them."""

    def __init__(self, package: Package, fonts: Fonts, name: str, note: str, root: Element) -> None:
        super().__init__(fonts, note, root)
        self._package, self._name = package, name
        self._before = [(label, label.text) for label in labels(root) if label.reference]

    def finish(self, language: str) -> None:
        super().finish(language)
        texts = {old: label.text for label, old in self._before if label.text != old}
        for name in self._package.related(self._name, "package") if texts else ():
            with suppress(InputError):  # the chart is drawn without it
                archive = Archive(self._package.path, self._package.read(name))
                self._package.changes[name] = _with_texts(archive, texts)


def _with_texts(workbook: Archive, texts: Mapping[str, str]) -> bytes:
    package = Package(workbook)
    edits = Edits(package, Book(package))
    for sheet in edits.book.sheets:
        package.edit(sheet.part, partial(_replace, edits, sheet, texts))
    edits.save()
    Copies(edits).update()
    return workbook.rewritten(package.changes)


def _replace(edits: Edits, sheet: Sheet, texts: Mapping[str, str], root: Element) -> None:
    part = SheetText(edits, sheet, UNDETERMINED, root)
    for text, cell in part.cells():
        if text in texts and not cell.locked:
            style = next(item.style for item in cell.items if isinstance(item, TextRun))
            cell.write([TextRun(texts[text].replace("\r\n", "\n"), style)], UNDETERMINED)
    part.finish(UNDETERMINED)
