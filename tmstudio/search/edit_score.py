"""The fuzzy score: a word edit distance in which case, numbers and punctuation cost little."""

import numpy as np

from tmstudio.compiled import compiled
from tmstudio.search.arrays import Array

WORD_COST, NUMBER_COST, PUNCTUATION_COST, CASE_COST = 20, 5, 5, 2
PERFECT = 1_000_000

# A word's key is its folded form. All numbers share one key, and so does all punctuation.
PUNCTUATION, NUMBER = 0, 1

_BITS, _SLOTS = 62, 4096


@compiled
def _distance(keys: Array, forms: Array, other_keys: Array, other_forms: Array, line: Array) -> int:
    line[0] = 0
    for j in range(len(keys)):
        line[j + 1] = line[j] + (PUNCTUATION_COST if keys[j] == PUNCTUATION else WORD_COST)
    for i in range(len(other_keys)):
        key = other_keys[i]
        drop = PUNCTUATION_COST if key == PUNCTUATION else WORD_COST
        variant = (
            PUNCTUATION_COST if key == PUNCTUATION else NUMBER_COST if key == NUMBER else CASE_COST
        )
        diagonal = line[0]
        line[0] += drop
        for j in range(len(keys)):
            add = PUNCTUATION_COST if keys[j] == PUNCTUATION else WORD_COST
            if keys[j] == key:
                swap = 0 if forms[j] == other_forms[i] else variant
            else:
                swap = WORD_COST if add == drop else add + drop
            best = min(diagonal + swap, line[j] + add, line[j + 1] + drop)
            diagonal = line[j + 1]
            line[j + 1] = best
    return int(line[len(keys)])


@compiled
def _places(keys: Array) -> tuple[Array, int]:
    """For each slot of keys a bit for each place that has one, and the weight that got no bit."""
    places, place, rest = np.zeros(_SLOTS, np.int64), 0, 0
    for key in keys:
        if key == PUNCTUATION or place == _BITS:
            rest += PUNCTUATION_COST if key == PUNCTUATION else WORD_COST
        else:
            places[key & _SLOTS - 1] |= 1 << place
            place += 1
    return places, rest


@compiled
def _shared_in_order(places: Array, other_keys: Array) -> int:
    """At least the longest common subsequence, by Hyyrö's bit-parallel method."""
    every = unmatched = (1 << _BITS) - 1
    for key in other_keys:
        matched = unmatched & places[key & _SLOTS - 1]
        unmatched = (unmatched + matched | unmatched - matched) & every
    count, shared = 0, unmatched ^ every
    while shared:
        count, shared = count + 1, shared & shared - 1
    return count


@compiled
def best_rows(
    keys: Array,
    forms: Array,
    rows: Array,
    bounds: Array,
    all_keys: Array,
    all_forms: Array,
    offsets: Array,
    weights: Array,
    weight: int,
    least: int,
    top: int,
) -> Array:
    """The `top` best of `rows` as `score << 32 | row`, best first, padded with -1.

    `bounds` holds a score that each row cannot exceed, and spares most of them the scoring.
    """
    best = np.full(top, -1, np.int64)
    line = np.empty(len(keys) + 1, np.int32)
    places, rest = _places(keys)
    for n in range(len(rows) - 1, -1, -1):
        row = rows[n]
        if (bounds[n] << 32 | row) < best[top - 1]:
            continue
        start, end = offsets[row], offsets[row + 1]
        longer = max(weight, weights[row])
        most = _shared_in_order(places, all_keys[start:end]) * WORD_COST + rest
        bound = most * PERFECT // longer
        if bound < least or (bound << 32 | row) < best[top - 1]:
            continue
        distance = _distance(keys, forms, all_keys[start:end], all_forms[start:end], line)
        score = max(0, longer - distance) * PERFECT // longer
        entry, place = score << 32 | row, top - 1
        if score < least or entry < best[place]:
            continue
        while place > 0 and best[place - 1] < entry:
            best[place] = best[place - 1]
            place -= 1
        best[place] = entry
    return best
