"""Finding the entries of a phrase table that would lose a word of the sentence unnoticed."""

import numpy as np

from tmstudio.search.arrays import Array
from tmstudio.search.corpus import Corpus
from tmstudio.text.sentence import PartOfSpeech, Sentence, Token, fold
from tmstudio.text.verbatim import is_identifier
from tmstudio.translate.division.scoring import unite
from tmstudio.translate.division.wordings import Wordings


def accounted_for(wordings: Wordings, sentence: Sentence, corpus: Corpus) -> tuple[Array, Array]:
    """For each wording, two sets of the sentence's words.

    The first has those that it usually stands for, or that usually have no counterpart. The second
    has the signs and identifiers for which it has nothing.
    """
    codes, habits, tokens = wordings.codes, wordings.of_lemmas.habits(), sentence.tokens
    bits, literal = 1 << np.arange(len(tokens)), np.array([*map(_is_literal, tokens)])
    if literal.any():
        spellings = corpus.target.vocabulary.words
        linked = wordings.of_forms.counts[:-2, :-2] * literal
        for j, i in zip(*linked.nonzero(), strict=True):
            habits[j, i] |= is_identifier(spellings[codes[j]]) and "-" not in spellings[codes[j]]
        same = [corpus.target.vocabulary.code(fold(token.text)) for token in tokens]
        habits[:-1] |= (codes[:, None] == same) & (codes[:, None] >= 0)
        habits[-1] &= ~literal
    sets = habits @ bits
    usual = np.full(len(wordings.words), sets[-1])
    unite(usual, sets, wordings.local, wordings.words.offsets)
    return usual, literal @ bits & ~usual


def _is_literal(token: Token) -> bool:
    """Not a number, which is checked later, nor an acronym, which may have a translation."""
    if token.pos == PartOfSpeech.NUM or (token.text.isalpha() and token.text.isupper()):
        return False
    return token.pos == PartOfSpeech.SYM or (len(token.text) > 1 and is_identifier(token.text))
