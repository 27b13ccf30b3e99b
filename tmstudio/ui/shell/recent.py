"""The memories opened lately, and the samples."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths
from PySide6.QtWidgets import QMenu, QWidget

from tmstudio.ui.common.widgets import menu_text
from tmstudio.workbench.starters import STARTERS, Starter, install_starter

_REMEMBERED = 10


def recent_memories() -> list[Path]:
    names = str(QSettings().value("recent", "")).split("\n")
    return [Path(name) for name in names if name and Path(name).is_file()]


def remember(path: Path) -> None:
    paths = dict.fromkeys([path.resolve(), *recent_memories()])
    QSettings().setValue("recent", "\n".join(map(str, list(paths)[:_REMEMBERED])))


def sample(starter: Starter) -> Path:
    folder = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppDataLocation)
    return install_starter(starter, Path(folder))


class RecentMenu(QMenu):
    def __init__(self, parent: QWidget, open_memory: Callable[[Path | Starter], object]) -> None:
        super().__init__(parent)
        self._open = open_memory
        self.aboutToShow.connect(self._list)

    def _list(self) -> None:
        self.clear()
        for path in recent_memories():
            self.addAction(
                menu_text(f"{path.stem}  —  {path.parent.name}"), partial(self._open, path)
            )
        self.addSeparator()
        for starter in STARTERS:
            self.addAction(f"Sample: {starter.title}", partial(self._open, starter))
