"""Office suites keep a language, font and size for each of three groups of scripts."""

from enum import Enum, auto
from typing import NamedTuple

import regex

from tmstudio.text.bidi import right_to_left
from tmstudio.text.languages import (
    UNDETERMINED,
    base_language,
    is_right_to_left,
    normalise_language,
)
from tmstudio.text.orthography import writing_system

ASIAN_SYSTEMS = {"Jpan", "Kore", "Hans", "Hant"}
_COMPLEX = "Beng Deva Gujr Guru Khmr Knda Laoo Mlym Mymr Orya Sinh Taml Telu Thai Tibt"
_COMPLEX_LETTER = regex.compile("[{}]".format("".join(rf"\p{{{s}}}" for s in _COMPLEX.split())))
_NOT_LEFT_TO_RIGHT = regex.compile(r"[\p{bc=R}\p{bc=AL}\p{bc=AN}\u202b\u202e\u2067]")
_ALPHABETIC = r"[\p{Latin}\p{Greek}\p{Cyrillic}--\uff00-\uffef]"
_WESTERN_WORD = regex.compile(rf"(?V1){_ALPHABETIC}(?:’?{_ALPHABETIC}|\p{{M}})+")


class Script(Enum):
    WESTERN = auto()
    ASIAN = auto()
    COMPLEX = auto()


LANGUAGE_SLOTS = {Script.WESTERN: "val", Script.ASIAN: "eastAsia", Script.COMPLEX: "bidi"}
"""The attribute in which Word names the language of each."""


class Setting(NamedTuple):
    """How a character is set."""

    script: Script
    is_right_to_left: bool = False


def script_of(language: str) -> Script:
    system = writing_system(language)
    if is_right_to_left(language) or system in _COMPLEX.split():
        return Script.COMPLEX
    return Script.ASIAN if system in ASIAN_SYSTEMS else Script.WESTERN


def turns(source: str, language: str) -> bool:
    """Whether a translation runs the other way than its source."""
    return language != UNDETERMINED and is_right_to_left(source) != is_right_to_left(language)


def office_language(language: str) -> str:
    """Office suites tell the two ways of writing Chinese apart by the region alone."""
    if base_language(language) != "zh":
        return language
    regions = (each for each in normalise_language(language).split("-")[1:] if len(each) == 2)
    return "zh-" + next(regions, "TW" if writing_system(language) == "Hant" else "CN")


def settings(text: str, language: str) -> list[Setting]:
    """How each character of a paragraph in this language is set."""
    script, base = script_of(language), is_right_to_left(language)
    found = [Setting(Script.ASIAN if script == Script.ASIAN else Script.WESTERN)] * len(text)
    if script == Script.ASIAN:
        # An Asian font would give the é of café, or the ’ of don’t, the width of an ideograph.
        for word in _WESTERN_WORD.finditer(text):
            if not word[0].isascii():
                found[word.start() : word.end()] = [Setting(Script.WESTERN)] * len(word[0])
    if _COMPLEX_LETTER.search(text):
        # Spaces, numbers and brackets side with Thai or Hindi words as they would with Hebrew.
        sides = right_to_left(_COMPLEX_LETTER.sub("א", text), script == Script.COMPLEX and not base)
        found = _overlaid(found, sides, Setting(Script.COMPLEX))
    if base or _NOT_LEFT_TO_RIGHT.search(text):
        found = _overlaid(found, right_to_left(text, base), Setting(Script.COMPLEX, True))
    return found


def _overlaid(old: list[Setting], where: list[bool], new: Setting) -> list[Setting]:
    return [new if is_new else each for each, is_new in zip(old, where, strict=True)]
