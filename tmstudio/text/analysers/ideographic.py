"""What Japanese and Chinese share: a dictionary cuts their script, and the pattern all else."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import regex

from tmstudio.text.analysers.analyser import Analyser
from tmstudio.text.analysers.patterns import IDEOGRAPH, tag_by_shape, word_pattern
from tmstudio.text.sentence import Span, Tag, Token, fold

# Sudachi takes 49,149 bytes, and 65,535 once it has normalised them, which can make 33 of one
# character. A window ends where a sentence does if it can.
_WINDOW = regex.compile(r".{1,1500}\Z|.{1,1500}[。！？\s]|.{1,1500}", regex.DOTALL)
_UNREADABLE = regex.compile(r"[\x00\p{Surrogate}]")
_IDEOGRAPH = regex.compile(IDEOGRAPH)
_MARK = regex.compile(r"[\p{M}ﾞﾟ]")


class Entry(NamedTuple):
    """What the dictionary says of a word."""

    tag: Tag
    lemma: str
    reading: str = ""


class IdeographicAnalyser(Analyser, ABC):
    has_tagger = True

    @abstractmethod
    def _look_up(self, text: str) -> Iterator[tuple[int, int, Entry]]:
        """The dictionary's own words in a short text, each with its start and end."""

    def split(self, text: str) -> list[Span]:
        return self._spans(text, self._entries(text))

    def words(self, text: str) -> list[str]:
        return [text[start:end] for start, end in self.split(text)]

    @cached_property
    def _pattern(self) -> regex.Pattern[str]:
        return word_pattern(rf"{IDEOGRAPH}[{IDEOGRAPH}\p{{M}}]*+")

    def _entries(self, text: str) -> dict[int, tuple[int, Entry]]:
        """The end and entry of the dictionary's words, by their start."""
        entries = {}
        for window in _WINDOW.finditer(_UNREADABLE.sub(" ", text)):
            offset = window.start()
            for start, end, entry in self._look_up(window[0]):
                if start < end:
                    entries[offset + start] = offset + end, entry
        return entries

    def _spans(self, text: str, entries: dict[int, tuple[int, Entry]]) -> list[Span]:
        marks = {match.start() for match in _MARK.finditer(text)}
        spans: list[Span] = []
        for start, end in super().split(text):
            if _IDEOGRAPH.match(text, start):
                inner = [at for at in range(start + 1, end) if at in entries and at not in marks]
                spans.extend(pairwise([start, *inner, end]))
            else:
                spans.append((start, end))
        return spans

    def _tokens(self, text: str, spans: list[Span]) -> list[Token]:
        entries = self._entries(text)
        tokens = []
        for start, end in spans or self._spans(text, entries):
            word = text[start:end]
            found = entries.get(start)
            entry = found[1] if found and found[0] == end else self._entry_alone(word)
            if shape := tag_by_shape(word):
                entry = Entry(shape, fold(word))
            elif word.isascii() or not _IDEOGRAPH.search(word):
                entry = self._foreign_entry(word)
            tokens.append(Token(word, start, end, *entry))
        return tokens

    def _entry_alone(self, word: str) -> Entry:
        """For a word that the dictionary, reading the whole sentence, cut differently."""
        parts = [entry for _, entry in self._entries(word).values()]
        if len(parts) == 1:
            return parts[0]
        tag = parts[0].tag if parts else Tag.NOUN
        return Entry(tag, fold(word), "".join(part.reading for part in parts))

    def _foreign_entry(self, word: str) -> Entry:
        return Entry(Tag.NOUN, fold(word))
