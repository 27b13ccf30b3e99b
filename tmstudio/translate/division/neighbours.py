"""The examples worth reading for one sentence, the most similar first."""

from typing import NamedTuple

import numpy as np

from tmstudio.compiled import inlined
from tmstudio.search.arrays import Array, stable_order
from tmstudio.search.bits import lowest
from tmstudio.search.side import CorpusSide

# The newest rows of each word are read, so the work stays the same however large the memory grows.
_ROWS_IN_ALL, _ROWS_PER_WORD = 25_000, (1000, 2500)
LONGEST_EXAMPLE = 200
_RARE = 5  # examples; the other forms of a word with no more are read too
_SUSPECT_SHARE = 0.5  # of its similarity


class NearExamples(NamedTuple):
    rows: Array
    similarity: Array  # from 0 to 1
    shared: Array  # for each row, the sets of places where a run of 1, 2 and 3 of its words starts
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
    most = min(max(_ROWS_IN_ALL // len(words), _ROWS_PER_WORD[0]), _ROWS_PER_WORD[1])
    postings = (side.postings.freshest(word, most) for word in sought)
    rows = np.sort(np.concatenate([nearest.astype(np.int32), *postings])).astype(np.int64)
    idf = np.log((len(side.words) + 2) / (np.array(counts) + 1))
    brevity = np.minimum(len(words) / np.arange(1, LONGEST_EXAMPLE + 1), 1) ** 0.3
    found = NearExamples(
        rows, np.empty(len(rows)), np.empty((len(rows), 3), np.int64), places, np.array(counts)
    )
    count = _compare(
        found, eligible, side.words.values, side.words.offsets, idf / idf.sum(), brevity
    )
    similarity = found.similarity[:count]
    similarity[suspect[rows[:count]]] *= _SUSPECT_SHARE
    order = stable_order((similarity * 2**32).astype(np.int64))[::-1]  # of equals, the newest first
    return found._replace(
        rows=rows[order], similarity=similarity[order], shared=found.shared.take(order, 0)
    )


@inlined
def _compare(
    found: NearExamples,
    eligible: Array,
    words: Array,
    offsets: Array,
    weights: Array,
    brevity: Array,
) -> int:
    """Rate each row by the share of the sentence's words and word pairs that it has.

    The rows are sorted. Those that can be used move to the front, each once; returns their number.
    """
    (rows, similarity, shared, places, _), count, last = found, 0, -1
    for row in rows:
        start, end, is_new, last = offsets[row], offsets[row + 1], row != last, row
        if not (is_new and eligible[row] and 0 < end - start <= LONGEST_EXAMPLE):
            continue
        singles = pairs = triples = previous = pair = 0
        for word in words[start:end]:
            here = places[word]
            triples, pair = triples | here & pair << 1, here & previous << 1
            singles, pairs, previous = singles | here, pairs | pair, here
        shared[count, 0], shared[count, 1], shared[count, 2] = singles, pairs >> 1, triples >> 2
        share, pairs = 0.0, pairs | places[words[start]] & 1  # a common start counts as a pair
        while singles:
            share += weights[lowest(singles)] * (1 + (pairs & singles & -singles != 0)) / 2
            singles &= singles - 1
        rows[count], similarity[count] = row, share * brevity[end - start - 1]
        count += 1
    return count
