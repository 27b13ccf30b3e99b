"""Where sentences end by the built-in rules. The time is linear in the paragraph's length."""

from collections.abc import Iterator

import regex

from tmstudio.text.segmentation.abbreviations import language_of
from tmstudio.text.segmentation.full_stops import FullStop, Shown
from tmstudio.text.segmentation.notes import NOTE

_CLOSERS = r"""(?:[\p{Pe}\p{Pf}\p{Cf}"'“‘«]|[ \u00a0\u202f][»›](?!\w))"""
_STOP = regex.compile(
    # A stop inside a short bracket or Japanese quotation does not end the sentence around it.
    r"(?:「[^「」]{0,200}」|『[^『』]{0,200}』|\([^()]{0,200}\)|（[^（）]{0,200}）)"
    r"(?<![.!?]\)|[。！？][」』）](?![\p{Hiragana}、。]))(*SKIP)(*FAIL)"
    r"|(?P<wide>[。！？｡]|(?<=[\p{Han}\p{Hiragana}\p{Katakana}])[!?．](?![\p{Latin}\d]))"
    r"[。！？!?]*+[\p{Pe}\p{Pf}]*+"
    # These stops are nothing else, so they need no space after them.
    rf"|(?P<own>[।॥۔؟።፧။។៕։]++|[།༎](?:\s?[།༎])*+(?=\s)){_CLOSERS}*+"
    r"|(?P<stop>(?:(?!၊)[\p{Sentence_Terminal}…\u037e]"
    r"|(?<=\p{Greek}[\p{Pe}\p{Pf}]?);|(?<=\p{Armenian}):|(?<=[\p{Devanagari}\p{Bengali}] ?)\|)++)"
    rf"{_CLOSERS}*+"
)
_NOTES = regex.compile(rf"(?:{NOTE})(?:[,\p{{Pd}}]?(?:{NOTE})){{0,20}}+{_CLOSERS}*+")
_SPACED_NOTES = regex.compile(rf"\s(?![*†‡(]){_NOTES.pattern}(?=\s|$)")
_PLAIN_NOTE = regex.compile(
    r"(?<=\b\p{L}\p{Ll}{2,30}[.?!][\p{Pf}\"]?)\d{1,3}(?:[,–]\d{1,3}){0,5}(?=\s\p{Lu}\p{Ll})"
)
_NEXT_WORD = regex.compile(r"[\s\p{Cf}]*+(?:[\p{Pi}\p{Ps}\p{Pd}\"'¿¡»]\s?){0,3}(?=\S)")
# Georgian has no capitals, though Unicode calls its letters small. "iPhone" and Dutch "'s Avonds".
_SMALL = regex.compile(r"(?!\p{Georgian}|[ie]\p{Lu}\p{Ll}|(?<=['’‘])[stn][ -]\p{Lu})\p{Ll}")
_WORD = regex.compile(r"\w{1,20}")
_NAME_WITH_STOP = regex.compile(r"(?<=\b(?:Yahoo|Jeopardy|Kahoot|Joomla))!")


def sentence_ends(text: str, language: str, shown: Shown) -> Iterator[int]:
    """Where each sentence but the last ends. `language` is a base code."""
    start = 0
    for stop in _STOP.finditer(text):
        if stop.start() < start:  # in a note's mark
            continue
        for end in _possible_ends(stop):
            if _ends_sentence(stop, start, end, language, shown):
                yield (start := end)
                break
            if not _NEXT_WORD.match(text, end):
                return


def _possible_ends(stop: regex.Match[str]) -> Iterator[int]:
    """After the marks of any notes, which stay with their sentence, and else after the stop."""
    text, end = stop.string, stop.end()
    notes = (
        _NOTES.match(text, end) or _SPACED_NOTES.match(text, end) or _PLAIN_NOTE.match(text, end)
    )
    for place in (notes.end(), end) if notes else (end,):
        if not stop["stop"] or place == len(text) or text[place].isspace():
            yield place


def _ends_sentence(stop: regex.Match[str], start: int, end: int, code: str, shown: Shown) -> bool:
    text, at = stop.string, stop.start()
    following = _NEXT_WORD.match(text, end)
    if not following or text[following.end()] in ".,;:!?)、،":
        return False
    if stop["wide"]:
        return True
    if _SMALL.match(text, following.end()):  # a sentence only in tokenized text: "yes . i do ."
        return bool(stop["own"]) or (stop[0] == "." and text[at - 1 : at] == " ")
    if stop["own"]:
        return True
    language = language_of(code)
    if stop[0] != stop["stop"]:  # a quotation may go on with "said"
        word = _WORD.match(text, following.end())
        return not (word and word[0] in language.quotatives)
    if stop[0] != ".":
        return not _NAME_WITH_STOP.match(text, at)
    next_at = at + 1 if text[at + 1].isdecimal() else following.end()  # "Fig.3 Overview"
    return FullStop(text, start, at, next_at, language).ends_sentence(shown)
