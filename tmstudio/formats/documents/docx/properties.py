"""Adding a property where the schema wants it. Word refuses a file that has them out of order."""

from lxml import etree

from tmstudio.formats.safe_xml import Element, local_name, namespace_of

# Each element's children, up to the last that is ever added. Extensions come after these.
_ORDERS = {
    "p": "pPr",
    "tbl": "tblPr",
    "rPr": """ins del moveFrom moveTo rStyle rFonts b bCs i iCs caps smallCaps strike dstrike
        outline shadow emboss imprint noProof snapToGrid vanish webHidden color spacing w kern
        position sz szCs highlight u effect bdr shd fitText vertAlign rtl cs em lang""",
    "pPr": """pStyle keepNext keepLines pageBreakBefore framePr widowControl numPr
        suppressLineNumbers pBdr shd tabs suppressAutoHyphens kinsoku wordWrap overflowPunct
        topLinePunct autoSpaceDE autoSpaceDN bidi adjustRightInd snapToGrid spacing ind
        contextualSpacing mirrorIndents suppressOverlap jc textDirection textAlignment
        textboxTightWrap outlineLvl divId cnfStyle rPr""",
    "tblPr": "tblStyle tblpPr tblOverlap bidiVisual",
    "sectPr": """headerReference footerReference footnotePr endnotePr type pgSz pgMar paperSrc
        pgBorders lnNumType pgNumType cols formProt vAlign noEndnote titlePg textDirection bidi
        rtlGutter""",
}
_SETTINGS_AFTER_THEME_LANGUAGES = """clrSchemeMapping doNotIncludeSubdocsInStats
    doNotAutoCompressPictures forceUpgrade captions readModeInkLockDown smartTagType schemaLibrary
    shapeDefaults doNotEmbedSmartTags decimalSymbol listSeparator"""


def put(parent: Element, name: str) -> Element:
    """The child of this name, which is added in its place if need be."""
    w = namespace_of(parent)
    if (found := parent.find(w + name)) is None:
        names = _ORDERS[local_name(parent)].split()
        earlier = {w + each for each in names[: names.index(name)]}
        places = [index + 1 for index, child in enumerate(parent) if child.tag in earlier]
        parent.insert(max(places, default=0), found := etree.Element(w + name))
    return found


def drop(parent: Element, name: str) -> None:
    for child in parent.findall(namespace_of(parent) + name):
        parent.remove(child)


def switch(parent: Element, name: str, wanted: bool, inherited: bool = False) -> None:
    """Turn a property on or off, given what the styles say."""
    drop(parent, name)
    if wanted:
        put(parent, name)
    elif inherited:
        put(parent, name).set(f"{namespace_of(parent)}val", "0")


def theme_languages(settings: Element) -> Element:
    """The setting that chooses among a theme's fonts, which is added if need be."""
    w = namespace_of(settings)
    if (found := settings.find(f"{w}themeFontLang")) is None:
        later, place = _SETTINGS_AFTER_THEME_LANGUAGES.split(), 0
        for child in settings.iterchildren("{*}*"):
            name = local_name(child)
            if name not in later and (child.tag.startswith(w) or name == "mathPr"):
                place = settings.index(child) + 1
        settings.insert(place, found := etree.Element(f"{w}themeFontLang"))
    return found
