"""Icons from the Material Design font that QtAwesome brings.

QtAwesome itself is not imported: it would make PySide set up every class of Qt, which is slow.
"""

import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QFont, QFontDatabase, QIcon, QIconEngine, QPainter, QPixmap

_SHARE_OF_HEIGHT = 0.875


@cache
def glyph_icon(name: str, colour: str, disabled: str) -> QIcon:
    """`name` is as QtAwesome has it: "mdi6.close"."""
    return QIcon(_Glyph(name.removeprefix("mdi6."), colour, disabled))


@cache
def _font() -> tuple[str, dict[str, str]]:
    """Its family, and each icon's character in hexadecimal."""
    spec = find_spec("qtawesome")
    assert spec and spec.submodule_search_locations
    folder = Path(*spec.submodule_search_locations, "fonts")
    font, names = (next(folder.glob(f"materialdesignicons6-*.{kind}")) for kind in ("ttf", "json"))
    number = QFontDatabase.addApplicationFontFromData(font.read_bytes())
    return QFontDatabase.applicationFontFamilies(number)[0], json.loads(names.read_bytes())


class _Glyph(QIconEngine):
    def __init__(self, name: str, colour: str, disabled: str) -> None:
        super().__init__()
        self._name, self._colour, self._disabled = name, colour, disabled
        self._family, characters = _font()
        self._character = chr(int(characters[name], 16))

    def clone(self) -> QIconEngine:
        return _Glyph(self._name, self._colour, self._disabled)

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        font = QFont(self._family)
        font.setPixelSize(max(1, round(_SHARE_OF_HEIGHT * rect.height())))
        painter.save()
        painter.setPen(self._disabled if mode == QIcon.Mode.Disabled else self._colour)
        painter.setFont(font)
        painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, self._character)
        painter.restore()

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        pixmap = QPixmap(size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            self.paint(painter, pixmap.rect(), mode, state)
        return pixmap
