"""The Cleaning tab, which ties the reasons, the list and the evidence to the commands."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QHeaderView, QWidget

from tmstudio.cleaning.suspect import Reason, Suspect
from tmstudio.ui.cleaning.evidence import Evidence
from tmstudio.ui.cleaning.listing import SuspectView
from tmstudio.ui.cleaning.steps import RemedyStep
from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.listing import Listing
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.steps import RewordExample
from tmstudio.ui.common.widgets import (
    STRETCH,
    OrHint,
    column,
    fill,
    heading,
    label,
    row,
    split,
    tool,
)
from tmstudio.ui.corpus.example_dialog import ExampleDialog
from tmstudio.workbench.memory import Memory, remedies
from tmstudio.workbench.memory.examples import get_example
from tmstudio.workbench.memory.remedies import Change
from tmstudio.workbench.memory.suspects import Suspects, scan_memory
from tmstudio.workbench.tasks import Task

_BUTTONS = "keep", "edit", "swap", "remove", "mend", "remove_other"
_ALL = ""


class CleaningPane(QWidget):
    def __init__(self, project: Project, commands: Commands) -> None:
        super().__init__()
        self._project, self._commands = project, commands
        self._found = Suspects(project.memory)  # use it only in the browser's thread
        self._standing: list[Suspect] = []
        self._writing: set[int] = set()  # examples whose remedy has not reached the file yet
        self._settled: set[int] = set()  # those that an undo may bring back
        self._is_complete = self._is_scanning = self._was_scanned = False
        self.reasons = Listing[str]("Reasons", {"Reason": 140, "Suspects": 60})
        self.view, self.evidence = SuspectView(project, self), Evidence(project)
        self._body, self._count = OrHint(self.view), label("", "muted")
        self._keys = label("", "muted")
        self._keys.setMinimumWidth(1)
        self._lay_out()

        commands.bind(
            {
                "cleaning.keep": partial(self._remedy, remedies.keeping, "keeping", "Kept"),
                "cleaning.edit": self._edit,
                "cleaning.swap": partial(self._remedy, remedies.swapping, "swapping", "Swapped"),
                "cleaning.remove": partial(self._remedy, remedies.removal, "removing", "Removed"),
                "cleaning.mend": partial(self._remedy, remedies.mending, "mending", "Mended"),
                "cleaning.remove_other": self._remove_others,
                "cleaning.reason": self._select_reason,
                "cleaning.links": self._open_links,
            }
        )
        self.view.addActions([commands[f"cleaning.{n}"] for n in (*_BUTTONS, "reason", "links")])
        self.view.activated.connect(self._edit)
        self.view.selectionModel().currentRowChanged.connect(self.redraw)
        self.view.selectionModel().selectionChanged.connect(self._follow_selection)
        self.reasons.currentItemChanged.connect(self._filter)
        self.reasons.itemActivated.connect(lambda: self.view.setFocus())
        self.reasons.itemClicked.connect(lambda: self.view.setFocus())
        project.examples_changed.connect(self.refresh)
        project.learned.connect(self.refresh)
        project.tasks.queue_changed.connect(self._follow_tasks)

    def _lay_out(self) -> None:
        header = self.reasons.header()
        header.hide()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        scan = tool(self._commands["cleaning.scan"], text=True)
        buttons = [tool(self._commands[f"cleaning.{name}"], text=True) for name in _BUTTONS]
        footer = row(*buttons, STRETCH, tool(self._commands["cleaning.reason"], text=True))
        footer.setObjectName("footer")
        reasons = column(heading("Reasons", scan), self.reasons)
        suspects = column(heading("Suspect examples, the worst first", self._count), self._body)
        above = split(Qt.Orientation.Horizontal, (reasons, 21), (suspects, 79))
        below = column(heading("Evidence", self._keys), self.evidence)
        fill(
            self, split(Qt.Orientation.Vertical, (above, 56), (below, 44), name="cleaning"), footer
        )
        self.setFocusProxy(self.view)

    @property
    def panes(self) -> list[QWidget]:
        return [self.view, self.evidence, self.reasons]

    def scan(self) -> None:
        if not self._is_scanning:
            self._is_scanning = self._was_scanned = True
            project, task = self._project, Task(scan_memory, self._project.memory.path)
            project.tasks.start("Scanning for suspects", task, lambda _: project.learned.emit())
            self._show()

    def _follow_tasks(self) -> None:
        if self._is_scanning and not self._project.tasks.busy:
            self._is_scanning = False
            self.refresh()

    def refresh(self) -> None:
        if self.isVisible():
            found = self._found
            self._project.browser.ask(
                "suspects",
                lambda: (found.standing(), found.is_complete()),
                lambda f: self._take(*f),
            )

    def _take(self, standing: list[Suspect], is_complete: bool) -> None:
        self._standing = [each for each in standing if each.example not in self._writing]
        self._is_complete = is_complete
        back = [each.example for each in self._standing if each.example in self._settled]
        self._settled.difference_update(back)
        self._show(*back[:1])
        if not (is_complete or self._was_scanned):
            self.scan()

    def _show(self, wanted: int = 0) -> None:
        counts = Counter(each.reason for each in self._standing)
        rows = [(_ALL, ("All", f"{len(self._standing):,}"))]
        rows += [
            (reason, (reason.label, f"{counts[reason]:,}"))
            for reason in Reason
            if counts[reason] or reason == self.reasons.chosen
        ]
        self.reasons.blockSignals(True)
        for item in self.reasons.show_rows(rows):
            item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.reasons.blockSignals(False)
        self._list(wanted)

    def _filter(self) -> None:
        self._list()
        self.view.go_to(0)

    def _list(self, wanted: int = 0) -> None:
        reason = self.reasons.chosen
        listed = [each for each in self._standing if reason in (_ALL, each.reason)]
        had_focus = self.view.hasFocus() or self._body.hint.hasFocus()
        self.view.show_suspects(listed, wanted)
        self._body.say("" if listed else self._hint())
        self.setFocusProxy(self.view if listed else self._body.hint)
        if had_focus:
            self.setFocus()
        if not listed:
            self.redraw()
        self._follow_selection()

    def _hint(self) -> str:
        if self._is_scanning:
            return "Scanning the memory…"
        if self._standing:
            return "None is left for this reason."
        keys = self._commands.keys("cleaning.scan")
        if self._is_complete:
            return f"No suspect examples.\n\nScan again ({keys}) after an import."
        return f"Scan the memory ({keys}) to list the examples that are probably faulty."

    def redraw(self) -> None:
        self.evidence.show_suspect(self.view.current)

    def _follow_selection(self) -> None:
        chosen = self.view.chosen() if self.isVisible() else []
        self._count.setText(f"{len(chosen):,} selected" if len(chosen) > 1 else "")
        for name in *_BUTTONS, "reason", "links":
            self._commands[f"cleaning.{name}"].setEnabled(bool(chosen))
        self._commands["cleaning.mend"].setEnabled(any(each.mended for each in chosen))
        self._commands["cleaning.remove_other"].setEnabled(any(each.other for each in chosen))

    def _select_reason(self) -> None:
        if current := self.view.current:
            self.reasons.setCurrentIndex(
                self.reasons.model().index(self.reasons.values.index(current.reason), 0)
            )
            self.view.selectAll()

    def _open_links(self) -> None:
        if current := self.view.current:
            self._project.example_wanted.emit(current.example)

    def _edit(self) -> None:
        project, current = self._project, self.view.current
        if current and (example := get_example(project.memory, current.example)):
            dialog = ExampleDialog(project.memory, example, self)

            def store() -> None:
                if dialog.example != example:
                    self._settled.add(example.id)
                    project.undo.push(RewordExample(project, dialog.example))

            dialog.accepted.connect(store)
            dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            dialog.open()

    def _remove_others(self) -> None:
        self._remedy(remedies.removal_of_others, "removing the other of", "Removed the other of")

    def _remedy(
        self, remedy: Callable[[Memory, Sequence[Suspect]], Change], doing: str, done: str
    ) -> None:
        """The rows leave at once, so that the next key is for the next suspect."""
        project, chosen = self._project, self.view.chosen()
        ids = {each.example for each in chosen}

        def report(change: Change | None) -> None:
            self._writing -= ids
            if change is None:
                return
            settled = [each for each in chosen if each.example not in change.spared]
            undo = self._commands.keys("edit.undo")
            said = [f"{done} {_named(settled)}. {undo} undoes it."] if settled else []
            for cause, count in Counter(change.spared.values()).items():
                said.append(f"Left {count:,} unchanged: {cause}.")
            project.said.emit(" ".join(said))

        self._writing |= ids
        self._settled |= ids
        project.browser.forget("suspects")
        self._standing = [each for each in self._standing if each.example not in ids]
        self._show()
        title = f"{doing} {_named(chosen)}"
        project.undo.push(RemedyStep(project, title, lambda memory: remedy(memory, chosen), report))

    def showEvent(self, event: QShowEvent) -> None:
        commands, names = self._commands, (f"cleaning.{name}" for name in (*_BUTTONS, "reason"))
        keys = ((commands.shortcut(name), commands[name].iconText().lower()) for name in names)
        self._keys.setText(" · ".join(f"{key} {title}" for key, title in keys if key))
        self._follow_selection()
        self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._follow_selection()


def _named(suspects: Sequence[Suspect]) -> str:
    return f"example {suspects[0].example}" if len(suspects) == 1 else f"{len(suspects):,} examples"
