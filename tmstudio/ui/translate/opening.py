"""Bringing documents and jobs into the memory, revising them, and removing them."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication

from tmstudio.formats.documents import DOCUMENT_KINDS
from tmstudio.formats.trados_package import PACKAGE_SUFFIX
from tmstudio.text.job import Job
from tmstudio.text.segment import Document
from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.files import ask_for_folder, ask_to_open
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.widgets import agree
from tmstudio.ui.translate.pane import TranslatePane
from tmstudio.workbench.documents.files import (
    LoadedDocument,
    add_document,
    list_documents,
    read_document,
)
from tmstudio.workbench.documents.jobs.keeping import add_job, remove_job
from tmstudio.workbench.documents.jobs.reading import LoadedJob, is_job, is_package, read_job
from tmstudio.workbench.tasks import ThreadTask

_BYTES_WORTH_A_PROGRESS_BAR = 50_000
_FAULTS_NAMED = 3
_PACKAGE_KIND = {"Trados package": [PACKAGE_SUFFIX]}


def named(faults: Sequence[object]) -> str:
    """The first few faults as sentences, and how many more there are."""
    more = len(faults) - _FAULTS_NAMED
    sentences = [f"{str(fault).removesuffix('.')}." for fault in faults[:_FAULTS_NAMED]]
    return " ".join(sentences + [f"And {more:,} more."] * (more > 0))


class Opening(QObject):
    reported = Signal(str)
    warned = Signal(str)
    memories_found = Signal(Path)  # in the package that has just been opened

    def __init__(self, project: Project, commands: Commands, pane: TranslatePane) -> None:
        super().__init__(pane)
        self._project, self._pane = project, pane
        project.writer.failed.connect(lambda _: pane.setEnabled(True))
        commands.bind(
            {
                "document.open": self._ask,
                "document.folder": self._ask_folder,
                "document.revise": self._ask_revision,
                "document.revise_job": self._ask_revised_job,
                "document.remove": self._remove,
            }
        )

    @property
    def _job(self) -> Job:
        return self._pane.grid.open_table.job

    def _ask(self) -> None:
        kinds = DOCUMENT_KINDS | _PACKAGE_KIND
        for path in ask_to_open(self._pane, "Open Documents", kinds, several=True):
            self.open(path)

    def _ask_folder(self) -> None:
        if folder := ask_for_folder(self._pane, "Open Folder"):
            self._open_job(folder)

    def _ask_revision(self) -> None:
        if document := self._pane.document:
            title = f"Revised Version of {document.name}"
            for path in ask_to_open(self._pane, title, DOCUMENT_KINDS):
                self._open_document(path, document.id)

    def _ask_revised_job(self) -> None:
        job, title = self._job, f"Revised Version of {self._job.name}"
        if is_package(Path(job.path)):
            path = next(iter(ask_to_open(self._pane, title, _PACKAGE_KIND)), None)
        else:
            path = ask_for_folder(self._pane, title)
        if path:
            self._open_job(path, job.id)

    def open(self, path: Path) -> None:
        (self._open_job if is_job(path) else self._open_document)(path)

    def _open_document(self, path: Path, revises: int = 0) -> None:
        project, memory, size = self._project, self._project.memory, 0
        with suppress(OSError):  # reading it says what is wrong
            size = path.stat().st_size
        add = partial(self.add_document, revises=revises)
        if size > _BYTES_WORTH_A_PROGRESS_BAR:
            task = ThreadTask(read_document, memory, path)
            project.tasks.start(f"Opening {path.name}", task, add)
        else:
            project.browser.ask(f"open {path}", partial(read_document, memory, path), add)

    def _open_job(self, path: Path, revises: int = 0) -> None:
        memory = self._project.memory

        def add(job: LoadedJob) -> None:
            warnings = [document.warning for document in job.documents if document.warning]
            self._store(partial(add_job, memory, job, revises), [*job.unreadable, *warnings])
            if job.has_memories:
                self._project.writer.write(lambda: path, self.memories_found.emit)  # once it shows

        self._project.tasks.start(f"Opening {path.name}", ThreadTask(read_job, memory, path), add)

    def add_document(self, loaded: LoadedDocument, revises: int) -> None:
        add = partial(add_document, self._project.memory, loaded, revises)
        self._store(add, [loaded.warning] * bool(loaded.warning))

    def _store(self, add: Callable[[], Document], warnings: Sequence[object]) -> None:
        """Typing is off meanwhile, or it might go into a replaced version."""
        QGuiApplication.inputMethod().commit()
        self._pane.setEnabled(False)
        self._project.closing.emit()
        memory = self._project.memory

        def store() -> tuple[Document, bool]:
            before = {(each.id, each.path) for each in list_documents(memory)}
            document = add()
            return document, not before <= {(each.id, each.path) for each in list_documents(memory)}

        self._project.writer.write(store, lambda result: self._show(*result, warnings))

    def _show(self, document: Document, is_revision: bool, warnings: Sequence[object]) -> None:
        self._pane.setEnabled(True)
        self._pane.wanted.emit()
        self._pane.show_document(document.id)
        segments, said = self._pane.segments, ""
        if is_revision:
            due = sum(each.awaits_confirmation for each in segments)
            said = (
                f"{self._job.name} is a revised version. Segments with a translation: "
                f"{sum(bool(each.target) for each in segments):,} of {len(segments):,}. "
                f"Left to confirm: {due:,}. "
            )
        if warnings:
            self.warned.emit(said + named(warnings))
        elif said:
            self.reported.emit(said.strip())

    def _remove(self) -> None:
        job = self._job
        if agree(
            self._pane,
            f"Remove {job.name} from this memory?\n\nIts confirmed segments stay as examples, "
            "and no file is touched. Unconfirmed translations and notes are lost.",
            "Remove",
        ):
            remove = partial(remove_job, self._project.memory, job)
            self._project.writer.write(remove, lambda _: self._pane.show_document())
