"""TBX: read in its 2008 and 2019 forms and as TBX-Min, written as TBX-Basic."""

import re
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path
from typing import BinaryIO, NamedTuple

from lxml import etree
from lxml.builder import E

from tmstudio.errors import InputError
from tmstudio.formats.encoding import open_text
from tmstudio.formats.glossaries.status import forbids
from tmstudio.formats.memories.reading import LANGUAGE_MISSING, ReadOptions, Skipped, check_length
from tmstudio.formats.memories.sides import find_sides, languages_fault
from tmstudio.formats.memories.tmx.unit import language_of
from tmstudio.formats.safe_xml import (
    XML_DECLARATION,
    XML_LANG,
    Element,
    legal,
    line_of,
    local_name,
    stream_elements,
    text_in,
)
from tmstudio.text.languages import LanguagePair
from tmstudio.text.term import Term

MAX_PAIRS_IN_ENTRY = 2500

_ROOTS = ("tbx", "martif", "TBX")
_ENTRIES = ("termEntry", "conceptEntry", "entry")
_LANGUAGES = {"langSet", "langSec", "langGroup"}
_TERMS = {"tig", "ntig", "termSec", "termGroup"}
_NOTES = {"note", "noteValue", "definition", "explanation", "context", "usageNote"}
_STATUSES = {"administrativeStatus", "normativeAuthorization", "termStatus", "usageStatus"}
_INDENT = re.compile(r" *\n\s*[ \t]")


class _Designation(NamedTuple):
    text: str
    forbidden: bool
    notes: list[str]


def read(path: Path, languages: LanguagePair) -> Iterator[Term | Skipped]:
    """Each source term of an entry with each of its target terms."""
    held: dict[str, None] = {}
    found = False
    with open_text(path, languages, None, XML_DECLARATION) as file:
        for entry in stream_elements(file, _ROOTS, *_ENTRIES):
            words, line = _terms_by_language(entry), line_of(entry)
            held.update(dict.fromkeys(words))
            if not (sides := find_sides(tuple(words), *languages)):
                yield Skipped(f"line {line}", LANGUAGE_MISSING)
                continue
            found = True
            sources, targets = (list(words.values())[side] for side in sides)
            if len(sources) * len(targets) > MAX_PAIRS_IN_ENTRY:
                cause = f"an entry makes more than the limit of {MAX_PAIRS_IN_ENTRY:,} pairs"
                raise InputError(path, f"line {line}", cause)
            shared = _notes(entry, _LANGUAGES)
            for source, target in product(sources, targets):
                check_length(path, line, source.text, target.text)
                notes = dict.fromkeys([*shared, *source.notes, *target.notes])
                yield Term(source.text, target.text, target.forbidden, "; ".join(notes))
    if held and not found:
        raise InputError(path, "", languages_fault(list(held), ReadOptions(*languages), "terms"))


def _terms_by_language(entry: Element) -> dict[str, list[_Designation]]:
    words: dict[str, list[_Designation]] = {}
    for section in (child for child in entry if _kind(child) in _LANGUAGES):
        shared = _notes(section, _TERMS)
        for group in (child for child in section if _kind(child) in _TERMS):
            parts = [(_kind(part), _text(part)) for part in group.iter(etree.Element)]
            forbidden = any(kind in _STATUSES and forbids(text) for kind, text in parts)
            if term := next((text for kind, text in parts if kind == "term"), ""):
                word = _Designation(
                    " ".join(term.split()), forbidden, shared + _notes(group, set())
                )
                words.setdefault(language_of(section), []).append(word)
    return words


def _notes(element: Element, lower_levels: set[str]) -> list[str]:
    parts = (
        part
        for child in element
        if _kind(child) not in lower_levels
        for part in child.iter(etree.Element)
    )
    return [text for part in parts if _kind(part) in _NOTES and (text := _text(part))]


def _kind(element: Element) -> str:
    """The data category, which TBX gives either in `type` or as the element's name."""
    name = local_name(element)
    return element.get("type", name) if name in ("descrip", "termNote", "admin") else name


def _text(element: Element) -> str:
    return _INDENT.sub(" ", text_in(element)).strip()


def write(file: BinaryIO, terms: Sequence[Term], languages: LanguagePair) -> None:
    header = E.martifHeader(
        E.fileDesc(E.sourceDesc(E.p("Exported from tmstudio"))),
        E.encodingDesc(E.p("TBXBasicXCSV02.xcs", type="XCSURI")),
    )
    body = E.body(*(_entry(number, term, languages) for number, term in enumerate(terms, 1)))
    root = E.martif({"type": "TBX-Basic", XML_LANG: languages[0]}, header, E.text(body))
    file.write(etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True))


def _entry(number: int, term: Term, languages: LanguagePair) -> Element:
    source, target = (E.tig(E.term(legal(text))) for text in (term.source, term.target))
    if term.forbidden:
        target.append(E.termNote("deprecatedTerm-admn-sts", type="administrativeStatus"))
    entry: Element = E.termEntry(id=f"c{number}")
    if term.note:
        entry.append(E.note(legal(term.note)))
    for language, group in zip(languages, (source, target), strict=True):
        entry.append(E.langSet({XML_LANG: language}, group))
    return entry
