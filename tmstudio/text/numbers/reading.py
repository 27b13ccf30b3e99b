"""Finding the numbers of a text, each with all that it may mean."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise

import regex

from tmstudio.text.markup.placeholders import placeholders_in
from tmstudio.text.numbers.calendar import DATE, Date, dates_of, half_of_day, years_of
from tmstudio.text.numbers.notation import SPACES, notation_of, plain, values_of
from tmstudio.text.numbers.scales import HAN_NUMERAL, han_values, scale_at, total
from tmstudio.text.numbers.signs import sign_of
from tmstudio.text.sentence import Span

_FRACTIONS = "¼-¾⅐-⅞"
_FIGURES = (
    rf"(?:(?<![^\s(=\-−$€£])\.(?=\d+(?![.\w]\w)))?\d++"
    rf"(?:[.,．٫٬]\d++|['’ʼ，{SPACES}]\d{{3}}(?!\d))*+"
)
_NUMBER = regex.compile(
    rf"(?P<date>{DATE})|(?P<fraction>(?:(?<!\d)\d{{1,9}}+[{SPACES}]?)?[{_FRACTIONS}])"
    rf"|(?P<figures>{_FIGURES})|(?P<han>{HAN_NUMERAL})|(?P<small>[⁰¹²³⁴-⁹]++|[₀-₉]++|[①-⑳Ⅰ-Ⅻ])"
)
_MORE_FIGURES = regex.compile(rf"[{SPACES}]?(\d{{1,4}}(?:,\d{{3}})?)(?![.,]?\d)")
_RANGE = regex.compile(r"\s?[-–~～〜/]\s?|\s?\p{L}{1,4}\s?")
_UNSAID = regex.compile(
    r"(?<=\d(?:[:：]|\s?h\s?))00|[23](?=[- ]?[Dd]\b)|\d\d(?=世纪\d)"
    r"|(?<![第제A-Za-z]\s?)[1１](?=\s?(?![万萬億亿千百月만억천월とをがのにはで])[\p{Han}\p{Hiragana}\p{Katakana}]"
    r"|[개명번회])"  # where English has "a" or "per"
)
_MONEY = regex.compile(r"(?<=\p{Sc})[\d.,]{1,12}(?:[kKmMB]|[bm]n)\b")  # where M is no unit
_NO_SLOT = regex.compile(r"%\d|\{\d+(?:,\d+){2,}\}")
_LONGEST = 40  # characters of a numeral that is worked out


@dataclass(frozen=True, slots=True)
class Number:
    span: Span  # with its sign and its scale words
    figures: Span
    text: str  # of the figures
    values: frozenset[Decimal | Date] = frozenset()  # less the sign; none for 1.2.3
    sign: int = 1  # 0 if its dash may or may not be a minus
    power: int = 0  # of ten, by which its scale words multiply it
    half: str = ""  # "am" or "pm", if it is an hour that says so
    is_optional: bool = False  # as 一 and the 00 of 9:00 are, which a translation need not show

    @property
    def runs(self) -> tuple[str, ...]:
        """Its runs of digits."""
        return tuple(re.findall(r"\d+", plain(self.text)))

    @property
    def is_date(self) -> bool:
        return any(isinstance(value, Date) for value in self.values)


def numbers_in(text: str, language: str) -> list[Number]:
    """The numbers in figures or Han numerals. A placeholder holds none, though %5 may be one."""
    slots = [slot.span() for slot in placeholders_in(text) if not _NO_SLOT.fullmatch(slot[0])]
    edges = [0, *(edge for slot in slots for edge in slot), len(text)]
    text = "".join(
        "\ufffc" * (b - a) if n % 2 else text[a:b] for n, (a, b) in enumerate(pairwise(edges))
    )
    numbers: list[Number] = []
    at = 0
    while found := _NUMBER.search(text, at):
        numbers += _read(found, language)
        at = max(found.end(), numbers[-1].span[1])
    for n, (first, second) in enumerate(pairwise(numbers)):  # "2 to 3 million", "3–5 pm"
        if (second.power or second.half) and _RANGE.fullmatch(text, first.span[1], second.span[0]):
            plain_values = [v for v in first.values if isinstance(v, Decimal) and not first.power]
            more = {v * 10**second.power + 12 * (second.half == "pm") for v in plain_values}
            numbers[n] = replace(first, values=first.values | more)
    return numbers


def pieces_of(number: Number, language: str) -> list[Number]:
    """The numbers that it is if it is a list, or a date: none if it is one run of digits."""
    if fraction := re.fullmatch(rf"(\d*)\s?([{_FRACTIONS}])", number.text):
        runs = [fraction[1], *unicodedata.normalize("NFKC", fraction[2]).split("⁄")]
        return [replace(number, text=r, values=frozenset({Decimal(r)})) for r in runs if r]
    marks = plain(number.text)
    is_list = "," in marks and "." in marks and not number.values
    pattern = (
        r"\d+" if number.is_date else r"[^ ]+" if " " in marks else r"[^,]+" if is_list else r"\d+"
    )
    pieces: list[Number] = []
    for found in re.finditer(pattern, marks):
        span = number.figures[0] + found.start(), number.figures[0] + found.end()
        values = values_of(found[0], notation_of(language))
        piece = Number(span, span, number.text[slice(*found.span())], frozenset(values))
        pieces.append(piece if pieces else replace(piece, sign=number.sign))
    return pieces if len(pieces) > 1 else []


def _read(found: regex.Match[str], language: str) -> Iterator[Number]:
    text, span, written = found.string, found.span(), found[0]
    number = Number(span, span, written)
    if found["date"] and (dates := dates_of(written, language)):
        yield replace(number, values=frozenset(dates))
    elif found["han"]:
        values = han_values(written) if len(written) <= _LONGEST else set()
        sign = sign_of(text, *span, language)[0]
        yield replace(number, values=frozenset(values), sign=sign, is_optional=True)
    elif found["small"]:
        digits = "".join(str(int(unicodedata.numeric(c))) for c in written)
        yield replace(number, values=frozenset({Decimal(digits)}), sign=0, is_optional=True)
    elif found["fraction"]:
        part = Decimal(str(round(unicodedata.numeric(written[-1]), 3)))
        value = Decimal(written[:-1].strip() or 0) + part
        yield _in_context(replace(number, values=frozenset({value})), text, language)
    else:
        number = replace(number, values=frozenset(values_of(written, notation_of(language))))
        yield from _separate(number, text, language)


def _separate(number: Number, text: str, language: str) -> Iterator[Number]:
    """Figures that are neither a number nor joined by points alone, as 1.2.3 is, are a list."""
    is_one = number.values or re.fullmatch(r"[\d.]+", plain(number.text))
    if is_one or not (pieces := pieces_of(number, language)):
        yield _in_context(number, text, language)
    else:
        for piece in pieces:
            yield from _separate(piece, text, language)


def _in_context(number: Number, text: str, language: str) -> Number:
    start, end = number.figures
    before, after = text[max(0, start - 16) : start], text[end : end + 40]
    sign, first = sign_of(text, start, end, language)
    may_be_slot = before[-1:] == "%" and not notation_of(language).percent_first
    is_optional = bool((unsaid := _UNSAID.match(text, start)) and unsaid.end() == end)
    is_optional |= may_be_slot and len(number.text) == 1 and not before[-2:-1].isdigit()
    number = replace(number, span=(first, end), sign=sign, is_optional=is_optional)
    if number.text.isdecimal() and len(number.text) <= 4:
        value = int(number.text)
        more = set(years_of(value, before, after, language))
        more |= {10 * value} if after[:1] in ("割", "成") else set()  # tenths, for percent
        if 1 <= value <= 12 and not re.search(r"\d[:：]\Z", before):
            half = half_of_day(before, after, language)
            more |= {value % 12 + 12 * (half != "am")} if half else set()
            more |= {0} if (value, half) == (12, "late") else set()
            is_early = number.text[0] == "0" and re.match(r":\d\d", after) and not half
            number = replace(number, half="am" if is_early else half.replace("late", ""))
        number = replace(number, values=number.values | set(map(Decimal, more)))
    return _scaled(number, text, language)


def _scaled(number: Number, text: str, language: str) -> Number:
    """With the scale words that follow it, and the figures between them, as in 1億2000万."""
    terms: list[Decimal | int] = []
    end, power = number.span[1], 0
    is_sure = bool(_MONEY.match(text, number.figures[0]))
    while end - number.span[1] < _LONGEST and (scale := scale_at(text, end, language)):
        if terms and text[scale.end - 1].isascii() and not scale.is_sure:
            break
        terms.append(scale.power)
        end, is_sure = scale.end, is_sure or scale.is_sure or len(terms) > 1
        power += scale.power * all(isinstance(term, int) for term in terms)
        is_sign = regex.match(r"[\p{Han}\p{Hangul}]", text[end - 1])
        if (more := _MORE_FIGURES.match(text, end)) and (is_sign or scale.is_sure):
            figures, lower = Decimal(more[1].replace(",", "")), scale_at(text, more.end(), language)
            fits = figures * 10 ** (lower.power if lower else 0) < 10**scale.power
            fits |= bool(is_sign and lower and scale.power < 4 <= lower.power)  # 2千500万
            if fits and (is_sign or (lower and lower.is_sure)):
                terms.append(figures)
                end, is_sure = more.end(), True
    if not terms:
        return number
    own = [value for value in number.values if isinstance(value, Decimal)]
    values = {total([value, *terms]) for value in own}
    if regex.search(r"\p{Han}\d\Z", text[number.span[1] : end]):  # 3万5 is 35,000 in China
        values |= {total([value, *terms, int(terms[-2]) - 1]) for value in own}
    if not is_sure:
        return replace(number, values=number.values | values)
    return replace(number, span=(number.span[0], end), values=frozenset(values), power=power)
