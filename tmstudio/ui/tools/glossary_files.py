"""The commands that import and export the glossary."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtWidgets import QWidget

from tmstudio.text.counting import counted
from tmstudio.text.term import Term
from tmstudio.ui.common.files import ask_to_open, ask_to_save
from tmstudio.ui.common.project import Project
from tmstudio.ui.tools.terms import ChangeTerms
from tmstudio.workbench.tasks import Task
from tmstudio.workbench.terminology.glossary_files import (
    EXPORT_KINDS,
    KINDS,
    GlossaryReport,
    export_terms,
    import_terms,
)


class _Import(ChangeTerms):
    """The undo step of an import. Its first redo is skipped: the task has stored the terms."""

    def __init__(self, project: Project, added: Sequence[Term]) -> None:
        super().__init__(project, "importing terms", added, [])
        self._recorded = False

    def redo(self) -> None:
        if self._recorded:
            super().redo()
        self._recorded = True


def ask_to_import(parent: QWidget, project: Project) -> None:
    if files := ask_to_open(parent, "Import Terms", KINDS, several=True):
        start_import(project, files, project.said.emit)


def start_import(project: Project, files: Sequence[Path], say: Callable[[str], object]) -> None:
    def imported(report: GlossaryReport) -> None:
        if report.added:
            project.undo.push(_Import(project, report.added))
        project.rules_changed.emit()
        say(" ".join(str(report).splitlines()))

    task = Task(import_terms, project.memory.path, files)
    project.tasks.start(f"Reading {files[0].name}", task, imported)


def ask_to_export(parent: QWidget, project: Project) -> None:
    path = project.memory.path
    if out := ask_to_save(parent, "Export Terms", EXPORT_KINDS, f"{path.stem} glossary"):
        project.save()
        project.tasks.start(
            f"Writing {out.name}",
            Task(export_terms, path, out),
            lambda count: project.said.emit(f"Wrote {counted(count, 'term')} to {out.name}."),
        )
