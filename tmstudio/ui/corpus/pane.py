"""Searching, filtering, sorting, editing and deleting examples."""

from threading import Lock
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QLineEdit, QPushButton, QWidget

from tmstudio.search.arrays import Array
from tmstudio.text.example import Example
from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.steps import ChangeExamples, RewordExample
from tmstudio.ui.common.widgets import OrHint, column, fill, heading, label, row, tool
from tmstudio.ui.corpus.example_dialog import ExampleDialog
from tmstudio.ui.corpus.model import ExampleTable
from tmstudio.ui.corpus.view import ExampleView
from tmstudio.workbench.links.annotating import partly_checked, with_confidence
from tmstudio.workbench.memory.concordance import Concordance, Order, search_examples
from tmstudio.workbench.memory.examples import count_examples, get_example, get_examples


class _Filter(NamedTuple):
    checked: bool | None = None
    begun: bool = False
    confidence: tuple[float, float] | None = None


_FILTERS = {
    "All links": _Filter(),
    "● Checked": _Filter(True),
    "○ Predicted": _Filter(False),
    "Partly checked": _Filter(False, begun=True),
    "Under 50% sure": _Filter(False, confidence=(0, 0.5)),
    "50 to 75% sure": _Filter(False, confidence=(0.5, 0.75)),
    "Over 75% sure": _Filter(False, confidence=(0.75, np.inf)),
}
_ORDERS: dict[str, tuple[Order, int]] = {
    "Newest first": ("id", -1),
    "Oldest first": ("id", 1),
    "By source": ("source", 1),
    "By target": ("target", 1),
}


