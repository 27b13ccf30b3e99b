"""Starting the window."""

import gc
import os
import sys
from pathlib import Path

from PySide6.QtWidgets import QApplication

from tmstudio.errors import UserError
from tmstudio.log import log_start
from tmstudio.ui.common.fonts import thin_strokes
from tmstudio.ui.common.garbage import GarbageCollector
from tmstudio.ui.window import MainWindow
from tmstudio.workbench.compiling.ahead import compiling_ahead
from tmstudio.workbench.memory import open_memory
from tmstudio.workbench.memory.backups import restorable

_SECONDS_A_THREAD_MAY_HOLD_PYTHON = 0.001  # so that painting gets its turn often


def run(memory: Path | None, document: Path | None) -> int:
    if memory and sys.stderr:  # without a terminal, as under pythonw, the window reports any fault
        try:
            open_memory(memory).close()
        except UserError as error:
            if not restorable(error):  # the window could offer no backup, so fail in the terminal
                raise
    displays = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(map(os.environ.get, displays)):
        raise UserError("there is no display to open the window on; see tmstudio --help")
    _window = open_window(memory, document)
    with compiling_ahead():
        return QApplication.exec()


def open_window(memory: Path | None, document: Path | None = None) -> MainWindow:
    """Make the application and its window, which work once the event loop runs."""
    sys.setswitchinterval(_SECONDS_A_THREAD_MAY_HOLD_PYTHON)
    gc.freeze()  # the modules stay, so no collection need walk them
    log_start()
    thin_strokes()
    application = QApplication(["tmstudio"])
    application.setOrganizationName("tmstudio")
    application.setApplicationName("tmstudio")
    GarbageCollector().run_with(application)
    window = MainWindow()
    sys.excepthook = lambda kind, error, trace: window.report(error)
    window.show()
    window.start(memory, document)
    return window
