"""Numbers that a text says in words: spelled out, as a month's name, or in a word like "twice"."""

import unicodedata
from contextlib import suppress
from decimal import Decimal
from functools import cache, lru_cache

import regex
from unicode_rbnf import RbnfEngine
from unicode_rbnf.engine import RbnfError

from tmstudio.text.languages import base_language, is_spaced
from tmstudio.text.locales import locale_of
from tmstudio.text.numbers.calendar import month_names
from tmstudio.text.numbers.scales import names_scale, scale_at
from tmstudio.text.sentence import Span

# What CLDR's rules do not spell. A * stands for any ending.
_IMPLIED = {
    "en": "0 zero* nonzero null nul nil none midnight; 0.5 half; 1 once single* unary; "
    "2 twice both doubl* pair* binary dual* half square* couple twin* bi two*; "
    "3 thrice tripl* cub* ternary tertiary; 4 quarter* quad*; 6 half; 7 week; "
    "8 octal* octet*; 10 decimal* decade*; 12 dozen* noon midday; 14 fortnight; 15 quarter; "
    "16 hex*; 20 twenties; 24 midnight; 30 half; 60 sexagesimal; 100 hundred* century",
    "de": "0 null* mitternacht; 0.5 halb* hälfte; 1 einmal* einz* einfach*; 1.5 anderthalb; "
    "2 beide* doppel* zwei*; "
    "3 drei*; 4 vier*; 5 fünf*; 12 dutzend mittag*; 100 hundert*; 1000 tausend*",
    "fr": "0 nul* minuit; 0.5 demi* moitié; 2 second* doubl*; 3 tripl* tiers; 4 quart*; "
    "12 douzaine* midi",
    "es": "0 nul* medianoche; 0.5 medi* mitad; 2 ambos ambas doble*; 12 docena* mediodía",
    "it": "0 null* mezzanotte; 0.5 mezz* metà; 2 entramb* doppi*; 12 dozzin* mezzogiorno",
    "pt": "0 nul*; 0.5 meio meia metade; 2 ambos ambas dupl* dobro; 12 dúzia*",
    "ru": "0 нул* полночь; 0.5 половин*; 1 однажды одно*; 1.5 полтор*; 2 оба обе* дважды дву* "
    "двой*; 3 трижды трех*; 12 полдень",
    "pl": "0 zer*; 1 pierwsz* raz; 2 drug* dwu* oba obu; 3 trzec*; 4 czwart*; 5 piąt*",
    "cs": "0 nul*; 1 prv* jedn*; 2 druh* dvo* obě oba; 3 třet* tří třech; 4 čtvrt* čtyř*; 5 pát*",
    "ar": "2 اثن* كلا مرتين; 3 ثلاث*; 4 أربع*; 5 خمس*",
    "ja": "0 ゼロ; 0.5 半; 1 ひと 初 単; 2 ふた 両; 3 みっつ; 12 正午; 30 半",
    "zh": "0.5 半; 1 首 单 單; 2 双 雙; 12 中午; 30 半",
    "ko": "0 제로; 0.5 반; 1 하루 첫; 2 이틀; 12 정오; 30 반",
}
_BELOW_ZERO = (
    "minus|negativ|négati|below|unter null|sous zéro|dessous de zéro|bajo cero|sotto ?zero|"
    "abaixo de zero|onder nul|ниже нуля|мороз|poniżej zera|sıfırın altında|تحت الصفر|"
    "零下|氷点下|マイナス|영하|마이너스|负|負"
)
_ROMAN = dict(
    zip(
        (1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1),
        ["M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I"],
        strict=True,
    )
)
_LARGEST = 10**15
_JOINING = {"az", "bn", "et", "eu", "hu", "ka", "kk", "ro", "ta", "tr", "uk"}  # their endings


def is_said(value: Decimal, text: str, language: str) -> bool:
    if value >= _LARGEST:
        return False
    if spelled_at(value, text, language):
        return True
    if value != int(value):
        return False
    digits = str(int(value))
    if len(digits) > 3 and digits.rstrip("0") == "1" and locale_of(language):  # "a million"
        return names_scale(regex.sub(r"\d\s?\w+", "", text), len(digits) - 1, language)
    return names_month(int(value), text, language) or _is_roman(int(value), text)


def spelled_at(value: Decimal, text: str, language: str) -> Span | None:
    """The first words for that value that are not part of a longer number, as in "twenty-five"."""
    simple, places = _simple_with_places(text)
    for found in _pattern(value, language).finditer(simple) if value < _LARGEST else ():
        start, end = found.span()
        before = regex.search(r"(?r)([\w\p{M}]+) \Z", simple[max(0, start - 40) : start])
        after = regex.match(r" ([\w\p{M}]+)", simple[end : end + 40])
        scale = scale_at(simple, end, language)
        is_part = found[0] in _spellings(int(value), language, "spellout-cardinal") and any(
            word and word[1] in _number_words(language) for word in (before, after)
        )
        if not is_part and not (scale and scale.is_sure):
            return places[start], places[end]
    return None


def times_said(value: Decimal, text: str, language: str) -> int:
    """How often words spell it. English "a" counts as 1, as other languages' articles do."""
    simple = _simple(text)
    has_articles = value == 1 and base_language(language) == "en"
    articles = regex.findall(r"\ban?\b", simple) if has_articles else ()
    return len(articles) + len(_pattern(value, language).findall(simple))


