"""Han characters in the forms of the memory's language, and in the weight of the text around them.

Japanese, Korean and the two kinds of Chinese draw many of the same characters differently. Left to
itself, Qt falls back on one font for them all.
"""

import os

from PySide6.QtGui import QFont, QFontDatabase, QFontInfo
from PySide6.QtWidgets import QApplication

# The usual families of Linux, Windows and macOS.
_JAPANESE = ("Noto Sans CJK JP", "Source Han Sans JP", "Yu Gothic UI", "Hiragino Sans")
_KOREAN = ("Noto Sans CJK KR", "Source Han Sans KR", "Malgun Gothic", "Apple SD Gothic Neo")
_SIMPLIFIED = ("Noto Sans CJK SC", "Source Han Sans CN", "Microsoft YaHei UI", "PingFang SC")
_TRADITIONAL = ("Noto Sans CJK TC", "Source Han Sans TW", "Microsoft JhengHei UI", "PingFang TC")
_HONG_KONG = ("Noto Sans CJK HK", "Source Han Sans HK", "PingFang HK", *_TRADITIONAL)


def thin_strokes() -> None:
    """Call this before any font is loaded.

    Qt has FreeType thicken PostScript outlines, such as Noto CJK's, so much that they look bold on
    a dark ground. The numbers are pairs of a stroke's width and what is added to it.
    """
    darkening = "cff:darkening-parameters=500,150,1000,100,1667,100,2333,0"
    os.environ.setdefault("FREETYPE_PROPERTIES", darkening)


def han_families(language: str) -> tuple[str, ...]:
    base, *rest = language.split("-")
    if base not in ("zh", "yue", "lzh", "wuu"):
        return {"ja": _JAPANESE, "ko": _KOREAN}.get(base, ())
    if "Hans" in rest:
        return _SIMPLIFIED
    if base == "yue" or {"HK", "MO"} & set(rest):
        return _HONG_KONG
    return _TRADITIONAL if base == "lzh" or {"Hant", "TW"} & set(rest) else _SIMPLIFIED


def use_fonts_of(*languages: str) -> None:
    """Of the languages that write Han characters, the first decides."""
    wanted = (family for language in languages for family in han_families(language))
    if family := next(filter(QFontDatabase.hasFamily, wanted), None):
        font = QApplication.font()
        # By its real name: an alias such as "Sans Serif" would lose the Latin letters to `family`.
        font.setFamilies([QFontInfo(font).family(), family])
        if font != QApplication.font():
            QFont.cleanup()  # Qt's cache tells fonts apart by their first family alone
            QApplication.setFont(font)
