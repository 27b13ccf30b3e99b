"""Finding rules: those that fit a sentence, and those that hold a word."""

import numpy as np

from tmstudio.compiled import compiled
from tmstudio.rules.chain.instances import (
    FIRST_VARIABLE,
    MOST_VARIABLES,
    PARTIAL_SEED,
    SENTENCE_SEED,
    spell,
)
from tmstudio.rules.chain.training_pairs import LONGEST_SENTENCE, PairArrays
from tmstudio.search.arrays import Array
from tmstudio.search.hashing import NONE, mix, number_of

_WIDEST_PARTIAL = 14  # words, with those that fill its variables
_LONGEST_WITH_THREE, _LONGEST_WITH_TWO = 24, 50  # sentences, by the variables looked for
_MOST_FITS = 20_000
_FIT = 3 + 2 * MOST_VARIABLES


def fitting_sources(sources: Array, words: Array, whole: bool) -> Array:
    """The source parts of sentence rules, or else of partial rules, that fit these words.

    Each is its number, its first word and its stop, and then the same two for each variable.
    """
    size = len(words)
    if size > LONGEST_SENTENCE:
        return np.zeros((0, _FIT), np.int32)
    most = 1 + (size <= _LONGEST_WITH_THREE) + (size <= _LONGEST_WITH_TWO) if whole else 2
    fits = np.zeros((_MOST_FITS, _FIT), np.int32)
    return fits[: _fit(sources, words, whole, most, fits)]


@compiled
def _fit(sources: Array, words: Array, whole: bool, most: int, fits: Array) -> int:
    size = 0
    for first in range(1 if whole else len(words)):
        end = len(words) if whole else min(len(words), first + _WIDEST_PARTIAL)
        # Position, key so far, variables so far, and their edges at a byte each.
        waiting = [(first, SENTENCE_SEED if whole else PARTIAL_SEED, 0, 0)]
        while waiting:
            at, key, variables, edges = waiting.pop()
            if (at == end or not whole) and size < len(fits) and number_of(sources, key) != NONE:
                fits[size, 0], fits[size, 1], fits[size, 2] = number_of(sources, key), first, at
                for k in range(2 * variables):
                    fits[size, 3 + k] = edges >> 8 * (2 * variables - 1 - k) & 0xFF
                size += 1
            if at < end and words[at] >= 0:
                waiting.append((at + 1, mix(key, words[at]), variables, edges))
            if variables < most and not (variables and edges & 0xFF == at):
                opened = mix(key, FIRST_VARIABLE - variables)
                for stop in range(at + 1, end + 1):
                    waiting.append((stop, opened, variables + 1, edges << 16 | at << 8 | stop))
    return size


@compiled
def holding(arrays: PairArrays, instances: Array, numbers: Array, side: int, word: int) -> Array:
    """Whether each of these instances has the word outside its variables."""
    held = np.zeros(len(numbers), np.bool_)
    for n in range(len(numbers)):
        for symbol in spell(arrays, instances[numbers[n]], side)[0]:
            held[n] |= symbol == word
    return held
