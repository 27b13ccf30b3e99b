"""Dates and times of day, whose figures change from one language to the next."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from tmstudio.text.languages import base_language
from tmstudio.text.locales import locale_of
from tmstudio.text.numbers.notation import plain

DATE = (
    r"(?<![\d.\-/])(?:\d{4}(?P<mark>[-./]|\. )\d\d?(?P=mark)\d\d?"
    r"|\d\d?(?P<mark>[-./]|\. )\d\d?(?P=mark)\d{4}|\d\d?/\d\d?/\d\d|\d\d\.\d\d\.\d\d)(?![-./]?\d)"
)

_ERAS = {"明治": 1867, "大正": 1911, "昭和": 1925, "平成": 1988, "令和": 2018, "民國": 1911}
_BUDDHIST_ERA = 543
_MINUTES = r"(?:[:.：h]\d\d){0,2}"


class Date(NamedTuple):
    year: int  # of its century
    month: int
    day: int


def dates_of(text: str, language: str) -> set[Date]:
    """The days that a date in figures may mean. Plain "en" may be American or British."""
    return set(_readings(text, language).values())


def dated_like(model: str, model_language: str, text: str, language: str) -> str | None:
    """The date `text` in the order and with the marks of `model`, if both leave no doubt."""
    orders, readings = _readings(model, model_language), _readings(text, language)
    if len(orders) != 1 or len(set(readings.values())) != 1:
        return None
    fields = dict(zip(next(iter(readings)), re.findall(r"\d+", plain(text)), strict=True))
    runs = re.findall(r"\d+", plain(model))
    width = 2 if all(len(run) > 1 for run in runs) else 1
    new = (
        fields[f] if f == "y" else fields[f].lstrip("0").zfill(width) for f in next(iter(orders))
    )
    return re.sub(r"\d+", lambda _: next(new), model)


def _readings(text: str, language: str) -> dict[str, Date]:
    """By the order of the fields."""
    runs = re.findall(r"\d+", plain(text))
    orders = ["ymd"] if len(runs[0]) == 4 else ["dmy", "mdy", "ymd"][: 2 + (len(runs[2]) == 2)]
    possible = {}
    for order in orders:
        year, month, day = (int(runs[order.index(field)]) for field in "ymd")
        if 1 <= month <= 12 and 1 <= day <= 31:
            possible[order] = Date(year % 100, month, day)
    own = _field_order(language)
    return {own: possible[own]} if own in possible else possible


@cache
def _field_order(language: str) -> str:
    locale = locale_of(language)
    if locale is None or str(locale) == "en":
        return ""
    return "".join(dict.fromkeys(re.findall("[ymd]", locale.date_formats["short"].pattern.lower())))


def years_of(value: int, before: str, after: str, language: str) -> Iterator[int]:
    """What else a year is called: the 1990s are the 90s, and 令和2年 is 2020."""
    if (
        1900 <= value < 2100
        and not value % 10
        and re.match(r"['’]?s\b|-?er|-?[хеt]|年代|년대", after)
    ):
        yield value % 100
    if value < 100 and (first := re.search(r"(?<!\d)(\d\d)\d\d[-–/]\Z", before)):  # 2019/20
        yield 100 * int(first[1]) + value
    if (era := before.rstrip()[-2:]) in _ERAS:
        yield value + _ERAS[era]
    if base_language(language) == "th" and 2300 < value < 2700:
        yield value - _BUDDHIST_ERA


def month_names(month: int, language: str) -> set[str]:
    locale = locale_of(language)
    return {
        locale.months[context][width][month].rstrip(".")
        for context in ("format", "stand-alone")
        for width in ("wide", "abbreviated")
        if locale
    }


def half_of_day(before: str, after: str, language: str) -> str:
    """For an hour between those texts: "am", "pm", "late" if it only may be pm, or nothing."""
    for half, (preceding, following) in _day_periods(language).items():
        if following.match(after) or preceding.search(before):
            return half
    return ""


@cache
def _day_periods(language: str) -> dict[str, tuple[re.Pattern[str], re.Pattern[str]]]:
    locale = locale_of(language)
    names: dict[str, set[str]] = {"am": set(), "pm": set(), "late": set()}
    for context in ("format", "stand-alone") if locale else ():
        for width in "abbreviated", "wide":
            for period, name in locale.day_periods[context][width].items() if locale else ():
                if period in names or period.startswith(("afternoon", "evening", "night")):
                    names[period if period in names else "late"].add(name)
    patterns = {}
    for half, found in names.items():
        words = [re.sub(r"\\?\s", r"\\s?", re.escape(name)).replace("’", "['’]") for name in found]
        if half != "late":  # in German, "am" is a word
            letters = half if base_language(language) == "en" else half.upper()
            words += [letters, rf"(?i:{half[0]}\.\s?m\b)"]
        either = "|".join(words) or "(?!)"
        # "3 Uhr nachmittags" has a word between.
        gap = r"(?:\s\w{1,6}){0,2}\s" if half == "late" else r"\s?"
        first = "|".join(word for word in words if half == "late" or not word.isascii()) or "(?!)"
        patterns[half] = (
            re.compile(rf"(?:{first})\s?\Z"),
            re.compile(rf"{_MINUTES}{gap}(?:{either})(?![a-zA-Z])"),
        )
    return patterns
