"""The cross table of ratings, and the drafts behind each of its cells."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from tmstudio.errors import UserError
from tmstudio.translate.registry import engine_title
from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.listing import Listing
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.theme import series
from tmstudio.ui.common.widgets import OrHint, column, fill, heading, label, row, split
from tmstudio.ui.insight.cases import MOST_LISTED
from tmstudio.ui.insight.rating_dialog import RatingDialog, rate
from tmstudio.workbench.evaluation.rating import (
    ACCURACY,
    DEFECTIVE,
    INTELLIGIBILITY,
    CrossTable,
    Marks,
    Rated,
    engines_of,
    list_ratings,
)

QUESTION = "What do people think of the drafts?"


class RatingsView(QWidget):
    def __init__(
        self, project: Project, commands: Commands, sources: Callable[[], Sequence[str]]
    ) -> None:
        super().__init__()
        self._project, self._commands, self._sources = project, commands, sources
        self.ratings: dict[Rated, Marks] = {}
        self._counts = CrossTable({})
        self.engine, self.finding = QComboBox(), label(wrap=True)
        self.engine.setAccessibleName("Engine")
        self.engine.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.table = QTableWidget(len(CrossTable.ROWS), len(CrossTable.COLUMNS))
        self.table.setAccessibleName("Intelligibility by accuracy")
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.table.setTabKeyNavigation(False)
        self.table.setVerticalHeaderLabels(_titles("Intelligibility", CrossTable.ROWS))
        self.table.setHorizontalHeaderLabels(_titles("Accuracy", CrossTable.COLUMNS))
        for header in (self.table.horizontalHeader(), self.table.verticalHeader()):
            header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        widths = {"Source": 300, "Draft": 340, "Engine": 130, "Intelligibility": 100, "Accuracy": 0}
        self.list: Listing[Rated] = Listing("Rated drafts", widths)
        self.meaning, self._listed = label("", "muted", wrap=True), OrHint(self.list)
        above = column(heading(QUESTION, self.engine), row(self.finding), self.table)
        below = column(row(self.meaning), self._listed)
        self.body = OrHint(split(Qt.Orientation.Vertical, (above, 55), (below, 45)), "Looking…")
        fill(self, self.body)
        self.engine.activated.connect(self.redraw)
        self.table.currentCellChanged.connect(self._show_cell)
        delete = QShortcut(QKeySequence("Del"), self.list, self._delete)
        delete.setContext(Qt.ShortcutContext.WidgetShortcut)

    def review(self) -> None:
        if not (sources := self._sources()):
            keys = self._commands.keys("document.open")
            raise UserError(f"Open a document first ({keys}). Its drafts are what you rate.")
        RatingDialog(self._project, sources, self._refresh, self).open()

    def _delete(self) -> None:
        if rated := self.list.chosen:
            rate(self._project, rated, None, self._refresh)

    def _refresh(self) -> None:
        self._project.browser.ask(
            "ratings", partial(list_ratings, self._project.memory), self._take
        )

    def _take(self, ratings: dict[Rated, Marks]) -> None:
        self.ratings, chosen = ratings, self.engine.currentData()
        self.engine.clear()
        for name in ("", *engines_of(ratings)):
            self.engine.addItem(engine_title(name) or "All engines", name)
        self.engine.setCurrentIndex(max(0, self.engine.findData(chosen)))
        keys = self._commands.keys("insight.rate")
        hint = f"{QUESTION}\n\nRate the open document's drafts to find out ({keys})."
        self.body.say("" if ratings else hint)
        self.redraw()

    def redraw(self) -> None:
        counts = self._counts = CrossTable(self.ratings, self.engine.currentData() or "")
        self.finding.setText(counts.finding)
        for down, cells in enumerate(counts.cells):
            for across, cell in enumerate(cells):
                item, share = QTableWidgetItem(f"{len(cell):,}"), counts.share(down, across)
                item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                if cells is counts.cells[-1] or cell is cells[-1]:
                    item.setText(f"{len(cell):,} ({share:.0%})")
                elif cell:
                    shade = QColor(series(0))
                    shade.setAlphaF(0.12 + 0.5 * share)
                    item.setBackground(shade)
                self.table.setItem(down, across, item)
        if self.table.currentRow() < 0:
            self.table.setCurrentCell(self.table.rowCount() - 1, self.table.columnCount() - 1)
        self._show_cell()

    def _show_cell(self) -> None:
        down, across = self.table.currentRow(), self.table.currentColumn()
        scales = ("Intelligibility", INTELLIGIBILITY, down + 1), ("Accuracy", ACCURACY, across)
        meanings = [f"{name} {n}: {scale[n]}" for name, scale, n in scales if n in scale]
        self.meaning.setText("\n".join(meanings) or "Choose a cell to list only its drafts.")
        cell = self._counts.cells[down][across]
        newest = list(cell.items())[::-1][:MOST_LISTED]
        self.list.show_rows([(rated, _cells(rated, marks)) for rated, marks in newest])
        self._listed.say("" if cell else "No draft was rated so. Choose another cell.")

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()


def _titles(scale: str, marks: Sequence[str]) -> list[str]:
    return [f"{scale} {mark}" if mark.isdigit() else mark for mark in marks]


def _cells(rated: Rated, marks: Marks) -> tuple[str, ...]:
    accuracy = DEFECTIVE if marks.accuracy is None else str(marks.accuracy)
    engine = engine_title(rated.engine)
    return rated.source, rated.draft, engine, str(marks.intelligibility), accuracy
