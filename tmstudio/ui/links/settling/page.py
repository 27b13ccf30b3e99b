"""The page that shows one disagreement at a time and takes the verdict."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QProgressBar, QWidget

from tmstudio.formats.memories.link_files import PHARAOH_SUFFIX
from tmstudio.links.disagreement import Choice
from tmstudio.text.counting import counted
from tmstudio.text.example import Example
from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.files import ask_to_save
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.steps import ChangeExamples, Step
from tmstudio.ui.common.widgets import STRETCH, column, fill, label, row, split, tool
from tmstudio.ui.links.comparison import figures
from tmstudio.ui.links.settling.version import Version
from tmstudio.workbench.links.settling import (
    Ruling,
    Settlement,
    export_settled,
    save_ruling,
    settled_in_memory,
)

_KINDS = {"Word links, Pharaoh": [PHARAOH_SUFFIX, ".tsv"], "TMX translation memory": [".tmx"]}
_OUTCOMES = {
    Choice.FIRST: "as in {0}",
    Choice.SECOND: "as in {1}",
    Choice.NEITHER: "with neither",
    Choice.POSSIBLE: "as possible",
    Choice.BOTH: "with both",
}


class SettlingPage(QWidget):
    wanted = Signal()  # it has something to show
    left = Signal()

    def __init__(self, project: Project, commands: Commands) -> None:
        super().__init__()
        self._project, self._commands = project, commands
        self.settlement: Settlement | None = None
        self.place = 0
        self._trail: list[int] = []
        self.title, self.count = label("", "heading"), label("", "muted")
        self.state, self.figures = label(wrap=True), label("", "muted", wrap=True)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setMaximumWidth(120)
        self.names = [label("", "heading"), label("", "heading")]
        self.versions = [Version(n, (project.source_rtl, project.target_rtl)) for n in (0, 1)]
        handlers: dict[str, Callable[[], object]] = {
            **{f"settle.{each.name.lower()}": partial(self._choose, each) for each in Choice},
            "settle.skip": self.skip,
            "settle.back": self.back,
            "settle.export": self._export,
            "settle.apply": self._apply,
            "settle.close": self.left.emit,
        }
        commands.bind(handlers)
        commands.enable("settle.", False)
        self.buttons = {
            name.removeprefix("settle."): tool(commands[name], text=True) for name in handlers
        }
        self.addActions([commands[name] for name in handlers])
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Disagreements")
        self._lay_out()

    def _lay_out(self) -> None:
        def buttons(names: str) -> list[QWidget]:
            return [self.buttons[name] for name in names.split()]

        for button in self.buttons.values():
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the keys stay with the page
        for name in self.names:
            name.setMinimumWidth(1)
        left, right = (version.verticalScrollBar() for version in self.versions)
        left.valueChanged.connect(right.setValue)
        right.valueChanged.connect(left.setValue)
        halves = [
            (column(row(name, STRETCH, take, margins=(14, 2)), version), 50)
            for name, take, version in zip(
                self.names, buttons("first second"), self.versions, strict=True
            )
        ]
        fill(
            self,
            row(self.title, STRETCH, self.count, self.progress, *buttons("export apply close")),
            split(Qt.Orientation.Horizontal, *halves),
            row(*buttons("both possible neither"), STRETCH, *buttons("back skip")),
            column(self.state, self.figures, margins=(14, 4), spacing=2),
        )

    def begin(self, settlement: Settlement, example: int = 0) -> None:
        """Start at the first open disagreement: of the example with that number, if it has any."""
        found = settlement.disagreements
        places = [n for n, each in enumerate(found) if each.compared.id == example]
        places = places or list(range(len(found)))
        self._trail = []
        self._go(settlement, min(places, key=lambda n: settlement.is_settled(found[n])))

    def skip(self) -> None:
        """Go to the next open disagreement or, if there is no other, to the very next."""
        if settlement := self.settlement:
            others = [place for place in settlement.open if place != self.place]
            place = min(others, key=lambda n: n < self.place, default=self.place + 1)
            self._trail.append(self.place)
            self._go(settlement, place)

    def back(self) -> None:
        if self.settlement:
            self._go(self.settlement, self._trail.pop() if self._trail else self.place - 1)

    def _go(self, settlement: Settlement, place: int) -> None:
        if settlement is not self.settlement:
            self._trail = []
        self.settlement, self.place = settlement, place % len(settlement.disagreements)
        self.wanted.emit()
        self.redraw()

    def _choose(self, choice: Choice) -> None:
        if settlement := self.settlement:
            shown = settlement.disagreements[self.place]
            before, after = settlement.ruling(shown), shown.verdicts_of(choice)
            if before != after:
                title = f"settling a disagreement in example {shown.compared.id}"
                put = partial(self._put, settlement, self.place)
                self._project.undo.push(Step[Ruling](title, put, before, after))
            if settlement.open:
                self.skip()

    def _put(self, settlement: Settlement, place: int, ruling: Ruling) -> None:
        disagreement, project = settlement.disagreements[place], self._project
        settlement.rule(disagreement, ruling)
        project.writer.write(partial(save_ruling, project.memory, disagreement.key, ruling))
        self._go(settlement, place)

    def redraw(self) -> None:
        if not (settlement := self.settlement):
            return
        shown, comparison = settlement.disagreements[self.place], settlement.comparison
        total, left = len(settlement.disagreements), len(settlement.open)
        self.title.setText(
            f"Disagreement {self.place + 1:,} of {total:,}  ·  Example {shown.compared.id}"
        )
        self.count.setText(f"{total - left:,} settled, {left:,} left")
        self.progress.setRange(0, total)
        self.progress.setValue(total - left)
        for n, choice in enumerate((Choice.FIRST, Choice.SECOND)):
            taken = settlement.ruling(shown) == shown.verdicts_of(choice)
            self.names[n].setText(comparison.names[n] + "  ·  taken" * taken)
            self.versions[n].show_links(shown)
        self._commands["settle.apply"].setEnabled(self.isVisible() and not comparison.reference)
        self.buttons["apply"].setVisible(not comparison.reference)
        for name, button in self.buttons.items():
            key, title = (
                self._commands.shortcut(f"settle.{name}"),
                button.defaultAction().iconText(),
            )
            button.setText(f"{title}  ({key})" if key else title)
        done = f" None is left. Export the result ({self._commands.keys('settle.export')})."
        self.state.setText(self._state(settlement) + done * (not left))
        self.figures.setText(figures(comparison.totals).replace("\n", " · "))

    def _state(self, settlement: Settlement) -> str:
        shown = settlement.disagreements[self.place]
        if not settlement.is_settled(shown):
            return "Not settled yet. Links that both have are grey, and stay."
        ruling = settlement.ruling(shown)
        outcomes = (text for each, text in _OUTCOMES.items() if shown.verdicts_of(each) == ruling)
        return f"✓ Settled {next(outcomes, 'earlier').format(*settlement.comparison.names)}."

    def _export(self) -> None:
        project, settlement = self._project, self.settlement
        if settlement and (out := ask_to_save(self, "Export the Settled Links", _KINDS, "settled")):
            work = partial(export_settled, project.memory, settlement, out)
            project.browser.ask(f"export {out}", work, project.said.emit)

    def _apply(self) -> None:
        if self.settlement and not self.settlement.comparison.reference:
            project, outcome = self._project, self.settlement.outcome()

            def work() -> tuple[list[Example], list[Example]]:
                project.writer.wait(1)
                return settled_in_memory(project.memory, outcome)

            project.browser.ask("settled links", work, lambda change: self._change(*change))

    def _change(self, before: list[Example], after: list[Example]) -> None:
        project = self._project
        if after:
            project.undo.push(ChangeExamples(project, "putting in settled links", before, after))
        project.said.emit(f"Changed the links of {counted(len(after), 'example')}.")

    def showEvent(self, event: QShowEvent) -> None:
        self._commands.enable("settle.", True)
        self.redraw()

    def hideEvent(self, event: QHideEvent) -> None:
        self._commands.enable("settle.", False)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if self.settlement and key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            self._trail = []
            self._go(self.settlement, self.place + (1 if key == Qt.Key.Key_Right else -1))
        elif key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.versions[0].keyPressEvent(event)
        else:
            super().keyPressEvent(event)
