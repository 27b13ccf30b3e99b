"""A page that lists transfer rules or lexical entries, above the editor of the user's own."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTextBrowser, QWidget

from tmstudio.ui.common.listing import Listing, SearchBox
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.widgets import OrHint, button, column, fill, heading, label, row, split
from tmstudio.ui.rules.additions import AdditionsEditor
from tmstudio.workbench.drafting.transfer import HOW_TO_INSTALL
from tmstudio.workbench.rules.transfer_browsing import Item, TransferResource

_MOST_LISTED = 300


class CataloguePage(QWidget):
    def __init__(self, project: Project, catalogue: TransferResource) -> None:
        super().__init__()
        self._project, self._catalogue = project, catalogue
        self._wanted: tuple[str, int] | None = None
        self.list: Listing[Item] = Listing(catalogue.title, catalogue.columns)
        self.search = SearchBox(f"Search the {catalogue.noun}", self.list)
        self.count, self.body = label("", "muted"), OrHint(self.list, "Looking…")
        self.text, self.editor = QTextBrowser(), AdditionsEditor(project, catalogue)
        self.text.setAccessibleName("As it is written")
        self._copy = button("Copy to Yours (Enter)", self._copy_chosen)
        written = column(heading("As it is written", self._copy), self.text)
        below = split(Qt.Orientation.Horizontal, (written, 45), (self.editor, 55))
        missing = row(label(HOW_TO_INSTALL, "problem", wrap=True))
        above = column(missing, row(self.search, self.count, margins=(8, 4)), self.body)
        missing.setHidden(project.transfer.is_available)
        fill(self, split(Qt.Orientation.Vertical, (above, 58), (below, 42)))
        self.setFocusProxy(self.search)
        self.search.textEdited.connect(self._refresh)
        self.search.returnPressed.connect(self._copy_chosen)
        self.list.activated.connect(self._copy_chosen)
        self.list.currentItemChanged.connect(self._show_chosen)
        project.rules_changed.connect(self._refresh)

    @property
    def panes(self) -> list[QWidget]:
        return [self.search, self.list, self.editor.box]

    def reveal(self, name: str, file: str, line: int) -> None:
        self._wanted = file, line
        self.search.setText(f"{name} {file}")
        self._refresh()

    def _refresh(self) -> None:
        if self.isVisible():
            transfer, words, catalogue = self._project.transfer, self.search.text(), self._catalogue
            self._project.worker.ask(
                catalogue.title, lambda: catalogue.items(transfer, words), self._show
            )

    def _show(self, items: list[Item]) -> None:
        rows = self.list.show_rows([(item, item.cells) for item in items[:_MOST_LISTED]])
        for item, listed in zip(items, rows, strict=False):
            if (item.file, item.line) == self._wanted:
                self.list.setCurrentItem(listed)
        self._wanted = None
        more = f", the first {_MOST_LISTED} listed" * (len(items) > _MOST_LISTED)
        self.count.setText(f"{len(items):,} found{more}")
        self.body.say("" if items else "Nothing fits. Try fewer words, or write your own below.")
        self._show_chosen()

    def _show_chosen(self) -> None:
        item = self.list.chosen
        self.text.setPlainText(f"{item.heading}\n{item.text}".strip() if item else "")
        self._copy.setEnabled(item is not None)

    def _copy_chosen(self) -> None:
        if item := self.list.chosen:
            self.editor.add(item)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
