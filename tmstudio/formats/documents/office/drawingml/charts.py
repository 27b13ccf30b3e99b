"""A chart: its titles, and its labels, most of which are copies of a workbook's cells."""

from collections.abc import Iterator
from typing import NamedTuple

from tmstudio.formats.documents.office.drawingml.shapes import Drawing
from tmstudio.formats.documents.office.paragraphs import (
    OfficeParagraph,
    escaped_paragraph,
    is_wording,
)
from tmstudio.formats.office_escapes import unescaped
from tmstudio.formats.safe_xml import Element, local_name

_NUMBERS = ("{*}numCache", "{*}numLit", "{*}numDim")
_REFERENCES = ("strRef", "multiLvlStrRef", "datalabelsRange", "dlblFTEntry", "strDim", "txData")


class Label(NamedTuple):
    element: Element
    reference: str  # to the cells of its series, or "" if it was typed into the chart
    position: str  # among those cells

    @property
    def text(self) -> str:
        return unescaped(self.element.text or "")


def labels(chart: Element) -> Iterator[Label]:
    """The labels of a classic chart or of an extended one, such as a waterfall."""
    for element in chart.iter("{*}v", "{*}pt", "{*}name"):
        if len(element) or next(element.iterancestors(*_NUMBERS), None) is not None:
            continue
        holders = (each for each in element.iterancestors() if local_name(each) in _REFERENCES)
        formula = next((f for each in holders for f in each.iterchildren("{*}f")), None)
        point = next(element.iterancestors("{*}pt"), element)
        label = Label(element, "" if formula is None else formula.text or "", point.get("idx", "0"))
        if is_wording(label.text):
            yield label


class Chart(Drawing):
    """Each series repeats the categories, so equal texts in a chart are translated once."""

    alignment = "ctr"

    def paragraphs(self) -> Iterator[OfficeParagraph]:
        own = [escaped_paragraph(each.element, None, self.note) for each in self.own_labels()]
        for number, paragraph in enumerate([*super().paragraphs(), *own]):
            yield paragraph._replace(alternative=(self.root, number))

    def own_labels(self) -> list[Label]:
        """The labels that are translated here, and not where their cells are."""
        return list(labels(self.root))
