"""The commands that send the open job to a reviewer and read the table that comes back."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication

from tmstudio.errors import UserError
from tmstudio.text.counting import counted
from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.files import ask_to_open, ask_to_save
from tmstudio.ui.common.project import Project
from tmstudio.ui.translate.document.segments import SegmentTable
from tmstudio.ui.translate.pane import TranslatePane
from tmstudio.ui.translate.review.pane import ReviewPane
from tmstudio.workbench.documents.review.corrections import Correction
from tmstudio.workbench.documents.review.exporting import export_table
from tmstudio.workbench.documents.review.reading import read_review
from tmstudio.workbench.tasks import ThreadTask

_KIND = {"Review table for Word": [".docx"]}


class ReviewCommands(QObject):
    reported = Signal(str)

    def __init__(self, project: Project, commands: Commands, pane: TranslatePane) -> None:
        super().__init__(pane)
        self._project, self._commands, self._pane = project, commands, pane
        self.pane = ReviewPane(project, commands, pane)
        pane.add_beside(self.pane)
        commands.bind({"review.export": self._export, "review.read": self._read})
        pane.segment_changed.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        for name in ("review.export", "review.read"):
            self._commands[name].setEnabled(self._pane.document is not None)

    def _stored_table(self) -> SegmentTable:
        QGuiApplication.inputMethod().commit()
        if not self._project.save():
            raise UserError("The latest changes cannot be stored yet. Try again in a moment.")
        return self._pane.grid.open_table

    def _export(self) -> None:
        memory, job = self._project.memory, self._stored_table().job
        name = f"{Path(job.name).stem}.{memory.target_language}.review.docx"
        if out := ask_to_save(self._pane, "Export a Table for Review", _KIND, name):
            self._project.tasks.start(
                "Writing the review table",
                ThreadTask(export_table, memory, job, out),
                lambda rows: self.reported.emit(
                    f"Wrote {counted(rows, 'segment')} to {out} for review."
                ),
            )

    def _read(self) -> None:
        for path in ask_to_open(self._pane, "Read a Reviewed Table", _KIND):
            table = self._stored_table()
            task = ThreadTask(read_review, self._project.memory, table.job, path)
            self._project.tasks.start("Reading the review", task, partial(self._show, table, path))

    def _show(self, table: SegmentTable, path: Path, corrections: Sequence[Correction]) -> None:
        if table is not self._pane.grid.table:
            self.reported.emit(f"Another job was opened while {path.name} was read. Read it again.")
        elif not corrections:
            self.reported.emit(f"The reviewer has neither changed nor commented on {path.name}.")
        else:
            changes = sum(each.new is not None for each in corrections)
            comments = sum(len(each.comments) for each in corrections)
            accept, reject, note = (
                self._commands.keys(f"review.{name}") for name in ("accept", "reject", "note")
            )
            self.reported.emit(
                f"{path.name} has {counted(changes, 'change')} "
                f"and {counted(comments, 'comment')}. "
                f"{accept} accepts, {reject} rejects, and {note} keeps a comment as a note."
            )
            self.pane.begin(table, corrections)
