"""The target sides of a phrase table's entries."""

from typing import NamedTuple, Self

import numpy as np

from tmstudio.search.arrays import Array, Ragged
from tmstudio.search.corpus import Corpus
from tmstudio.translate.corpus_models import CorpusModels
from tmstudio.translate.corpus_models.lexical_model import LinkCounts


class Wordings(NamedTuple):
    words: Ragged  # with their slots
    codes: Array  # each of the words once, in order, and -1 for the slots
    local: Array  # for each of `words.values`, its place in `codes`
    of_forms: LinkCounts  # between `codes` and the sentence's words
    of_lemmas: LinkCounts

    @classmethod
    def of(cls, words: Ragged, sentence: Array, corpus: Corpus, models: CorpusModels) -> Self:
        codes, local = distinct_codes(np.maximum(words.values, -1))
        lemmas = corpus.source.first_forms(sentence), corpus.target.first_forms(codes)
        counts = models.wording.between(sentence, codes), models.lemma_wording.between(*lemmas)
        return cls(words, codes, local, *counts)


def distinct_codes(codes: Array) -> tuple[Array, Array]:
    """What `np.unique` gives with its inverse, without sorting. No code is below -1."""
    shifted = codes.astype(np.int64) + 1
    is_seen = np.zeros(shifted.max(initial=0) + 1, bool)
    is_seen[shifted] = True
    seen, places = np.flatnonzero(is_seen), np.empty(len(is_seen), np.int64)
    places[seen] = np.arange(len(seen))
    return seen - 1, places[shifted]
