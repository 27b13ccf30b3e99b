"""The commands that bring files into the open memory and take them out."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject

from tmstudio.formats.memories import WRITABLE
from tmstudio.formats.memories.link_files import PHARAOH_SUFFIX
from tmstudio.text.segment import Document, State
from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.files import agree, ask_to_open, ask_to_save
from tmstudio.ui.shell.banner import Banner
from tmstudio.ui.shell.link_files import ask_link_export
from tmstudio.ui.shell.workspace import Workspace
from tmstudio.workbench.documents import export_document, open_document
from tmstudio.workbench.exchange import LinkExport
from tmstudio.workbench.jobs import Job, export_memory, export_memory_links

DOCUMENT_KINDS = {"Plain text": [".txt"]}
PHARAOH_KIND = {"Word links, Pharaoh": [PHARAOH_SUFFIX]}


class FileCommands(QObject):
    def __init__(self, workspace: Workspace, commands: Commands, banner: Banner) -> None:
        super().__init__(workspace)
        self._workspace, self._project, self._banner = workspace, workspace.project, banner
        commands.bind(
            {
                "memory.export": self._export_examples,
                "memory.learn": self._project.learn,
                "document.open": self._ask_document,
                "document.export": self._export_document,
                "document.remove": self._remove_document,
            }
        )

    def _export_examples(self) -> None:
        path = self._project.memory.path
        out = ask_to_save(
            self._workspace, "Export Examples", {**WRITABLE, **PHARAOH_KIND}, path.stem
        )
        if out and out.suffix.lower() == PHARAOH_SUFFIX:
            if options := ask_link_export(self._workspace, out):
                self._export_links(out, options)
        elif out:
            self._project.save()
            self._project.jobs.start(
                "Exporting",
                Job(export_memory, path, out),
                lambda count: self._banner.say(f"Wrote {count:,} examples to {out}."),
            )

    def _export_links(self, out: Path, options: LinkExport) -> None:
        self._project.save()
        names = " and ".join(str(path) for path in (out, options.links_file) if path)
        self._project.jobs.start(
            "Exporting",
            Job(export_memory_links, self._project.memory.path, out, options),
            lambda written: self._banner.say(f"{written} Saved as {names}."),
        )

    def _ask_document(self) -> None:
        for path in ask_to_open(self._workspace, "Open Document", DOCUMENT_KINDS):
            self.open_document(path)

    def open_document(self, path: Path) -> None:
        self._project.save()
        self._project.said.emit(f"Opening {path.name}…")
        self._project.browser.ask(
            f"open {path}", partial(open_document, self._project.memory, path), self._opened
        )

    def _opened(self, document: Document) -> None:
        self._project.said.emit("")
        self._workspace.show_tab(self._workspace.translate)
        self._workspace.translate.show_document(document.id)

    def _export_document(self) -> None:
        table, memory = self._workspace.translate.grid.table, self._project.memory
        if table is None:
            return
        original = Path(table.document.name)
        name = f"{original.stem}.{memory.target_language}{original.suffix}"
        out = ask_to_save(
            self._workspace, "Save Translation", {"Translation": [original.suffix]}, name
        )
        if out is None:
            return
        empty = sum(not segment.target for segment in table.segments)
        unconfirmed = len(table.segments) - table.count(State.CONFIRMED) - empty
        report = f"Saved {out}."
        report += f" Unconfirmed segments in it: {unconfirmed:,}." * bool(unconfirmed)
        report += f" Segments still in the source language: {empty:,}." * bool(empty)
        if not self._project.save():
            self._banner.say(
                "The latest changes cannot be stored yet, so nothing was saved.", problem=True
            )
            return
        self._project.browser.ask(
            f"save {out}",
            partial(export_document, memory, table.document, out),
            lambda _: self._banner.say(report),
        )

    def _remove_document(self) -> None:
        pane = self._workspace.translate
        if (document := pane.document) and agree(
            self._workspace,
            f"Remove {document.name} from this memory?\n\nIts confirmed segments stay as examples, "
            "and the file is not touched. Unconfirmed translations are lost.",
            "Remove",
        ):
            self._project.undo.clear()
            remove = partial(self._project.memory.documents.remove, document.id)
            self._project.writer.write(remove, lambda _: pane.show_document())
