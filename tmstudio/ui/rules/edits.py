"""What a person does to rules, as steps of the memory's undo history."""

from collections.abc import Mapping

from PySide6.QtGui import QUndoCommand

from tmstudio.text.rule import Rule, Verdict
from tmstudio.ui.common.project import Project


class Judge(QUndoCommand):
    def __init__(self, project: Project, title: str, verdicts: Mapping[Rule, Verdict]) -> None:
        super().__init__(title)
        self._project, self._others = project, dict(verdicts)

    def redo(self) -> None:
        self._project.change_rules(self._swap)

    def undo(self) -> None:
        self._project.change_rules(self._swap)

    def _swap(self) -> None:
        self._others = self._project.memory.verdicts.put(self._others)
