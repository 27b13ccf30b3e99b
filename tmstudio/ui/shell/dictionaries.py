"""The dictionaries and thesauri of the open memory: adding, listing and removing them."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QDialog,
    QHeaderView,
    QProgressBar,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from tmstudio.errors import UserError
from tmstudio.formats.dictionaries.installed import Installed
from tmstudio.text.languages import language_name
from tmstudio.ui.common.files import ask_to_open
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.widgets import STRETCH, OrHint, agree, button, column, fill, label, row
from tmstudio.workbench.tasks import Task
from tmstudio.workbench.terminology.dictionaries import (
    Book,
    add_books,
    add_glossaries,
    describe,
    list_books,
    on_offer,
    remove_book,
)
from tmstudio.workbench.terminology.glossary_files import KINDS

_ANY_FILE = {"Dictionaries and thesauri": [""]}  # EDICT and JMdict have no extension
_EMPTY = (
    "No dictionary yet. Add one, and drafts will fill in the words that this memory lacks.\n\n"
    "EDICT, JMdict, FreeDict and tab-separated word lists are read, "
    "and WordNet or an outline of your own as a thesaurus."
)


def show_dictionaries(parent: QWidget, project: Project) -> None:
    """Open the dialog. It is reused after closing, so that a task it started can still report."""
    dialog = parent.findChild(DictionariesDialog) or DictionariesDialog(parent, project)
    dialog.refresh()
    dialog.open()


class DictionariesDialog(QDialog):
    def __init__(self, parent: QWidget, project: Project) -> None:
        super().__init__(parent)
        self.setWindowTitle("Dictionaries")
        self._project = project
        self._books: list[Book] = []
        self.list = QTreeWidget()
        self.list.setRootIsDecorated(False)
        self.list.setHeaderLabels(["Name", "Words", "Use"])
        self.list.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self._listing = OrHint(self.list, _EMPTY)
        self.offers: dict[str, QPushButton] = {}
        self._offered = column()
        self.add = button("&Add Dictionary or Thesaurus…", self._ask_books)
        self.add_glossary = button("Add &Glossary…", self._ask_glossaries)
        self.remove = button("&Remove", self._remove)
        self.message, self.problem = label(wrap=True), label("", "problem", wrap=True)
        self._bar = QProgressBar(textVisible=False)
        self.stop = button("&Stop", self._stop)
        self._running = row(self._bar, self.stop, margins=(0, 0))
        self._loading: Task[list[str]] | None = None
        close = button("Close", self.reject)
        buttons = row(self.add, self.add_glossary, self.remove, STRETCH, close, margins=(0, 0))
        self._layout = QVBoxLayout(self)
        for part in (self._offered, self.message, self.problem, self._running, buttons):
            self._layout.addWidget(part)
        self._layout.insertWidget(0, self._listing, 1)
        QShortcut(QKeySequence.StandardKey.Delete, self.list, self.remove.click)
        project.tasks.progressed.connect(self._show_progress)
        project.tasks.failed.connect(self._failed)
        project.tasks.ended.connect(lambda: self.refresh() if self.isVisible() else None)
        self._finish("")
        self.resize(680, 420)

    def refresh(self) -> None:
        memory = self._project.memory

        def read() -> tuple[list[tuple[Book, str]], list[Installed]]:
            books = list_books(memory)
            return [(book, describe(book, books, memory)) for book in books], on_offer(memory)

        self._project.browser.ask("dictionaries", read, lambda found: self._show(*found))

    def _show(self, books: Sequence[tuple[Book, str]], installed: Sequence[Installed]) -> None:
        self._books = [book for book, _ in books]
        self.list.clear()
        for book, use in books:
            item = QTreeWidgetItem(self.list, [book.name, f"{book.size:,}", use])
            item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            self.list.setCurrentItem(item)
        self._listing.say("" if books else _EMPTY)
        self.offers, old, self._offered = {}, self._offered, QWidget()
        if installed:
            title = row(label("Found on this computer", "heading"), margins=(0, 4))
            fill(self._offered, title, *map(self._offer, installed))
        self._layout.replaceWidget(old, self._offered)
        old.hide()
        old.deleteLater()
        self._enable()

    def _offer(self, found: Installed) -> QWidget:
        kind = "dictionary" if len(found.languages) > 1 else "thesaurus"
        what = label(f"{'–'.join(map(language_name, found.languages))} {kind}", "muted")
        add = self.offers[found.name] = button("Add", partial(self._load, add_books, [found.path]))
        add.setAccessibleName(f"Add {found.name}")
        return row(label(found.name), what, STRETCH, add, margins=(0, 2), spacing=10)

    def _ask_books(self) -> None:
        if files := ask_to_open(self, "Add Dictionary or Thesaurus", _ANY_FILE, several=True):
            self._load(add_books, files)

    def _ask_glossaries(self) -> None:
        if files := ask_to_open(self, "Add Glossary", KINDS, several=True):
            self._load(add_glossaries, files)

    def _load(self, add: Callable[..., list[str]], files: Sequence[Path]) -> None:
        self._loading = Task(add, self._project.memory.path, files)
        self.problem.hide()
        self._enable()
        self._project.tasks.start(f"Reading {files[0].name}", self._loading, self._changed)

    def _remove(self) -> None:
        book = self._books[self.list.currentIndex().row()]
        question = f"Remove {book.name} from this memory?\n\nThe file it came from is not touched."
        if agree(self, question, "Remove"):
            remove = partial(remove_book, self._project.memory, book)
            self._project.writer.write(remove, lambda _: self._changed([f"Removed {book.name}."]))

    def _changed(self, report: Sequence[str]) -> None:
        self._finish("\n".join(report))
        self.refresh()
        self._project.rules_changed.emit()

    def _show_progress(self, stage: str, done: float) -> None:
        if self._loading:
            self.message.setText(f"{stage}…")
            self.message.show()
            self._bar.setValue(round(100 * done))

    def _failed(self, error: Exception) -> None:
        if self._loading:
            self._finish("", str(error) if isinstance(error, UserError) else "Nothing was added.")

    def _stop(self) -> None:
        if self._loading:
            self._loading.cancel()
            self._finish("Stopped.")

    def _finish(self, message: str, problem: str = "") -> None:
        self._loading = None
        for line, text in ((self.message, message), (self.problem, problem)):
            line.setText(text)
            line.setVisible(bool(text))
        self._enable()

    def _enable(self) -> None:
        idle = self._loading is None
        self._running.setVisible(not idle)
        for part in (self.add, self.add_glossary, self._offered):
            part.setEnabled(idle)
        self.remove.setEnabled(idle and bool(self._books))
