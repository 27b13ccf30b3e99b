"""Exact and fuzzy matches. It needs only the source's words, so it works right after an import."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple, Self

import numpy as np
import regex

from tmstudio.search.arrays import Array, Arrays, Column, Ragged, Vocabulary, nest, part
from tmstudio.search.edit_score import (
    NUMBER,
    PERFECT,
    PUNCTUATION,
    PUNCTUATION_COST,
    WORD_COST,
    Query,
    Rows,
    keep_best,
    places_of,
)
from tmstudio.search.postings import Postings
from tmstudio.search.roster import Roster
from tmstudio.search.tally import add_rows, add_set, highest, new_tally, row_set, rows_counted
from tmstudio.search.validation import require, shaped, within
from tmstudio.text.analysers import analyser_for
from tmstudio.text.markup.placeholders import without_placeholders

_NUMBER = regex.compile(r"\p{Nd}+(?:[.,:'\s]\p{Nd}+)*")
_PUNCTUATION = regex.compile(r"[\p{P}\p{Cf}]+")
_RESERVED_KEYS = {PUNCTUATION: " punctuation", NUMBER: " number"}
_COMMON_SHARE = 0.01  # of the rows; a word in more is counted faster as a set
_FEWEST_IN_A_SET, _MOST_SETS_OF_A_WORD = 100, 12
_LONGEST_TOLD_APART = 80  # words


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


class FuzzyIndex:
    def __init__(self, language: str) -> None:
        self._analyser = analyser_for(language)
        self.roster = Roster()
        self._form_codes = Vocabulary()
        self._key_codes = Vocabulary(_RESERVED_KEYS.values())
        self._keys = Ragged.of()
        self._forms = Column.empty(np.int32)
        self._weights = Column.empty(np.int32)
        self._postings = Postings(self._keys, repeats=True)
        self._word_sets: dict[tuple[int, int], Array] = {}
        self._sets_cover = 0  # rows
        self._short_sets: dict[int, Array] = {}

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
        self._short_sets.clear()

    def search(self, text: str, top: int = 5, minimum: float = 50) -> list[FuzzyHit]:
        """Just what scoring every example would give: best first, and of equals the freshest."""
        forms = [_form(word) for word in self._words(text)]
        top = min(top, len(self.roster))
        if not forms or top < 1:
            return []
        keys = np.array(codes := [self._key_codes.code(_key(form)) for form in forms], np.int32)
        form_codes = np.array([self._form_codes.code(form) for form in forms], np.int32)
        marks = codes.count(PUNCTUATION)
        words = len(keys) - marks
        weight = words * WORD_COST + marks * PUNCTUATION_COST
        query = Query(keys, form_codes, places_of(keys), words, marks, weight)
        index = Rows(
            self._keys.values, self._forms.values, self._keys.offsets,
            self._weights.values, self.roster.alive,
        )  # fmt: skip
        tally, best = self._shared_words(codes), np.full(top, -1, np.int64)
        least = round(minimum * PERFECT / 100)

        # An example cannot score more than the words it shares. Those that share most go first,
        # and the scores they reach raise the bar for the rest.
        for shared in range(highest(tally), -1, -1):
            most = shared * WORD_COST + marks * PUNCTUATION_COST
            bar = max(least, int(best[-1]) >> 32)
            if most * PERFECT < bar * weight:
                break
            short_enough = self._no_heavier(most * PERFECT // bar if bar else PERFECT)
            keep_best(best, least, query, index, rows_counted(tally, shared, short_enough), most)
        return [
            FuzzyHit(int(self.roster.ids[entry & 0xFFFFFFFF]), (entry >> 32) * 100 // PERFECT)
            for entry in best[best >= 0].tolist()
        ]

    def _shared_words(self, keys: list[int]) -> Array:
        """A tally of the words that each row shares with `keys`."""
        words = [key for key in keys if key > PUNCTUATION]
        tally, counted = new_tally(len(self.roster), len(words)), 0
        common = max(_FEWEST_IN_A_SET, _COMMON_SHARE * len(self.roster))
        for key, times in Counter(words).items():
            counted += times
            digits, rows = tally[: counted.bit_length()], self._postings.packed(key)
            in_sets = min(times, _MOST_SETS_OF_A_WORD) if len(rows) > common else 0
            for earlier in range(in_sets):
                add_set(digits, self._holding(key, earlier))
            if in_sets < times:
                add_rows(digits, rows, in_sets, times)
            if len(recent := self._postings.recent(key)):
                add_rows(digits, recent, 0, times)
        return tally

    def _holding(self, key: int, fewer: int) -> Array:
        """The set of the packed rows that hold a word more than `fewer` times."""
        if self._sets_cover != self._postings.packed_rows:
            self._sets_cover, self._word_sets = self._postings.packed_rows, {}
        if (key, fewer) not in self._word_sets:
            found = new_tally(self._sets_cover, 1)
            add_rows(found, self._postings.packed(key), fewer, fewer + 1)
            self._word_sets[key, fewer] = found[0]
        return self._word_sets[key, fewer]

    def _no_heavier(self, weight: int) -> Array:
        """A set with all the rows of at most that weight, and few others."""
        words = min(-(-weight // WORD_COST), _LONGEST_TOLD_APART)
        if words not in self._short_sets:
            limit = words * WORD_COST if words < _LONGEST_TOLD_APART else np.inf
            self._short_sets[words] = row_set(self._weights.values <= limit)
        return self._short_sets[words]

    def to_arrays(self) -> Arrays:
        return nest(
            roster=self.roster.to_arrays(),
            form_codes=self._form_codes.to_arrays(),
            key_codes=self._key_codes.to_arrays(),
            keys=self._keys.to_arrays(),
            mentions=self._postings.to_arrays(),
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
        index._postings = Postings.from_arrays(part(arrays, "mentions"), index._keys, repeats=True)
        forms = within(shaped(arrays["forms"], np.int32, len(keys)), 0, len(index._form_codes))
        weights, lengths = (
            shaped(arrays["weights"], np.int32, len(index.roster)),
            index._keys.lengths,
        )
        require(((weights >= PUNCTUATION_COST * lengths) & (weights <= WORD_COST * lengths)).all())
        index._forms, index._weights = Column(forms), Column(weights)
        return index
