"""What the checks have found in the document on show. A row is checked when it is asked for."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from itertools import chain, islice

from PySide6.QtCore import QObject, Signal

from tmstudio.checks.consistency import Translations
from tmstudio.text.segment import Segment
from tmstudio.ui.common.project import Project
from tmstudio.ui.translate.document.segments import SegmentTable
from tmstudio.workbench.documents.checking import Checker, Problem, sifted

_BATCH = 100  # segments; between two batches the worker is free to draft
_FEW = 3  # segments, which are checked without first indexing the document


class Problems(QObject):
    """A changed row keeps its problems until it is checked again, so that lists do not flicker."""

    found = Signal()
    outdated = Signal()  # every row has to be checked again

    def __init__(self, project: Project, parent: QObject) -> None:
        super().__init__(parent)
        self._project = project
        self.checker = Checker(project.trainer)  # for the worker's tasks only
        self._table: SegmentTable | None = None
        self._by_row: dict[int, list[Problem]] = {}
        self._fresh: set[int] = set()
        self._take_snapshot()
        project.rules_changed.connect(self.outdate)
        project.learned.connect(self.outdate)

    def follow(self, table: SegmentTable | None) -> None:
        """Start over, with another document or after a split or a join."""
        self._table, self._by_row = table, {}
        self.outdate()

    def outdate(self) -> None:
        self._fresh.clear()
        self._take_snapshot()
        self.outdated.emit()

    def _take_snapshot(self) -> None:
        """The worker reads the snapshot, and what it finds in an earlier one is dropped."""
        self._segments: Sequence[Segment] = tuple(self._table.segments if self._table else ())
        self._translations = cache(partial(Translations, self._segments))

    def follow_change(self, rows: range) -> None:
        """Outdate those of the rows that have changed, and their repetitions."""
        assert self._table
        segments, repetitions = self._table.segments, self._table.repetitions
        changed = [row for row in rows if segments[row] is not self._segments[row]]
        groups = {group[0]: group for row in changed for group in [repetitions.get(row, [row])]}
        self._fresh.difference_update(*groups.values())
        self._take_snapshot()

    def of(self, row: int) -> list[Problem]:
        """The row's problems as last found, less the ignored ones."""
        return [problem for problem in self._by_row.get(row, ()) if not problem.ignored]

    def is_checked(self, row: int) -> bool:
        """Whether the row's problems are those of its present text."""
        return row in self._fresh

    def among(self, rows: Iterable[int]) -> list[Problem]:
        """The problems of those rows as last found, the ignored ones too."""
        return [problem for row in rows for problem in self._by_row.get(row, ())]

    def check(
        self,
        purpose: str,
        rows: Sequence[int],
        then: Callable[[], object] = lambda: None,
        progress: Callable[[float], object] = lambda _: None,
        *,
        urgent: bool = True,
    ) -> None:
        """Bring those rows up to date. This drops an unfinished request for the same `purpose`."""
        segments, translations, checker = self._segments, self._translations, self.checker
        due = (row for row in rows if row not in self._fresh and row < len(segments))
        if not (batch := list(islice(due, _BATCH))):
            self.stop(purpose)
            then()
            return

        def work() -> list[Problem]:
            if len(batch) <= _FEW:
                return [each for row in batch for each in checker.check_segment(segments, row)]
            return checker.check_rows(segments, batch, translations())

        def go_on(problems: list[Problem]) -> None:
            if segments is self._segments:
                self._fresh.update(batch)
                self._keep(batch, problems)
            progress(len(self._fresh) / max(1, len(self._segments)))
            self.check(purpose, rows, then, progress, urgent=urgent)

        self._project.worker.ask(f"checks of {purpose}", work, go_on, urgent=urgent)

    def stop(self, purpose: str) -> None:
        self._project.worker.forget(f"checks of {purpose}")

    def sift(self) -> None:
        """Apply a new waiver to what has been found."""
        problems = chain.from_iterable(self._by_row.values())
        self._keep(list(self._by_row), sifted(self._project.memory, problems))

    def _keep(self, rows: Iterable[int], problems: Iterable[Problem]) -> None:
        for row in rows:
            self._by_row.pop(row, None)
        for problem in problems:
            self._by_row.setdefault(problem.row, []).append(problem)
        self.found.emit()
