"""FreeDict's source format: dictionaries in TEI XML."""

import re
from collections.abc import Iterator

from tmstudio.errors import InputError
from tmstudio.formats.dictionaries.entity_names import EntitiesAsNames
from tmstudio.formats.dictionaries.reading import (
    DictionaryFile,
    languages_named,
    pos_named,
    without_remarks,
)
from tmstudio.formats.encoding import TextFile
from tmstudio.formats.safe_xml import Element, stream_elements, text_in
from tmstudio.text.entry import Sense
from tmstudio.text.languages import LanguagePair

_ROOT = re.compile(r"<TEI[\s>]")
_TITLE = re.compile(r"<title\b[^<>]*>([^<]*)")


def recognises(head: str) -> bool:
    return head.lstrip().startswith("<") and bool(_ROOT.search(head))


def read(file: TextFile, _: LanguagePair) -> DictionaryFile:
    title = _TITLE.search(next(file.chunks()))
    languages = languages_named(title[1] if title else "") or languages_named(file.path.name)
    if not languages:
        cause = "does not say its languages; put them in its name, as in eng-fra.tei"
        raise InputError(file.path, "", cause)
    entries = stream_elements(EntitiesAsNames(file), "TEI", "entry")
    return DictionaryFile(file.path.name, languages, (s for e in entries for s in _senses(e)))


def _senses(entry: Element) -> Iterator[Sense]:
    spellings = tuple(_texts(entry, "{*}form/{*}orth") + _texts(entry, "{*}form/{*}form/{*}orth"))
    for place, sense in enumerate(entry.iter("{*}sense")):
        glosses = [
            *_texts(sense, "{*}cit[@type='trans']/{*}quote"),
            *_texts(sense, "{*}cit[@type='translation']/{*}quote"),
            *_texts(sense, "{*}trans/{*}tr"),
        ]
        grammar = _texts(sense, "{*}gramGrp/{*}pos") or _texts(entry, "{*}gramGrp/{*}pos")
        marks = tuple(_texts(entry, "{*}gramGrp/{*}gen") + _texts(sense, "{*}usg"))
        yield Sense(spellings, glosses, pos_named(" ".join(grammar)), marks, place=place)


def _texts(element: Element, path: str) -> list[str]:
    return [without_remarks(text_in(e)) for e in element.iterfind(path)]
