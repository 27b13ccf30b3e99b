"""Joining the pieces of a draft, spaced and capitalised as the target language wants."""

from collections.abc import Sequence
from typing import NamedTuple

import regex

from tmstudio.text.analysers.english import CLITIC
from tmstudio.text.analysers.french import INVERTED_PRONOUN
from tmstudio.text.analysers.patterns import LETTER
from tmstudio.text.languages import base_language, is_spaced
from tmstudio.text.scripts import UNSPACED
from tmstudio.text.seams import mend_english, mend_french
from tmstudio.text.sentence import Span

_MENDERS = {"en": mend_english, "fr": mend_french}
_CLOSING = regex.compile(
    r"[\p{Pe},;:!?…、。，．！？：；،؛؟।॥]|\.(?!\w)|%(?![\w(]|[!-~]{1,9}[a-zA-Z])"
)
_OPENING = regex.compile(r"(?r)[\p{Ps}¿¡]")
_LATIN_END = regex.compile(rf"(?rV1){LETTER}[\p{{Pe}},.;:!?]?")
_LATIN_START = regex.compile(rf"(?V1)[%${{]?{LETTER}")
_UNSPACED = regex.compile(UNSPACED, regex.V1)
_ELIDED = regex.compile(r"(?ri)\b(?:[cçdjlmnst]|\w{0,4}qu)['’]")
_PLURAL = regex.compile(r"(?r)\w{3}s")
_SUFFIXES = {
    "en": regex.compile(CLITIC, regex.V1),
    "fr": regex.compile(INVERTED_PRONOUN, regex.V1),
}
# An apostrophe is a quotation mark only where it is not inside a word or part of a clitic.
_QUOTE = regex.compile(r"""["„“”«»‘]|(?<!\w)['’](?!(?:[smdt]|re|ve|ll)\b)|['’](?!\w)""")
_CLOSING_QUOTES = {'"': '"', "'": "'", "„": "“”", "“": "”", "«": "»", "‘": "’"}
_PLAIN_FIRST_WORD = regex.compile(
    r"""[\s\p{Ps}\p{Pi}\p{Pd}"'¿¡]*+(\p{Ll})[\p{Ll}\p{M}]*+(?![\w@]|[.:][\w/])"""
)


class Piece(NamedTuple):
    """A word or phrase of a draft."""

    text: str
    before: str | None = None  # the white space before it, where an example shows it


def join(pieces: Sequence[Piece], language: str, like: str = "") -> tuple[str, list[Span]]:
    """The text and each piece's span in it, which is empty if its neighbour absorbed the piece.

    `like` is the source sentence, whose opening capital the text takes on.
    """
    language = base_language(language)
    texts = _mended(pieces, language)
    if _opens_with_capital(like):
        _capitalise(texts, language)
    gaps = iter(
        _gaps([Piece(t, p.before) for t, p in zip(texts, pieces, strict=True) if t], language)
    )
    text, spans = "", []
    for part in texts:
        text += next(gaps) + part if part else ""
        spans.append((len(text) - len(part), len(text)))
    return text, spans


def _gaps(pieces: list[Piece], language: str) -> list[str]:
    """The white space before each of these pieces, none of which is empty."""
    texts = ["", *(piece.text for piece in pieces), ""]
    quotes = _Quotes(language)
    gaps = []
    for number, piece in enumerate(pieces):
        left, right, beyond = texts[number : number + 3]
        inside_quote = quotes.just_opened
        inside_quote |= quotes.read(right, left)
        if not left:
            gaps.append("")
        elif piece.before is not None:
            gaps.append(piece.before)
        elif inside_quote:
            gaps.append(" " if language == "fr" and (left[-1] == "«" or right[0] == "»") else "")
        elif _is_hyphen(right, beyond) or _is_hyphen(left, right):
            gaps.append("")
        else:
            gaps.append(_space_between(left, right, language))
    return gaps


def _is_hyphen(text: str, following: str) -> bool:
    """Whether `text` is a hyphen. Before a capital it is a dash, as in "File - Open"."""
    return text == "-" and (following[:1].islower() or following[:1].isdigit())


class _Quotes:
    """Tracks the open quotations of a text, since many marks both open and close one."""

    def __init__(self, language: str) -> None:
        self._language = language
        self._open: list[str] = []
        self.just_opened = False

    def read(self, part: str, previous: str) -> bool:
        """Takes in the next piece, and says whether it starts by closing a quotation."""
        closes = self.just_opened = False
        for match in _QUOTE.finditer(part):
            mark, at = match[0], match.start()
            if self._language == "fr" and _ELIDED.match(part, 0, match.end()):
                continue
            if self._open and mark in _CLOSING_QUOTES[self._open[-1]]:
                self._open.pop()
                closes |= at == 0
            elif mark not in _CLOSING_QUOTES:
                closes |= at == 0
            elif part == "'" and self._language == "en" and _PLURAL.match(previous):
                closes = True
            elif mark != "'" or not part[at - 1 : at].isalnum():
                self._open.append(mark)
                self.just_opened = match.end() == len(part)
        return closes


def _mended(pieces: Sequence[Piece], language: str) -> list[str]:
    """The pieces' texts, with words changed where they meet a new neighbour."""
    texts = [piece.text for piece in pieces]
    if mend := _MENDERS.get(language):
        # From the right, so that "de", "le", "école" elides before it could contract.
        filled = [number for number, text in enumerate(texts) if text]
        for place in range(len(filled) - 1, 0, -1):
            left, right = filled[place - 1], filled[place]
            if pieces[right].before is None and texts[right]:
                beyond = texts[filled[place + 1]] if place + 1 < len(filled) else ""
                texts[left], texts[right] = mend(texts[left], texts[right], beyond)
    return texts


def _space_between(left: str, right: str, language: str) -> str:
    if left[-1].isspace() or right[0].isspace() or _OPENING.match(left):
        return ""
    if _CLOSING.match(right):
        spaced = language == "fr" and right[0] in "?!:;%" and left[-1] not in "?!"
        return " " if spaced else ""
    if not is_spaced(language):
        return " " if _LATIN_END.match(left) and _LATIN_START.match(right) else ""
    if "/" in (left, right) or (left[-1] == "-" and left[-2:-1].isalnum()):
        return ""
    if left == "°" or (left in ("$", "£", "¥", "#") and right[0].isdigit()):
        return ""
    if language in _SUFFIXES and _SUFFIXES[language].match(right):
        return ""
    if _UNSPACED.match(left[-1]) and _UNSPACED.match(right):  # untranslated neighbours
        return ""
    return "" if language == "fr" and _ELIDED.match(left) else " "


def _opens_with_capital(source: str) -> bool:
    """Whether a translation should start with a capital, as it should after a caseless script."""
    letters = [character for character in source if character.isalpha()]
    return bool(letters) and not (
        letters[0].islower() and letters[-1].upper() != letters[-1].lower()
    )


def _capitalise(texts: list[str], language: str) -> None:
    """Gives the first word a capital, unless it is a name such as iPhone or file_name.txt."""
    for number, text in enumerate(texts):
        if match := _PLAIN_FIRST_WORD.match(text):
            capital = "İ" if match[1] == "i" and language in ("tr", "az") else match[1].title()
            texts[number] = text[: match.start(1)] + capital + text[match.end(1) :]
        if any(character.isalnum() for character in text):
            return