class CorpusPane(QWidget):
    counted = Signal(int)

    def __init__(self, project: Project, commands: Commands) -> None:
        super().__init__()
        self._project, self._commands = project, commands
        self._wanted = 0  # an example to select once it is listed
        self._shown = project.shown_example
        self._index, self._searching = Concordance(project.memory), Lock()
        self.table = ExampleTable(project.memory, self)
        self.view = ExampleView(self.table, project)
        self.search = QLineEdit(placeholderText="Search both languages", clearButtonEnabled=True)
        self.filter, self.order = QComboBox(), QComboBox()
        self.notice = QPushButton()  # of examples that wait to be added
        self.notice.hide()
        self._count = label("", "muted")
        self._body = OrHint(self.view)
        for box, items, name in (self.filter, _FILTERS, "Filter"), (self.order, _ORDERS, "Order"):
            box.addItems(list(items))
            box.setAccessibleName(name)
            box.currentIndexChanged.connect(self.refresh)
        actions = [commands[f"corpus.{name}"] for name in ("links", "add", "edit", "delete")]
        self.view.addActions(actions)
        choices = row(self.filter, self.order, margins=(0, 0))
        controls = column(self.notice, self.search, choices, margins=(8, 6), spacing=6)
        fill(self, heading("Examples", self._count, *map(tool, actions)), controls, self._body)
        self.setFocusProxy(self.view)

        typing = QTimer(self, singleShot=True, interval=120)
        typing.timeout.connect(self.refresh)
        self.search.textChanged.connect(lambda: typing.start())
        self.search.returnPressed.connect(self._enter_list)
        self.view.activated.connect(self._open_links)
        self.view.delete_pressed.connect(self.delete)
        self.view.selectionModel().selectionChanged.connect(self._follow_selection)
        self._shown.changed.connect(self._select_shown)
        project.examples_changed.connect(self.refresh)
        project.learned.connect(self.refresh)
        project.example_wanted.connect(self.reveal)
        commands.bind(
            {
                "corpus.search": self._start_search,
                "corpus.add": lambda: self._open_dialog(Example.of("", "")),
                "corpus.links": self._open_links,
                "corpus.edit": self.edit,
                "corpus.delete": self.delete,
            }
        )
        self.refresh()

    def refresh(self) -> None:
        project, text = self._project, self.search.text()
        checked, begun, confidence = _FILTERS[self.filter.currentText()]
        order, step = _ORDERS[self.order.currentText()]

        def find() -> tuple[Array, int]:
            with self._searching:  # the worker and the browser thread both search
                ids = search_examples(project.memory, self._index, text, checked, order)[::step]
            if begun:
                ids = partly_checked(project.memory, ids)
            if confidence:
                ids = with_confidence(project.trainer, ids, *confidence)
            return ids, count_examples(project.memory)

        for lane in (project.worker, project.browser):
            lane.forget("examples")
        lane = project.worker if confidence else project.browser
        lane.ask("examples", find, lambda found: self._show(*found))

    def _show(self, ids: Array, total: int) -> None:
        place, scrolled = self.view.currentIndex().row(), self.view.verticalScrollBar().value()
        current = int(self.table.ids[place]) if place >= 0 else 0
        self.table.show(ids)
        wanted, self._wanted = self._wanted, 0
        if (found := self.table.row_of(wanted)) is not None:
            self.view.go_to(found)
            self.view.scrollTo(
                self.table.index(found, 0), QAbstractItemView.ScrollHint.PositionAtCenter
            )
        elif self._shown.id is not None:
            self.view.verticalScrollBar().setValue(scrolled)
            self._select_shown()
        elif current and len(ids) and not self.view.currentIndex().isValid():
            found = self.table.row_of(current)
            self.view.go_to(min(place, len(ids) - 1) if found is None else found)
            self.view.verticalScrollBar().setValue(scrolled)
        self._count.setText(f"{len(ids):,} found " if len(ids) < total else "")
        keys = self._commands.keys("memory.import")
        empty = (
            f"No examples yet.\n\nImport a memory ({keys}), or confirm segments as you translate."
        )
        unmatched = "No example fits. Try fewer words or another filter."
        self._body.say("" if len(ids) else unmatched if total else empty)
        self._enable_commands()
        self.counted.emit(total)

    def reveal(self, id: int) -> None:
        self._wanted = id
        self.show()
        if self.table.row_of(id) is None:
            self.search.clear()
            self.filter.setCurrentIndex(0)
        self.refresh()

    def selected_ids(self) -> list[int]:
        ids, ranges = self.table.ids, self.view.selected_ranges()
        return [id for rows in ranges for id in ids[rows.start : rows.stop].tolist()]

    def _follow_selection(self) -> None:
        ranges, row = self.view.selected_ranges(), self.view.currentIndex().row()
        if ranges:
            is_selected = any(row in rows for rows in ranges)
            self._shown.pick(int(self.table.ids[row if is_selected else ranges[0].start]))
        self._enable_commands()

    def _select_shown(self) -> None:
        """Select the example in the Links tab, or nothing if it is not listed."""
        if (id := self._shown.id) is not None:
            if (row := self.table.row_of(id)) is None:
                self.view.selectionModel().clear()
            elif not any(row in rows for rows in self.view.selected_ranges()):
                self.view.go_to(row)
        self._enable_commands()

    def _chosen_id(self) -> int:
        """The example that a command acts on, or 0."""
        ranges = self.view.selected_ranges()
        return self._shown.id or (int(self.table.ids[ranges[0].start]) if ranges else 0)

    def _open_links(self) -> None:
        if id := self._chosen_id():
            self._project.example_wanted.emit(id)

    def edit(self) -> None:
        if example := get_example(self._project.memory, self._chosen_id()):
            self._open_dialog(example)

    def delete(self) -> None:
        ids = self.selected_ids() or [self._chosen_id()]
        if doomed := list(get_examples(self._project.memory, ids).values()):
            what = f"example {doomed[0].id}" if len(doomed) == 1 else f"{len(doomed):,} examples"
            self._project.undo.push(ChangeExamples(self._project, f"deleting {what}", doomed, []))
            self._project.said.emit(
                f"Deleted {what}. {self._commands.keys('edit.undo')} undoes it."
            )
            if self._shown.id:
                self._leave_selection()

    def _leave_selection(self) -> None:
        """Go to the row after the selected ones, or else the one before."""
        if ranges := self.view.selected_ranges():
            after, before = max(r.stop for r in ranges), min(r.start for r in ranges) - 1
            self.view.go_to(after if after < len(self.table.ids) else before)

    def _open_dialog(self, example: Example) -> None:
        dialog = ExampleDialog(self._project.memory, example, self)

        def store() -> None:
            project, edited = self._project, dialog.example
            if not example.id:
                project.undo.push(ChangeExamples(project, "adding an example", [], [edited]))
            elif edited != example:
                project.undo.push(RewordExample(project, edited))

        dialog.accepted.connect(store)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()

    def _start_search(self) -> None:
        self.show()
        self.search.setFocus()
        self.search.selectAll()

    def _enter_list(self) -> None:
        self.view.setFocus()
        self.view.go_to(0)

    def _enable_commands(self) -> None:
        for name in ("corpus.links", "corpus.edit", "corpus.delete"):
            self._commands.enable(name, bool(self._chosen_id()))
