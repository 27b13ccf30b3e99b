"""The Checks tab: what may be wrong in the current segment, or anywhere in the job."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QPushButton

from tmstudio.checks.finding import Finding
from tmstudio.text.markup.tagged import MARKER
from tmstudio.text.segment import Segment
from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.listing import Listing
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.theme import colours
from tmstudio.ui.common.widgets import STRETCH, OrHint, fill, label, row, tool
from tmstudio.ui.tools.check_options import CheckOptions
from tmstudio.ui.tools.tool import Tool
from tmstudio.ui.translate.pane import TranslatePane
from tmstudio.workbench.documents.checking import Problem, Waiver
from tmstudio.workbench.documents.finding import replaced

SEGMENT, DOCUMENT = range(2)
_PAUSE_MILLISECONDS = 350  # so that a word is not marked while it is being typed
_MOST_LISTED = 2000
_ON_A_PROBLEM = "tools.ignore", "tools.correct", "tools.accept_word"


class ChecksTool(Tool):
    def __init__(self, project: Project, commands: Commands, pane: TranslatePane) -> None:
        super().__init__("Checks", project, commands, pane)
        self._problems, self._checker = pane.grid.problems, pane.grid.problems.checker
        self._note = label("", "muted")
        self.list = Listing[Problem]("Problems", {"Segment": 72, "Problem": 0})
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.list.addActions([commands[name] for name in _ON_A_PROBLEM])
        self.scope = QComboBox()
        self.scope.setAccessibleName("What to check")
        self.scope.addItems(["This segment", "All segments"])
        self.options, options = CheckOptions(project, self._checker, self), QPushButton("Options")
        options.setMenu(self.options)
        self._area = OrHint(self.list)
        buttons = (tool(commands[name], text=True) for name in _ON_A_PROBLEM)
        fill(
            self,
            row(self.scope, STRETCH, *buttons, options, spacing=4),
            self._area,
            row(self._note),
        )
        self.setFocusProxy(self.list)

        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self._check)
        pane.segment_changed.connect(self._follow_segment)
        self.options.changed.connect(self._problems.outdate)
        self._problems.outdated.connect(self._check)
        self.scope.activated.connect(self._check)
        self.options.waived.connect(self._sift)
        self.options.ignored.toggled.connect(self.redraw)
        self.list.clicked.connect(self._go)
        self.list.activated.connect(self._go)
        commands.bind(
            {
                "tools.check": self._check_all,
                "tools.next_problem": self._go_to_next,
                "tools.ignore": self._ignore,
                "tools.correct": self._ask_corrections,
                "tools.accept_word": self._accept_word,
                "tools.spelling": self.options.pick_dictionary,
            }
        )
        self.list.currentItemChanged.connect(self._enable)
        self._seen: Segment | None = None
        self.redraw()

    @property
    def _is_whole(self) -> bool:
        return self.scope.currentIndex() == DOCUMENT

    @property
    def _rows(self) -> Sequence[int]:
        return range(len(self._pane.segments)) if self._is_whole else [self._pane.grid.row]

    def _follow_segment(self) -> None:
        before, segment = self._seen, self._pane.current
        self._seen = segment
        if not (segment and before and segment.id == before.id):
            self._check()
        elif self._problems.is_checked(self._pane.grid.row):
            self._mark()
        else:
            self._pane.mark_problems([], [])
            self._problems.stop("the tab")
            self._pause.start()

    def _check(self) -> None:
        self._pause.stop()
        self._problems.check("the tab", self._rows, self.redraw, self._show_progress, urgent=False)

    def _show_progress(self, done: float) -> None:
        if self._is_whole:
            self._note.setText(f"Checking… {done:.0%}")

    def _check_all(self) -> None:
        self.reveal()
        self.scope.setCurrentIndex(DOCUMENT)
        self._problems.outdate()
        self.list.setFocus()

    def _sift(self) -> None:
        self._problems.sift()
        self.redraw()

    def _mark(self) -> None:
        row = self._pane.grid.row
        here = [p.finding for p in self._problems.of(row) if self._problems.is_checked(row)]
        self._pane.mark_problems(
            [span for finding in here for span in finding.source],
            [span for finding in here for span in finding.target],
        )

    def redraw(self) -> None:
        everything = self._problems.among(self._rows)
        problems = [p for p in everything if self.options.ignored.isChecked() or not p.ignored]
        shown = problems[:_MOST_LISTED]
        if shown != self.list.values:
            items = self.list.show_rows([(p, (str(p.row + 1), _message(p))) for p in shown])
            for item in (item for item, p in zip(items, shown, strict=True) if p.ignored):
                item.setForeground(1, QColor(colours().muted))
        self.list.setColumnHidden(0, not self._is_whole)
        self.list.setHeaderHidden(not self._is_whole)
        self._mark()
        self.show_count(sum(not problem.ignored for problem in everything))
        keys = self._commands.keys("tools.check")
        fine = (
            "No problems found."
            if self._is_whole
            else f"No problems here. {keys} checks all segments."
        )
        self._area.say("" if shown else fine)
        empty = (
            sum(not s.target.marked.strip() for s in self._pane.segments) if self._is_whole else 0
        )
        notes = (
            f"The first {len(shown):,} are listed." * (len(shown) < len(problems)),
            f"Not translated yet: {empty:,}." * bool(empty),
            "To check spelling, pick a dictionary under Options." * self._checker.lacks_dictionary,
        )
        self._note.setText(" ".join(filter(None, notes)))
        self._enable()

    def _enable(self) -> None:
        problem = self.list.chosen
        self._commands.enable("tools.ignore", problem is not None)
        self._commands["tools.ignore"].setIconText(
            "Restore" if problem and problem.ignored else "Ignore"
        )
        for name in _ON_A_PROBLEM[1:]:
            self._commands.enable(name, bool(problem and problem.finding.word))

    def _go(self) -> None:
        """Leave the cursor in the translation, after what is wrong."""
        if problem := self.list.chosen:
            self._pane.go_to(problem.row)
            if problem.finding.target and self._problems.is_checked(problem.row):
                end = problem.finding.target[0][1]
                self._pane.grid.editor.select((end, end))
            self._pane.setFocus()

    def _go_to_next(self) -> None:
        if not self._is_whole:
            self._check_all()
        elif problems := self.list.values:
            place = next((n for n, p in enumerate(problems) if p.row > self._pane.grid.row), 0)
            self.reveal()
            self.list.setCurrentIndex(self.list.model().index(place, 1))
            self._go()

    def _ignore(self) -> None:
        if (problem := self.list.chosen) and problem.ignored:
            self.options.waive("restoring a problem", Waiver.FINDINGS, old=[problem.key])
        elif problem:
            self.options.waive("ignoring a problem", Waiver.FINDINGS, [problem.key])

    def _accept_word(self) -> None:
        if problem := self.list.chosen:
            self.options.waive("adding to the word list", Waiver.WORDS, [problem.finding.word])

    def _ask_corrections(self) -> None:
        if problem := self.list.chosen:
            self._pane.go_to(problem.row)
            work = partial(self._checker.corrections, problem.finding.word)
            self._project.browser.ask("corrections", work, partial(self._offer, problem.finding))

    def _offer(self, finding: Finding, words: list[str]) -> None:
        if words:
            self.offer({word: partial(self._correct, finding, word) for word in words})
        else:
            self._project.said.emit(f"The dictionary has nothing like “{finding.word}”.")

    def _correct(self, finding: Finding, word: str) -> None:
        segment, table, (start, end) = self._pane.current, self._pane.grid.table, finding.target[0]
        if segment and table and MARKER.sub("", segment.target.marked[start:end]) == finding.word:
            table.edit(self._pane.grid.row, replaced(segment.target, {(start, end): word}))


def _message(problem: Problem) -> str:
    return problem.finding.message + " (ignored)" * problem.ignored
