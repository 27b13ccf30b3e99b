"""The steps of the undo history that several panes share."""

from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from PySide6.QtGui import QUndoCommand

from tmstudio.text.example import Example
from tmstudio.ui.common.project import Project
from tmstudio.workbench.memory import Memory
from tmstudio.workbench.memory.examples import replace_examples, restore_example, save_text

Value = TypeVar("Value")


class Step(QUndoCommand, Generic[Value]):
    """Calls `put` with `after`, and with `before` to undo that."""

    def __init__(
        self, title: str, put: Callable[[Value], object], before: Value, after: Value
    ) -> None:
        super().__init__(title)
        self._put, self._before, self._after = put, before, after

    def redo(self) -> None:
        self._put(self._after)

    def undo(self) -> None:
        self._put(self._before)


class Swap(QUndoCommand, Generic[Value]):
    """An undoable write. `put` stores a value and returns the one it replaced; `then` follows."""

    def __init__(
        self,
        project: Project,
        title: str,
        put: Callable[[Memory, Value], Value],
        value: Value,
        then: Callable[[], object],
    ) -> None:
        super().__init__(title)
        self._project, self._put, self._value, self._then = project, put, value, then

    def redo(self) -> None:
        self._project.writer.write(self._swap, lambda _: self._then())

    def undo(self) -> None:
        self.redo()

    def _swap(self) -> None:
        self._value = self._put(self._project.memory, self._value)


class ChangeExamples(Swap[tuple[Sequence[Example], Sequence[Example]]]):
    """Puts `after` in the place of `before`. Either may be empty, to add or to delete."""

    def __init__(
        self, project: Project, title: str, before: Sequence[Example], after: Sequence[Example]
    ) -> None:
        super().__init__(
            project, title, replace_examples, (before, after), project.examples_changed.emit
        )


class RewordExample(QUndoCommand):
    """Changes only the text, so that links made while it was being typed stay."""

    def __init__(self, project: Project, edited: Example) -> None:
        super().__init__(f"editing example {edited.id}")
        self._project, self._edited = project, edited
        self._before: Example | None = None

    def redo(self) -> None:
        self._project.change_examples(self._reword)

    def undo(self) -> None:
        self._project.change_examples(self._restore)

    def _reword(self) -> None:
        self._before = save_text(self._project.memory, self._edited)

    def _restore(self) -> None:
        if self._before:
            restore_example(self._project.memory, self._before)
