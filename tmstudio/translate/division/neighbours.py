"""The examples worth reading for one sentence, the most similar first."""

from typing import NamedTuple

import numpy as np

from tmstudio.compiled import inlined
from tmstudio.search.arrays import Array
from tmstudio.search.bits import lowest
from tmstudio.search.side import CorpusSide

_ROWS_PER_WORD = 2500  # the newest; this keeps the work the same however large the memory grows
LONGEST_EXAMPLE = 200
_RARE = 5  # examples; the other forms of a word with no more are read too
_SUSPECT_SHARE = 0.5  # of its similarity


class NearExamples(NamedTuple):
    rows: Array
    similarity: Array  # from 0 to 1
    places: Array  # for each word code, a bit for each place where the sentence has that word
    counts: Array  # for each word of the sentence, the examples that have it


def find_neighbours(
    side: CorpusSide, words: Array, eligible: Array, suspect: Array, nearest: Array
) -> NearExamples:
    """The eligible rows that share a word with the sentence, or are among `nearest`.

    A `suspect` row counts as less similar than it is.
    """
    places, counts = np.zeros(len(side.vocabulary), np.int64), []
    sought = set(words.tolist())
    for place, word in enumerate(words.tolist()):
        counts.append(side.postings.count(word))
        if word >= 0:
            forms = side.forms_of(side.lemmas[word]) if counts[-1] <= _RARE else ()
            for form in word, *forms:
                places[form] |= 1 << place
            sought.update(forms)
    postings = (side.postings.freshest(word, _ROWS_PER_WORD) for word in sought)
    rows = np.sort(np.concatenate([nearest.astype(np.int32), *postings])).astype(np.int64)
    idf = np.log((len(side.words) + 2) / (np.array(counts) + 1))
    similarity = np.empty(len(rows))
    count = _compare(rows, similarity, eligible, side.words.values, side.words.offsets, places, idf)
    rows, similarity = rows[:count][::-1], similarity[:count][::-1]
    similarity[suspect[rows]] *= _SUSPECT_SHARE
    # Sorting whole numbers is several times quicker than a stable argsort.
    order = (
        np.sort(((1 - similarity) * 2**32).astype(np.int64) << 24 | np.arange(count)) & 2**24 - 1
    )
    return NearExamples(rows[order], similarity[order], places, np.array(counts))


@inlined
def _compare(
    rows: Array, similarity: Array, eligible: Array, words: Array, offsets: Array, places: Array,
    idf: Array,
) -> int:  # fmt: skip
    """The share of the sentence's words and word pairs that a row has, rare ones counting most.

    `rows` are sorted. Those that can be used move to the front, each once; returns their number.
    """
    count, last, whole = 0, -1, 0.0
    for weight in idf:
        whole += 2 * weight
    for row in rows:
        start, end, is_new, last = offsets[row], offsets[row + 1], row != last, row
        if not (is_new and eligible[row] and 0 < end - start <= LONGEST_EXAMPLE):
            continue
        singles, pairs, previous, shared = 0, places[words[start]] & 1, 0, 0.0
        for at in range(start, end):
            here = places[words[at]]
            singles, pairs, previous = singles | here, pairs | here & previous << 1, here
        while singles:
            shared += idf[lowest(singles)] * (1 + (pairs & singles & -singles != 0))
            singles &= singles - 1
        brevity = (len(idf) / (end - start)) ** 0.3 if end - start > len(idf) else 1.0
        rows[count], similarity[count] = row, min(shared / whole, 1.0) * brevity
        count += 1
    return count
