"""Telling a quantity, whose marks follow the language, from figures that only name something."""

from functools import cache

import regex

from tmstudio.text.locales import locale_of
from tmstudio.text.numbers.notation import plain
from tmstudio.text.numbers.reading import Number

_REACH = 80  # characters on each side that are looked at
_LABELS = (
    r"v|ver|vers[iãi]\w*|release|build|revision|rev|update|edition|firmware|kernel|patch|"
    r"(?:sub)?se[ck][ct]\w*|chap\w*|ch|cap[ií]t\w*|clauses?|art|articles?|para|paragraphs?|"
    r"fig|figur\w*|tab|tables?|tableau|appendix|annex\w*|items?|steps?|rules?|no|nr|parts?|"
    r"exercises?|examples?|equations?|eq|theorem|lemma|listing|schedule|exhibit|lesson|see|"
    r"abschnitt|kapitel|abb|верси\w+|раздел\w*|пункт\w*|버전|그림|표"
)
_EARLIER = r"(?:\d[\d.]*(?:,? (?:and|or|to|through) |, | ?[-–] ?))*"  # "sections 2.1 and 2.3"
_LABELLED = regex.compile(
    rf"(?ri)(?:\b(?:{_LABELS})(?:[.:]| number| is)?|[§#№¶]"
    rf"|バージョン|版本?|[第図图圖表])\s?{_EARLIER}"
)
_NAMED = regex.compile(
    rf"(?r)(?:(?<=[\p{{Ll}},] )\p{{Lu}}[\w+#.]*(?<!\.)|\b\w+\p{{Lu}}[\w+#]*)\s{_EARLIER}"
)
_CAPITALISED = regex.compile(rf"(?r)\b(\p{{Lu}}\w+)\s{_EARLIER}")
_LATER = regex.compile(
    r"(?i) (?:or|and) (?:later|newer|earlier|older)|\.[a-z*]|\s?[ap]\.?m\b|[章節节版]"
)
_LINE_START = regex.compile(r"(?r)(?:\A|\n)[\s#*•]*")
_TITLE = regex.compile(r"[.)]?\s+[\p{Lu}\p{Lo}]|\)")
_JOINED = regex.compile(r"(?r)[A-Za-z_\\@#^]|[A-Za-z_][-/.:]|\d:|(?:://|www\.|[A-Za-z]=)\S*")
_IN_CALL = regex.compile(
    r"(?r)[A-Za-z_\d][(\[][^()\[\]]*(?:\([^()]*\)[^()\[\]]*)*|\{[^{}]*|(?:\A|\s)=\S*"
)
_OPERATOR_BEFORE = regex.compile(r"(?r)[=*^]\s?[-−]?|[\w)]\s?\+\s?")
_OPERATOR_AFTER = regex.compile(r"\s?[=*^+]\s?[\w(]|[_\\@]|[-/][A-Za-z]+\d|:\d")
_CURRENCY = regex.compile(
    r"(?r)(?:\p{Sc}|%|\b(?:USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|Rs\.?))\s?[-−]?"
)
_SYMBOLS = r"[%％‰°℃″′\p{Sc}]|[kMGT]i?B|px|pt|dpi|[kMG]?Hz|mAh|USD|EUR|GBP|CHF|[円元원倍]"


def is_quantity(number: Number, text: str, language: str, translation: str = "") -> bool:
    """False for a version, a section's number, a date, an address, a name or part of a formula.

    A sentence's first word counts as a name if the `translation` keeps it.
    """
    start, end = number.figures
    near, after = max(0, start - _REACH), text[end : end + _REACH]
    if not number.values or number.is_date or not number.runs or number.half:
        return False
    if _CURRENCY.match(text, near, start) and "://" not in text[near:start]:
        return True
    has_unit = number.power or _units(language).match(after)
    is_size = has_unit and regex.search(r"\d[x×]\Z", text[near:start])
    if (_JOINED.match(text, near, start) and not is_size) or _IN_CALL.match(text, near, start):
        return False
    marks = regex.sub(r"\d", "", plain(number.text))
    if text[start - 1 : start] in ("(", "[") and regex.match(r"\d{3},\d{3}[)\]]", text, pos=start):
        return False  # coordinates
    if marks == "." and _LABELLED.match(text, near, start) and not has_unit:
        return False
    if has_unit:
        return True
    if _OPERATOR_BEFORE.match(text, near, start) or _OPERATOR_AFTER.match(after):
        return False
    if marks != ".":
        return True
    is_heading = _LINE_START.match(text, 0, start) and _TITLE.match(after)
    first = _CAPITALISED.match(text, near, start)
    is_kept = first and regex.search(rf"\b{regex.escape(first[1])}\b", translation)
    is_name = is_kept or _NAMED.match(text, near, start) or _LATER.match(after) or is_heading
    return not is_name or (number.text[0] in "0." and not _LATER.match(after))


@cache
def _units(language: str) -> regex.Pattern[str]:
    """Matches a unit of measure, as a symbol or by its name in the language."""
    names = set()
    for locale in filter(None, (locale_of(language), locale_of("en"), locale_of("en-GB"))):
        for widths in locale._data["unit_patterns"].values():  # Babel has no public list
            for width in "long", "short":
                patterns = widths.get(width, {}).values()
                names |= {p[3:].strip() for p in patterns if str(p).startswith("{0}")}
    names -= {"", "in", "a", "at", "as", "c", "item", "items", "part", "parts"}
    listed = "|".join(map(regex.escape, sorted(names, key=len, reverse=True)))
    return regex.compile(rf"[\s-]?(?:{_SYMBOLS}|{listed})(?![\p{{Latin}}\p{{Cyrillic}}])")
