"""Telling Word the language, script and direction of translated text.

Complex scripts have a bold, an italic, a size and a font of their own, at every level: defaults,
table styles, paragraph and character styles, list levels and runs. Each level is made to say for
the translation's script what it said for the source's, so styles stay in charge of the look.
"""

from copy import deepcopy

from tmstudio.formats.documents.docx.fonts import DocxFonts
from tmstudio.formats.documents.docx.properties import drop, put, switch, theme_languages
from tmstudio.formats.documents.docx.styles import (
    COMPLEX_TWINS,
    DocxStyles,
    Properties,
    is_on,
    value_of,
)
from tmstudio.formats.documents.office.scripts import (
    LANGUAGE_SLOTS,
    Script,
    Setting,
    office_language,
    script_of,
)
from tmstudio.formats.safe_xml import Element, local_name, namespace_of
from tmstudio.text.languages import is_right_to_left


class LanguageMarker:
    """Marks the runs, paragraphs and styles of a document whose own language is `source`."""

    def __init__(self, styles: DocxStyles, fonts: DocxFonts, source: str) -> None:
        self._styles, self._fonts, self.source = styles, fonts, source

    def set_script(
        self, properties: Element, paragraph_style: str | None, setting: Setting, language: str
    ) -> None:
        """Set the script and direction of a run, whether its text is translated or not."""
        inherited = self._styles.inherited(paragraph_style, value_of(properties, "rStyle"))
        was_complex = any(
            is_on(value_of(properties, flag) or inherited.get(flag)) for flag in ("rtl", "cs")
        )
        is_complex = setting.script == Script.COMPLEX
        if was_complex and not is_complex:
            _from_complex(properties, inherited)
        elif not was_complex and (is_complex or _is_complex(language)):
            _to_complex(properties)
        if was_complex != is_complex and _is_complex(language) == _is_complex(self.source):
            _keep_inherited(properties, inherited, is_complex)
        flags = {"rtl": setting.is_right_to_left, "cs": is_complex and not setting.is_right_to_left}
        for flag, wanted in flags.items():
            switch(properties, flag, wanted, is_on(inherited.get(flag)))

    def set_language(self, properties: Element, setting: Setting, language: str) -> None:
        """Set the language and the fonts of a translated run."""
        w, script = namespace_of(properties), script_of(language)
        if setting.script == script:
            drop(properties, "lang")
            put(properties, "lang").set(f"{w}val", office_language(language))
        # A stretch in another script keeps the language that the source gave to that script.
        put(properties, "lang").set(w + LANGUAGE_SLOTS[script], office_language(language))
        # The hint gives quotation marks, dashes and ellipses the Asian font.
        if setting.script == Script.ASIAN:
            put(properties, "rFonts").set(f"{w}hint", "eastAsia")
        if (fonts := properties.find(f"{w}rFonts")) is not None:
            self._fonts.adapt(fonts, language)
            if setting.script != Script.ASIAN:
                fonts.attrib.pop(f"{w}hint", "")

    def set_direction(self, paragraph: Element, language: str) -> None:
        """Turn a paragraph, and its mark, from which a list's label takes its look."""
        w, wanted = namespace_of(paragraph), is_right_to_left(language)
        properties = paragraph.find(f"{w}pPr")
        style = value_of(properties, "pStyle")
        inherited = self._styles.inherited(style, None)
        if is_on(value_of(properties, "bidi") or inherited.get("bidi")) != wanted:
            properties = put(paragraph, "pPr")
            put(properties, "bidi").set(f"{w}val", str(int(wanted)))
        if properties is None:
            return
        for fonts in properties.iterfind(f"{w}rPr/{w}rFonts"):
            self._fonts.adapt(fonts, language)
        if not (wanted or is_right_to_left(self.source)):
            return
        if value_of(properties, "rPr") or value_of(properties, "numPr") or "numPr" in inherited:
            setting = Setting(Script.COMPLEX if wanted else Script.WESTERN, wanted)
            self.set_script(put(properties, "rPr"), style, setting, language)

    def adapt_styles(self, sheet: Element, language: str) -> None:
        """Adapt the style sheet, or the lists' levels, to the language's script."""
        w, old, new = namespace_of(sheet), script_of(self.source), script_of(language)
        for properties in list(sheet.iter(f"{w}rPr")):
            if new == Script.COMPLEX != old:
                _to_complex(properties)
            elif old == Script.COMPLEX != new:
                _from_complex(properties, {})
        # A list's label is not translated, and its bullet may be in no other font.
        for fonts in sheet.iter(f"{w}rFonts") if local_name(sheet) == "styles" else ():
            self._fonts.adapt(fonts, language)
            if old == Script.ASIAN != new:
                fonts.attrib.pop(f"{w}hint", "")

    def adapt_settings(self, settings: Element, language: str) -> None:
        """A theme has a font for each writing system, and this setting chooses one."""
        if (script := script_of(language)) != Script.WESTERN:
            name = namespace_of(settings) + LANGUAGE_SLOTS[script]
            theme_languages(settings).set(name, office_language(language))


def _is_complex(language: str) -> bool:
    return script_of(language) == Script.COMPLEX


def _keep_inherited(properties: Element, inherited: Properties, to_complex: bool) -> None:
    """Spell out the look of a run that changes script alone, as a Hebrew name in French does."""
    for names in COMPLEX_TWINS.items():
        old, new = names if to_complex else reversed(names)
        value = inherited.get(old)
        if isinstance(value, str) and value != inherited.get(new) and not value_of(properties, new):
            put(properties, new).set(f"{namespace_of(properties)}val", value)


def _to_complex(properties: Element) -> None:
    """A twin on its own, which Word often leaves behind, did not show and must not begin to."""
    for plain, twin in COMPLEX_TWINS.items():
        if not _copy(properties, plain, twin):
            drop(properties, twin)


def _from_complex(properties: Element, inherited: Properties) -> None:
    """A plain property stays if no twin outweighed it, since some programs write none."""
    for plain, twin in COMPLEX_TWINS.items():
        if not _copy(properties, twin, plain) and twin in inherited:
            drop(properties, plain)


def _copy(properties: Element, old: str, new: str) -> bool:
    w = namespace_of(properties)
    if (found := properties.find(w + old)) is None:
        return False
    copy = deepcopy(found)
    copy.tag = w + new
    properties.replace(put(properties, new), copy)
    return True
