"""The ground that the rows of a list are painted on."""

from PySide6.QtCore import QRect
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QStyle, QStyleOptionViewItem

from tmstudio.ui.common.theme import colours


def paint_row(painter: QPainter, option: QStyleOptionViewItem, focused: bool | None = None) -> None:
    """A bar marks the focus. `focused` overrules the option's word on that."""
    area, now = option.rect, colours()
    if option.state & QStyle.StateFlag.State_Selected:
        painter.fillRect(area, QColor(now.selection))
    if option.state & QStyle.StateFlag.State_HasFocus if focused is None else focused:
        painter.fillRect(QRect(area.left(), area.top(), 2, area.height()), QColor(now.accent))
    painter.fillRect(QRect(area.bottomLeft(), area.bottomRight()), QColor(now.line))
