"""Keeping in step whatever repeats a cell's text: tables, filters, charts and pivot tables."""

import re
from functools import partial

from lxml import etree

from tmstudio.formats.documents.office.drawingml.charts import Label, labels
from tmstudio.formats.documents.xlsx.book import WORD, Sheet, Table, table_columns
from tmstudio.formats.documents.xlsx.cells import Address, area_of, number_of
from tmstudio.formats.documents.xlsx.edits import Edits
from tmstudio.formats.documents.xlsx.formulas import formulas, with_columns_renamed
from tmstudio.formats.office_escapes import escaped, unescaped
from tmstudio.formats.safe_xml import Element, local_name, namespace_of

_OTHER_WORKBOOK = re.compile(r"\(?'?\[[1-9]")
_BEFORE_CALCULATION = ("sheets", "functionGroups", "externalReferences", "definedNames")


def is_copy(label: Label) -> bool:
    """Whether a chart takes it from its own workbook."""
    return bool(label.reference) and not _OTHER_WORKBOOK.match(label.reference)


class Copies:
    def __init__(self, edits: Edits) -> None:
        self._edits, self._package, self._book = edits, edits.package, edits.book
        self._tables = {t.name.casefold(): (s, t) for s in self._book.sheets for t in s.tables}
        renamed = {name: self._new_names(*found) for name, found in self._tables.items()}
        self._renamed = {table: names for table, names in renamed.items() if names}

    def update(self) -> None:
        package, main = self._package, self._book.main
        package.edit(main, self._workbook)
        for sheet in self._book.sheets:
            if self._renamed or b"autoFilter" in package.read(sheet.part):
                package.edit(sheet.part, partial(self._sheet, sheet))
            for table in sheet.tables:
                package.edit(table.part, partial(self._table, sheet, table))
            for drawing in package.related(sheet.part, "drawing"):
                package.edit(drawing, self._linked_text)
                for chart in package.related(drawing, "chart", "chartEx"):
                    package.edit(chart, self._chart)
        for name in package.related(main, "pivotCacheDefinition"):
            package.edit(name, self._pivot_cache)

    def _new_names(self, sheet: Sheet, table: Table) -> dict[str, str]:
        texts = self._edits.texts[sheet]
        pairs = ((old.casefold(), texts.get(at, old)) for at, old in table.columns.items())
        return {old: new for old, new in pairs if new.casefold() != old}

    def _rename_columns(self, formula: Element, own_table: str = "") -> None:
        formula.text = with_columns_renamed(formula.text or "", self._renamed, own_table)

    def _workbook(self, root: Element) -> None:
        """A formula's saved result may quote a translated cell, and is then worked out again."""
        for formula in formulas(root):
            self._rename_columns(formula)
        changed = " ".join(old for old, new in self._edits.first.items() if old != new)
        if not self._book.result_words.isdisjoint(WORD.findall(changed.casefold())):
            if (settings := root.find("{*}calcPr")) is None:
                before = [
                    e for e in root.iterchildren("{*}*") if local_name(e) in _BEFORE_CALCULATION
                ]
                before[-1].addnext(settings := etree.Element(f"{namespace_of(root)}calcPr"))
            settings.set("fullCalcOnLoad", "1")

    def _sheet(self, sheet: Sheet, root: Element) -> None:
        self._filters(root)
        for formula in (each for each in formulas(root) if "[" in (each.text or "")):
            area = area_of(next(formula.iterancestors("{*}c"), root).get("r", ""))
            around = (table.name for table in sheet.tables if area and table.area.holds(area.first))
            self._rename_columns(formula, next(around, ""))

    def _table(self, sheet: Sheet, table: Table, root: Element) -> None:
        texts = self._edits.texts[sheet]
        self._filters(root)
        for formula in formulas(root):
            self._rename_columns(formula, table.name)
        for number, column in enumerate(table_columns(root)):
            heading = table.area.heading(number)
            if heading in table.columns and heading in texts:
                column.set("name", escaped(texts[heading], in_attribute=True))
            total = Address(table.area.last.row, heading.column)
            if column.get("totalsRowLabel") and total in texts:
                column.set("totalsRowLabel", escaped(texts[total], in_attribute=True))

    def _filters(self, root: Element) -> None:
        for each in root.iter("{*}filter", "{*}customFilter"):
            if new := self._edits.first.get(unescaped(each.get("val", ""))):
                each.set("val", escaped(new, in_attribute=True))

    def _linked_text(self, drawing: Element) -> None:
        for text in drawing.iterfind(".//{*}fld[@type='TxLink']/{*}t"):
            if new := self._edits.first.get(text.text or ""):
                text.text = escaped(new)

    def _chart(self, root: Element) -> None:
        for label in filter(is_copy, labels(root)):
            if (new := self._translation_of(label)) != label.text:
                label.element.text = escaped(new)

    def _translation_of(self, label: Label) -> str:
        """The translation of a label's cell, or of its text if no plain row or column has it."""
        title, _, cells = label.reference.rpartition("!")
        title = title[1:-1].replace("''", "'") if title.startswith("'") else title
        sheet, area = self._book.by_title.get(title.casefold()), area_of(cells)
        if sheet and area:
            (row, column), step = area.first, number_of(label.position)
            is_row = area.last.row == row
            cell = Address(row, column + step) if is_row else Address(row + step, column)
            if sheet.texts.get(cell) == label.text:
                return self._edits.texts[sheet].get(cell, label.text)
        return self._edits.first.get(label.text, label.text)

    def _pivot_cache(self, root: Element) -> None:
        """When it is refreshed, a pivot table drops each field whose heading it cannot find."""
        source = root.find("{*}cacheSource/{*}worksheetSource")
        if source is None:
            return
        fields = root.findall("{*}cacheFields/{*}cacheField")
        sheet = self._book.by_title.get(source.get("sheet", "").casefold())
        area = area_of(source.get("ref", ""))
        if found := self._tables.get(source.get("name", "").casefold()):
            sheet, area = found[0], found[1].area
        names = [unescaped(each.get("name", "")) for each in fields]
        for number, old in enumerate(names):
            if sheet and area and sheet.texts.get(area.heading(number)) == old:
                names[number] = self._edits.texts[sheet].get(area.heading(number)) or old
            else:
                names[number] = self._edits.first.get(old) or old
        if len({name.casefold() for name in names}) == len(names):
            for each, name in zip(fields, names, strict=True):
                each.set("name", escaped(name, in_attribute=True))
