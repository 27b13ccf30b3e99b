"""Distance in meaning, after Sumita and Iida's example-based translation.

A word's path lists its concepts in a thesaurus from the top layer down, ending with the word
itself. 0 stands for a concept that is not known.
"""

from collections.abc import Callable

import numpy as np

from tmstudio.search.arrays import Array
from tmstudio.search.side import CorpusSide, EncodedSentence
from tmstudio.text.sentence import fold

BRANCHES = (8, 6, 6)  # of the hierarchy induced from a memory

Thesaurus = Callable[[str], tuple[int, int, int] | None]
"""A lemma's broad, middle and narrow concept, as positive numbers; None if it is not known."""


def attribute_distances(paths: Array, others: Array) -> Array:
    """k/n, where two paths' most specific common abstraction is k layers from the bottom of n."""
    layers, distances = paths.shape[-1], np.ones(1)
    for layer in range(layers):
        is_shared = (paths[..., layer] == others[..., layer]) & (paths[..., layer] != 0)
        distances = np.where(is_shared, 1 - (layer + 1) / layers, distances)
    return distances


def attribute_weights(counts: Array, groups: Array) -> Array:
    """For each group, how well an attribute's value settles the translation pattern.

    `counts` says how many examples with that value take each pattern, and `groups` which choice
    each pattern belongs to. A value that no example has tells nothing, and weighs 0.5.
    """
    totals = np.bincount(groups, counts)
    return np.where(
        totals > 0, np.sqrt(np.bincount(groups, counts**2)) / np.maximum(totals, 1), 0.5
    )


class Meanings:
    """The paths of one side's words: from a thesaurus if it has the word, or else induced."""

    def __init__(
        self, side: CorpusSide, induced: Array, thesaurus: Thesaurus | None = None
    ) -> None:
        self._side, self._induced, self._thesaurus = side, induced, thesaurus
        self._paths = np.zeros((1, len(BRANCHES) + 1), np.int64)

    def of_codes(self, codes: Array) -> Array:
        """The path of each word code; all zeros for -1."""
        if (more := len(self._side.vocabulary) + 1 - len(self._paths)) > 0:
            self._paths = np.pad(self._paths, ((0, more + 100), (0, 0)))
        for code in np.unique(codes[(self._paths[codes, -1] == 0) & (codes >= 0)]).tolist():
            self._paths[code] = self._path(
                self._side.lemmas[code], self._side.vocabulary.words[code], code
            )
        paths: Array = self._paths[codes]
        return paths

    def of_sentence(self, sentence: EncodedSentence) -> Array:
        """The path of each word, even of one that only the thesaurus knows."""
        words = zip(sentence.sentence.tokens, sentence.words.tolist(), strict=True)
        return np.array(
            [self._path(token.lemma, fold(token.text), code) for token, code in words], np.int64
        )

    def _path(self, lemma: str, form: str, code: int) -> tuple[int, ...]:
        if self._thesaurus and (concepts := self._thesaurus(lemma) or self._thesaurus(form)):
            return *(-concept for concept in concepts), code + 1
        known = 0 <= code < len(self._induced)
        return *(self._induced[code].tolist() if known else [0] * len(BRANCHES)), code + 1
