"""The main window, which shows one memory at a time."""

import os
import traceback
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QLockFile, QSettings, QSize, QSysInfo, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QIcon
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QToolButton

from tmstudio.bundled import RESOURCES
from tmstudio.errors import InputError, UserError
from tmstudio.log import log_error
from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.files import ask_to_open
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.theme import apply_theme
from tmstudio.ui.common.widgets import agree, column
from tmstudio.ui.shell.backups import RegularBackups, RestoreDialog
from tmstudio.ui.shell.banner import Banner
from tmstudio.ui.shell.file_commands import FileCommands
from tmstudio.ui.shell.help import Help, LogDialog, show_about
from tmstudio.ui.shell.import_commands import ImportCommands, dropped_files
from tmstudio.ui.shell.new_memory import MEMORY_KIND, NewMemoryDialog
from tmstudio.ui.shell.recent import RecentMenu, recent_memories, remember, sample
from tmstudio.ui.shell.status import Status
from tmstudio.ui.shell.welcome import Welcome
from tmstudio.ui.shell.workspace import Workspace
from tmstudio.workbench.memory import READ_ONLY, SUFFIX
from tmstudio.workbench.memory.backups import restorable
from tmstudio.workbench.starters import Starter

_TOOLBAR = (
    ("memory.new", "memory.open", "memory.recent", "memory.import"),
    ("document.open", "document.folder", "document.export"),
    ("edit.undo", "edit.redo"),
    ("segment.confirm",),
)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        apply_theme(str(QSettings().value("theme", "system")))
        super().__init__()
        self.workspace: Workspace | None = None
        self.files: FileCommands | None = None
        self.imports: ImportCommands | None = None
        self._lock = ExitStack()
        self.setAcceptDrops(True)
        self.banner, self.status, self._stack = Banner(), Status(), QStackedWidget()
        self.commands = Commands(self, self.report)
        self.help, self.welcome = Help(self), Welcome(self.commands)
        self.welcome.chosen.connect(self._open_chosen)
        self._stack.addWidget(self.welcome)
        self._bind_commands()
        self.commands["memory.recent"].setMenu(RecentMenu(self, self._open_chosen))
        self._add_toolbar()
        self.setCentralWidget(column(self.banner, self._stack))
        self.setWindowTitle("tmstudio")
        self.setStatusBar(self.status)
        self.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
        self.resize(1280, 720)
        if isinstance(geometry := QSettings().value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)

    def _bind_commands(self) -> None:
        """Bind the commands that work while no memory is open."""
        self.commands.bind(
            {
                "memory.new": self._new_memory,
                "memory.open": self._ask_memory,
                "memory.recent": lambda: None,
                "memory.quit": self.close,
                "help.manual": lambda: self.help.open(
                    self.workspace.page if self.workspace else ""
                ),
                "help.log": lambda: LogDialog(self).open(),
                "help.about": partial(show_about, self),
                **{
                    f"view.{name}": partial(self._set_theme, name)
                    for name in ("system", "light", "dark")
                },
            }
        )

    def _add_toolbar(self) -> None:
        bar = self.addToolBar("Tools")
        bar.setMovable(False)
        bar.setIconSize(QSize(18, 18))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.toggleViewAction().setVisible(False)
        for group in _TOOLBAR:
            if bar.actions():
                bar.addSeparator()
            bar.addActions([self.commands[name] for name in group])
        for button in bar.findChildren(QToolButton):
            button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)

    def start(self, memory: Path | None = None, document: Path | None = None) -> None:
        """Open `memory`, or else the one used last. Until one is open, the welcome shows."""
        for path in [memory] if memory else recent_memories()[:1]:
            self.open_memory(path)
        if document and self.files:
            self.files.open_document(document)
        elif document:
            self.welcome.hold([document])
        if not self.workspace:
            self.welcome.setFocus()

    def _open_chosen(self, chosen: Path | Starter) -> None:
        try:
            path = sample(chosen) if isinstance(chosen, Starter) else chosen
        except UserError as error:
            self.report(error)
            return
        self.banner.hide()
        if self.open_memory(path) and isinstance(chosen, Starter) and self.banner.isHidden():
            self.banner.say(
                "This is a sample to try things on: correct a draft, then press "
                f"{self.commands.keys('segment.confirm')}. For your own work, choose New, "
                "then Import. The sample's examples are model-written and model-labelled."
            )

    def open_memory(self, path: Path) -> bool:
        if self._is_open(path):
            return True
        with ExitStack() as held:
            try:
                held.callback(_lock_memory(path).unlock)
                project = Project(path, self)
            except UserError as error:
                self.report(error)
                return False
            if self.workspace:
                self.banner.hide()
            if not self._close_memory():
                project.close()
                return False
            self._lock = held.pop_all()
        try:
            self._show(project)
        except UserError as error:  # damage may lie in what only the panes read
            if self.workspace:
                self._close_memory()
            else:
                self._release(project)
            self.report(error)
        return self.workspace is not None

    def _show(self, project: Project) -> None:
        path = project.memory.path
        workspace = self.workspace = Workspace(project, self.commands)
        project.setParent(workspace)
        self.files = FileCommands(workspace, self.commands, self.banner)
        self.imports = ImportCommands(workspace, self.commands, self.banner)
        self.files.documents.opening.memories_found.connect(self.imports.offer_memories_of)
        self.commands.bind(
            {
                "memory.close": self._close_memory,
                "memory.backup": RegularBackups(project).back_up_now,
                "memory.restore": partial(self._ask_backup, path),
            }
        )
        self.status.follow(project)
        project.failed.connect(self.report)
        project.page_wanted.connect(self.help.open)
        project.writer.stuck.connect(self._warn_unsaved)
        project.writer.recovered.connect(self.banner.hide)
        workspace.corpus.counted.connect(self.status.show_count)
        workspace.translate.progressed.connect(self.status.document.setText)
        self._stack.addWidget(workspace)
        self._stack.setCurrentWidget(workspace)
        self.setWindowTitle(f"{path.stem} – tmstudio")
        remember(path)
        workspace.translate.show_document()
        self.files.offer_to_consult()
        self._take(self.welcome.take_held())

    def _is_open(self, path: Path) -> bool:
        shown = self.workspace and self.workspace.project.memory.path.resolve()
        return shown == path.resolve()

    def report(self, error: BaseException) -> None:
        log_error(error)
        if isinstance(error, UserError):
            self.banner.say(str(error), problem=True)
            self._offer_backup(error)
        else:
            traceback.print_exception(error)
            last_line = traceback.format_exception_only(error)[-1].strip().splitlines()[-1]
            self.banner.say(
                f"A fault in tmstudio stopped that; your work is safe. {last_line}", problem=True
            )

    def _warn_unsaved(self, error: Exception) -> None:
        log_error(error)
        self.banner.say(
            f"{error}. Your changes are held, and saved as soon as that works.", problem=True
        )

    def _offer_backup(self, error: Exception) -> None:
        if memory := restorable(error):
            self.banner.offer("Restore a Backup…", partial(self._ask_backup, memory))

    def _ask_backup(self, memory: Path) -> None:
        def restored(sentence: str) -> None:
            if self.open_memory(memory):
                self.banner.say(sentence)

        def failed(error: Exception) -> None:
            self.open_memory(memory)
            self.report(error)

        dialog = RestoreDialog(self, memory, self._close_memory)
        dialog.restored.connect(restored)
        dialog.failed.connect(failed)
        dialog.open()

    def _new_memory(self) -> None:
        dialog = NewMemoryDialog(self)
        dialog.form.created.connect(self.open_memory)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()

    def _ask_memory(self) -> None:
        for path in ask_to_open(self, "Open Memory", MEMORY_KIND):
            self.open_memory(path)

    def _set_theme(self, name: str) -> None:
        QSettings().setValue("theme", name)
        self._apply_theme()

    def _apply_theme(self) -> None:
        apply_theme(str(QSettings().value("theme", "system")))
        self.commands.repaint_icons()
        if self.workspace:
            self.workspace.repaint_drawings()

    def _close_memory(self) -> bool:
        if self.workspace is None:
            return True
        QGuiApplication.inputMethod().commit()
        question = "Your latest changes could not be saved yet. Close the memory and lose them?"
        if not self.workspace.project.save() and not agree(self, question, "Close Anyway"):
            return False
        self._release(self.workspace.project)
        self._stack.removeWidget(self.workspace)
        self.workspace.deleteLater()
        self.workspace = self.files = self.imports = None
        return True

    def _release(self, project: Project) -> None:
        project.close()
        self._lock.close()
        self.commands.enable("", False)
        self._bind_commands()
        self.status.forget()
        self.setWindowTitle("tmstudio")
        self._stack.setCurrentWidget(self.welcome)
        self.welcome.setFocus()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if dropped_files(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)  # a move would delete the dragged file
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        files = dropped_files(event.mimeData())
        for memory in [file for file in files if file.suffix.lower() == SUFFIX][:1]:
            self.open_memory(memory)
        under = self.childAt(event.position().toPoint())
        self._take(
            [file for file in files if file.suffix.lower() != SUFFIX],
            on_examples=bool(
                under and self.workspace and self.workspace.corpus.isAncestorOf(under)
            ),
        )

    def _take(self, files: list[Path], *, on_examples: bool = False) -> None:
        if self.files and self.imports:
            for document in self.imports.take_dropped(files, on_examples=on_examples):
                self.files.open_document(document)
        elif files:
            self.welcome.hold(files)

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self._close_memory())
        if event.isAccepted():
            self.welcome.take_held()
            self.help.close()
        QSettings().setValue("geometry", self.saveGeometry())


def _lock_memory(memory: Path) -> QLockFile:
    """Keep other windows out: each holds its document's segments, and would overwrite the other's.

    The lock is held until it is unlocked or the process ends, however that happens.
    """
    if memory.is_file() and not os.access(memory, os.W_OK):
        raise InputError(memory, "", READ_ONLY)  # said now, before anything has been typed
    name = Path(f"{memory.resolve()}-lock")
    lock = QLockFile(str(name))
    lock.setStaleLockTime(0)
    if not lock.tryLock(0) and lock.error() == QLockFile.LockError.LockFailedError:
        cause = "is open in another window; go on there, or close that one first"
        here = "", QSysInfo.machineHostName(), os.environ.get("COMPUTERNAME")
        if (computer := lock.getLockInfo()[1]) not in here:
            # Such a lock comes through a shared or synchronised folder, and outlives a crash.
            cause = f"is open on {computer}; close it there or, if it is closed, delete {name.name}"
        raise InputError(memory, "", cause)
    return lock
