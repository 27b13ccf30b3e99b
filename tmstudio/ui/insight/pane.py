"""The Insight tab, which ties the chosen chart to the segments beside it."""

from collections.abc import Callable, Iterator, Mapping
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette, QShowEvent
from PySide6.QtWidgets import QComboBox, QSizePolicy, QStackedWidget, QTabBar, QWidget

from tmstudio.atomic import refuse_to_overwrite
from tmstudio.formats.memories import READABLE
from tmstudio.text.counting import counted
from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.engine_button import EngineButton
from tmstudio.ui.common.files import ask_to_open, ask_to_save
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.widgets import STRETCH, OrHint, column, fill, label, row, split, tool
from tmstudio.ui.insight import COMMANDS
from tmstudio.ui.insight.cases import MOST_LISTED, CaseList
from tmstudio.ui.insight.plot import Plot, legend
from tmstudio.ui.insight.ratings import QUESTION, RatingsView
from tmstudio.workbench.evaluation.chart import Chart
from tmstudio.workbench.evaluation.evaluating import evaluate
from tmstudio.workbench.evaluation.export import Row, figure_rows, segment_rows, write_csv
from tmstudio.workbench.evaluation.rating import Marks, Rated, list_ratings, rating_rows, table_rows
from tmstudio.workbench.evaluation.reports import REPORTS, Findings, kept_cases
from tmstudio.workbench.evaluation.results import last_evaluation
from tmstudio.workbench.memory import Memory
from tmstudio.workbench.tasks import Task


class _Loaded(NamedTuple):
    findings: Findings
    charts: list[Chart | None]
    scope: str


def _load(memory: Memory) -> _Loaded:
    evaluation, stale = last_evaluation(memory) or (None, False)
    findings, scope = Findings(evaluation, kept_cases(memory)), ""
    if evaluation:
        scope = f"{datetime.fromtimestamp(evaluation.time):%Y-%m-%d %H:%M}. {evaluation.scope}"
    scope += " The memory has changed since." * stale
    return _Loaded(findings, [report.chart(findings) for report in REPORTS], scope)


