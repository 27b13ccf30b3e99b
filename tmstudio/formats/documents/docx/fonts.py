"""The fonts of Word's runs and styles, each of which names one for every group of scripts."""

from tmstudio.formats.documents.docx.styles import value_of
from tmstudio.formats.documents.office.fonts import SYMBOLS, Fonts
from tmstudio.formats.documents.office.scripts import Script, script_of
from tmstudio.formats.safe_xml import Element, namespace_of
from tmstudio.text.orthography import writing_system

_CHARSETS = {"80": "Jpan", "81": "Kore", "86": "Hans", "88": "Hant", "02": SYMBOLS}
_CHARSETS |= {"shift_jis": "Jpan", "ks_c-5601-1987": "Kore", "gbk": "Hans", "big5": "Hant"}
_WITH_ARABIC_AND_HEBREW = {"Arial", "Calibri", "Courier New", "Segoe UI", "Tahoma"}
_WITH_ARABIC_AND_HEBREW |= {"Times New Roman", "Microsoft Sans Serif", "DejaVu Sans"}


class DocxFonts(Fonts):
    """The fonts of a document in the language `source`. `table` is its list of them."""

    def __init__(self, table: Element | None, source: str, has_complex_default: bool) -> None:
        declared = {}
        for font in () if table is None else table.iterchildren("{*}font"):
            w, charset = namespace_of(font), font.find("{*}charset")
            named = None if charset is None else charset.get(f"{w}characterSet")
            if system := _CHARSETS.get((named or value_of(font, "charset") or "").lower()):
                declared[font.get(f"{w}name", "")] = system
        super().__init__(source, declared)
        self._has_complex_default = has_complex_default

    def adapt(self, fonts: Element, language: str) -> None:
        """The fonts of one run or style, for text in this language."""
        w, script = namespace_of(fonts), script_of(language)
        for slot in ("ascii", "hAnsi", "eastAsia", "cs"):
            if name := fonts.get(w + slot):
                fonts.set(w + slot, self.counterpart(name, slot, language))
        if script_of(self.source) == Script.ASIAN != script:
            for slot in (f"{w}asciiTheme", f"{w}hAnsiTheme"):
                if theme := fonts.get(slot):
                    fonts.set(slot, theme.replace("EastAsia", "HAnsi"))
        if script == Script.COMPLEX and not (fonts.get(f"{w}cs") or fonts.get(f"{w}cstheme")):
            name, theme = fonts.get(f"{w}ascii", ""), fonts.get(f"{w}asciiTheme")
            fits = name in _WITH_ARABIC_AND_HEBREW and writing_system(language) in ("Arab", "Hebr")
            if theme:
                fonts.set(f"{w}cstheme", theme[:5] + "Bidi")  # of "major" or "minor"
            elif name and (fits or not self._has_complex_default):
                fonts.set(f"{w}cs", self.counterpart(name, "cs", language))
