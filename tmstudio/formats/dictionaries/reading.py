"""What the readers of dictionaries and thesauri return, and the functions they share."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from tmstudio.formats.gzipped import gunzipped
from tmstudio.text.analysers.models import pos_table
from tmstudio.text.entry import Placing, Sense
from tmstudio.text.languages import LANGUAGES, LanguagePair, base_language
from tmstudio.text.sentence import PartOfSpeech

MAX_UNPACKED_BYTES = 500 * 2**20
SENSES_BETWEEN_REPORTS = 5000


class DictionaryFile(NamedTuple):
    name: str
    languages: LanguagePair  # of the headwords, and of the glosses
    senses: Iterable[Sense]


class ThesaurusFile(NamedTuple):
    name: str
    language: str
    placings: Iterable[Placing]


_BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}|<[^<>]*>")
_CODES = re.compile(r"(?<![a-z])(?=([a-z]{2,3})[-_]([a-z]{2,3})(?![a-z]))")
_NAMES = re.compile(r"([a-z]+) ?[-–] ?([a-z]+)")
_CODES_BY_NAME = {name.lower(): code for code, name in LANGUAGES.items()}
_POS_OF_LABEL = pos_table(
    NOUN="n noun nouns nm nf masc fem neut",
    PROPN="pn prop propn proper",
    VERB="v vb vt vi verb ichidan godan suru kuru",
    AUX="aux auxiliary",
    ADJ="a adj adjective adjectival",
    ADV="adv adverb",
    PRON="pron pronoun",
    DET="art article det determiner",
    ADP="prep preposition postposition adp particle",
    CCONJ="conj conjunction",
    NUM="num numeral numeric",
    INTJ="int intj interj interjection",
)


@lru_cache(1000)
def pos_named(label: str) -> PartOfSpeech:
    """The part of speech that a label such as `n, fem` or `transitive verb` names first."""
    words = re.findall(r"[a-z]+", label.lower())
    return next(filter(None, map(_POS_OF_LABEL.get, words)), PartOfSpeech.X)


def without_remarks(text: str) -> str:
    """The text without what stands in brackets, nested up to three deep."""
    for _ in range(3):
        text, found = _BRACKETED.subn("", text)
        if not found:
            break
    return " ".join(text.split())


def languages_named(title: str) -> LanguagePair | None:
    """The pair in a name such as `freedict-eng-fra` or `English-French Dictionary`."""
    pairs = [tuple(map(base_language, pair)) for pair in _CODES.findall(title.lower())]
    pairs += [tuple(_CODES_BY_NAME.get(n, "") for n in p) for p in _NAMES.findall(title.lower())]
    return next(((a, b) for a, b in pairs if a in LANGUAGES and b in LANGUAGES), None)


def unpacked(path: Path) -> Iterator[bytes]:
    return gunzipped(path, MAX_UNPACKED_BYTES)
