"""Attaching a translation model and an encoder to the open memory, and taking them off again."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QPushButton, QVBoxLayout, QWidget

from tmstudio.neural.folder import Role
from tmstudio.ui.common.files import ask_for_folder
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.widgets import STRETCH, button, label, row
from tmstudio.workbench.drafting.model.attaching import attach, detach, problem_with
from tmstudio.workbench.memory.models import attached_path
from tmstudio.workbench.tasks import Task

_ABOUT = {
    Role.TRANSLATION: "Drafts what the examples do not cover, and the examples lead it. "
    "It can be OPUS-MT, M2M100, NLLB or T5. Try OPUS-MT first.",
    Role.ENCODER: "Improves word links, and your corrections still teach them. "
    "It can be a multilingual BERT, DistilBERT or XLM-R.",
}
_BUTTONS = {Role.TRANSLATION: ("&Prepare", "&Remove"), Role.ENCODER: ("Pr&epare", "Re&move")}
_CHOOSING = (
    "Choose the folder of either kind, downloaded in the Hugging Face layout. Nothing leaves this "
    "computer. Preparing takes a few minutes for every 2,000 examples, and you can work meanwhile. "
    "If you cancel it, Prepare goes on from there."
)


class ModelDialog(QDialog):
    def __init__(self, parent: QWidget, project: Project) -> None:
        super().__init__(parent)
        self.setWindowTitle("Models")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._project = project
        self.remove: dict[Role, QPushButton] = {}
        layout = QVBoxLayout(self)
        layout.setSpacing(8)
        for role in Role:
            for part in self._parts(role):
                layout.addWidget(part)
            layout.addSpacing(12)
        self.choose = button("&Choose Folder…", self._choose)
        layout.addWidget(label(_CHOOSING, "muted", wrap=True))
        layout.addWidget(row(self.choose, STRETCH, button("Close", self.reject), margins=(0, 0)))
        self.choose.setFocus()
        self.setMinimumWidth(560)

    def _parts(self, role: Role) -> list[QWidget]:
        project, (prepare_title, remove_title) = self._project, _BUTTONS[role]
        heading, about = label(role.noun.capitalize(), "heading"), label(_ABOUT[role], wrap=True)
        if not (path := attached_path(project.memory, role)):
            return [heading, about, label("None is attached.", "muted")]
        prepare = button(prepare_title, lambda: self._attach(path))
        remove = self.remove[role] = button(remove_title, lambda: self._remove(role))
        parts = [row(heading, STRETCH, prepare, remove, margins=(0, 0)), about]
        parts.append(label(str(path), wrap=True))
        keeper = project.trainer.encoder if role == Role.ENCODER else project.drafter.model
        if problem := problem_with(project.memory, role) or keeper.problem:
            parts.append(label(str(problem), "problem", wrap=True))
        return parts

    def _choose(self) -> None:
        if folder := ask_for_folder(self, "Folder of the Model"):
            self._attach(folder)

    def _attach(self, folder: Path) -> None:
        task = Task(attach, self._project.memory.path, folder, False)
        self._project.tasks.start("Loading the model", task, partial(_start_afresh, self._project))
        self.accept()

    def _remove(self, role: Role) -> None:
        project, report = self._project, f"The {role.noun} is removed."
        remove = partial(detach, project.memory, role)
        project.writer.write(remove, lambda _: _start_afresh(project, report))
        self.accept()


def _start_afresh(project: Project, report: str) -> None:
    project.said.emit(report)
    project.worker.ask("model", project.drafter.model.close, lambda _: project.rules_changed.emit())
    project.resume_learning()
