"""How the open memory's documents are cut into sentences: abbreviations, SRX, and a text to try."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QPlainTextEdit, QVBoxLayout, QWidget

from tmstudio.errors import UserError
from tmstudio.search.corpus import SOURCE, TARGET
from tmstudio.text.languages import language_name
from tmstudio.text.segmentation.rules import Srx
from tmstudio.ui.common.files import ask_to_open
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.steps import Swap
from tmstudio.ui.common.widgets import STRETCH, button, column, dialog_buttons, label, row
from tmstudio.workbench.memory.segmentation import (
    Segmentation,
    describe,
    segmentation_of,
    splitter_of,
    srx_for,
    swap_segmentation,
    usage_of,
)

Result = TypeVar("Result")

_LEARNED_SHOWN = 40
_SAVED = "Saved. Documents that you open from now on are cut this way."


def show_segmentation(parent: QWidget, project: Project) -> None:
    def show(segmentation: Segmentation) -> None:
        SegmentationDialog(parent, project, segmentation).open()

    project.browser.ask("segmentation", partial(segmentation_of, project.memory), show)


class SegmentationDialog(QDialog):
    def __init__(self, parent: QWidget, project: Project, saved: Segmentation) -> None:
        super().__init__(parent)
        self.setWindowTitle("Sentence Splitting")
        self._project, self._saved, self._srx = project, saved, saved.srx
        self._usages = [usage_of(project.memory, side) for side in (SOURCE, TARGET)]
        self._asked: set[str] = set()
        self.words = [QPlainTextEdit("", tabChangesFocus=True) for _ in saved.abbreviations]
        self.learned = [label("", "muted", wrap=True) for _ in saved.abbreviations]
        self.rules, self.problem = label(wrap=True), label("", "problem", wrap=True)
        self.load = button("&Load SRX…", self._ask_srx)
        self.unload = button("Use &Built-in Rules", partial(self._use, None))
        source = language_name(project.memory.source_language)
        self.text = QLineEdit(placeholderText=f"Type or paste {source} text to see its sentences")
        self.sentences = QListWidget()
        self.sentences.setWordWrap(True)
        self.sentences.setAlternatingRowColors(True)
        self.sentences.setAccessibleName("Sentences")
        trial = label("&Try it", "heading")
        trial.setBuddy(self.text)
        layout = QVBoxLayout(self)
        layout.addWidget(label("No sentence ends after these abbreviations. Write one a line."))
        layout.addWidget(row(*map(self._side, (SOURCE, TARGET)), margins=(0, 0), spacing=12), 3)
        layout.addWidget(self.rules)
        layout.addWidget(row(self.load, self.unload, STRETCH, margins=(0, 0), spacing=8))
        layout.addWidget(column(trial, self.text, self.sentences, margins=(0, 0), spacing=4), 2)
        layout.addWidget(self.problem)
        layout.addWidget(dialog_buttons(self, save=True))
        self.text.textChanged.connect(self._try)
        self.finished.connect(self._close)
        self._use(saved.srx)
        self.words[SOURCE].setFocus()
        self.resize(680, 560)

    def _side(self, side: int) -> QWidget:
        memory, box = self._project.memory, self.words[side]
        title = label(language_name(memory.languages[side]), "heading")
        box.setAccessibleName(f"{title.text()} abbreviations")
        box.setPlainText("".join(f"{word}\n" for word in self._saved.abbreviations[side]))
        box.moveCursor(QTextCursor.MoveOperation.End)
        box.textChanged.connect(self._try)

        def show(words: list[str]) -> None:
            more = len(words) - _LEARNED_SHOWN
            listed = "  ".join(words[:_LEARNED_SHOWN]) + (f" and {more:,} more" if more > 0 else "")
            self.learned[side].setText(f"Learned from the examples: {listed or 'none'}")

        self._ask(f"abbreviations {side}", self._usages[side].abbreviations, show)
        return column(title, box, self.learned[side], margins=(0, 0), spacing=4)

    def _ask(self, kind: str, work: Callable[[], Result], then: Callable[[Result], object]) -> None:
        """Work off the window's thread. A user's error shows here, not behind the dialog."""

        def attempt() -> Callable[[], object]:
            try:
                return partial(then, work())
            except UserError as error:
                return partial(self._complain, str(error))

        self._asked.add(kind)
        self._project.browser.ask(kind, attempt, lambda follow: follow())

    def _complain(self, problem: str) -> None:
        self.problem.setText(problem)
        self.problem.setVisible(bool(problem))

    def _ask_srx(self) -> None:
        for path in ask_to_open(self, "Load SRX", {"Segmentation rules": [".srx", ".xml"]}):
            self._ask("srx", partial(srx_for, self._project.memory, path), self._use)

    def _use(self, srx: Srx | None) -> None:
        self._srx = srx
        self.unload.setEnabled(srx is not None)
        self._ask("srx in use", partial(describe, srx, self._project.memory), self.rules.setText)
        self._try()

    def _chosen(self) -> Segmentation | None:
        chosen = Segmentation(srx=self._srx)
        try:
            for side, box in enumerate(self.words):
                chosen = chosen.with_abbreviations(side, box.toPlainText().splitlines())
        except UserError as error:
            self._complain(str(error))
            return None
        self._complain("")
        return chosen

    def _try(self) -> None:
        text, chosen = self.text.text(), self._chosen()

        def cut() -> list[str]:
            splitter = splitter_of(self._project.memory, SOURCE, chosen, self._usages[SOURCE])
            return [text[start:end] for start, end in splitter.sentences(text)]

        def show(sentences: list[str]) -> None:
            self.sentences.clear()
            self.sentences.addItems(sentences)

        if chosen:
            self._ask("sentences", cut, show)

    def accept(self) -> None:
        if not (chosen := self._chosen()):
            return
        if chosen != self._saved:
            project, title = self._project, "changing the sentence splitting"
            project.undo.push(Swap(project, title, swap_segmentation, chosen, lambda: None))
            project.said.emit(_SAVED)
        super().accept()

    def _close(self) -> None:
        for kind in self._asked:
            self._project.browser.forget(kind)
        self.deleteLater()
