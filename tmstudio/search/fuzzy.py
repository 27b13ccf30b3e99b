"""Exact and fuzzy matches. It needs only the source's words, so it works right after an import."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple, Self

import numpy as np
import regex

from tmstudio.compiled import compiled
from tmstudio.search.arrays import Array, Arrays, Column, Ragged, Vocabulary, nest, part
from tmstudio.search.edit_score import (
    NUMBER,
    PERFECT,
    PUNCTUATION,
    PUNCTUATION_COST,
    WORD_COST,
    best_rows,
)
from tmstudio.search.postings import Postings
from tmstudio.search.roster import Roster
from tmstudio.search.validation import require, shaped, within
from tmstudio.text.analysers import analyser_for
from tmstudio.text.markup.placeholders import without_placeholders

_NUMBER = regex.compile(r"\p{Nd}+(?:[.,:'\s]\p{Nd}+)*")
_PUNCTUATION = regex.compile(r"[\p{P}\p{Cf}]+")
_RESERVED_KEYS = {PUNCTUATION: " punctuation", NUMBER: " number"}
_COMMON_SHARE = 0.02
_SURVIVORS_PER_ROUND = 2000


class FuzzyHit(NamedTuple):
    id: int
    score: int  # percent, rounded down: 100 only for the same words


def _form(word: str) -> str:
    return word if word.isascii() else unicodedata.normalize("NFKC", word.replace("’", "'"))


def _key(form: str) -> str:
    if _PUNCTUATION.fullmatch(form):
        return _RESERVED_KEYS[PUNCTUATION]
    return _RESERVED_KEYS[NUMBER] if _NUMBER.fullmatch(form) else form.lower()


def _weights(keys: Array) -> Array:
    return np.where(keys == PUNCTUATION, PUNCTUATION_COST, WORD_COST)


@compiled
def _count(shared: Array, rows: Array, times: int) -> None:
    for row in rows:
        shared[row] += times


class FuzzyIndex:
    def __init__(self, language: str) -> None:
        self._analyser = analyser_for(language)
        self.roster = Roster()
        self._form_codes = Vocabulary()
        self._key_codes = Vocabulary(_RESERVED_KEYS.values())
        self._keys = Ragged.of()
        self._forms = Column.empty(np.int32)
        self._weights = Column.empty(np.int32)
        self._postings = Postings(self._keys)
        self._columns: dict[int, Array] = {}

    def _words(self, text: str) -> list[str]:
        """Placeholders are codes, not words, unless the text has nothing else."""
        text = unicodedata.normalize("NFKC", text)
        return self._analyser.words(without_placeholders(text)) or self._analyser.words(text)

    def add(self, sources: Sequence[tuple[int, str]]) -> None:
        """Index these numbered sources, in place of any with the same number."""
        sentences = [self._words(source) for _, source in sources]
        words = list(chain.from_iterable(sentences))
        distinct = {word: n for n, word in enumerate(dict.fromkeys(words))}
        spread = np.fromiter(map(distinct.__getitem__, words), np.int32, len(words))
        forms = [_form(word) for word in distinct]
        keys = np.array([self._key_codes.add(_key(form)) for form in forms], np.int32)[spread]
        lengths = np.fromiter(map(len, sentences), np.int64, len(sentences))
        self._forms.extend(np.array([self._form_codes.add(f) for f in forms], np.int32)[spread])
        self._keys.extend_flat(keys, lengths)
        owners = np.repeat(np.arange(len(lengths)), lengths)
        self._weights.extend(np.bincount(owners, _weights(keys), len(lengths)))
        self.roster.add([id for id, _ in sources])

    def search(self, text: str, top: int = 5, minimum: float = 50) -> list[FuzzyHit]:
        """Just what scoring every example would give: best first, and of equals the freshest."""
        forms = [_form(word) for word in self._words(text)]
        top = min(top, len(self.roster))
        if not forms or top < 1:
            return []
        keys = np.array([self._key_codes.code(_key(form)) for form in forms], np.int32)
        form_codes = np.array([self._form_codes.code(form) for form in forms], np.int32)
        weight = int(_weights(keys).sum())
        marks = PUNCTUATION_COST * int((keys == PUNCTUATION).sum())
        shared = self._shared_words(keys)
        least = round(minimum * PERFECT / 100)

        # An example cannot score more than the words it shares. Those that share most go first,
        # and the scores they reach raise the bar for the rest.
        found = np.empty(0, np.int64)
        ceiling, step = int(shared.max()) + 1, 1
        while (needed := max(0, -((marks - least * weight // PERFECT) // WORD_COST))) < ceiling:
            floor = max(needed, ceiling - step)
            rows = np.flatnonzero(shared >= floor)
            rows = rows[(shared[rows] < ceiling) & self.roster.alive[rows]]
            longer = np.maximum(self._weights.values[rows], weight)
            bounds = (shared[rows].astype(np.int64) * WORD_COST + marks) * PERFECT // longer
            hopeful = bounds >= least
            best = best_rows(
                keys, form_codes, rows[hopeful], bounds[hopeful], self._keys.values,
                self._forms.values, self._keys.offsets, self._weights.values, weight, least, top,
            )  # fmt: skip
            found = np.sort(np.concatenate((found, best[best >= 0])))[::-1][:top]
            if len(found) == top:
                least = int(found[-1] >> 32)
            ceiling, step = floor, step * 2 if len(rows) < _SURVIVORS_PER_ROUND else step
        return [
            FuzzyHit(int(self.roster.ids[entry & 0xFFFFFFFF]), (entry >> 32) * 100 // PERFECT)
            for entry in found.tolist()
        ]

    def _shared_words(self, keys: Array) -> Array:
        """For every row, at least the number of words it shares with `keys`."""
        shared: Array = np.zeros(len(self.roster), np.uint8 if len(keys) < 255 else np.uint16)
        for key, times in Counter(keys[keys > PUNCTUATION].tolist()).items():
            rows = self._postings.packed(key)
            if len(rows) > _COMMON_SHARE * len(shared):
                column = self._column(key)
                shared[: len(column)] += column if times == 1 else column * shared.dtype.type(times)
            else:
                _count(shared, rows, times)
            _count(shared, self._postings.recent(key), times)
        return shared

    def _column(self, key: int) -> Array:
        """A common word's postings as one byte per row, which adds up far faster."""
        column = self._columns.get(key)
        if column is None or len(column) != self._postings.packed_rows:
            column = self._columns[key] = np.zeros(self._postings.packed_rows, np.uint8)
            column[self._postings.packed(key)] = 1
        return column

    def to_arrays(self) -> Arrays:
        return nest(
            roster=self.roster.to_arrays(),
            form_codes=self._form_codes.to_arrays(),
            key_codes=self._key_codes.to_arrays(),
            keys=self._keys.to_arrays(),
            postings=self._postings.to_arrays(),
        ) | {"forms": self._forms.values, "weights": self._weights.values}

    @classmethod
    def from_arrays(cls, arrays: Arrays, language: str) -> Self:
        index = cls(language)
        index.roster = Roster.from_arrays(part(arrays, "roster"))
        index._form_codes = Vocabulary.from_arrays(part(arrays, "form_codes"))
        index._key_codes = Vocabulary.from_arrays(part(arrays, "key_codes"))
        require(index._key_codes.words[: len(_RESERVED_KEYS)] == [*_RESERVED_KEYS.values()])
        index._keys = Ragged.from_arrays(part(arrays, "keys"), np.int32, len(index.roster))
        keys = within(index._keys.values, 0, len(index._key_codes))
        index._postings = Postings.from_arrays(part(arrays, "postings"), index._keys)
        forms = within(shaped(arrays["forms"], np.int32, len(keys)), 0, len(index._form_codes))
        weights, lengths = (
            shaped(arrays["weights"], np.int32, len(index.roster)),
            index._keys.lengths,
        )
        require(((weights >= PUNCTUATION_COST * lengths) & (weights <= WORD_COST * lengths)).all())
        index._forms, index._weights = Column(forms), Column(weights)
        return index
