"""The commands that bring files into the open memory and take them out."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject

from tmstudio.formats.memories import WRITABLE
from tmstudio.formats.memories.link_files import PHARAOH_SUFFIX
from tmstudio.text.counting import counted
from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.files import ask_to_save
from tmstudio.ui.links.files import ask_link_export
from tmstudio.ui.shell.banner import Banner
from tmstudio.ui.shell.workspace import Workspace
from tmstudio.ui.translate.analysis.command import AnalysisCommand
from tmstudio.ui.translate.document_commands import DocumentCommands
from tmstudio.ui.translate.preview.pane import PreviewPane
from tmstudio.ui.translate.review.commands import ReviewCommands
from tmstudio.workbench.links.export import LinkExport, export_memory_links
from tmstudio.workbench.memory.consulting import awaiting_consent
from tmstudio.workbench.memory.exchange import export_memory
from tmstudio.workbench.tasks import Task

PHARAOH_KIND = {"Word links, Pharaoh": [PHARAOH_SUFFIX]}


class FileCommands(QObject):
    def __init__(self, workspace: Workspace, commands: Commands, banner: Banner) -> None:
        super().__init__(workspace)
        self._workspace, self._project, self._banner = workspace, workspace.project, banner
        self._consult = commands["memory.consult"]
        self.documents = DocumentCommands(self._project, commands, workspace.translate)
        self.documents.reported.connect(banner.say)
        self.documents.warned.connect(partial(banner.say, problem=True))
        AnalysisCommand(self._project, commands, workspace.translate)
        self.review = ReviewCommands(self._project, commands, workspace.translate)
        self.review.reported.connect(banner.say)
        self.preview = PreviewPane(self._project, commands, workspace.translate)
        for name in ("segment.confirm", "links.accept"):
            commands[name].triggered.connect(self._retire_report)
        commands.bind({"memory.export": self._export_examples, "memory.learn": self._project.learn})

    def open_document(self, path: Path) -> None:
        self.documents.opening.open(path)

    def offer_to_consult(self) -> None:
        if awaiting_consent(self._project.memory):
            self._banner.say(
                "This memory names other memories to consult. "
                "None is opened on this computer until you allow it."
            )
            self._banner.offer("Review…", self._review_consulted)

    def _review_consulted(self) -> None:
        self._banner.hide()
        self._consult.trigger()

    def _retire_report(self) -> None:
        """Hide the banner once the user works on, unless it shows a problem."""
        if not self._banner.property("problem"):
            self._banner.hide()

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
            self._project.tasks.start(
                "Exporting",
                Task(export_memory, path, out),
                lambda count: self._banner.say(f"Wrote {counted(count, 'example')} to {out}."),
            )

    def _export_links(self, out: Path, options: LinkExport) -> None:
        self._project.save()
        names = " and ".join(str(path) for path in (out, options.links_file) if path)
        self._project.tasks.start(
            "Exporting",
            Task(export_memory_links, self._project.memory.path, out, options),
            lambda written: self._banner.say(f"{written} Saved as {names}."),
        )
