"""The fuzzy score: a word edit distance in which case, numbers and punctuation cost little."""

from typing import NamedTuple

import numpy as np

from tmstudio.compiled import compiled, inlined
from tmstudio.search.arrays import Array
from tmstudio.search.bits import size

WORD_COST, NUMBER_COST, PUNCTUATION_COST, CASE_COST = 20, 5, 5, 2
PERFECT = 1_000_000

# A word's key is its folded form. All numbers share one key, and so does all punctuation.
PUNCTUATION, NUMBER = 0, 1

_BITS, _SLOTS = 62, 4096
_ROWS_AHEAD = 64


class Query(NamedTuple):
    keys: Array
    forms: Array
    places: Array  # from `places_of`
    words: int
    marks: int  # of punctuation
    weight: int


class Rows(NamedTuple):
    keys: Array
    forms: Array
    offsets: Array
    weights: Array
    alive: Array


@inlined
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
def places_of(keys: Array) -> Array:
    """For each slot of keys, a bit for each of the first words that has one."""
    places, place = np.zeros(_SLOTS, np.int64), 0
    for key in keys:
        if key != PUNCTUATION and place < _BITS:
            places[key & _SLOTS - 1] |= 1 << place
            place += 1
    return places


@inlined
def _least_distance(places: Array, words: int, marks: int, other_keys: Array) -> int:
    """At most `_distance`: the edits of words alone, by Myers's bit-parallel method."""
    every = (1 << min(words, _BITS)) - 1
    rises, falls, other_words = every, 0, 0
    for key in other_keys:
        equal = places[np.uint32(key & _SLOTS - 1)]
        level = ((equal & rises) + rises ^ rises) | equal | falls
        up, down = (falls | ~(level | rises)) << 1 | 1, (rises & level) << 1
        is_word = key != PUNCTUATION
        rises = (down | ~(level | up)) & every if is_word else rises
        falls = up & level & every if is_word else falls
        other_words += is_word
    edits = other_words + size(rises) - size(falls) - max(0, words - _BITS)
    return edits * WORD_COST + abs(len(other_keys) - other_words - marks) * PUNCTUATION_COST


@compiled
def keep_best(best: Array, least: int, query: Query, index: Rows, rows: Array, most: int) -> None:
    """Enter those `rows` that score `least` or more, if they beat the last of the `best`.

    Each entry is `score << 32 | row`, or -1. No row shares more than the weight `most`.
    """
    line, ahead = np.empty(len(query.keys) + 1, np.int32), np.empty((_ROWS_AHEAD, 2), np.int32)
    for stop in range(len(rows), 0, -_ROWS_AHEAD):
        batch = rows[max(0, stop - _ROWS_AHEAD) : stop]
        _fetch(index, batch, ahead)
        for n in range(len(batch) - 1, -1, -1):
            row, longer = batch[n], max(query.weight, ahead[n, 0])
            # The least that it must keep. Of two with the same score, the later row wins.
            kept = max(least, (best[-1] >> 32) + (row < best[-1] & 0xFFFFFFFF)) * longer
            if most * PERFECT < kept:
                continue
            start, end = index.offsets[row], index.offsets[row + 1]
            keys = index.keys[start:end]
            distance = _least_distance(query.places, query.words, query.marks, keys)
            if max(0, longer - distance) * PERFECT < kept or not index.alive[row]:
                continue
            distance = _distance(query.keys, query.forms, keys, index.forms[start:end], line)
            if max(0, longer - distance) * PERFECT >= kept:
                _enter(best, max(0, longer - distance) * PERFECT // longer << 32 | row)


@inlined
def _fetch(index: Rows, rows: Array, ahead: Array) -> None:
    """Read each row's weight and the ends of its keys, so that the waits for memory overlap."""
    for n in range(len(rows)):
        start, end = index.offsets[rows[n]], index.offsets[rows[n] + 1]
        ahead[n, 0] = index.weights[rows[n]]
        ahead[n, 1] = index.keys[start] ^ index.keys[end - 1] if end > start else 0


@inlined
def _enter(best: Array, entry: int) -> None:
    place = len(best) - 1
    while place > 0 and best[place - 1] < entry:
        best[place] = best[place - 1]
        place -= 1
    best[place] = entry
