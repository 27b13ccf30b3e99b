"""A strip that reports results and faults without stopping the user."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QToolButton

from tmstudio.ui.common.theme import icon
from tmstudio.ui.common.widgets import label


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.message = label(wrap=True)
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.remedy = QPushButton()
        self._act: Callable[[], object] = self.hide
        self.remedy.clicked.connect(lambda: self._act())
        self._close = QToolButton()
        self._close.setToolTip("Dismiss (Esc)")
        self._close.setAccessibleName("Dismiss")
        self._close.setShortcut("Esc")
        self._close.clicked.connect(self.hide)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 3, 6, 3)
        layout.addWidget(self.message, 1)
        layout.addWidget(self.remedy)
        layout.addWidget(self._close)
        self.hide()

    def say(self, text: str, *, problem: bool = False) -> None:
        self.message.setText(text)
        self.remedy.hide()
        self._close.setIcon(icon("mdi6.close"))
        self.setProperty("problem", problem)
        self.style().polish(self)
        self.show()

    def offer(self, title: str, act: Callable[[], object]) -> None:
        """Add a button to what was just said."""
        self._act = act
        self.remedy.setText(title)
        self.remedy.show()
