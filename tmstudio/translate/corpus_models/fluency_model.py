"""How well a run of target words reads: by the words themselves, and by their shapes.

A function word is its own shape. Any other word's is its part of speech and its ending, so that a
small memory can judge a run of words that it has never seen.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, chain
from typing import NamedTuple, Self
from zlib import crc32

import numpy as np
from rapidfuzz.distance import Prefix

from tmstudio.compiled import inlined
from tmstudio.search.arrays import Array, Arrays, Column, Ragged, nest, part
from tmstudio.search.side import CorpusSide
from tmstudio.search.validation import shaped, within
from tmstudio.text.sentence import CONTENT_PARTS, PartOfSpeech, Token, fold
from tmstudio.translate.corpus_models import language_model as lm
from tmstudio.translate.corpus_models.language_model import LanguageModel

_SHAPES = 1 << 16
_FIRST_UNSEEN = (1 << 21) - 8 - _SHAPES  # the code of a word that the memory lacks is its shape's
_SHAPES_SHARE = 0.4  # in a small memory; in a large one the words speak for themselves
_FEW_WORDS = 150_000


class Ngrams(NamedTuple):
    of_words: Array
    of_shapes: Array
    shapes: Array  # by word code
    shapes_share: float


@inlined
def _shape_symbol(shapes: Array, symbol: int) -> int:
    word = symbol - lm.symbol(0)
    if word >= _FIRST_UNSEEN:
        return lm.symbol(word - _FIRST_UNSEEN)
    return lm.symbol(shapes[word]) if 0 <= word < len(shapes) else symbol


@inlined
def log_prob(ngrams: Ngrams, history: int, symbol: int) -> float:
    """A weighted mean of what the two models say."""
    shape, shapes_before = _shape_symbol(ngrams.shapes, symbol), 0
    for back in range(lm.HISTORY_LENGTH - 1, -1, -1):
        before = _shape_symbol(ngrams.shapes, lm.symbol_at(history, back))
        shapes_before = lm.extended(shapes_before, before)
    seen = max(lm.times_seen(ngrams.of_words, 0, symbol) - 0.5, 0.1)
    among_its_shape = min(seen / (lm.times_seen(ngrams.of_shapes, 0, shape) + 0.5), 1.0)
    by_shape = lm.log_prob(ngrams.of_shapes, shapes_before, shape) + np.log(among_its_shape)
    by_word = lm.log_prob(ngrams.of_words, history, symbol)
    return float(by_word + ngrams.shapes_share * (by_shape - by_word))


@inlined
def _add_log_chances(
    totals: Array, ngrams: Ngrams, words: Array, offsets: Array, starts: bool, ends: bool
) -> None:
    for n in range(len(totals)):
        history = lm.START if starts else 0
        for word in words[offsets[n] : offsets[n + 1]]:
            totals[n] += log_prob(ngrams, history, lm.symbol(word))
            history = lm.extended(history, lm.symbol(word))
        if ends:
            totals[n] += log_prob(ngrams, history, lm.END)


def ending(word: str, lemma: str) -> str:
    """What a folded word has beyond the start that it shares with its lemma."""
    return word[Prefix.similarity(word, lemma) :]


def _shape(word: str, lemma: str, pos: PartOfSpeech, is_common: bool) -> int:
    if pos in CONTENT_PARTS or (pos == PartOfSpeech.X and not is_common):
        word = f"{pos} {ending(word, lemma)[-3:]}"
    return crc32(word.encode(errors="surrogatepass")) % _SHAPES


class FluencyModel:
    def __init__(self, words: LanguageModel, of_shapes: LanguageModel, shapes: Array) -> None:
        self.words, self._of_shapes, self._shapes = words, of_shapes, Column(shapes)

    @classmethod
    def empty(cls) -> Self:
        return cls(LanguageModel(), LanguageModel(), np.zeros(0, np.int32))

    @property
    def sparsity(self) -> float:
        """1 for a small memory, and towards 0 as it grows beyond that."""
        return _FEW_WORDS / max(self.words.words_read, _FEW_WORDS)

    @cached_property
    def ngrams(self) -> Ngrams:
        share = _SHAPES_SHARE * self.sparsity
        return Ngrams(self.words.slots, self._of_shapes.slots, self._shapes.values, share)

    def add(self, side: CorpusSide, rows: Array) -> None:
        if (known := len(self._shapes.values)) < len(side.vocabulary):
            common, parts = side.common_words()[known:-1], side.usual_parts(known)
            words = side.vocabulary.words[known:]
            self._shapes.extend([*map(_shape, words, side.lemmas[known:], parts, common)])
        sentences = side.words.take(rows)
        self.words.add(sentences)
        self._of_shapes.add(Ragged(self._shapes.values[sentences.values], sentences.offsets))
        vars(self).pop("ngrams", None)

    def log_chances(self, runs: Sequence[Sequence[int]], starts: bool, ends: bool) -> Array:
        """The log probability of each run of words, which may start or end a sentence."""
        words = np.fromiter(chain.from_iterable(runs), np.int64)
        offsets, totals = np.array([0, *accumulate(map(len, runs))], np.int64), np.zeros(len(runs))
        _add_log_chances(totals, self.ngrams, words, offsets, starts, ends)
        return totals

    def to_arrays(self) -> Arrays:
        models = nest(words=self.words.to_arrays(), of_shapes=self._of_shapes.to_arrays())
        return models | {"shapes": self._shapes.values}

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> Self:
        words, of_shapes = (
            LanguageModel.from_arrays(part(arrays, n)) for n in ("words", "of_shapes")
        )
        return cls(words, of_shapes, within(shaped(arrays["shapes"], np.int32, None), 0, _SHAPES))


def code_of(token: Token, side: CorpusSide) -> int:
    """The word's code or, if the memory lacks it, one that tells the model its shape."""
    code = side.vocabulary.code(word := fold(token.text))
    return code if code >= 0 else _FIRST_UNSEEN + _shape(word, token.lemma, token.pos, False)
