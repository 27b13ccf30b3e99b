"""The chart: for every span of the sentence, the best ways to translate it.

An edge is an entry of the phrase table applied to a span, with a span for each of its slots. An
item is an edge with an item in each slot.
"""

from typing import NamedTuple

import numpy as np

from tmstudio.search.arrays import Array

STRAIGHT, SWAPPED = 0, 1  # the first two entries are glue: they put two parts side by side
EDGE = np.dtype(
    [(name, "i4") for name in ("wording", "a", "b", "c", "d")]  # its slots are a:b and c:d
    + [(name, "f4") for name in ("score", "reordering", "cohesion", "stretch")]
)
# The language model's state is an item's first words, `prefix`, and its last, `history`. `hash`
# and `power` are a rolling hash of all its words. `one` and `other` are the items in its slots.
ITEM = np.dtype(
    [(name, "i8") for name in ("prefix", "history", "hash", "power")]
    + [(name, "f4") for name in ("score", "fluency", "prefix_fluency")]
    + [(name, "i4") for name in ("length", "edge", "one", "other")]
)


class PhraseGrammar(NamedTuple):
    instances: Array
    words: Array
    offsets: Array
    scores: Array
    precede: Array  # as in `PhraseTable`, like `own`
    own: Array
    # Sums over all word pairs up to [i, j] of the cost of keeping their order, and of swapping it.
    order_costs: Array
    part_scores: Array  # for each span, the log probability that its words stay together


class ParseChart(NamedTuple):
    edges: Array
    items: Array
    cells: Array  # for each span, its first item and their number, the best first
