"""JMdict: Japanese headwords with glosses in English and eight other languages."""

import re
from collections.abc import Iterator

from tmstudio.formats.dictionaries.entity_names import EntitiesAsNames
from tmstudio.formats.dictionaries.japanese_codes import PRIORITY_CODES, japanese_sense
from tmstudio.formats.dictionaries.reading import DictionaryFile, without_remarks
from tmstudio.formats.encoding import TextFile
from tmstudio.formats.safe_xml import XML_LANG, Element, stream_elements
from tmstudio.text.entry import Sense
from tmstudio.text.languages import LanguagePair

_ROOT = re.compile(r"<(!DOCTYPE\s+)?JMdict\b")
_GLOSS_CODES = {
    "en": "eng",
    "de": "ger",
    "es": "spa",
    "fr": "fre",
    "hu": "hun",
    "nl": "dut",
    "ru": "rus",
    "sl": "slv",
    "sv": "swe",
}


def recognises(head: str) -> bool:
    return head.lstrip().startswith("<") and bool(_ROOT.search(head))


def read(file: TextFile, languages: LanguagePair) -> DictionaryFile:
    language = next(
        (code for code in languages if code in _GLOSS_CODES and "ja" in languages), "en"
    )
    entries = stream_elements(EntitiesAsNames(file), "JMdict", "entry")
    senses = (sense for entry in entries for sense in _senses(entry, _GLOSS_CODES[language]))
    return DictionaryFile("JMdict", ("ja", language), senses)


def _senses(entry: Element, language: str) -> Iterator[Sense]:
    written, readings = _texts(entry, "keb"), _texts(entry, "reb")
    is_common = any(code in PRIORITY_CODES for code in _texts(entry, "ke_pri", "re_pri"))
    grammar, place = _texts(entry, "pos")[:1], 0
    for sense in entry.iter("sense"):
        grammar = _texts(sense, "pos") or grammar
        glosses = [
            without_remarks(gloss.text or "")
            for gloss in sense.iter("gloss")
            if gloss.get(XML_LANG, "eng") == language and gloss.get("g_type") != "expl"
        ]
        if glosses:
            marks = grammar + _texts(sense, "field", "misc", "dial")
            forms = _texts(sense, "stagk") or written, _texts(sense, "stagr") or readings
            yield japanese_sense(*forms, glosses, marks, is_common, place)
            place += 1


def _texts(element: Element, *names: str) -> tuple[str, ...]:
    return tuple(inner.text.strip() for inner in element.iter(*names) if inner.text)