def names_month(month: int, text: str, language: str) -> bool:
    """A short name counts in lower case only if it is written so, as "may" is another word."""
    for name in month_names(month, language) if 1 <= month <= 12 else ():
        ending = r"(?![\p{Latin}\p{Cyrillic}])" if len(name) < 5 else ""
        lower = name.lower() if len(name) > 3 and name != "March" else name
        forms = "|".join(map(regex.escape, (name, lower, name.capitalize(), name.upper())))
        if not name[0].isdigit() and regex.search(rf"(?<!\p{{Latin}})(?:{forms}){ending}", text):
            return True
    return False


def says_minus(text: str, language: str) -> bool:
    """Whether it has a word that makes a number negative."""
    spelled = {word for each in _spellings(-7, language) for word in each.split()[:1]}
    words = [regex.escape(word) for word in spelled - _spellings(7, language)]
    text = regex.sub(r"\b(?:au|du|al|por lo) m(?:oins|enos)|m(?:oins|enos) de\b", "", _simple(text))
    return bool(regex.search("|".join((_simple(_BELOW_ZERO), *words)), text))


def _is_roman(value: int, text: str) -> bool:
    """One letter alone is too often something else, unless it follows a word, as in "Part V"."""
    numeral, rest = "", value if value < 4000 else 0
    for size, letters in _ROMAN.items():
        numeral, rest = numeral + letters * (rest // size), rest % size
    after_word = r"(?<=\p{L} )" if len(numeral) == 1 else r"\b"
    is_used = len(numeral) > 1 or numeral in ("I", "V", "X")
    return is_used and bool(regex.search(rf"{after_word}{numeral}(?:e|er|ème)?(?![\w'’])", text))


def _simple(text: str) -> str:
    return "".join(map(_simple_letter, text))


def _simple_with_places(text: str) -> tuple[str, list[int]]:
    """The text as `_simple` gives it, and where each character, and the end, comes from."""
    letters = [*map(_simple_letter, text)]
    return "".join(letters), [n for n, each in enumerate(letters) for _ in each] + [len(text)]


@lru_cache(1 << 14)
def _simple_letter(letter: str) -> str:
    """Lower case, with a space for a hyphen and without the accents that writers leave out."""
    letter = unicodedata.normalize("NFKD", letter).lower().replace("ı", "i")
    letter = regex.sub(r"[\p{Cf}\u0300-\u036f\u0591-\u05c7\u064b-\u065f]", "", letter)
    return regex.sub(r"[-‐‑]", " ", unicodedata.normalize("NFC", letter))


@cache
def _number_words(language: str) -> frozenset[str]:
    """The words that may be part of a longer number. Not 1, which is often an article too."""
    values = *range(2, 10), *range(20, 101, 10)
    words = (word for n in values for word in _spellings(n, language, "spellout-cardinal"))
    return frozenset(word for word in words if len(word) > 2)


@lru_cache(1024)
def _pattern(value: Decimal, language: str) -> regex.Pattern[str]:
    spelled = _spellings(int(value), language) if value == int(value) else ()
    # Han numerals are read as numbers, so that 三 is not found in 十三.
    words = {word for word in spelled if not regex.fullmatch(r"\p{Han}+", word)}
    for group in filter(None, _IMPLIED.get(base_language(language), "").split(";")):
        number, *implied = group.split()
        words.update(map(_simple, implied) if Decimal(number) == value else ())
    forms = (
        regex.escape(word.rstrip("*"), literal_spaces=True).replace(" ", " ?")
        + _ending(word, language)
        for word in sorted(words, key=len, reverse=True)
    )
    start = r"\b[והבלמשوبلف]?(?:ال)?" if is_spaced(language) else ""  # words joined on in front
    return regex.compile(f"{start}(?:{'|'.join(forms) or '(?!)'})")


def _ending(word: str, language: str) -> str:
    """What may be joined on. "Seven" is not in "seventeen"."""
    base = base_language(language)
    if word[-1] == "*":
        return "(?!zehn|zig|ßig|und|hundert|tausend)"
    if base == "ko" and len(word) == 1:  # 이 is also "this", so a counter must follow
        return r"(?= ?[개명번자줄칸달해살배장권대회년월일분초시가곳단글쌍마])"
    if not is_spaced(language) or base == "ko":
        return ""
    return r"[\p{L}\p{M}]{0,3}\b" if base in _JOINING and len(word) > 2 else r"\b"


@lru_cache(1024)
def _spellings(value: int, language: str, kind: str = "spellout") -> frozenset[str]:
    """The number in words: cardinal and ordinal, in every gender and case."""
    engine, found = _engine(language), set()
    for name, rules in engine.rulesets.items() if engine else ():
        if engine and not rules.is_private and name.startswith(kind):
            with suppress(RbnfError, RecursionError):
                found.add(_simple("".join(engine.iter_format_number(value, name))).strip())
    found |= {word.removeprefix("one ") for word in found if word.startswith("one ")}
    return frozenset(word for word in found if word and not regex.search(r"\d", word))


@cache
def _engine(language: str) -> RbnfEngine | None:
    if (locale := locale_of(language)) is None:
        return None
    base = "no" if locale.language == "nb" else locale.language
    names = f"{base}_{locale.territory}", f"{base}_{locale.script}", base
    supported = RbnfEngine.get_supported_languages()
    engines = (RbnfEngine.for_language(name) for name in names if name in supported)
    return next((engine for engine in engines if engine.rulesets), None)
