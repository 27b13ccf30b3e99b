"""The target sides of a phrase table's entries."""

from typing import NamedTuple, Self

from tmstudio.search.arrays import Array, Ragged, distinct_codes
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
        codes, local = distinct_codes(words.values)
        lemmas = corpus.source.first_forms(sentence), corpus.target.first_forms(codes)
        counts = models.wording.between(sentence, codes), models.lemma_wording.between(*lemmas)
        return cls(words, codes, local, *counts)
