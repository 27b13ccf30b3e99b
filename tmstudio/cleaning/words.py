"""One side of a memory as words, cut alike in every language and far faster than an analyser."""

import unicodedata
from array import array
from collections import defaultdict
from collections.abc import Iterable
from itertools import count

import numpy as np
import regex

from tmstudio.search.arrays import Array
from tmstudio.text.scripts import UNSPACED
from tmstudio.text.sentence import Span, fold

_LETTER = rf"[\p{{L}}--{UNSPACED}]"
_ACCELERATORS = str.maketrans("", "", "_&~")
_WORD = regex.compile(
    r"[a-zA-Z]++(?=[ ,.]|\Z)|\p{Katakana}[\p{Katakana}ー]*+"
    rf"|{_LETTER}(?:[_&~]?[{_LETTER}\p{{M}}])*+|{UNSPACED}\p{{M}}*+|\d++"
    r"""|[?!:(%=/"“«「？！：（]""",
    regex.V1,
)
_CHARACTER = regex.compile(rf"{UNSPACED}\p{{M}}*", regex.V1)
_ACCENT = regex.compile(r"[\u0300-\u036f\u0591-\u05c7\u064b-\u0652]")
_STEM = 4  # letters


def word_spans(text: str) -> list[Span]:
    """In a script without spaces, each character counts as a word."""
    return [match.span() for match in _WORD.finditer(text)]


def joined(spans: Iterable[Span]) -> tuple[Span, ...]:
    """With those that touch, or that one character parts, as one."""
    runs: list[Span] = []
    for start, end in spans:
        runs.append((runs.pop()[0] if runs and start <= runs[-1][1] + 1 else start, end))
    return tuple(runs)


def numbering() -> defaultdict[str, int]:
    """Gives each new key the next number."""
    return defaultdict(count().__next__)


class Side:
    """`words` holds the words of all the `texts` as numbers, and `offsets` cuts it into rows."""

    def __init__(self, texts: Iterable[str], numbers: defaultdict[str, int]) -> None:
        self.texts: list[str] = []
        words, offsets, folded = array("i"), [0], _Folded(numbers)
        for text in texts:
            self.texts.append(text)
            words.extend(map(folded.__getitem__, _WORD.findall(text)))
            offsets.append(len(words))
        self.words: Array = np.array(words, np.int32)
        self.offsets: Array = np.array(offsets)
        self.lengths: Array = np.diff(self.offsets)
        self.rows: Array = np.arange(len(self.texts), dtype=np.int32).repeat(self.lengths)

    def places(self, row: int) -> slice:
        return slice(self.offsets[row], self.offsets[row + 1])

    def sums(self, values: Array) -> Array:
        """Each row's sum of `values`, which are in step with `words`."""
        return np.bincount(self.rows, values, len(self.texts))


class _Folded(dict[str, int]):
    def __init__(self, numbers: defaultdict[str, int]) -> None:
        self._numbers = numbers

    def __missing__(self, word: str) -> int:
        return self.setdefault(word, self._numbers[fold(word).translate(_ACCELERATORS)])


Sides = tuple[Side, Side]


def stems(sides: Sides, vocabulary: list[str]) -> tuple[Array, Array]:
    """The running words by their first letters, which forms of a word and cognates share."""
    numbers = numbering()
    bare = (_ACCENT.sub("", unicodedata.normalize("NFD", word)) for word in vocabulary)
    stem = np.array([numbers[w if w.isdecimal() else w[:_STEM]] for w in bare], np.int32)
    return stem[sides[0].words], stem[sides[1].words]


def wholes(sides: Sides, vocabulary: list[str]) -> tuple[Array, Array]:
    """The running words, with each character of a script without spaces joined to the next."""
    is_character = np.array([bool(_CHARACTER.fullmatch(word)) for word in vocabulary], bool)
    words = np.concatenate([side.words for side in sides])
    joins = is_character[words[:-1]] & is_character[words[1:]]
    joins &= np.diff(np.concatenate([sides[0].rows, ~sides[1].rows])) == 0
    at = np.flatnonzero(joins)
    pairs = words[at].astype(np.int64) * len(vocabulary) + words[at + 1]
    words[at] = len(vocabulary) + np.unique(pairs, return_inverse=True)[1]
    return words[: len(sides[0].words)], words[len(sides[0].words) :]
