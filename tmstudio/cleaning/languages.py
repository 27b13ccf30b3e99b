"""Sides in the wrong language, by what the memory itself shows each side's language to be like."""

import re
import unicodedata
from collections import Counter
from functools import cache
from math import log

import numpy as np

from tmstudio.cleaning.words import Sides, joined, word_spans
from tmstudio.search.arrays import Array
from tmstudio.text.sentence import Span

_MOST_SPELLED = 30_000  # the commonest words, from which spelling is learned
_MOST_LETTERS = 30
_SET_ASIDE = 0.07  # the oddest examples teach nothing, or faults would vouch for each other
_BANDS = np.array([1e-4, 1e-3, 5e-3])  # a known word's share of the running words
# A word is in another script, oddly spelled, only unknown, or known and in one of the bands.
# This is how the words of a sentence in some other language are taken to fall.
_FOREIGN = np.array([0.2, 0.3, 0.3, 0.1, 0.05, 0.03, 0.02])
_CODE = re.compile(r"[=_\\<>{}\[\]|@#$%*/~^`]|\w[.(:]\w|\w\(|[a-z][A-Z]|(?:^|\W)--?\w|[A-Za-z]\d")


class _Spelling:
    """A model of the letters of words, each after the two before it."""

    def __init__(self, words: list[str]) -> None:
        self._counts: Counter[str] = Counter()
        self._before: Counter[str] = Counter()
        for word in words:
            padded = f"  {word[:_MOST_LETTERS]} "
            self._counts.update(
                padded[n - k : n + 1] for n in range(2, len(padded)) for k in (0, 1, 2)
            )
        for letters, count in self._counts.items():
            self._before[letters[:-1]] += count

    def log_chances(self, words: list[str]) -> Array:
        padded, of_last = (f"  {word[:_MOST_LETTERS]} " for word in words), cache(self._of_last)
        return np.array([sum([of_last(w[n : n + 3]) for n in range(len(w) - 2)]) for w in padded])

    def _of_last(self, letters: str) -> float:
        """The log chance of the last of three letters."""
        chance = 1e-3
        for start in 2, 1, 0:
            seen = self._counts[letters[start:]] + 8 * chance
            chance = seen / (self._before[letters[start:2]] + 8)
        return log(chance)


def script_of(word: str) -> str:
    return unicodedata.name(word[0], "").partition(" ")[0]


