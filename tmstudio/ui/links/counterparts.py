"""All that a word is linked to in the memory, with counts and examples."""

from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHeaderView,
    QLineEdit,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from tmstudio.links.completion import SideName
from tmstudio.links.counterparts import Counterpart
from tmstudio.text.annotating import Side
from tmstudio.text.example import Example
from tmstudio.text.languages import language_name
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.rich_text import shortened
from tmstudio.ui.common.shares import percentages
from tmstudio.ui.common.widgets import OrHint, fill, row
from tmstudio.ui.common.wrapping import wrap_rows
from tmstudio.workbench.links.comparing import counterparts
from tmstudio.workbench.memory.examples import get_examples

_DATA = Qt.ItemDataRole.UserRole
_EXAMPLES_AT_ONCE = 50
_PAUSE_MILLISECONDS = 150
_LONGEST_TEXT = 300
_HINT = "Type a word or phrase, or press W on one, to see all that it is linked to."


class CounterpartPanel(QWidget):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self._project = project
        self._found: list[Counterpart] = []
        self._query: tuple[str, SideName] = "", "source"  # that they were found for
        self.word, self.side = QLineEdit(placeholderText="Word or phrase"), QComboBox()
        memory = project.memory
        self.side.addItems(
            [language_name(memory.source_language), language_name(memory.target_language)]
        )
        self.side.setAccessibleName("Language of the word")
        self.tree = QTreeWidget()
        wrap_rows(self.tree, 0)
        self.tree.setHeaderLabels(["Counterpart", "Share", "Times", "Checked"])
        self.tree.header().setStretchLastSection(False)
        self.tree.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self._body = OrHint(self.tree, _HINT)
        fill(self, row(self.word, self.side, margins=(8, 4)), self._body)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self._ask)
        self.word.textChanged.connect(lambda: self._pause.start())
        self.side.currentIndexChanged.connect(self._ask)
        self.tree.itemExpanded.connect(self._list_examples)
        self.tree.itemActivated.connect(self._activate)
        project.examples_changed.connect(self._follow_memory)
        project.learned.connect(self._follow_memory)

    def look_up(self, side: Side, phrase: str) -> None:
        self.side.setCurrentIndex(side)
        self.word.setText(phrase)
        self._ask()

    def showEvent(self, event: QShowEvent) -> None:
        self._ask()

    def _follow_memory(self) -> None:
        if self.isVisible():
            self._ask()

    def _ask(self) -> None:
        word, trainer = self.word.text().strip(), self._project.trainer
        side: SideName = "target" if self.side.currentIndex() else "source"
        self._pause.stop()
        self._project.worker.ask(
            "counterparts",
            lambda: counterparts(trainer, word, side) if word else [],
            partial(self._show, (word, side)),
        )

    def _show(self, query: tuple[str, SideName], found: list[Counterpart]) -> None:
        """For the same query again, the rows stay open and scrolled as they are."""
        tree, is_same = self.tree, query == self._query
        rows = [tree.model().index(row, 0) for row in range(len(self._found) * is_same)]
        expanded = {self._found[index.row()].text for index in rows if tree.isExpanded(index)}
        scrolled = tree.verticalScrollBar().value() * is_same
        self._query, self._found = query, found
        tree.clear()
        for one, share in zip(found, percentages([one.occurrences for one in found]), strict=True):
            cells = [one.text or "(no link)", share, f"{one.occurrences:,}", f"{one.checked:,}"]
            item = QTreeWidgetItem(tree, cells)
            item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
            item.setExpanded(one.text in expanded)
        tree.doItemsLayout()
        tree.verticalScrollBar().setValue(scrolled)
        missing = "No learned example has this. Try the other language, or another form."
        self._body.say("" if found else missing if self.word.text().strip() else _HINT)

    def _list_examples(self, item: QTreeWidgetItem) -> None:
        if not item.childCount():
            self._list_more(item)

    def _list_more(self, item: QTreeWidgetItem) -> None:
        ids = self._found[self.tree.indexOfTopLevelItem(item)].examples
        start = item.data(0, _DATA) or 0
        stop = start + _EXAMPLES_AT_ONCE
        item.setData(0, _DATA, stop)
        examples = get_examples(self._project.memory, ids[start:stop])
        for id in filter(examples.__contains__, ids[start:stop]):
            _add_example(item, examples[id])
        if stop < len(ids):
            QTreeWidgetItem(item, [f"{len(ids) - stop:,} more…"])

    def _activate(self, item: QTreeWidgetItem) -> None:
        if (parent := item.parent()) is None:
            return
        if id := item.data(0, _DATA):
            self._project.example_wanted.emit(id)
        else:
            item.setHidden(True)
            self._list_more(parent)


def _add_example(parent: QTreeWidgetItem, example: Example) -> None:
    sides = (" ".join(text.plain.split()) for text in (example.source, example.target))
    lines = (shortened(text, _LONGEST_TEXT) for text in sides)
    item = QTreeWidgetItem(parent, ["\n".join(lines)])
    item.setFirstColumnSpanned(True)
    item.setData(0, _DATA, example.id)
