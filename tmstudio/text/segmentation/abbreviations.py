"""What is known of a language's abbreviations: our own table, then yasbd's lists and CLDR's."""

import tomllib
from collections.abc import Iterable, Mapping
from enum import Enum, auto
from functools import cache
from importlib import import_module
from typing import Any

from tmstudio.bundled import RESOURCES
from tmstudio.text.analysers.lemmas import lemmas_of
from tmstudio.text.languages import capitalises_nouns

# What these lists hold in lower case may be a whole word too, as "dir" is in German.
_SURE_WITH_A_CAPITAL = "TITLE_ABBRVS", "INLINE_ONLY_ABBRVS"


class Hold(Enum):
    """How firmly a full stop is tied to the word before it, and so what can begin a sentence."""

    NEVER = auto()  # nothing
    NAME = auto()  # a starter, such as "The"
    DOUBTFUL = auto()  # any common word
    NUMBER = auto()  # anything but a number
    WORDS = auto()  # anything: the word is whole


def key_of(word: str) -> str:
    """An abbreviation without its spaces and last stop, so that "z. B." and "z.B" are one."""
    return "".join(word.split()).removesuffix(".")


def lower(word: str) -> str:
    return word.replace("İ", "i").lower()


def is_small(word: str) -> bool:
    """Georgian has no capitals, though Unicode calls its letters small."""
    return word.islower() and word.title() != word


def _spellings(word: str) -> tuple[str, ...]:
    """A first capital in the text needs none in the entry, but "OK" is not "ok"."""
    return word, lower(word[:1]) + word[1:], word if word.isupper() else lower(word)


class Language:
    def __init__(self, code: str) -> None:
        table = _table()
        own = table.get(code, {})
        lender = own.get("like", code)
        own = table.get(lender, {}) | own
        lists = _yasbd_rules(lender)

        def words(name: str, *more: str) -> set[str]:
            return {*own.get(name, "").split(), *(w for each in more for w in getattr(lists, each))}

        self.capitalises_nouns = capitalises_nouns(code)
        self.ordinals = Hold[own.get("ordinals", "words").upper()]
        self.starters = words("starters", "COMMON_SENT_STARTERS")
        self.quotatives = tuple(lists.POST_QUOTATIVE_PARTICLES)
        self.before_ordinal = words("before_ordinal")
        labels = words("labels", "SECTION_MARKERS")
        self.labels = _keys([*labels, *table["any"]["labels"].split()])
        self.months, shortened = _calendar(code)
        self._dictionary_code = own.get("dictionary", code)
        self._holds = _holds(table["any"]), _holds(own)
        self._titles = _keys(words("", *_SURE_WITH_A_CAPITAL))
        self._companies = _keys(lists.CORP_ENTITY_ABBRVS)
        self._references = _keys(words("", "REFERENCE_ABBRVS", "DATE_ABBRVS") | shortened)

    def hold_in_table(self, word: str) -> Hold | None:
        found = (holds.get(each) for holds in reversed(self._holds) for each in _spellings(word))
        return next(filter(None, found), None)

    def hold_in_lists(self, word: str) -> Hold | None:
        if word.isupper():
            return None
        key = lower(word)
        if key in self._titles:
            if word[0].isupper() and not (self.capitalises_nouns and self.is_word(word)):
                return Hold.NAME
            if not self.is_word(key):
                return Hold.DOUBTFUL if is_small(word) else Hold.NAME
        if key in self._companies and (word.istitle() or not self.is_word(key)):
            return Hold.DOUBTFUL
        return Hold.NUMBER if key in self._references else None

    def is_word(self, word: str) -> bool:
        """Whether the dictionary has it as a whole word, not as short for a longer one."""
        lemma = lemmas_of(self._dictionary_code).get(word, word + ".")
        return lemma == word or not lemma.startswith(word)

    def is_unknown(self, word: str) -> bool:
        """Whether the language has a dictionary, and the word is neither in it nor English."""
        dictionary = lemmas_of(self._dictionary_code)
        lemma = dictionary.get(word) or dictionary.get(lower(word)) or "."
        is_borrowed = language_of("en").is_word(lower(word)) and len(word) > 2
        return bool(dictionary) and lemma.endswith(".") and not is_borrowed

    def is_common(self, word: str) -> bool:
        """Whether only a sentence's start explains its capital, as far as a dictionary tells."""
        if not (dictionary := lemmas_of(self._dictionary_code)):
            return word.istitle()
        if len(word) > 1 and word.isupper():
            return False
        lemmas = dictionary.get(lower(word), "?"), dictionary.get(word, "")
        return lemmas[0] != "?" and not any(lemma[:1].isupper() for lemma in lemmas)


@cache
def language_of(code: str) -> Language:
    """`code` is a base code."""
    return Language(code)


@cache
def _table() -> dict[str, dict[str, str]]:
    return tomllib.loads((RESOURCES / "abbreviations.toml").read_text(encoding="utf-8"))


def _holds(entry: Mapping[str, str]) -> dict[str, Hold]:
    return {word: hold for hold in Hold for word in entry.get(hold.name.lower(), "").split()}


def _keys(words: Iterable[str]) -> set[str]:
    return {lower(key_of(word)) for word in words}


def _yasbd_rules(code: str) -> Any:
    from yasbd.rules import get_supported_langs
    from yasbd.rules.base import Rules

    if code == "auto" or code not in get_supported_langs():
        return Rules
    return getattr(import_module(f"yasbd.rules.{code}"), f"{code.capitalize()}Rules")


def _calendar(code: str) -> tuple[set[str], set[str]]:
    """The months in lower case, and the names of months and days that end in a full stop."""
    from babel import Locale, UnknownLocaleError

    try:
        locale = Locale(code)
    except (UnknownLocaleError, ValueError):
        return set(), set()
    months, days = (
        {name for width in ("wide", "abbreviated") for name in names["format"][width].values()}
        for names in (locale.months, locale.days)
    )
    return _keys(months), {name for name in months | days if name.endswith(".")}
