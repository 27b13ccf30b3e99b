"""How a language is written: its script, and the spellings that it accepts for one word."""

import unicodedata
from functools import cache, lru_cache

import regex
from babel.core import get_global

from tmstudio.text.analysers.patterns import CACHED_WORDS
from tmstudio.text.languages import base_language, named_script

HYPHENS = r"\-‐‑־"  # for a character class

_APOSTROPHES = str.maketrans("’‘ʼʻ`´׳", "'" * 7)
_OPTIONAL = regex.compile(
    rf"[{HYPHENS}\p{{Cf}}]"
    r"|(?<=i)\u0307"  # what İ leaves behind in lower case
    r"|(?<=\p{Cyrillic})\u0301"  # stress
    r"|(?<=[\p{Arabic}\p{Hebrew}])\p{Mn}+|\u0640"  # vowel points, and the line that stretches
    r"|[\u055b\u055c\u055e]"  # Armenian puts emphasis, ! and ? inside a word
    r"|\u093c"  # the nukta
)
_ARABIC_LETTERS = {"[أإآٱ]": "ا", "[ىیې]": "ي", "ک": "ك"}
_VARIANTS = {
    "ar": _ARABIC_LETTERS,
    "be": {"ё": "е"},
    "de": {"ä": "ae", "ö": "oe", "ü": "ue"},
    "el": dict(zip(("ά", "έ", "ή", "[ίϊΐ]", "ό", "[ύϋΰ]", "ώ"), "αεηιουω", strict=True)),
    "en": {
        r"(?<=\w{3}[iy])s(?=(e[drs]?|ers|ing|ations?)$)": "z",
        r"(?<=\w{3})our(?=(s|ed|ing|ites?)?$)": "or",
        r"(?<=\w{2}[tb])re(?=s?$)": "er",
        r"(?<=\w{3}log)ue(?=s?$)": "",
    },
    "fa": _ARABIC_LETTERS | {"[ۀة]": "ه"},
    # Capitals often go without their accent, and the reform of 1990 drops these circumflexes.
    "fr": {"œ": "oe", "æ": "ae", "^[éèê]": "e", "î": "i", r"(?<=\w\w)û": "u"},
    "he": dict(zip("ךםןףץ", "כמנפצ", strict=True)),
    "hi": {"ँ|[ङञणनम]्(?=[कखगघचछजझटठडढतथदधपफबभ])": "ं"},
    "ja": {
        r"(?<=[\p{Katakana}ー]{3})ー|(?<=ェ)イ|・": "",
        **{"ヴァ": "バ", "ヴィ": "ビ", "ヴェ": "ベ", "ヴォ": "ボ", "ヴ": "ブ"},
    },
    "ro": {"ş": "ș", "ţ": "ț"},
    "ru": {"ё": "е"},
    "tr": {"ș": "ş", "â": "a", "î": "i", "û": "u"},
    "ur": _ARABIC_LETTERS | {"[ہۂ]": "ه"},
    "vi": dict(
        zip(
            regex.findall("..", "òaóaỏaõaọaòeóeỏeõeọeùyúyủyũyụy"),
            regex.findall("..", "oàoáoảoãoạoèoéoẻoẽoẹuỳuýuỷuỹuỵ"),
            strict=True,
        )
    ),
}
_SCRIPTS = {"Jpan": "Hani Hira Kana", "Kore": "Hang", "Hans": "Hani", "Hant": "Hani"}
_DOTLESS = {"az", "crh", "gag", "tr"}


def lower_case(word: str, language: str) -> str:
    """`language` is a base code. Turkish pairs I with ı, and İ with i."""
    word = unicodedata.normalize("NFKC", word.translate(_APOSTROPHES))
    return (word.replace("I", "ı") if language in _DOTLESS else word).replace("İ", "i").lower()


@lru_cache(CACHED_WORDS)
def spelling_key(word: str, language: str) -> str:
    """Equal for "Straße" and "STRASSE", or "サーバー" and "ｻｰﾊﾞ". `language` is a base code."""
    key = unicodedata.normalize("NFC", lower_case(word, language).casefold())
    key = _OPTIONAL.sub("", key) or key
    for variant, usual in _VARIANTS.get(language, {}).items():
        key = regex.sub(variant, usual, key)
    return key or word


@cache
def writing_system(language: str) -> str:
    """Its code in ISO 15924, such as "Hant" for zh-TW, or "" if it is not known."""
    if script := named_script(language):
        return script
    base, *rest = base_language(language), *language.replace("_", "-").split("-")[1:]
    likely = get_global("likely_subtags")
    tag = likely.get("_".join([base, *rest[:1]])) or likely.get(base)
    return str(tag.split("_")[1]) if tag else ""


def scripts_of(language: str) -> set[str]:
    """Unicode's codes for the scripts that it is written in."""
    system = writing_system(language) or "Latn"
    return set(_SCRIPTS.get(system, system).split())