class InsightPane(QWidget):
    def __init__(
        self, project: Project, commands: Commands, sources: Callable[[], list[str]]
    ) -> None:
        """`sources` gives the segments of the open document."""
        super().__init__()
        self._project, self._commands = project, commands
        self._loaded: _Loaded | None = None
        self._testing = False
        self.reports, self.order = QTabBar(drawBase=False, usesScrollButtons=False), QComboBox()
        self.reports.setAccessibleName("Chart to show")
        for report in REPORTS:
            self.reports.setTabToolTip(self.reports.addTab(report.title), report.question)
        self.reports.setTabToolTip(self.reports.addTab("Ratings"), QUESTION)
        self.ratings = RatingsView(project, commands, sources)
        self.order.setAccessibleName("Order of the segments")
        self.order.addItems(["Best first", "Worst first"])
        self.plot, self.list = Plot(), CaseList(project)
        self._question, self.finding = label("", "heading"), label(wrap=True)
        self.point, self.scope, self._legend = (label("", "muted", wrap=True) for _ in range(3))
        self._legend.setTextFormat(Qt.TextFormat.RichText)
        words = column(self._question, self.finding, self._legend, margins=(12, 8), spacing=4)
        words.setAutoFillBackground(True)
        words.setBackgroundRole(QPalette.ColorRole.Base)
        self._listed = OrHint(self.list)
        self.point.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.engine = EngineButton(project)
        about = row(self.point, column(self.order, self.engine), margins=(10, 2))
        halves = (column(words, OrHint(self.plot)), 56), (column(about, self._listed), 44)
        self.body = OrHint(split(Qt.Orientation.Horizontal, *halves), "Looking…")
        self._pages = QStackedWidget()
        for page in (self.body, self.ratings):
            self._pages.addWidget(page)
        buttons = row(
            *(tool(commands[name], text=True) for name in COMMANDS), STRETCH, margins=(0, 0)
        )
        footer = column(self.scope, buttons, margins=(10, 4), spacing=2)
        footer.setObjectName("footer")
        fill(self, row(self.reports, STRETCH, margins=(8, 2)), self._pages, footer)
        self.setFocusProxy(self.reports)

        self.reports.currentChanged.connect(self.redraw)
        self.order.currentIndexChanged.connect(self._show_point)
        self.plot.chosen.connect(self._show_point)
        self.plot.activated.connect(self.list.setFocus)
        project.examples_changed.connect(self._refresh)
        project.tasks.ended.connect(self._end_test)

    @property
    def panes(self) -> list[QWidget]:
        return [self.reports, self.plot, self.list, self.ratings.table, self.ratings.list]

    @property
    def handlers(self) -> dict[str, Callable[[], None]]:
        return {
            "insight.test": partial(self._test, None),
            "insight.file": self._test_on_file,
            "insight.rate": self._rate,
            "insight.figures": partial(self._export, "figures", figure_rows, table_rows),
            "insight.segments": partial(self._export, "segments", segment_rows, rating_rows),
        }

    @property
    def _shows_ratings(self) -> bool:
        return self.reports.currentIndex() == len(REPORTS)

    def _rate(self) -> None:
        self.reports.setCurrentIndex(len(REPORTS))
        self.ratings.review()

    def _test_on_file(self) -> None:
        for file in ask_to_open(self, "Test on a File", READABLE):
            self._test(file)

    def _test(self, file: Path | None) -> None:
        if self._testing:
            self._project.said.emit("A test is already running.")
            return
        self._testing = True
        task = Task(evaluate, self._project.memory.path, file, self._project.drafter.engines)
        self._project.tasks.start("Testing", task, lambda _: self._end_test())
        self.redraw()

    def _end_test(self) -> None:
        if self._testing:
            self._testing = False
            self._refresh()

    def _export(
        self,
        name: str,
        of_tests: Callable[[Findings], Iterator[Row]],
        of_ratings: Callable[[Mapping[Rated, Marks]], Iterator[Row]],
    ) -> None:
        project, memory, rated = self._project, self._project.memory, self._shows_ratings

        def write(out: Path) -> None:
            refuse_to_overwrite(out, memory.path)
            rows = of_ratings(list_ratings(memory)) if rated else of_tests(_load(memory).findings)
            write_csv(out, rows)

        if rated and not self.ratings.ratings:
            project.said.emit("There is nothing to export yet. Rate some drafts first.")
        elif not rated and self._loaded and not any(self._loaded.charts):
            project.said.emit("There is nothing to export yet. Test the memory first.")
        elif out := ask_to_save(
            self, f"Export the {name.title()}", {"CSV": [".csv"]}, f"{name}.csv"
        ):
            saved = f"Saved {out.name}."
            project.browser.ask(saved, partial(write, out), lambda _: project.said.emit(saved))

    def _refresh(self) -> None:
        if self.isVisible():
            self._project.browser.ask("insight", partial(_load, self._project.memory), self._take)

    def _take(self, loaded: _Loaded) -> None:
        self._loaded = loaded
        self.redraw()

    def redraw(self) -> None:
        self._pages.setCurrentWidget(self.ratings if self._shows_ratings else self.body)
        if self._shows_ratings:
            self.scope.hide()
            return
        if not self._loaded:
            return
        number = self.reports.currentIndex()
        report, chart = REPORTS[number], self._loaded.charts[number]
        self.scope.setText(self._loaded.scope)
        self.scope.setVisible(bool(chart and not report.lacking))
        self.body.say("" if chart else f"{report.question}\n\n{report.lacking or self._hint()}")
        if chart:
            self._question.setText(report.question)
            self.finding.setText(chart.finding)
            self._legend.setText(legend(chart))
            self._legend.setHidden(chart.bars)
            self.plot.show_chart(chart)

    def _hint(self) -> str:
        if self._testing:
            return "Testing. It takes up to two minutes, and you can work meanwhile."
        return (
            f"Test the memory to find out ({self._commands.keys('insight.test')}). "
            "Some examples are set aside, drafted from the others, and compared with yours."
        )

    def _show_point(self) -> None:
        if not (self.plot.chart and self.plot.spot):
            return
        chart, (series, (place, value, cases)) = self.plot.chart, self.plot.spot
        at = "" if chart.bars else f" ({chart.across.lower()}: {chart.ticks[place]})"
        count = counted(len(cases), "segment")
        count += f", {MOST_LISTED} listed" * (len(cases) > MOST_LISTED)
        self.point.setText(f"{series.title}{at}: {chart.figure.format(value)}\n{count}")
        self.engine.show_engine(series.engine)
        self.plot.setAccessibleDescription(self.point.text())
        self._listed.say("" if cases else "Nothing was drafted here. Choose another point.")
        self.list.show_cases(cases, chart.scored, best_first=self.order.currentIndex() == 0)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
