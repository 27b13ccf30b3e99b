"""The colours, in light and dark, and the icons that follow them."""

from dataclasses import asdict, dataclass
from functools import lru_cache
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from tmstudio.bundled import RESOURCES
from tmstudio.ui.common.glyphs import glyph_icon


@dataclass(frozen=True)
class Colours:
    window: str
    base: str
    text: str
    muted: str
    line: str
    handle: str
    hover: str
    selection: str
    accent: str
    good: str
    warning: str
    warning_tint: str
    highlight: str
    tag: str
    series: tuple[str, ...]  # Okabe and Ito's hues, which colour-blind readers tell apart


LIGHT = Colours(
    "#f4f5f7", "#ffffff", "#1d232a", "#5f6b78", "#dde1e6", "#c3c9d1", "#e8ebef", "#e2eefa",
    "#0b6fb0", "#00805e", "#b54a00", "#fde6d2", "#ffe9a3", "#7436b8",
    ("#0072b2", "#d98c00", "#009e73", "#c4639a", "#3fa5dd", "#d55e00"),
)  # fmt: skip
DARK = Colours(
    "#23272d", "#1a1d22", "#e4e8ec", "#9aa5b1", "#363c44", "#4b535e", "#30363e", "#213850",
    "#56b4e9", "#35c79b", "#ffa05c", "#4d3018", "#5f5016", "#c9a4ff",
    ("#56b4e9", "#e69f00", "#2fc59b", "#e08fbd", "#8f9dff", "#ff8a47"),
)  # fmt: skip


def colours() -> Colours:
    return DARK if QApplication.palette().base().color().lightness() < 128 else LIGHT


def series(number: int) -> str:
    hues = colours().series
    return hues[number % len(hues)]


def tint(colour: str, strength: float = 0.22) -> str:
    """The colour thinned into the background, so that text can stand on it."""
    return _mixed(colour, colours().base, strength)


@lru_cache(256)
def _mixed(colour: str, background: str, strength: float) -> str:
    hue, base = QColor(colour), QColor(background)
    channels = ((hue.red(), base.red()), (hue.green(), base.green()), (hue.blue(), base.blue()))
    return QColor(*(round(a * strength + b * (1 - strength)) for a, b in channels)).name()


def icon(name: str, colour: str | None = None) -> QIcon:
    now = colours()
    return glyph_icon(name, colour or now.text, now.handle)


def apply_theme(name: str) -> None:
    """`name` is "light", "dark" or "system"."""
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    system_is_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    chosen = DARK if name == "dark" or (name != "light" and system_is_dark) else LIGHT
    sheet = Template((RESOURCES / "style.qss").read_text("utf-8")).substitute(asdict(chosen))
    if sheet != application.styleSheet():
        if not application.styleSheet():
            application.setStyle("Fusion")
        application.setPalette(_palette(chosen))
        application.setStyleSheet(sheet)


def _palette(chosen: Colours) -> QPalette:
    palette, role = QPalette(QColor(chosen.window), QColor(chosen.window)), QPalette.ColorRole
    for roles, colour in (
        ((role.Base, role.ToolTipBase, role.HighlightedText), chosen.base),
        ((role.AlternateBase,), chosen.window),
        ((role.Text, role.WindowText, role.ButtonText, role.ToolTipText), chosen.text),
        ((role.PlaceholderText,), chosen.muted),
        ((role.Highlight, role.Link, role.Accent), chosen.accent),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(chosen.handle))
    return palette
