"""Counting the words and characters of a segment, as word processors and CAT tools do."""

import unicodedata
from dataclasses import dataclass

import regex

from tmstudio.text.languages import base_language, is_spaced
from tmstudio.text.markup.placeholders import with_placeholders
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.text.scripts import UNSPACED

MEASURES = "segments", "words", "characters"

_INVISIBLE = regex.compile(r"[\p{Cf}\p{Variation_Selector}]")
_FULL_WIDTH = r"\u3001-\u303f\u3099-\u30a0\u30fb\uff01-\uff65\uffe0-\uffe6"
_WORD_BY_ITSELF = regex.compile(
    rf"[{UNSPACED}\p{{Bopomofo}}\p{{Tibetan}}\p{{Yi}}{_FULL_WIDTH}]", regex.V1
)
_TYPOGRAPHIC_SIGN = regex.compile(r"(?!(?<=\w)’\w)[\p{P}\p{S}--\p{ASCII}]", regex.V1)
_THOUSANDS_SPACE = regex.compile(r"(?<=\d)[\xa0\u2009\u202f](?=\d{3}(?!\d))")
_DASH = regex.compile("[–—]")


@dataclass(frozen=True, slots=True)
class Count:
    segments: int = 0
    words: int = 0
    characters: int = 0  # without spaces

    def __add__(self, other: "Count") -> "Count":
        return Count(
            self.segments + other.segments,
            self.words + other.words,
            self.characters + other.characters,
        )


def count_of(source: TaggedText, language: str) -> Count:
    """Codes and placeholders are not counted."""
    text = _INVISIBLE.sub("", unicodedata.normalize("NFC", with_placeholders(source).words))
    return Count(1, _words(text, language), sum(map(len, text.split())))


def _words(text: str, language: str) -> int:
    """Each character of an unspaced script is a word, and so is what stands between spaces."""
    characters = 0
    if base_language(language) != "ko":  # whose Han characters are parts of spaced words
        text, characters = _WORD_BY_ITSELF.subn(" ", text)
    if not is_spaced(language):  # its “ ” and …… are characters too
        text, signs = _TYPOGRAPHIC_SIGN.subn(" ", text)
        characters += signs
    pieces = _DASH.sub(" ", _THOUSANDS_SPACE.sub("", text)).split()
    return characters + sum(any(map(str.isalnum, piece)) for piece in pieces)
