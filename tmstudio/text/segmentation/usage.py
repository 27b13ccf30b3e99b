"""The abbreviations that a memory's examples show."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property

import regex

from tmstudio.text.languages import base_language
from tmstudio.text.segmentation.abbreviations import Hold, is_small, language_of, lower

_WORD = r"(?<![\w.'’/-])(?P<word>\p{L}[\p{L}\p{M}.-]{0,13}?)"
_INSIDE = regex.compile(rf"{_WORD}\.(?=(?P<comma>[,;:])|\s+(?P<next>\w+))")
_MAY_HOLD_STOP = regex.compile(r"\.[\s,;:]")
_SENTENCE_END = regex.compile(r"[\p{Sentence_Terminal}…;:]\W*\s\W*[^\W\p{Ll}\d]|[。！？]\W*\w|\n")
_LAST_STOP = regex.compile(r"(?r)\p{Sentence_Terminal}\W{0,9}")
_EDGES = "()[]\"'“”„‘’«»,;:!?"


class Usage:
    """An abbreviation has its full stop inside sentences, and seldom lacks it."""

    def __init__(self, pairs: Iterable[tuple[str, str]], language: str) -> None:
        """Each pair is a text in `language` and its translation. They are read on first use."""
        self._unread, self._code = pairs, base_language(language)
        self._holds: dict[str, Hold | None] = {}

    def hold_of(self, word: str) -> Hold | None:
        key = lower(word)
        if key not in self._holds:
            self._holds[key] = self._judge(key) if key in self._inside else None
        return self._holds[key]

    def abbreviations(self) -> list[str]:
        """All that were learned, as the examples first spell them."""
        found = (stops[0][0]["word"] for key, stops in self._inside.items() if self.hold_of(key))
        return sorted((f"{word}." for word in found), key=lower)

    @cached_property
    def _pairs(self) -> list[tuple[str, str]]:
        return list(self._unread)

    @cached_property
    def _inside(self) -> dict[str, list[tuple[regex.Match[str], bool]]]:
        """By word, each inner stop, and whether its example's translation is one sentence."""
        inside = defaultdict(list)
        for text, translation in self._pairs:
            if _MAY_HOLD_STOP.search(text):
                # Thai writes no stops, so that their absence says nothing.
                writes_stops = bool(_LAST_STOP.match(translation) or not _LAST_STOP.match(text))
                is_whole = writes_stops and not _SENTENCE_END.search(translation)
                for stop in _INSIDE.finditer(text):
                    if len(stop["word"]) > 1 and not stop["word"].endswith("."):
                        inside[lower(stop["word"])].append((stop, is_whole))
        return inside

    @cached_property
    def _bare(self) -> Counter[str]:
        """How often each word has no full stop."""
        tokens = Counter(token for text, _ in self._pairs for token in text.split())
        bare: Counter[str] = Counter()
        for token, count in tokens.items():
            bare[lower(token.strip(_EDGES))] += count
        return bare

    @cached_property
    def _last(self) -> set[str]:
        last_words = (text.rpartition(" ")[2] for text, _ in self._pairs if text.endswith("."))
        return {lower(word[:-1]) for word in last_words}

    def _judge(self, key: str) -> Hold | None:
        language, stops = language_of(self._code), self._inside[key]
        sure = before_name = unsure = 0
        for stop, is_whole in stops:
            following = stop["next"] or ""
            if following in language.starters:
                continue
            if stop["comma"] or is_small(following[0]):
                sure += 1
            elif is_whole:
                sure += 1
                before_name += not following[0].isdecimal()
            else:
                unsure += 1
        if key not in self._last and unsure == len(stops) > 1:  # as when both sides keep a title
            sure = before_name = unsure - 1
        if sure <= self._bare[key] or 3 * sure < len(stops):
            return None
        if sure < 3 and language.is_word(key) and not (sure == len(stops) > 1):
            return None
        return Hold.NAME if before_name and key not in self._last else Hold.DOUBTFUL
