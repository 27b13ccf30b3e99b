"""Finding and replacing words in segments, across their codes."""

import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from math import prod

import regex

from tmstudio.errors import UserError
from tmstudio.text.markup.tagged import MARKER, CodeKind, TaggedText
from tmstudio.text.sentence import Span

TOO_SLOW = "The expression takes too long. Make it more specific."

_SECONDS_FOR_A_SEGMENT = 0.5
_LONGEST_EXPRESSION, _MOST_REPEATS = 2000, 100_000
_DOLLAR = regex.compile(r"\$([0-9]+)|\\.")
_SPACE = "[ \xa0\u202f]"
_ALIKE = {" ": _SPACE, "\xa0": _SPACE, "'": "['’]"}


@dataclass(frozen=True)
class TextSearch:
    """Its methods raise `UserError` for a regular expression that is faulty or too slow."""

    words: str = ""
    match_case: bool = False
    whole_words: bool = False
    is_regex: bool = False

    @cached_property
    def _pattern(self) -> regex.Pattern[str]:
        pattern = self.words if self.is_regex else _literal(self.words)
        flags = 0 if self.match_case else regex.IGNORECASE
        if self.is_regex:
            _check(pattern)
        return regex.compile(rf"(?<!\w)(?:{pattern})(?!\w)" if self.whole_words else pattern, flags)

    def _matches(self, text: str) -> Iterator[regex.Match[str]]:
        try:
            if self.words and text:
                yield from self._pattern.finditer(text, timeout=_SECONDS_FOR_A_SEGMENT)
        except TimeoutError:
            raise UserError(TOO_SLOW) from None
        except regex.error as error:
            raise UserError(f"The expression is faulty: {error}.") from None

    def is_in(self, text: TaggedText) -> bool:
        return any(self._matches(text.plain))

    def _found(self, text: TaggedText) -> dict[Span, regex.Match[str]]:
        """By where they stand in the marked text. None lies in a placeholder."""
        placeholders = [code for code in text.codes if code.kind == CodeKind.PLACEHOLDER]
        return {
            text.marked_span(match.span()): match
            for match in self._matches(text.plain)
            if not any(
                code.offset < match.end() and match.start() < code.end for code in placeholders
            )
        }

    def spans(self, text: TaggedText) -> list[Span]:
        """What to light up in the marked text, which is nothing if the search fails."""
        with suppress(UserError):
            return list(self._found(text))
        return []

    def replacements(self, text: TaggedText, new: str) -> dict[Span, str]:
        r"""What replaces each span. After an expression, \1 or $1 is its first group."""
        found = self._found(text)
        if not self.is_regex:
            return dict.fromkeys(found, new)
        template = _DOLLAR.sub(lambda m: rf"\g<{m[1]}>" if m[1] else m[0].replace("\\$", "$"), new)
        try:
            return {span: match.expand(template) for span, match in found.items()}
        except (regex.error, IndexError) as error:
            raise UserError(f"The replacement is faulty: {error}.") from None


def _literal(words: str) -> str:
    """Matches accents composed or not, and spaces and apostrophes plain or typographic."""
    forms = {unicodedata.normalize(form, words) for form in ("NFC", "NFD")} | {words}
    either = "|".join("".join(_ALIKE.get(c) or regex.escape(c) for c in form) for form in forms)
    return rf"(?:{either})(?!\p{{Mn}})"


def _check(expression: str) -> None:
    """Compiling unrolls each counted repeat, and has no time limit."""
    counts = (max(1, int(count)) for count in regex.findall(r"\{\s*+([0-9]++)", expression))
    if len(expression) > _LONGEST_EXPRESSION or prod(counts) > _MOST_REPEATS:
        raise UserError("The expression is too long, or repeats too often.")
    try:
        regex.compile(expression)
    except RecursionError:
        raise UserError("The expression is nested too deeply.") from None


def replaced(tagged: TaggedText, changes: Mapping[Span, str]) -> TaggedText:
    """The text with new words in the place of each span. Codes inside a span stay, after them."""
    text = tagged.marked
    for (start, end), new in sorted(changes.items(), reverse=True):
        text = text[:start] + new + "".join(MARKER.findall(text, start, end)) + text[end:]
    return TaggedText.from_marked(text, tagged.by_marker)
