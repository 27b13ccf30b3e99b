"""What Japanese and Chinese share: a dictionary segments their script, a pattern the rest."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import accumulate, pairwise

import regex

from tmstudio.text.analysers.analyser import Analyser
from tmstudio.text.analysers.columns import Headword, TokenColumns
from tmstudio.text.analysers.patterns import pos_by_shape, word_pattern
from tmstudio.text.scripts import IDEOGRAPH
from tmstudio.text.sentence import PartOfSpeech, Span, fold

# Sudachi takes 49,149 bytes, and 65,535 once it has normalised them, which can make 33 of one
# character. A window ends where a sentence does if it can.
_WINDOW_LENGTH = 1500
_WINDOW = regex.compile(rf"(?s).{{1,{_WINDOW_LENGTH}}}(?:[。！？\s]|\Z)|.{{{_WINDOW_LENGTH}}}")
_UNREADABLE = regex.compile(r"[\x00\p{Surrogate}]")
_IDEOGRAPH = regex.compile(IDEOGRAPH)
_MARK = regex.compile(r"[\p{M}ﾞﾟ]")


class IdeographicAnalyser(Analyser, ABC):
    has_tagger = True

    @abstractmethod
    def _look_up(self, text: str) -> Iterator[tuple[int, int, Headword]]:
        """The dictionary's own words in a short text, each with its start and end."""

    @abstractmethod
    def _starts(self, text: str) -> Iterable[int]:
        """Where the words of `_look_up` start, without the cost of tagging them."""

    def split(self, text: str) -> list[Span]:
        starts = {offset + at for offset, window in _windows(text) for at in self._starts(window)}
        return self._spans(text, starts)

    def words(self, text: str) -> list[str]:
        return [text[start:end] for start, end in self.split(text)]

    @cached_property
    def _pattern(self) -> regex.Pattern[str]:
        return word_pattern(rf"(?P<run>{IDEOGRAPH}[{IDEOGRAPH}\p{{M}}]*+)")

    def _entries(self, text: str) -> dict[int, tuple[int, Headword]]:
        """The end and entry of the dictionary's words, by their start."""
        return {
            offset + start: (offset + end, entry)
            for offset, window in _windows(text)
            for start, end, entry in self._look_up(window)
            if start < end
        }

    def _spans(self, text: str, starts: set[int]) -> list[Span]:
        """The pattern's words, with each run of ideographs and kana cut at `starts`."""
        starts = starts - {mark.start() for mark in _MARK.finditer(text)}
        spans: list[Span] = []
        for match in self._pattern.finditer(text):
            start, end = match.span()
            if match.lastgroup:
                inner = [at for at in range(start + 1, end) if at in starts]
                spans.extend(pairwise([start, *inner, end]))
            else:
                spans.append((start, end))
        return spans

    def _columns(self, text: str, spans: list[Span]) -> TokenColumns:
        if spans:  # tokenized text reads better to the dictionary without its spaces
            entries = self._entries("".join(text[start:end] for start, end in spans))
            places = list(accumulate((end - start for start, end in spans[:-1]), initial=0))
        else:
            entries = self._entries(text)
            spans = self._spans(text, set(entries))
            places = [start for start, _ in spans]
        words, headwords = [text[start:end] for start, end in spans], []
        for word, place in zip(words, places, strict=True):
            found = entries.get(place)
            if shape := pos_by_shape(word):
                entry = Headword(shape, fold(word))
            elif word.isascii() or not _IDEOGRAPH.search(word):
                entry = self._foreign_entry(word)
            elif found and found[0] == place + len(word):
                entry = found[1]
            else:
                entry = self._entry_alone(word)
            headwords.append(entry)
        return TokenColumns(text, words, spans, headwords)

    def _entry_alone(self, word: str) -> Headword:
        """Look up by itself a word that the dictionary cut differently within its sentence."""
        parts = [entry for _, entry in self._entries(word).values()]
        if len(parts) == 1:
            return parts[0]
        pos = parts[0].pos if parts else PartOfSpeech.NOUN
        return Headword(pos, fold(word), "".join(part.reading for part in parts))

    def _foreign_entry(self, word: str) -> Headword:
        return Headword(PartOfSpeech.NOUN, fold(word))


def _windows(text: str) -> list[tuple[int, str]]:
    """The text in pieces short enough for the dictionary, each with its offset."""
    text = _UNREADABLE.sub(" ", text)
    if len(text) <= _WINDOW_LENGTH:
        return [(0, text)]
    return [(window.start(), window[0]) for window in _WINDOW.finditer(text)]
