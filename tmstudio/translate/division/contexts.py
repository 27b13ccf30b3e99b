"""How like the sentence an example is, at and around the words of each instance."""

import numpy as np

from tmstudio.compiled import inlined
from tmstudio.search.arrays import Array
from tmstudio.search.meaning import Meanings, attribute_distances
from tmstudio.search.side import EncodedSentence
from tmstudio.translate.division.extraction import LOOSE, OPEN, SENTENCE, SOURCE
from tmstudio.translate.division.scoring import WordArrays, is_content, slot_at

# How alike the words beside it are, and how many of its own differ in case and in form. Its two
# heads are those of its inner slots or else of its surroundings: each is a place in the sentence,
# and the number of a word of the examples. Both are 0 for none.
CONTEXT = np.dtype(
    [(name, "f4") for name in ("likeness", "other_case", "other_form")]
    + [("places", "i2", 2), ("words", "i4", 2)]
)


def compare_contexts(
    instances: Array, rows: Array, sentence: EncodedSentence, ours: WordArrays, source: WordArrays,
    meanings: Meanings,
) -> tuple[Array, Array]:  # fmt: skip
    """Each one's `CONTEXT`, and the distances in meaning between heads, as [place, word]."""
    contexts = np.empty(len(instances), CONTEXT)
    numbers, codes = np.zeros(len(source.common), np.int32), np.empty(len(source.common), np.int64)
    codes[0] = -1
    _compare(contexts, numbers, codes, instances, rows, ours, source)
    paths = meanings.of_sentence(sentence)
    paths = np.concatenate((np.zeros_like(paths[:1]), paths))
    distances = attribute_distances(paths[:, None], meanings.of_codes(codes[: numbers[-1] + 1]))
    distances[0, 0] = 0
    return contexts, distances


@inlined
def _compare(
    contexts: Array, numbers: Array, codes: Array, instances: Array, rows: Array,
    sentence: WordArrays, source: WordArrays,
) -> None:  # fmt: skip
    length, last = len(sentence.codes), (-1, -1, -1)
    for n in range(len(instances)):
        s, base, edge = instances[n], source.offsets[rows[n]], source.offsets[rows[n] + 1]
        first, stop = s[SENTENCE] + 0, s[SENTENCE + 1] + 0  # as 64 bits, like the rest
        start = base + (s[SOURCE + 3] if s[SENTENCE + 2] == OPEN else s[SOURCE])
        end, has_inner_slot = base + s[SOURCE + 1], False
        for k in range(2, 6, 2):
            if s[SENTENCE + k + 1] == OPEN:
                end = base + s[SOURCE + k]
            has_inner_slot |= s[SENTENCE + k] != OPEN and 0 < s[SENTENCE + k + 1] < OPEN
        phrase = (-1, -1, n) if has_inner_slot else (first, stop, start)
        is_variant, last = s[LOOSE] or phrase == last, phrase
        if is_variant:
            contexts[n] = contexts[n - 1]
            continue
        own = contexts[n]
        own["likeness"] = own["other_case"] = own["other_form"] = 0
        for side in range(2):
            i, p = (stop, end) if side else (first - 1, start - 1)
            if 0 <= i < length and base <= p < edge:
                own["likeness"] += 0.5 * (sentence.codes[i] == source.codes[p])
                own["likeness"] += 0.5 * (sentence.kinds[i] == source.kinds[p])
            elif not 0 <= i < length and not base <= p < edge:
                own["likeness"] += 1
            own["places"][side] = _head(sentence, i, length if side else -1) + 1
            head = _head(source, p, edge if side else base - 1)
            own["words"][side] = _number(numbers, codes, source.codes[head]) if head >= 0 else 0
        while start < end:
            slot = slot_at(s, SOURCE, start - base) if has_inner_slot else 0
            if slot:
                j, q = s[SENTENCE + 2 * slot + 1] - 1, base + s[SOURCE + 2 * slot + 1] - 1
                own["places"][slot - 1] = _head(sentence, j, first - 1) + 1
                own["words"][slot - 1] = _number(
                    numbers, codes, source.codes[_head(source, q, start - 1)]
                )
                first, start = j, q
            else:
                own["other_form"] += sentence.codes[first] != source.codes[start]
                if first and start > base:
                    own["other_case"] += sentence.capitals[first] != source.capitals[start]
            first, start = first + 1, start + 1


@inlined
def _head(words: WordArrays, start: int, stop: int) -> int:
    """The first content word from `start` towards `stop`, or else the first word, or -1."""
    at, step = start, 1 if start < stop else -1
    while at != stop:
        if is_content(words, at):
            return at
        at += step
    return start if start != stop else -1


@inlined
def _number(numbers: Array, codes: Array, code: int) -> int:
    """Words are numbered from 1 as they come. The last of `numbers` counts them."""
    if not numbers[code]:
        numbers[-1] += 1
        numbers[code], codes[numbers[-1]] = numbers[-1], code
    return int(numbers[code])
