"""The undoable step that adds an alignment's pairs to the memory."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtGui import QUndoCommand

from tmstudio.text.counting import counted
from tmstudio.text.example import Example
from tmstudio.ui.common.project import Project
from tmstudio.workbench.memory.alignments import Gain, add_aligned, put_back, take_back
from tmstudio.workbench.memory.exchange import ImportReport

Listener = Callable[[bool, str], object]
"""Told after each write whether the pairs are now in the memory, with a report for the user."""


class AddAlignment(QUndoCommand):
    def __init__(self, project: Project, examples: Sequence[Example], listener: Listener) -> None:
        super().__init__("adding an alignment")
        self._project, self._examples, self._listener = project, examples, listener
        self._gain: Gain | None = None  # for the writer's thread only

    def redo(self) -> None:
        self._project.writer.write(self._add, partial(self._tell, True))

    def undo(self) -> None:
        self._project.writer.write(self._take_back, partial(self._tell, False))

    def _add(self) -> str:
        if self._gain is None:
            added, self._gain = add_aligned(self._project.memory, self._examples)
            return str(ImportReport(added)).replace("\n", " ")
        self._gain = put_back(self._project.memory, self._gain)
        return f"Added {_counted(self._gain)} again."

    def _take_back(self) -> str:
        if (gain := self._gain) is None:
            return "The alignment had not been added."
        self._gain = take_back(self._project.memory, gain)
        kept = len(gain.examples) - len(self._gain.examples)
        changed = f" Kept {kept:,} that had been changed or used since." if kept else ""
        return f"Took {_counted(self._gain)} out of the memory.{changed}"

    def _tell(self, is_added: bool, report: str) -> None:
        self._project.examples_changed.emit()
        self._listener(is_added, report)


def _counted(gain: Gain) -> str:
    return counted(len(gain.examples), "aligned example")
