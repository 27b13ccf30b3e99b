"""Words that multiply a number, such as million, Mio., lakh and 万, and Han numerals."""

from collections.abc import Iterable
from decimal import Decimal
from functools import cache
from typing import NamedTuple

import regex

from tmstudio.text.languages import base_language, is_spaced
from tmstudio.text.locales import locale_of
from tmstudio.text.numbers.notation import SPACES

# By power of ten, what people write and CLDR does not list.
_MORE = {
    "en": "2 hundred; 5 lakh lakhs lac lacs; 6 millions mn mln m mm; 7 crore crores cr; 9 bn bln",
    "de": "3 tsd; 6 mill; 9 mia",
    "el": "6 εκατ; 9 δις",
    "es": "9 millardo millardos",
    "fr": "6 mio; 9 mds mrd",
    "it": "3 mila; 6 mln; 9 mld",
    "nl": "6 mln; 9 mld",
    "ar": "3 الف ألفا ألفًا; 9 بليون; 12 تريليون",
    "hi": "3 हजार; 6 मिलियन; 7 करोड; 9 बिलियन",
    "ko": "1 십; 2 백",
    "th": "2 ร้อย",
    "vi": "3 ngàn; 4 vạn; 9 tỉ",
}
_HAN_DIGITS = "〇零 一壱壹 二两兩弐贰貳 三叁參 四肆 五伍 六陆陸 七柒 八捌 九玖"
_HAN_POWERS = {1: "十拾", 2: "百佰", 3: "千仟", 4: "万萬", 8: "億亿", 12: "兆"}
_DIGIT = {digit: value for value, digits in enumerate(_HAN_DIGITS.split()) for digit in digits}
_POWER = {sign: power for power, signs in _HAN_POWERS.items() for sign in signs}
_NOTHING_ELSE = frozenset("万萬億亿억")  # whereas 千 starts "kilo", and 만 also means "only"
_KOREAN_COUNTER = regex.compile(r" ?(?:[원명개건대장권톤여]|달러|유로)")

HAN_NUMERAL = rf"[{''.join(_DIGIT | _POWER)}]++(?:[点點・][{''.join(_DIGIT)}]++[万萬億亿]*+)?"


class Scale(NamedTuple):
    power: int
    is_sure: bool  # unlike the M of 5M, which may as well be a unit
    end: int


@cache
def _scale_words(language: str) -> dict[str, tuple[int, bool]]:
    """Each word in lower case, with its power of ten and whether it can mean nothing else."""
    words = {sign: (power, sign in _NOTHING_ELSE) for sign, power in _POWER.items()}
    if language != "en":  # left untranslated, or borrowed
        words |= {word: (power, False) for word, (power, _) in _scale_words("en").items()}
    for group in filter(None, _MORE.get(base_language(language), "").split(";")):
        power, *listed = group.split()
        words |= {word: (int(power), len(word) > 3) for word in listed}
    locale = locale_of(language)
    for width in ("short", "long") if locale else ():
        for forms in locale.compact_decimal_formats.get(width, {}).values() if locale else ():
            for size, form in forms.items():
                word = " ".join(regex.sub(r"[0'.\p{Cf}]", "", form.pattern.split(";")[0]).split())
                if word and (zeros := form.pattern.split(";")[0].count("0")):
                    is_sure = len(word) > 2 or word in _NOTHING_ELSE
                    words[word.lower()] = len(size) - zeros, is_sure
    return words


@cache
def _scale_pattern(language: str) -> regex.Pattern[str]:
    """Group 1 is the word. Group 2 is an ending, which may make another word of it."""
    words = sorted(_scale_words(language), key=len, reverse=True)
    listed = "|".join(regex.escape(word, literal_spaces=True).replace(" ", r"\s") for word in words)
    ending = (
        r"(?<![\p{Han}\p{Hangul}])[\p{L}\p{M}]*" if is_spaced(language) else r"(?<=[a-z])[a-z]*"
    )
    return regex.compile(rf"(?i)[{SPACES}]?({listed})({ending})?")


def scale_at(text: str, at: int, language: str) -> Scale | None:
    if not (found := _scale_pattern(language).match(text, at)):
        return None
    word = " ".join(found[1].replace("İ", "i").lower().split())
    if word not in _scale_words(language) or (found[2] and len(word) < 3):
        return None
    power, is_sure = _scale_words(language)[word]
    is_sure |= bool(word in "만천조" and _KOREAN_COUNTER.match(text, found.end()))
    return Scale(power, is_sure and not found[2], found.end())


def names_scale(text: str, power: int, language: str) -> bool:
    """Whether a word of the text may stand for that power of ten, in whatever form and place."""
    if locale_of(language) is None:
        return True
    words = _scale_words(language)
    stems = (word[: max(5, len(word) - 2)] for word in words if words[word] == (power, True))
    found = (m for stem in stems for m in regex.finditer(rf"(?i)\b{regex.escape(stem)}", text))
    return any(
        (scale := scale_at(text, match.start(), language)) is None or scale.power == power
        for match in found
    )


def total(terms: Iterable[Decimal | int]) -> Decimal:
    """The value of figures, given as decimals, and of the powers of ten between them, as ints."""
    sums: list[tuple[int, Decimal]] = []  # each with the highest power in it
    for term in terms:
        if isinstance(term, Decimal):
            sums.append((0, term))
            continue
        lower = []
        while sums and sums[-1][0] <= term:
            lower.append(sums.pop()[1])
        sums.append((term, (sum(lower, Decimal()) or Decimal(bool(not lower))) * 10**term))
    return sum((value for _, value in sums), Decimal())


def han_values(numeral: str) -> set[Decimal]:
    """二〇二四 is read digit by digit. 三万五 is 30,005 in Japan, and 35,000 in China."""
    terms: list[Decimal | int] = []
    for run in regex.findall(rf"[{''.join(_POWER)}]|[^{''.join(_POWER)}]+", numeral):
        digits = "".join(str(_DIGIT.get(sign, ".")) for sign in run)
        terms.append(_POWER[run] if run in _POWER else Decimal(digits))
    values = {total(terms)}
    if numeral[-1] in _DIGIT and numeral[-2:-1] in _POWER:
        values.add(total([*terms, _POWER[numeral[-2]] - 1]))
    return values
