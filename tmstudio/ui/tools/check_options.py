"""Choosing what is checked: the checks, the spelling dictionary and the personal word list."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QInputDialog, QMenu, QWidget

from tmstudio.checks.finding import Check
from tmstudio.ui.common.files import ask_to_open
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.steps import Step
from tmstudio.workbench.documents.checking import Checker, Waiver, keep_spelling_dictionary


class CheckOptions(QMenu):
    changed = Signal()  # there may be more to find
    waived = Signal()  # what was found need only be sifted again

    def __init__(self, project: Project, checker: Checker, parent: QWidget) -> None:
        super().__init__(parent)
        self._project, self._checker = project, checker
        self.switches = {check: self.addAction(check.value) for check in Check}
        for check, action in self.switches.items():
            action.setCheckable(True)
            action.triggered.connect(partial(self._switch, check))
        self.addSeparator()
        self.ignored = self.addAction("Show What Is Ignored")
        self.ignored.setCheckable(True)
        self.addAction("Personal Word List…", self.edit_words)
        self.addAction("Spelling Dictionary…", self.pick_dictionary)
        self.aboutToShow.connect(self._tick)
        self._tick()

    def waive(
        self, title: str, waiver: Waiver, new: Iterable[str] = (), old: Iterable[str] = ()
    ) -> None:
        """Add `new` to a list of waivers and remove `old`, in a step that can be undone."""

        def write(entries: tuple[set[str], set[str]]) -> None:
            added, removed = entries
            signal = self.changed if removed and waiver != Waiver.FINDINGS else self.waived
            change = partial(waiver.change, self._project.memory, added, removed)
            self._project.writer.write(change, lambda _: signal.emit())

        there, back = (set(new), set(old)), (set(old), set(new))
        self._project.undo.push(Step(title, write, back, there))

    def edit_words(self) -> None:
        before = Waiver.WORDS.read(self._project.memory)
        prompt = "Words that are spelled right, one a line"
        text, saved = QInputDialog.getMultiLineText(
            self.parentWidget(), "Personal Word List", prompt, "\n".join(sorted(before))
        )
        if saved and (after := set(text.split())) != before:
            self.waive("editing the word list", Waiver.WORDS, after - before, before - after)

    def pick_dictionary(self) -> None:
        kinds = {"Hunspell dictionaries": [".dic", ".aff"]}
        for path in ask_to_open(self.parentWidget() or self, "Spelling Dictionary", kinds):
            read = partial(self._checker.use_dictionary, path)
            self._project.worker.ask("dictionary", read, partial(self._keep, path))

    def _keep(self, path: Path, _read: None) -> None:
        keep = partial(keep_spelling_dictionary, self._project.memory, path)
        self._project.writer.write(keep, lambda _: self.changed.emit())
        self._project.said.emit(f"Spelling is checked with {path.stem}.")

    def _tick(self) -> None:
        off = Waiver.CHECKS.read(self._project.memory)
        for check, action in self.switches.items():
            action.setChecked(check.name not in off)

    def _switch(self, check: Check, _checked: bool = False) -> None:
        if self.switches[check].isChecked():
            self.waive("switching a check on", Waiver.CHECKS, old=[check.name])
        else:
            self.waive("switching a check off", Waiver.CHECKS, [check.name])
