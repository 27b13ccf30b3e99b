"""Grouping equal instances into the entries of a phrase table."""

import numpy as np

from tmstudio.compiled import inlined
from tmstudio.search.arrays import Array
from tmstudio.search.hashing import KeyNumbers
from tmstudio.search.meaning import attribute_weights
from tmstudio.translate.division.extraction import FORCED, LOOSE
from tmstudio.translate.division.features import Feature as F

_ENTRIES_PER_PATTERN = 16
_SAME_CLASS = 0.5  # the distance up to which two words count as one value of an attribute


def group(
    instances: Array, keys: Array, similarity: Array, likeness: Array, attributes: Array
) -> tuple[Array, Array, Array]:
    """For each entry, in the order of the examples: its best instance, features and support.

    `attributes` are the distances in meaning of each instance's two heads.
    """
    patterns, entries = KeyNumbers(), KeyNumbers()
    pattern, entry = patterns.add(keys[0]).astype(np.int64), entries.add(keys[1]).astype(np.int64)
    pattern_of = np.empty(len(entries), np.int64)
    pattern_of[entry] = pattern
    is_first = instances[:, LOOSE] == 0

    distance = np.zeros(len(instances))
    for apart in attributes:
        alike = np.bincount(entry, apart <= _SAME_CLASS)
        distance += apart * attribute_weights(alike, pattern_of)[pattern]

    context, other_case, other_form = likeness
    fit = 5 * similarity + 0.6 * context - 0.7 * distance - other_case - 2 * other_form
    nearness = np.exp(fit)
    near_total = np.bincount(pattern, nearness * is_first)
    near_share = np.bincount(entry, nearness) / near_total[pattern_of]

    kept = _leaders(pattern_of, near_share, len(patterns), _ENTRIES_PER_PATTERN).ravel()
    kept = kept[kept >= 0]
    best = np.sort(_leaders(entry, fit - 3 * instances[:, FORCED], len(entries), 1)[kept, 0])
    kept, its_pattern = entry[best], pattern[best]
    nearest, nearest_of_all = np.full(len(entries), 2.0), np.full(len(patterns), 2.0)
    np.minimum.at(nearest, entry, distance)
    np.minimum.at(nearest_of_all, pattern_of, nearest)

    count, total = np.bincount(entry)[kept], np.bincount(pattern, is_first)[its_pattern]
    features = np.zeros((len(kept), len(F)), np.float32)
    features[:, F.FORWARD_PROB] = np.log((count - 0.5) / (total + 0.5))
    features[:, F.NEAR_SHARE] = np.log(near_share[kept])
    features[:, F.SUPPORT], features[:, F.SEEN_ONCE] = np.log(count), count == 1
    features[:, F.CONTEXT], features[:, F.OTHER_CASE] = context[best] - 2, other_case[best]
    features[:, F.OTHER_FORM] = other_form[best]
    features[:, F.MEANING] = nearest[kept] - nearest_of_all[its_pattern]
    return best, features, np.column_stack((count, total))


def _leaders(groups: Array, scores: Array, count: int, most: int) -> Array:
    """For each of `count` groups, the places of its `most` highest scores, and then -1."""
    leaders = np.full((count, most), -1, np.int64)
    _rank(leaders, groups, scores)
    return leaders


@inlined
def _rank(leaders: Array, groups: Array, scores: Array) -> None:
    for n in range(len(scores)):
        best, place = leaders[groups[n]], leaders.shape[1]
        while place and (best[place - 1] < 0 or scores[best[place - 1]] < scores[n]):
            if place < len(best):
                best[place] = best[place - 1]
            place -= 1
        if place < len(best):
            best[place] = n
