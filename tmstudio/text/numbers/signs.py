"""Telling a minus sign from the other uses of a dash."""

import regex

from tmstudio.text.languages import is_right_to_left

_DASH = r"[-−‐‑‒–—―－﹣➖]"
_CURRENCY = r"(?:[A-Z]{0,2}\p{Sc}\s?|%)"
_DASH_BEFORE = regex.compile(rf"(?r)({_DASH})\p{{Cf}}*(\s?)({_CURRENCY})?\p{{Cf}}*")
# Scripts that no space need part from a number.
_TOUCHING = r"\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}\p{Hangul}ー"
_UNIT = (
    rf"(?:\s?(?:[%‰\p{{Sc}}]|°[CF]?|℃)|[a-zA-Z.]{{1,3}}|\s?(?![到至と和或])[{_TOUCHING}]{{1,2}})"
)
_AFTER_NUMBER = regex.compile(rf"(?r)\d{_UNIT}?\s?")
_AFTER_WORD = regex.compile(rf"(?rV1)[[\w\p{{Pe}}%\ufffc]--[{_TOUCHING}]]|{_DASH}|[+<]")
_RANGE_DASH = regex.compile(rf"(?r)\d\s?{_DASH}")
_LIST_ITEM = regex.compile(rf"(?m)^[ \t]*{_DASH} ?\p{{L}}")
_DASH_AFTER = regex.compile(rf"\p{{Cf}}*{_DASH}(?!\w)")
_LOSS = regex.compile(r"(?r)[▲△]|\(\p{Sc}?")  # as accounts write it


def sign_of(text: str, start: int, end: int, language: str) -> tuple[int, int]:
    """The sign of the figures there, -1, 1 or 0 for either, and where the number then starts."""
    near = max(0, start - 12)
    if not (dash := _DASH_BEFORE.match(text, near, start)):
        loss = _LOSS.match(text, near, start)
        is_loss = loss and (loss[0][0] != "(" or (text[end : end + 1] == ")" and end - start > 2))
        trails = is_right_to_left(language) and _DASH_AFTER.match(text, end)
        return 0 if is_loss or trails else 1, start
    at = dash.start()
    if text[at - 1 : at].isdigit() and dash[1] != "−":  # a range, a date or a part number
        return 1, start
    if _RANGE_DASH.match(text, near, at):
        return -1, at
    if dash[2] or dash[1] in "—―" or _AFTER_NUMBER.match(text, near, at):
        return 0, start
    if _AFTER_WORD.match(text, near, at) and (text[at - 1] != "<" or dash[1] == "-"):
        return 0, start
    is_item = text[at - 1 : at] in ("", "\n") and _LIST_ITEM.search(text[near:][:400])
    return (0, start) if is_item and dash[1] != "−" else (-1, at)
