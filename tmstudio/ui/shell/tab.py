"""A tab whose pane is built when it is first needed, so that start-up stays quick."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from tmstudio.ui.common.widgets import fill

Pane = TypeVar("Pane", bound=QWidget)


class Tab(QWidget, Generic[Pane]):
    """Its pane has `panes`, the stops of Next Pane, and `redraw()`, for a change of theme."""

    def __init__(self, make: Callable[[], Pane]) -> None:
        super().__init__()
        self._make = make
        self.made: Pane | None = None

    def pane(self) -> Pane:
        if self.made is None:
            self.made = self._make()
            fill(self, self.made)
            self.setFocusProxy(self.made)
        return self.made

    def showEvent(self, event: QShowEvent) -> None:
        self.pane().show()
