"""How a run looks, once the style sheet is applied and what does not show is left out."""

from collections.abc import Hashable

from lxml import etree

from tmstudio.formats.documents.office.items import Look, StyleProperty, spelling
from tmstudio.formats.documents.office.scripts import Script, script_of
from tmstudio.formats.safe_xml import Element, local_name, namespace_of

Properties = dict[str, Hashable]

COMPLEX_TWINS = {"b": "bCs", "i": "iCs", "sz": "szCs"}
_UNSEEN = {"lang", "noProof", "rtl", "cs", "webHidden", "kern", "snapToGrid", "ligatures"}
_UNSEEN |= {"rStyle", "bidi", "numPr", "bidiVisual", *COMPLEX_TWINS.values()}
_OFF = {"0", "false", "off", "none", "auto", "baseline"}
_SHOWN_ON_SPACES = {"u", "strike", "dstrike", "highlight", "shd", "bdr"}
_LABELS = {
    "b": "bold",
    "i": "italic",
    "u": "underline",
    "strike": "strikethrough",
    "dstrike": "strikethrough",
    "caps": "capitals",
    "smallCaps": "small capitals",
    "color": "colour",
    "highlight": "highlight",
    "shd": "shading",
    "sz": "size",
    "font": "font",
    "spacing": "letter spacing",
    "rPrChange": "tracked formatting",
}
_FONT_SLOTS = {
    Script.WESTERN: ("ascii",),
    Script.ASIAN: ("ascii", "eastAsia"),
    Script.COMPLEX: ("cs",),
}


def value_of(parent: Element | None, name: str) -> str | None:
    if parent is None:
        return None
    w = namespace_of(parent)
    child = next(parent.iterchildren(w + name), None)
    return None if child is None else child.get(f"{w}val", "true")


def is_on(value: Hashable) -> bool:
    return value is not None and value not in _OFF


class DocxStyles:
    def __init__(self, sheet: Element | None, language: str) -> None:
        self.script = script_of(language)
        sheet = etree.Element("styles") if sheet is None else sheet
        w = namespace_of(sheet)
        self._styles = {style.get(f"{w}styleId"): style for style in sheet.iter(f"{w}style")}
        self._defaults = self._properties(sheet.find(f"{w}docDefaults/{w}rPrDefault/{w}rPr"))
        self._defaults |= self._properties(
            sheet.find(f"{w}docDefaults/{w}pPrDefault/{w}pPr"), "bidi"
        )
        fonts = sheet.find(f"{w}docDefaults/{w}rPrDefault/{w}rPr/{w}rFonts")
        self.has_complex_font = fonts is not None and bool(
            fonts.get(f"{w}cs") or fonts.get(f"{w}cstheme")
        )
        self._normal = next(
            (
                name
                for name, style in self._styles.items()
                if style.get(f"{w}type") == "paragraph" and is_on(style.get(f"{w}default"))
            ),
            None,
        )
        self._inherited: dict[str | None, Properties] = {None: {}}

    def inherited(self, paragraph_style: str | None, run_style: str | None) -> Properties:
        return self._of_paragraph(paragraph_style) | self._of_style(run_style)

    def is_table_right_to_left(self, table_style: str | None) -> bool:
        return is_on(self._of_style(table_style).get("bidiVisual"))

    def look(self, run: Element | None, paragraph_style: str | None, in_table: bool) -> Look:
        """The look of a run with these properties. In a table, "not bold" may undo its style."""
        found = self.inherited(paragraph_style, value_of(run, "rStyle")) | self._properties(run)
        if is_on(found.get("rtl")) or is_on(found.get("cs")):
            found |= {name: found[twin] for name, twin in COMPLEX_TWINS.items() if twin in found}
        features = set()
        for name, value in found.items():
            if name not in _UNSEEN and (is_on(value) or (in_table and name in ("b", "i"))):
                label = _LABELS.get(name.partition(" ")[0], "formatting")
                label = str(value) if name == "vertAlign" else label
                label = label if is_on(value) else f"no {label}"
                features.add(StyleProperty(name, value, label, name in _SHOWN_ON_SPACES))
        return frozenset(features)

    def _of_paragraph(self, style: str | None) -> Properties:
        return self._defaults | self._of_style(style or self._normal)

    def _of_style(self, name: str | None) -> Properties:
        chain: dict[str | None, Element] = {}
        parent = name
        while parent not in self._inherited and parent not in chain and parent in self._styles:
            chain[parent] = self._styles[parent]
            parent = value_of(chain[parent], "basedOn")
        found = self._inherited.get(parent, {})
        for each, style in reversed(chain.items()):
            found = found | self._properties(style.find("{*}rPr"))
            for group, only in ("pPr", "bidi"), ("pPr", "numPr"), ("tblPr", "bidiVisual"):
                found |= self._properties(style.find(f"{{*}}{group}"), only)
            self._inherited[each] = found
        return found

    def _properties(self, parent: Element | None, only: str = "*") -> Properties:
        found: Properties = {}
        for child in () if parent is None else parent.iterchildren(f"{{*}}{only}"):
            name, w = local_name(child), namespace_of(child)
            value = child.get(f"{w}val", "true")
            if name == "rFonts":
                for slot in _FONT_SLOTS[self.script]:
                    theme = child.get(f"{w}{slot}Theme") or child.get(f"{w}{slot}theme")
                    if font := theme or child.get(w + slot):
                        found[f"font {slot}"] = font
            elif name == "rPrChange":
                found[name] = child.get(f"{w}author", "")
            elif value not in _OFF and (len(child) or set(child.keys()) - {f"{w}val"}):
                found[name] = spelling(child)
            else:
                is_number = name in ("sz", "szCs", "spacing", "position")
                found[name] = "true" if value in ("1", "on") and not is_number else value
        return found
