"""The icon in the formats of Windows and macOS. Linux desktops read the SVG itself."""

from pathlib import Path

from contents import ROOT
from PySide6.QtCore import QSize
from PySide6.QtGui import QImageReader

_PIXELS = {"ico": 256, "icns": 1024}  # the most that each holds


def draw_icon(folder: Path, kind: str) -> Path:
    reader = QImageReader(str(ROOT / "resources" / "icon.svg"))
    reader.setScaledSize(QSize(_PIXELS[kind], _PIXELS[kind]))
    path = folder / f"tmstudio.{kind}"
    if not reader.read().save(str(path)):
        raise SystemExit(f"Qt could not draw {path}")
    return path
