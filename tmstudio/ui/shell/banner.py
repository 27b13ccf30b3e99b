"""A strip that reports results and faults without stopping the user."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QToolButton

from tmstudio.ui.common.theme import icon
from tmstudio.ui.common.widgets import label


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.message = label(wrap=True)
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._close = QToolButton()
        self._close.setToolTip("Dismiss (Esc)")
        self._close.setAccessibleName("Dismiss")
        self._close.setShortcut("Esc")
        self._close.clicked.connect(self.hide)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 3, 6, 3)
        layout.addWidget(self.message, 1)
        layout.addWidget(self._close)
        self.hide()

    def say(self, text: str, *, problem: bool = False) -> None:
        self.message.setText(text)
        self._close.setIcon(icon("mdi6.close"))
        self.setProperty("problem", problem)
        self.style().polish(self)
        self.show()
