"""Saving a translation, once the translator has seen what in it is not ready."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication

from tmstudio.errors import InputError
from tmstudio.formats.trados_package import RETURN_SUFFIX
from tmstudio.text.counting import counted
from tmstudio.text.job import Job
from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.files import ask_for_folder, ask_to_save
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.widgets import agree
from tmstudio.ui.translate.document.preflight import PreflightDialog
from tmstudio.ui.translate.opening import named
from tmstudio.ui.translate.pane import TranslatePane
from tmstudio.workbench.documents.delivery import export_document, objections
from tmstudio.workbench.documents.files import LoadedDocument, file_name, parse_stored, reread
from tmstudio.workbench.documents.jobs.delivering import (
    check_destination,
    deliver,
    files_in_the_way,
)
from tmstudio.workbench.documents.jobs.exporting import export_job
from tmstudio.workbench.documents.jobs.reading import is_package
from tmstudio.workbench.documents.preflight import LooseEnd, loose_ends, summary
from tmstudio.workbench.documents.segmenting import Segmenter
from tmstudio.workbench.tasks import ThreadTask

_READ_OTHERWISE = (
    "This release finds other segments in {} than the one that opened it, so nothing was saved. "
    "Your work is carried over: look at what is still untranslated, then save again."
)


class Delivery(QObject):
    reported = Signal(str)
    warned = Signal(str)
    reread = Signal(object, int)  # a `LoadedDocument`, and the document that it has to replace

    def __init__(self, project: Project, commands: Commands, pane: TranslatePane) -> None:
        super().__init__(pane)
        self._project, self._pane, self._problems = project, pane, pane.grid.problems
        commands.bind(
            {
                "document.export": lambda: self._start(self._pane.grid.open_table.job),
                "document.export_one": lambda: self._start(
                    Job.of(self._pane.grid.open_table.document)
                ),
                "document.examples": self._export_examples,
            }
        )

    def _start(self, job: Job) -> None:
        QGuiApplication.inputMethod().commit()
        memory, table = self._project.memory, self._pane.grid.open_table
        count = len(table.segments)
        parts = [(each, table.rows_of(each), table.version_of(each)) for each in job.documents]
        objected: dict[int, str] = {}

        def read() -> tuple[LoadedDocument, int] | None:
            segmenter = Segmenter(memory)
            for document, rows, version in parts:
                parsed = parse_stored(memory, document)
                if loaded := reread(memory, document, parsed, segmenter):
                    warning = _READ_OTHERWISE.format(document.name)
                    return loaded._replace(warning=warning), document.id
                found = objections(parsed, version, memory.target_language)
                objected.update({rows[row]: why for row, why in found.items()})
            return None

        def check(outdated: tuple[LoadedDocument, int] | None) -> None:
            if outdated:
                self.reread.emit(*outdated)
                return
            self._problems.outdate()
            self._problems.check(
                "delivery",
                rows,
                review,
                lambda done: self._project.said.emit(f"Checking before saving… {done:.0%}"),
            )

        def review() -> None:
            self._project.said.emit("")
            if table is not self._pane.grid.table or count != len(table.segments):
                self.warned.emit("The document changed while it was checked, so nothing was saved.")
            else:
                ends = loose_ends(table.segments, self._problems.among(rows), objected)
                self._review(job, [end for end in ends if end.row in rows])

        rows = range(parts[0][1].start, parts[-1][1].stop)
        self._project.browser.ask("delivery", read, check)

    def _review(self, job: Job, ends: Sequence[LooseEnd]) -> None:
        save = partial(self._save_job if job.id else self._save_document, job, summary(ends))
        if ends or job.unreadable:
            dialog = PreflightDialog(
                self._pane, self._pane.grid.open_table, ends, list(dict(job.unreadable))
            )
            dialog.segment_wanted.connect(self._pane.reveal)
            dialog.accepted.connect(save)
            dialog.open()
        else:
            save()

    def _save_document(self, job: Job, remark: str) -> None:
        [document] = job.documents
        memory, original = self._project.memory, file_name(document)
        name = f"{original.stem}.{memory.target_language}{original.suffix}"
        out = ask_to_save(self._pane, "Save Translation", {"Translation": [original.suffix]}, name)
        if out and self._is_stored():
            self._project.browser.ask(
                f"save {out}",
                partial(export_document, memory, document, out),
                lambda _: self._report(out, remark, []),
            )

    def _save_job(self, job: Job, remark: str) -> None:
        if (out := self._ask_destination(job)) and self._is_stored():
            if job.others:
                remark = f"Copied with nothing translated: {named(job.others)} {remark}"
            task = ThreadTask(deliver, self._project.memory, job, out)
            self._project.tasks.start("Delivering", task, partial(self._report, out, remark))

    def _ask_destination(self, job: Job) -> Path | None:
        source = Path(job.path)
        if is_package(source):
            kind = {"Trados return package": [RETURN_SUFFIX]}
            return ask_to_save(self._pane, "Save Return Package", kind, source.stem + RETURN_SUFFIX)
        while out := ask_for_folder(self._pane, f"Deliver {job.name} into a Folder"):
            try:
                check_destination(source, out)
            except InputError as error:
                self.warned.emit(str(error))
                continue
            there = files_in_the_way(job, out)
            question = f"{out} has files with the same names as the job's: {named(there)}"
            if not there or agree(self._pane, question, "Replace Them"):
                break
        return out

    def _report(self, out: Path, remark: str, faults: Sequence[InputError]) -> None:
        said = f"Saved {out}. {remark}".strip()
        if faults:
            self.warned.emit(f"{said} Not delivered: {named(faults)}")
        else:
            self.reported.emit(said)

    def _export_examples(self) -> None:
        job, kind = self._pane.grid.open_table.job, {"Translation memory exchange": [".tmx"]}
        out = ask_to_save(self._pane, "Export This Job", kind, f"{Path(job.name).stem}.tmx")
        if out and self._is_stored():
            self._project.browser.ask(
                f"save {out}",
                partial(export_job, self._project.memory, job, out),
                lambda count: self.reported.emit(f"Wrote {counted(count, 'example')} to {out}."),
            )

    def _is_stored(self) -> bool:
        if not (is_stored := self._project.save()):
            self.warned.emit("The latest changes cannot be stored yet, so nothing was saved.")
        return is_stored
