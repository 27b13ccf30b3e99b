"""The status bar: the memory, the running and waiting tasks, and how far the document has come."""

from PySide6.QtWidgets import QMenu, QProgressBar, QStatusBar, QToolButton

from tmstudio.text.counting import counted
from tmstudio.text.languages import language_name
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.widgets import label, menu_text, row

_MILLISECONDS_SHOWN = 6000


class Status(QStatusBar):
    def __init__(self) -> None:
        super().__init__()
        self.setSizeGripEnabled(False)
        self._project: Project | None = None
        self.memory, self.document, self.stage = label(), label(), label()
        self._bar = QProgressBar(textVisible=False)
        self._bar.setMaximumWidth(140)
        self.cancel = QToolButton()
        self.cancel.setText("Cancel")
        self.waiting, self._queue = QToolButton(), QMenu(self)
        self.waiting.hide()
        self.waiting.setMenu(self._queue)
        self.waiting.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.waiting.setToolTip("It starts when the running task has ended. Click to cancel it.")
        self.task = row(self.stage, self._bar, self.cancel, self.waiting, margins=(0, 0))
        self.task.hide()
        self.setMinimumHeight(self.task.sizeHint().height() + 6)
        self.addWidget(self.memory)
        self.addPermanentWidget(self.task)
        self.addPermanentWidget(self.document)
        self.cancel.clicked.connect(lambda: self._project and self._project.tasks.cancel())

    def follow(self, project: Project) -> None:
        self._project = project
        self.task.hide()
        project.tasks.progressed.connect(self._show_progress)
        project.tasks.queue_changed.connect(self._show_queue)
        project.tasks.ended.connect(self.task.hide)
        project.said.connect(self.say)

    def forget(self) -> None:
        self._project = None
        self.task.hide()
        self.memory.clear()
        self.document.clear()

    def say(self, text: str) -> None:
        self.showMessage(text, _MILLISECONDS_SHOWN)

    def show_count(self, examples: int) -> None:
        if self._project:
            memory = self._project.memory
            source, target = map(language_name, memory.languages)
            self.memory.setText(f"{source} → {target}    {counted(examples, 'example')}")

    def _show_queue(self) -> None:
        tasks = self._project.tasks.waiting if self._project else []
        titles = [menu_text(title) for title, _ in tasks]
        self._queue.clear()
        for title, (_, cancel) in zip(titles, tasks, strict=True):
            self._queue.addAction(f"Cancel {title}", cancel)
        more = f" and {len(tasks) - 1} more" if tasks[1:] else ""
        self.waiting.setText(f"Waiting: {titles[0]}{more}" if tasks else "")
        self.waiting.setVisible(bool(tasks))

    def _show_progress(self, stage: str, done: float) -> None:
        if self._project and not self._project.tasks.idle:
            self.stage.setText(f"{stage} {done:.0%}")
            self._bar.setValue(round(done * 100))
            self.task.show()
