"""Small parts that panes are put together from."""

import re
from collections.abc import Callable

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSettings, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QBoxLayout,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QMessageBox,
    QPushButton,
    QSplitter,
    QStackedWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
STRETCH = None


def label(text: str = "", look: str = "", *, wrap: bool = False) -> QLabel:
    """A label that never takes its text for markup. `look` names a style in style.qss."""
    made = QLabel(text)
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setObjectName(look)
    made.setWordWrap(wrap)
    return made


def tool(action: QAction, *, text: bool = False) -> QToolButton:
    button = QToolButton()
    button.setDefaultAction(action)
    if text:
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return button


def dialog_buttons(dialog: QDialog, *, save: bool = False) -> QDialogButtonBox:
    """Cancel, and Save if asked for. The box accepts and rejects the dialog."""
    kinds = QDialogButtonBox.StandardButton
    buttons = QDialogButtonBox(kinds.Save | kinds.Cancel if save else kinds.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


def row(*items: QWidget | None, margins: tuple[int, int] = (10, 4), spacing: int = 6) -> QWidget:
    return _filled(QHBoxLayout(), items, margins, spacing)


def column(*items: QWidget | None, margins: tuple[int, int] = (0, 0), spacing: int = 0) -> QWidget:
    return _filled(QVBoxLayout(), items, margins, spacing)


def fill(widget: QWidget, *items: QWidget) -> None:
    """Stack the items in `widget`, edge to edge."""
    _filled(QVBoxLayout(), items, (0, 0), 0, widget)


def _filled(
    layout: QBoxLayout,
    items: tuple[QWidget | None, ...],
    margins: tuple[int, int],
    spacing: int,
    widget: QWidget | None = None,
) -> QWidget:
    widget = widget or QWidget()
    widget.setLayout(layout)
    layout.setContentsMargins(*margins, *margins)
    layout.setSpacing(spacing)
    for item in items:
        if item is STRETCH:
            layout.addStretch()
        else:
            layout.addWidget(item, int(isinstance(item, QSplitter | QStackedWidget)))
    return widget


def heading(title: str, *extras: QWidget) -> QWidget:
    bar = row(label(title, "heading"), STRETCH, *extras, margins=(10, 2), spacing=2)
    bar.setMinimumHeight(30)
    return bar


def split(orientation: Qt.Orientation, *panes: tuple[QWidget, int], name: str = "") -> QSplitter:
    """Panes side by side or one over another, each with its share of the room.

    With a `name`, the shares that the user drags them to are kept between starts.
    """
    splitter, shares = QSplitter(orientation), [share for _, share in panes]
    if name:
        key = f"shares/{name}"
        kept = re.findall(r"[1-9]\d{0,2}", str(QSettings().value(key, "")))
        shares = list(map(int, kept)) if len(kept) == len(shares) else shares
        splitter.splitterMoved.connect(lambda: _keep_shares(key, splitter.sizes()))
    splitter.setHandleWidth(1)
    splitter.setChildrenCollapsible(False)
    for number, (pane, _) in enumerate(panes):
        splitter.addWidget(pane)
        splitter.setStretchFactor(number, shares[number])
    splitter.setSizes([share * 100 for share in shares])
    return splitter


def _keep_shares(key: str, sizes: list[int]) -> None:
    if all(sizes):  # a hidden pane would lose its share
        shares = (max(1, round(250 * size / sum(sizes))) for size in sizes)  # Qt takes up to 255
        QSettings().setValue(key, " ".join(map(str, shares)))


class OrHint(QStackedWidget):
    """A pane or, while it has nothing to show, a sentence that says what to do next."""

    def __init__(self, content: QWidget, hint: str = "") -> None:
        super().__init__()
        self.hint = label("", "hint", wrap=True)
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.addWidget(content)
        self.addWidget(self.hint)
        self.say(hint)

    def say(self, hint: str) -> None:
        """Show the hint or, given an empty one, the content."""
        self.hint.setText(hint)
        self.setCurrentIndex(int(bool(hint)))


def button(title: str, handler: Callable[[], object]) -> QPushButton:
    made = QPushButton(title, autoDefault=False)
    made.clicked.connect(lambda: handler())
    return made


def agree(parent: QWidget, question: str, verb: str) -> bool:
    """Ask before something that cannot be undone."""
    box = QMessageBox(QMessageBox.Icon.Warning, "tmstudio", question, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    go = box.addButton(verb, QMessageBox.ButtonRole.DestructiveRole)
    box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
    box.exec()
    box.deleteLater()
    return box.clickedButton() is go


def menu_text(text: str) -> str:
    """In a menu or on a button, a lone & would mark a key and vanish."""
    return text.replace("&", "&&")
