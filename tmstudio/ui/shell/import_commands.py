"""Filling the memory: from chosen or dropped files, and from a document with its translation."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject

from tmstudio.formats.documents import DOCUMENT_KINDS, DOCUMENT_SUFFIXES
from tmstudio.formats.memories import READABLE, ReadOptions, paired
from tmstudio.formats.memories.paired_lines import named
from tmstudio.text.languages import language_name
from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.files import ask_to_open
from tmstudio.ui.links.files import offer_links
from tmstudio.ui.shell.alignments import Alignments
from tmstudio.ui.shell.banner import Banner
from tmstudio.ui.shell.import_preview import ImportDialog
from tmstudio.ui.shell.workspace import Workspace
from tmstudio.ui.tools.glossary_files import start_import
from tmstudio.workbench.documents.jobs.reading import is_job
from tmstudio.workbench.memory.exchange import ImportReport, import_chosen
from tmstudio.workbench.tasks import Task

_EXAMPLES = {extension for extensions in READABLE.values() for extension in extensions}


def dropped_files(content: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in content.urls() if url.isLocalFile()]


class ImportCommands(QObject):
    def __init__(self, workspace: Workspace, commands: Commands, banner: Banner) -> None:
        super().__init__(workspace)
        self._workspace, self._project, self._banner = workspace, workspace.project, banner
        memory = self._project.memory
        self._languages = memory.languages
        self._alignments = Alignments(workspace, self._project, banner, workspace.corpus.notice)
        align = partial(
            self._alignments.offer_before, "Align Other Documents…", self._ask_alignment
        )
        commands.bind({"memory.import": self._ask_import, "memory.align": align})

    def take_dropped(self, files: Sequence[Path], *, on_examples: bool) -> list[Path]:
        """Import what is for the memory, and return the documents and jobs.

        XLIFF, PO and text can be either, and are imported if they are dropped on the examples.
        """
        stems = [named(file)[0] for file in files]

        def is_document(file: Path, stem: str) -> bool:
            suffix, has_partner = file.suffix.lower(), stems.count(stem) > 1
            return is_job(file) or (
                suffix in DOCUMENT_SUFFIXES
                and not (suffix in _EXAMPLES and (on_examples or has_partner))
            )

        documents = [
            file for file, stem in zip(files, stems, strict=True) if is_document(file, stem)
        ]
        termbases = [file for file in files if file.suffix.lower() == ".tbx"]
        if termbases:
            start_import(self._project, termbases, self._banner.say)
        if examples := [file for file in files if file not in (*documents, *termbases)]:
            self._offer(examples)
        return documents

    def offer_memories_of(self, package: Path) -> None:
        banner = self._banner
        if banner.isHidden() or package.name not in banner.message.text():
            banner.say(f"{package.name} carries the client's translation memory.")
        banner.offer("Import the Package's Memor&y…", partial(self._offer, [package]))

    def _ask_import(self) -> None:
        if files := ask_to_open(self._workspace, "Import Examples", READABLE, several=True):
            self._offer(files)

    def _offer(self, files: Sequence[Path]) -> None:
        offer_links(self._workspace, self._project, files, self.start, self._preview)

    def _preview(self, files: Sequence[Path]) -> None:
        self._project.browser.ask(
            f"pair {files}",
            partial(paired, files, ReadOptions(*self._languages)),
            lambda inputs: ImportDialog(self._workspace, self._project, inputs, self.start).open(),
        )

    def start(self, chosen: Mapping[Path, ReadOptions]) -> None:
        task = Task(import_chosen, self._project.memory.path, chosen)
        self._project.tasks.start("Importing", task, self._imported)

    def _imported(self, report: ImportReport) -> None:
        self._banner.say(str(report).replace("\n", " "))
        self._project.examples_changed.emit()
        if report.added.new or report.added.annotated:
            self._project.learn()

    def _ask_alignment(self) -> None:
        files: list[Path] = []
        for role, language in zip(("Original", "Translation"), self._languages, strict=True):
            title = f"Align: Choose the {language_name(language)} {role}"
            if not (chosen := ask_to_open(self._workspace, title, DOCUMENT_KINDS)):
                return
            files += chosen
        self._alignments.align(files)