class Languages:
    """Words that stand on both sides, as names and code do, say nothing of a side's language."""

    def __init__(self, sides: Sides, vocabulary: list[str], sound: Array) -> None:
        self._sides, self._vocabulary, size = sides, vocabulary, len(vocabulary)
        is_word = np.array([word[0].isalpha() for word in vocabulary], bool)
        keys = [side.rows.astype(np.int64) * size + side.words for side in sides]
        copied = _among(keys[0], keys[1]), _among(keys[1], keys[0])
        self._own = [is_word[side.words] & ~each for side, each in zip(sides, copied, strict=True)]
        self._copied, self._is_word = copied, is_word
        self._uses = np.bincount(sides[0].words, minlength=size)
        self._copies = np.bincount(sides[0].words[copied[0]], minlength=size)
        repeats = [_repeats(each) for each in keys]
        self._repeats = repeats[0]
        self._scripts = np.unique([script_of(word) for word in vocabulary], return_inverse=True)[1]
        self._letters = np.array([min(len(word), _MOST_LETTERS) + 1 for word in vocabulary])
        spelled = [self._spelled(n, sound) for n in (0, 1)]
        self.leaning = [self._leaning(n, sound, spelled, repeats[n]) for n in (0, 1)]
        """For each side and row, the log odds that it is in the other side's language."""
        self._oddness = [self._odd(n, sound, spelled[n], repeats[n]) for n in (0, 1)]
        self.foreignness = [side.sums(odd) for side, odd in zip(sides, self._oddness, strict=True)]
        """For each side and row, the log odds that it is not in its own language."""

    def own_words(self, side: int, row: int) -> list[str]:
        """Those that the other side does not have."""
        places = self._sides[side].places(row)
        return [
            self._vocabulary[n] for n in self._sides[side].words[places][self._own[side][places]]
        ]

    def odd_spans(self, side: int, row: int) -> tuple[Span, ...]:
        odd = self._oddness[side][self._sides[side].places(row)]
        spans = zip(word_spans(self._sides[side].texts[row]), odd, strict=True)
        return joined(span for span, oddness in spans if oddness > 0)

    def copied_rows(self) -> Array:
        """True of the rows whose target has next to no words but the source's."""
        source, target = self._sides
        own, words = target.sums(self._own[1]), target.sums(self._is_word[target.words])
        copied: Array = (own <= words // 12) & (
            5 * words >= 4 * source.sums(self._is_word[source.words])
        )
        return copied

    def left_as_it_was(self, row: int) -> tuple[float, tuple[Span, ...]]:
        """The log odds that a copied source needed translating, and the words that say so."""
        source = self._sides[0]
        text, places = source.texts[row], source.places(row)
        code = [m.span() for m in re.finditer(r"[!-~]+", text) if _CODE.search(m[0])]
        in_code = {place for start, end in code for place in range(start, end)}
        odds, spans = -1.0 * len(code), []
        facts = source.words[places], self._copied[0][places], self._repeats[places]
        for (start, end), word, is_copied, here in zip(word_spans(text), *facts, strict=True):
            if self._is_word[word] and is_copied and start not in in_code:
                expected = 0.3 if text[start].isupper() else 0.75  # a capital may begin a name
                kept, uses = self._copies[word] - here, self._uses[word] - here
                weight = log((uses - kept + expected) / (kept + 1 - expected))
                odds += min(3, max(-0.7, weight))
                spans += [(start, end)] * (weight > 0)
        return odds, joined(spans)

    def _counts(self, number: int, rows: Array) -> Array:
        side = self._sides[number]
        words = side.words[self._own[number] & rows[side.rows]]
        return np.bincount(words, minlength=len(self._vocabulary))

    def _spelled(self, number: int, sound: Array) -> Array:
        """The log chance of each word's letters on this side."""
        counts = self._counts(number, sound)
        common = np.argsort(-counts, kind="stable")[: min(_MOST_SPELLED, (counts > 1).sum())]
        spelling = _Spelling([self._vocabulary[word] for word in common])
        return spelling.log_chances(self._vocabulary)

    def _leaning(self, number: int, sound: Array, spelled: list[Array], repeats: Array) -> Array:
        side, logs = self._sides[number], []
        for each in number, 1 - number:
            counts = self._counts(each, sound)
            uses = counts[side.words] - (repeats * sound[side.rows] if each == number else 0)
            new = (counts == 1).sum() + 1
            chance = np.maximum(uses, 0) + new * np.exp(spelled[each])[side.words]
            logs.append(np.log(chance / (counts.sum() + new)))
        return side.sums(np.clip(logs[1] - logs[0], -4, 4) * self._own[number])

    def _odd(self, number: int, sound: Array, spelled: Array, repeats: Array) -> Array:
        """For each running word, the log odds that it is of another language."""
        side, own, trusted = self._sides[number], self._own[number], sound
        ease, odds = spelled / self._letters, np.zeros(len(own), np.float32)
        for _ in range(3):
            counts = self._counts(number, trusted)
            if not (counts == 1).any():
                break
            scripts = np.bincount(self._scripts, counts) / counts.sum()
            unknown = 1 + (ease > np.quantile(ease[counts == 1], 0.2))
            unknown[scripts[self._scripts] < 0.01] = 0
            uses = counts[side.words] - repeats * trusted[side.rows]
            bands = 3 + np.searchsorted(_BANDS * counts.sum(), uses)
            kinds = np.where(uses > 0, bands, unknown[side.words])
            native = np.bincount(kinds[own & trusted[side.rows]], minlength=len(_FOREIGN))
            native = native + 20 * _FOREIGN
            odds = (
                np.minimum(np.log(_FOREIGN * native.sum() / native), 4).astype(np.float32)[kinds]
                * own
            )
            sums = side.sums(odds)
            trusted = sound & (sums <= max(0, np.quantile(sums[sound], 1 - _SET_ASIDE)))
        return odds


def _among(keys: Array, others: Array) -> Array:
    others = np.append(np.sort(others), -1)
    found: Array = others[np.searchsorted(others[:-1], keys)] == keys
    return found


def _repeats(keys: Array) -> Array:
    """How often each running word stands in its row."""
    ordered = np.sort(keys)
    times = np.searchsorted(ordered, keys, "right") - np.searchsorted(ordered, keys)
    return times.astype(np.int32)
