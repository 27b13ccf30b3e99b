"""What a person does to rules, as steps of the memory's undo history."""

from collections.abc import Mapping, Sequence

from PySide6.QtGui import QUndoCommand

from tmstudio.text.rule import Rule, Verdict
from tmstudio.text.term import Term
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


class AddTerms(QUndoCommand):
    """Undoing it removes only the terms that it added."""

    def __init__(self, project: Project, terms: Sequence[Term]) -> None:
        super().__init__("adding to the glossary")
        self._project, self._terms = project, terms

    def redo(self) -> None:
        self._project.change_rules(self._add)

    def undo(self) -> None:
        self._project.change_rules(lambda: self._project.memory.glossary.swap(self._terms, []))

    def _add(self) -> None:
        self._terms = self._project.memory.glossary.swap([], self._terms)
