"""Starting an alignment, and keeping each until it is added to the memory or discarded."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QAbstractButton, QApplication, QMenu, QWidget

from tmstudio.text.counting import counted
from tmstudio.ui.align.dialog import AlignmentDialog
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.widgets import menu_text
from tmstudio.ui.shell.banner import Banner
from tmstudio.workbench.memory.aligning import SentenceAlignment, align_files
from tmstudio.workbench.memory.alignments import Review, keep_places, keep_reviews, kept_reviews
from tmstudio.workbench.tasks import Task

_MILLISECONDS_TO_STORE = 400
_ROWS_A_MILLISECOND = 10  # a long review is slow to write, so it is written less often
_INPUT = {
    QEvent.Type.KeyPress,
    QEvent.Type.Shortcut,
    QEvent.Type.InputMethod,
    QEvent.Type.MouseButtonPress,
    QEvent.Type.Wheel,
}


class Alignments(QObject):
    def __init__(
        self, parent: QWidget, project: Project, banner: Banner, notice: QAbstractButton
    ) -> None:
        """`notice` is shown while any review waits, and opens it."""
        super().__init__(parent)
        self._parent, self._project, self._banner, self._notice = parent, project, banner, notice
        self._waiting: list[Review] = []
        self._awaited: object = None  # the task that the user has done nothing but wait for
        self._shown: tuple[Review, AlignmentDialog] | None = None
        self._half_done: set[Review] = set()  # these wait on when their pairs have been added
        self._rows_changed = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._store)
        project.closing.connect(lambda: self._store() if self._timer.isActive() else None)
        notice.clicked.connect(self._choose)
        project.tasks.ended.connect(self._stop_awaiting)
        project.browser.ask("reviews", partial(kept_reviews, project.memory), self._take_kept)

    def align(self, files: Sequence[Path]) -> None:
        project, memory = self._project, self._project.memory
        task = Task(align_files, files, memory.languages, memory.path)
        self._stop_awaiting()
        if not project.tasks.busy and (application := QApplication.instance()):
            self._awaited = task
            application.installEventFilter(self)
        project.tasks.start("Aligning", task, partial(self._aligned, task, files))

    def offer_before(self, title: str, start: Callable[[], None]) -> None:
        """Call `start`, or put it under `title` in a menu of the reviews that wait."""
        if self._waiting:
            self._menu().addAction(title, start)
        else:
            start()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _INPUT:
            self._stop_awaiting()
        return False

    def _stop_awaiting(self) -> None:
        self._awaited = None
        if application := QApplication.instance():
            application.removeEventFilter(self)

    def _aligned(self, task: object, files: Sequence[Path], alignment: SentenceAlignment) -> None:
        review, is_awaited = Review(files, alignment.rows()), self._awaited is task
        self._stop_awaiting()
        self._set_waiting(review, True)
        if is_awaited and not QApplication.activeModalWidget():
            self._open(review, is_new=True)
        else:
            self._offer(review, f"The alignment of {_names(review)} is ready.")

    def _offer(self, review: Review, message: str) -> None:
        self._banner.say(message)
        self._banner.offer("Review the Alignment", partial(self._open, review))

    def _open(self, review: Review, *, is_new: bool = False) -> None:
        if self._banner.remedy.isVisible() and not self._banner.property("problem"):
            self._banner.hide()
        moved = partial(self._moved, review)
        dialog = AlignmentDialog(self._parent, self._project, review.files, review.rows, moved)
        if not is_new:
            dialog.resume(review.place)
        self._shown = review, dialog
        dialog.corrected.connect(partial(self._store_soon, True))
        dialog.moved.connect(partial(self._store_soon, False))
        dialog.discarded.connect(partial(self._set_waiting, review, False))
        dialog.finished.connect(partial(self._finish, review, dialog))
        dialog.open()

    def _finish(self, review: Review, dialog: AlignmentDialog, _result: int) -> None:
        (self._half_done.add if dialog.is_half_done else self._half_done.discard)(review)
        self._store()
        self._shown = None

    def _moved(self, review: Review, is_added: bool, report: str) -> None:
        goes_on = review in self._half_done
        self._set_waiting(review, goes_on or not is_added)
        if is_added:
            self._banner.say(report + " The rest of the review is kept for later." * goes_on)
            self._project.learn()
        else:
            self._offer(review, report)

    def _choose(self) -> None:
        if len(self._waiting) == 1:
            self._open(self._waiting[0])
        else:
            self._menu()

    def _menu(self) -> QMenu:
        menu = QMenu(self._parent)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for review in self._waiting:
            title = menu_text(f"Review {_names(review)}")
            menu.addAction(title, partial(self._open, review))
        menu.setActiveAction(menu.actions()[0])
        near = self._notice if self._notice.isVisible() else self._parent
        menu.popup(near.mapToGlobal(near.rect().center()))
        return menu

    def _set_waiting(self, review: Review, waits: bool) -> None:
        self._waiting = [other for other in self._waiting if other is not review] + [review] * waits
        self._show_notice()
        self._rows_changed = True
        self._store()

    def _take_kept(self, reviews: list[Review]) -> None:
        self._waiting[:0] = reviews
        self._show_notice()
        if reviews and self._banner.isHidden():
            last = reviews[-1]
            at = f"row {min(last.place.row + 1, len(last.rows)):,} of {len(last.rows):,}"
            self._offer(last, f"The review of {_names(last)} is unfinished, at {at}.")

    def _show_notice(self) -> None:
        count = len(self._waiting)
        self._notice.setText(f"Review {counted(count, 'Alignment')}")
        self._notice.setVisible(bool(count))

    def _store_soon(self, rows_changed: bool) -> None:
        self._rows_changed |= rows_changed
        if not self._timer.isActive():
            rows = sum(len(review.rows) for review in self._waiting)
            self._timer.start(_MILLISECONDS_TO_STORE + rows // _ROWS_A_MILLISECOND)

    def _store(self) -> None:
        self._timer.stop()
        if self._shown:
            review, dialog = self._shown
            review.rows, review.place = dialog.so_far, dialog.place
        keep = keep_reviews if self._rows_changed else keep_places
        self._rows_changed = False
        copies = [replace(review) for review in self._waiting]
        self._project.writer.write(partial(keep, self._project.memory, copies))


def _names(review: Review) -> str:
    return " with ".join(file.name for file in review.files)
