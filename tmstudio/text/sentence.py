"""A sentence cut into tagged words that remember where they stand in its text."""

import unicodedata
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

Span = tuple[int, int]
"""Start and end (exclusive), counted in characters unless a name says words."""

MAX_SEGMENT_LENGTH = 20_000
TOO_LONG = f"A segment can have at most {MAX_SEGMENT_LENGTH:,} characters."
OVER_THE_LIMIT = f"is over the limit of {MAX_SEGMENT_LENGTH:,} characters"


class PartOfSpeech(IntEnum):
    """The one tag set: the parts of speech of Universal Dependencies."""

    X = 0  # unknown, and every word of a language without a tagger
    NOUN = 1
    PROPN = 2
    VERB = 3
    AUX = 4
    ADJ = 5
    ADV = 6
    PRON = 7
    DET = 8
    ADP = 9
    CCONJ = 10
    SCONJ = 11
    PART = 12
    NUM = 13
    INTJ = 14
    PUNCT = 15
    SYM = 16


NOUNS = PartOfSpeech.NOUN, PartOfSpeech.PROPN
CONTENT_PARTS = frozenset(
    {
        PartOfSpeech.NOUN,
        PartOfSpeech.PROPN,
        PartOfSpeech.VERB,
        PartOfSpeech.ADJ,
        PartOfSpeech.ADV,
        PartOfSpeech.NUM,
    }
)


def fold(word: str) -> str:
    """The form words are compared in: one case, one width, one apostrophe, composed accents."""
    if word.isascii():
        return word.lower()
    return unicodedata.normalize("NFKC", word.replace("’", "'")).lower()


class Token(NamedTuple):
    text: str
    start: int
    end: int
    pos: PartOfSpeech
    lemma: str  # folded
    reading: str = ""  # in Latin letters, for scripts that hide the sound


class Cut(NamedTuple):
    """A word as a person or a tokenized file delimited it. With no tag, the tagger chooses."""

    start: int
    end: int
    pos: PartOfSpeech | None = None


@dataclass(frozen=True, slots=True)
class Sentence:
    text: str
    tokens: tuple[Token, ...]

    def __len__(self) -> int:
        return len(self.tokens)

    def span(self, first: int, stop: int) -> Span:
        """The characters of words `first` up to `stop`, of which there is at least one."""
        return self.tokens[first].start, self.tokens[stop - 1].end

    def phrase(self, first: int, stop: int) -> str:
        start, end = self.span(first, stop)
        return self.text[start:end]

    def words_in(self, spans: tuple[Span, ...]) -> list[int]:
        """The numbers of the words that overlap any of `spans`."""
        return [
            number
            for number, token in enumerate(self.tokens)
            if any(token.start < end and start < token.end for start, end in spans)
        ]


def cut_at_spaces(text: str) -> tuple[Cut, ...]:
    """The words of text that is already tokenized. Only U+0020 parts them."""
    cuts, start = [], 0
    for word in text.split(" "):
        if word:
            cuts.append(Cut(start, start + len(word)))
        start += len(word) + 1
    return tuple(cuts)
