"""How a language writes a number: its marks, its groups of digits and its percent sign."""

import re
import unicodedata
from decimal import Decimal
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from tmstudio.text.languages import base_language
from tmstudio.text.locales import locale_of

SPACES = " \xa0\u202f\u2009\u2007"

# Languages whose regions disagree, so that a code without a region allows either mark.
_EITHER_MARK = {"es", "ar"}
_PLAIN_MARKS = str.maketrans("．，’ʼ" + SPACES, ".,''" + " " * len(SPACES))
_GROUPED = re.compile(
    r"\d+|(?!0)(?:\d{1,3}(\D)\d{3}(?:\1\d{3})*|\d\d?(,)(?:\d\d\2)+\d{3}|\d{1,4}(?:,\d{4}){2,})"
)


class Notation(NamedTuple):
    decimal: str
    group: str
    sizes: tuple[int, int]  # of the last group of digits, and of those before it
    percent_first: bool
    percent_gap: str  # before a sign that follows
    is_settled: bool  # whether a point or comma before three digits can be read only one way


@cache
def notation_of(language: str) -> Notation:
    if (locale := locale_of(language)) is None:
        return Notation(".", ",", (3, 3), percent_first=False, percent_gap="", is_settled=False)
    symbols = locale.number_symbols["latn"]
    return Notation(
        symbols["decimal"],
        symbols["group"],
        locale.decimal_formats[None].grouping,
        "%" in locale.percent_formats[None].prefix[0],
        locale.percent_formats[None].suffix[0].partition("%")[0].strip("\u200e\u200f"),
        bool(locale.territory) or base_language(language) not in _EITHER_MARK,
    )


def plain(figures: str) -> str:
    """With ASCII digits, and one form of each mark."""
    if figures.isascii():
        return figures
    return "".join(str(unicodedata.decimal(c, c)) for c in figures).translate(_PLAIN_MARKS)


def split_at(figures: str, decimal: str) -> tuple[str, str] | None:
    """The whole part, as it is grouped, and the decimals; None if that mark makes no number."""
    figures = plain(figures)
    whole, mark, decimals = figures.partition("٫" if "٫" in figures else decimal)
    if mark and not re.fullmatch(r"\d+|(?:\d{3} )+\d{1,3}", decimals):
        return None
    return (whole, decimals.replace(" ", "")) if not whole or _GROUPED.fullmatch(whole) else None


def values_of(figures: str, notation: Notation) -> set[Decimal]:
    """What digits and marks mean to a reader, who also knows 1.5 where 1,5 is the custom."""
    own, other = (
        {Decimal(re.sub(r"\D", "", found[0]) + "." + found[1])} if found else set()
        for mark in (notation.decimal, "," if notation.decimal == "." else ".")
        for found in [split_at(figures, mark)]
    )
    is_native = {".", ","} & set(plain(figures)) <= {notation.decimal, notation.group}
    return own if own and is_native and notation.is_settled else own | other


def written(whole: str, decimals: str, notation: Notation, *, grouped: bool) -> str:
    """These digits, with the notation's marks."""
    if grouped:
        last, size = notation.sizes
        ends = [0, *reversed(range(len(whole) - last, 0, -size)), len(whole)]
        whole = notation.group.join(whole[a:b] for a, b in pairwise(ends))
    return whole + (notation.decimal + decimals if decimals else "")
