"""The compiled loops that turn extracted instances into the phrase table's features."""

from typing import NamedTuple

import numpy as np

from tmstudio.compiled import inlined
from tmstudio.search.arrays import Array
from tmstudio.search.bits import lowest
from tmstudio.text.sentence import CONTENT_PARTS, PartOfSpeech
from tmstudio.translate.corpus_models.language_model import (
    HISTORY_LENGTH,
    extended,
    symbol,
    symbol_at,
    times_seen,
)
from tmstudio.translate.division.extraction import SENTENCE, TARGET
from tmstudio.translate.division.features import Feature

FIRST_SLOT, SECOND_SLOT = -2, -3  # among target words
SUMMED = np.array([Feature.WORDS, Feature.LETTERS, Feature.SENTENCE_AGREEMENT, Feature.NEIGHBOURLY])
_CONTENT, _POS_COUNT = sum(1 << pos for pos in CONTENT_PARTS), len(PartOfSpeech)


class WordArrays(NamedTuple):
    """Flat arrays of a sentence or of a whole side of the corpus."""

    codes: Array
    kinds: Array
    capitals: Array
    offsets: Array
    starts: Array
    ends: Array
    common: Array  # by word code; without a tagger, common words count as function words


@inlined
def slot_at(instance: Array, place: int, position: int) -> int:
    """Which slot holds this word: 1, 2, or 0 for none."""
    for k in range(1, 3):
        if instance[place + 2 * k] <= position < instance[place + 2 * k + 1]:
            return k
    return 0


@inlined
def is_content(words: WordArrays, at: int) -> bool:
    kind = words.kinds[at]
    return bool(
        _CONTENT >> kind & 1 if 0 < kind < _POS_COUNT else not words.common[words.codes[at]]
    )


@inlined
def letters_of(words: WordArrays, at: int) -> int:
    return int(np.int64(words.ends[at]) - np.int64(words.starts[at]))


@inlined
def pattern_key(instance: Array) -> int:
    """Its place in the sentence as one number, which rises with its first word, then its last."""
    key = 0
    for column in range(SENTENCE, SENTENCE + 6):
        key = key << 6 | instance[column]
    return key


@inlined
def spell(words: Array, instance: Array, codes: Array) -> int:
    """Write out its target words and slots, given its example's. Returns their number."""
    count, j = 0, instance[TARGET] + 0
    while j < instance[TARGET + 1]:
        if j == instance[TARGET + 2] and instance[TARGET + 3]:
            words[count], j = FIRST_SLOT, instance[TARGET + 3]
        elif j == instance[TARGET + 4] and instance[TARGET + 5]:
            words[count], j = SECOND_SLOT, instance[TARGET + 5]
        else:
            words[count], j = codes[j], j + 1
        count += 1
    return count


@inlined
def target_sides(
    words: Array, offsets: Array, instances: Array, rows: Array, target: WordArrays
) -> None:
    """Fill `words` with the target words and slots of all instances, and note where each starts."""
    for n in range(len(instances)):
        codes = target.codes[target.offsets[rows[n]] :]
        offsets[n + 1] = offsets[n] + spell(words[offsets[n] :], instances[n], codes)


@inlined
def score_words(
    features: Array, rarest: Array, own: Array, words: Array, offsets: Array, local: Array,
    lexical: tuple[Array, Array], worth: Array, ngrams: Array,
) -> None:  # fmt: skip
    """Fill in the features of the target words, and the count of each entry's rarest n-gram.

    For each of `words`, `local` is its row in the two tables of `lexical` log weights, and in
    `worth`, which has what it adds to each of `SUMMED`.
    """
    by_source, by_target = lexical
    for n in range(len(own)):
        history, first, stop = 0, offsets[n], offsets[n + 1]
        for at in range(first, stop):
            if words[at] <= FIRST_SLOT:
                history = 0
                continue
            best, left = by_source[local[at], -1], own[n]
            while left:
                best, left = max(best, by_source[local[at], lowest(left)]), left & left - 1
            features[n, Feature.TARGET_AGREEMENT] += best
            for k in range(len(SUMMED)):
                features[n, SUMMED[k]] += worth[local[at], k]
            # An n-gram is no commoner than its start, so only the longest ones are looked up.
            if (
                at + 1 == stop
                or words[at + 1] <= FIRST_SLOT
                or symbol_at(history, HISTORY_LENGTH - 1)
            ):
                rarest[n] = min(rarest[n], times_seen(ngrams, history, symbol(words[at])))
            history = extended(history, symbol(words[at]))
        left = own[n]
        while left:
            i, left = lowest(left), left & left - 1
            best = by_target[-1, i]
            for at in range(first, stop):
                if words[at] > FIRST_SLOT:
                    best = max(best, by_target[local[at], i])
            features[n, Feature.SOURCE_AGREEMENT] += best


@inlined
def unite(united: Array, sets: Array, local: Array, offsets: Array) -> None:
    """Add to each entry's set those of its words."""
    for n in range(len(united)):
        for at in range(offsets[n], offsets[n + 1]):
            united[n] |= sets[local[at]]
