"""The open memory as the panes share it: its threads, undo history and change signals."""

from collections.abc import Callable
from itertools import cycle
from pathlib import Path
from threading import Event

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoStack

from tmstudio.text.languages import is_right_to_left
from tmstudio.ui.common.shown_example import ShownExample
from tmstudio.ui.common.tasks import Tasks
from tmstudio.ui.common.threads import Worker, Writer
from tmstudio.workbench.drafting.drafter import Drafter
from tmstudio.workbench.learning.consulted import learn_with_consulted
from tmstudio.workbench.learning.trainer import Trainer
from tmstudio.workbench.memory import anchor, open_memory
from tmstudio.workbench.memory.consulting import Consulted
from tmstudio.workbench.memory.matching import Matcher
from tmstudio.workbench.rules.shelves import Shelves
from tmstudio.workbench.tasks import Task

_QUIET_MILLISECONDS_BEFORE_LEARNING = 5000
_SENTENCES_AHEAD = 4


class Project(QObject):
    examples_changed = Signal()
    rules_changed = Signal()  # a verdict, a term, a dictionary or a transfer rule
    learned = Signal()
    model_drafted = Signal()  # the translation model has done what a draft was waiting for
    closing = Signal()  # the last moment to hand over unsaved work
    closed = Signal()  # work that is under way has to end now
    said = Signal(str)
    failed = Signal(Exception)
    example_wanted = Signal(int)  # any pane emits this to open an example in the link editor
    rule_wanted = Signal(object)  # any pane emits this to show a rule in the browser
    page_wanted = Signal(str)  # any pane emits this to open the manual, as at "drafts.md#match"

    def __init__(self, path: Path, parent: QObject) -> None:
        self.memory = open_memory(path)
        self._anchor = anchor(path)
        super().__init__(parent)
        self.source_rtl = is_right_to_left(self.memory.source_language)
        self.target_rtl = is_right_to_left(self.memory.target_language)
        self.undo, self.shown_example = QUndoStack(self), ShownExample(self)
        # These are not thread-safe: use them only in `worker`'s tasks.
        self.trainer, matcher = Trainer(self.memory, self._load_in_background), Matcher(self.memory)
        self.drafter = Drafter(self.memory, matcher, self.trainer, Consulted(self.memory))
        self.reference, self.transfer = self.drafter.reference, self.drafter.transfer
        self.shelves = Shelves(self.trainer)
        self.worker = Worker(self, self.memory.close)
        self.browser = Worker(self, self.memory.close)  # lists rows, so no draft waits for that
        self.copier = Worker(self, self.memory.close)  # makes backups
        self.writer = Writer(self, self.memory.close)
        loader = self._loader = Worker(self, self.memory.close)
        self._modeller = Worker(self, self.memory.close)  # waits for the translation model
        self._lanes: list[Worker | Writer] = [
            self.writer,
            self.copier,
            self.browser,
            self.worker,
            loader,
            self._modeller,
        ]
        self._places_ahead = cycle(range(_SENTENCES_AHEAD))
        self.drafter.model.defer = self._defer_to_model
        self.tasks = Tasks(self)
        matcher.is_indexed_elsewhere = lambda: not self.tasks.idle
        self.tasks.failed.connect(self.failed)
        for lane in self._lanes:
            lane.failed.connect(self.failed)

        self._may_learn = True
        self._quiet = QTimer(self, singleShot=True, interval=_QUIET_MILLISECONDS_BEFORE_LEARNING)
        self._quiet.timeout.connect(self.learn_if_due)
        self.examples_changed.connect(self._quiet.start)
        self.tasks.ended.connect(self._quiet.start)
        self.tasks.cancelled.connect(self._pause_learning)
        self.tasks.failed.connect(self._pause_learning)
        self._start(matcher)

    def _start(self, matcher: Matcher) -> None:
        """The worker loads the index while the panes are built, and takes nothing else till then.

        So the first matches come before any request that would wait for the learned models.
        """
        built = Event()
        QTimer.singleShot(0, self, lambda: built.set())
        self.closed.connect(lambda: built.set())

        def load() -> None:
            matcher.take_newer_cache()
            built.wait()

        self.worker.ask("index", load, lambda _: self.learn_if_due())

    @property
    def idle(self) -> bool:
        return self.tasks.idle and all(lane.idle for lane in self._lanes)

    def add_worker(self, on_exit: Callable[[], None]) -> Worker:
        """A thread for a pane's own use. It calls `on_exit` when the memory is closed."""
        self._lanes.append(worker := Worker(self, on_exit))
        worker.failed.connect(self.failed)
        return worker

    def change_examples(
        self, work: Callable[[], object], otherwise: Callable[[], object] | None = None
    ) -> None:
        self.writer.write(work, lambda _: self.examples_changed.emit(), otherwise)

    def learn_if_due(self) -> None:
        if self._may_learn:
            self.worker.ask("learning", self._needs_learning, self._learn_if, urgent=False)

    def _learn_if(self, is_due: bool) -> None:
        if is_due:
            self.learn()

    def resume_learning(self) -> None:
        """Even if the user cancelled it earlier."""
        self._may_learn = True
        self.learn_if_due()

    def _needs_learning(self) -> bool:
        others = self.drafter.others
        return self.trainer.needs_learning() or bool(others and others.needs_learning())

    def learn(self) -> None:
        self._may_learn = True
        if self.tasks.idle:
            task = Task(learn_with_consulted, self.memory.path)
            self.tasks.start("Learning", task, lambda _: self.learned.emit(), background=True)

    def _load_in_background(self, work: Callable[[], None]) -> None:
        self._loader.ask("knowledge", work, lambda _: self._announce_loaded())

    def _defer_to_model(self, work: Callable[[], None], urgent: bool) -> None:
        if urgent:
            self._modeller.ask("now", work, lambda _: self.model_drafted.emit())
        else:
            self._modeller.ask(f"ahead {next(self._places_ahead)}", work, bool, urgent=False)

    def _announce_loaded(self) -> None:
        self.learn_if_due()
        self.learned.emit()

    def _pause_learning(self) -> None:
        self._may_learn = False

    def save(self, seconds: float = 5) -> bool:
        """Flush pending edits. Returns whether they all reached the file within `seconds`."""
        self.closing.emit()
        return self.writer.flush(seconds)

    def close(self) -> None:
        self.closed.emit()
        self._quiet.stop()
        self.tasks.stop()
        self.drafter.model.is_wanted = False
        self.drafter.model.close()
        self.trainer.encoder.close()
        for lane in self._lanes:
            lane.stop()
        self.undo.clear()
        self._anchor.close()
        self.memory.close()
