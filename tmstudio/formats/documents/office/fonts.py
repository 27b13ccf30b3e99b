"""Replacing fonts that were made for another writing system than the translation's.

Japanese, Chinese and Korean share one font slot, and many characters that each draws in its own
way. Left in a Japanese font, Chinese comes out as a patchwork of two fonts.
"""

import unicodedata
from collections.abc import Mapping

import regex

from tmstudio.formats.documents.office.scripts import (
    ASIAN_SYSTEMS,
    Script,
    script_of,
)
from tmstudio.formats.safe_xml import Element, local_name
from tmstudio.text.orthography import writing_system

_LATIN, SYMBOLS, _ANY = "Latn", "Zsym", "Zyyy"
# The first that matches counts.
_NAMES = {
    SYMBOLS: "symbol|dings|emoji|math",
    _ANY: "unicode",
    "Hant": r"mingliu|jhenghei|dfkai|明體|黑體|楷體|\b(cjk ?)?(tc|tw|hk)\b",
    "Hans": r"sim(sun|hei)|yahei|dengxian|kaiti|fangsong|^st(song|hei|zhong|xihei)|[宋黑楷]体|雅黑"
    r"|等线|仿宋|华文|方正|\b(cjk ?)?(sc|cn|gb)\b",
    "Kore": r"\p{Hangul}|malgun|batang|gulim|dotum|gungsuh|nanum|apple sd|\b(cjk ?)?kr\b",
    "Jpan": r"[\p{Hiragana}\p{Katakana}]|明朝|mincho|meiryo|hiragino|^(ms|yu|biz|ipa).*gothic|^hg"
    r"|^osaka|\b(cjk ?)?jp\b",
    "Arab": "arabic|naskh|kufi|nastal[ie]+q|majalla|andalus|aldhabi|amiri|nazanin|^b [a-z]+$|urdu",
    "Hebr": "hebrew|^david|miriam|frank ?r|narkis|aharoni|gisha|levenim|guttman|^rod$",
    "Thai": "thai|angsana|cordia|browallia|leelawadee|sarabun|upc$",
    "Deva": "devanagari|mangal|aparajita|kokila|utsaah",
    _LATIN: "^(arial|times|calibri|cambria|aptos|courier|consolas|helvetica|georgia|verdana|tahoma"
    "|century|garamond|segoe|trebuchet|liberation)",
}
_PATTERNS = {system: regex.compile(names) for system, names in _NAMES.items()}
_SANS = regex.compile(
    "gothic|ゴシック|角ゴ|meiryo|メイリオ|hei|黑|dengxian|等线|고딕|gulim|굴림|dotum|돋움|sans|pingfang"
    "|arial|calibri|aptos|helvetica|verdana|tahoma|segoe|trebuchet|gisha|miriam|cordia|kufi"
)
# Fonts that come with Office: one with serifs, and one without.
_USUAL = {
    "Jpan": ("MS Mincho", "MS Gothic"),
    "Hans": ("SimSun", "Microsoft YaHei"),
    "Hant": ("PMingLiU", "Microsoft JhengHei"),
    "Kore": ("Batang", "Malgun Gothic"),
    "Thai": ("Angsana New", "Tahoma"),
    **dict.fromkeys((_LATIN, "Arab", "Hebr"), ("Times New Roman", "Arial")),
    **dict.fromkeys(
        ("Deva", "Beng", "Gujr", "Guru", "Knda", "Mlym", "Orya", "Sinh", "Taml", "Telu"),
        ("Nirmala UI", "Nirmala UI"),
    ),
}
_DRAWING_SLOTS = {"latin": "ascii", "ea": "eastAsia", "cs": "cs"}


class Fonts:
    """The fonts of a document in `source`, which may have `declared` their writing systems."""

    def __init__(self, source: str, declared: Mapping[str, str] | None = None) -> None:
        self.source, self._system = source, writing_system(source)
        self._declared = declared or {}

    def adapt_drawing(self, root: Element, language: str) -> None:
        """The fonts of a theme, a slide or a chart."""
        for font in root.iter(*(f"{{*}}{name}" for name in _DRAWING_SLOTS)):
            if name := font.get("typeface"):
                new = self.counterpart(name, _DRAWING_SLOTS[local_name(font)], language)
                if new != name:
                    font.attrib.clear()  # the rest describes the old font
                    font.set("typeface", new)

    def counterpart(self, name: str, slot: str, language: str) -> str:
        """The font itself, or else a usual one of the language that has or lacks serifs too."""
        wanted, script = writing_system(language), script_of(language)
        folded = unicodedata.normalize("NFKC", name).lower()
        known = (system for system, names in _PATTERNS.items() if names.search(folded))
        system = next(known, None) or self._declared.get(name)
        if system in (wanted, SYMBOLS, _ANY) or wanted == self._system or name.startswith("+"):
            return name
        if slot == "eastAsia":
            is_foreign = script == Script.ASIAN and (bool(system) or self._system in ASIAN_SYSTEMS)
        elif slot == "cs":
            is_foreign = script == Script.COMPLEX and system not in (None, _LATIN)
        else:
            # In other documents, an Asian font in a Latin slot is there for a symbol, such as ☐.
            is_foreign = system in ASIAN_SYSTEMS and self._system in ASIAN_SYSTEMS
            wanted = wanted if script == Script.ASIAN else _LATIN
        if not is_foreign or wanted not in _USUAL:
            return name
        return _USUAL[wanted][bool(_SANS.search(folded))]
