"""Grouping equal instances into the entries of a phrase table."""

from typing import NamedTuple

import numpy as np

from tmstudio.compiled import inlined
from tmstudio.search.arrays import Array
from tmstudio.search.hashing import mix
from tmstudio.search.meaning import attribute_weights
from tmstudio.translate.division.extraction import FORCED, LOOSE, TARGET
from tmstudio.translate.division.features import Feature as F
from tmstudio.translate.division.scoring import WordArrays, pattern_key, spell

_ENTRIES_PER_PATTERN = 16
_FACTOR = np.uint64(0x9E3779B97F4A7C15)  # of a rolling hash, which is quicker than `mix`
_SAME_CLASS = 0.5  # the distance up to which two words count as one value of an attribute
# Of the instances of an entry or a pattern: their hash and number, how near their examples are in
# all, and the least distance in meaning.
_GROUP = [("key", "i8"), ("count", "f8"), ("nearness", "f8"), ("nearest", "f8")]
_PATTERN = np.dtype(_GROUP)
_ENTRY = np.dtype([*_GROUP, ("pattern", "i4"), ("best", "i4"), ("fit", "f8"), ("alike", "f4", 2)])


class _Groups(NamedTuple):
    patterns: Array
    entries: Array
    entry_of: Array  # each instance


def group(
    instances: Array, rows: Array, target: WordArrays, similarity: Array, contexts: Array,
    distances: Array,
) -> tuple[Array, Array, Array]:  # fmt: skip
    """For each entry, in the order of the examples: its best instance, features and support."""
    size = len(instances)
    groups = _Groups(np.empty(size, _PATTERN), np.empty(size, _ENTRY), np.empty(size, np.int32))
    slots = np.zeros((2, 2 << size.bit_length()), np.int32)
    words = np.empty(instances[:, TARGET + 1].max(initial=0), np.int32)
    counts = _count(groups, slots, words, instances, rows, target, contexts, distances)
    groups = _Groups(groups.patterns[: counts[0]], groups.entries[: counts[1]], groups.entry_of)
    alike, pattern_of = groups.entries["alike"].T, groups.entries["pattern"].astype(np.int64)
    weights = np.array([attribute_weights(each.astype(float), pattern_of) for each in alike])
    _weigh(groups, weights, instances, similarity, contexts, distances)

    leaders = np.full((counts[0], _ENTRIES_PER_PATTERN), -1, np.int32)
    _lead(leaders, groups.entries)
    best = np.sort(leaders[leaders >= 0]).astype(np.int64)
    features, support = np.zeros((len(best), len(F)), np.float32), np.empty((len(best), 2))
    _describe(features, support, best, groups, similarity, contexts)
    return best, features, support


@inlined
def _count(
    groups: _Groups, slots: Array, words: Array, instances: Array, rows: Array, target: WordArrays,
    contexts: Array, distances: Array,
) -> tuple[int, int]:  # fmt: skip
    """Returns the number of patterns and of entries. `words` is room for the longest target."""
    pattern = patterns = entries = 0
    for n in range(len(instances)):
        instance, context = instances[n], contexts[n]
        key = pattern_key(instance)
        if not instance[LOOSE]:
            pattern, patterns = _enter(groups.patterns, patterns, slots[0], key)
            groups.patterns[pattern]["count"] += 1
        for at in range(spell(words, instance, target.codes[target.offsets[rows[n]] :])):
            key = int(np.int64(np.uint64(key) * _FACTOR + np.uint64(words[at] + 4)))
        groups.entry_of[n], entries = _enter(groups.entries, entries, slots[1], key)
        entry = groups.entries[groups.entry_of[n]]
        if not entry["count"]:
            entry["pattern"], entry["best"], entry["fit"] = pattern, n, -np.inf
            entry["alike"][0] = entry["alike"][1] = 0
        entry["count"] += 1
        for k in range(2):
            entry["alike"][k] += distances[context["places"][k], context["words"][k]] <= _SAME_CLASS
    return patterns, entries


@inlined
def _enter(groups: Array, count: int, slots: Array, key: int) -> tuple[int, int]:
    """The group with this key, and how many there then are. Slots number them from 1."""
    slot = mix(key, 0) >> 32 & len(slots) - 1
    while slots[slot] and groups[slots[slot] - 1]["key"] != key:
        slot = slot + 1 & len(slots) - 1
    if not slots[slot]:
        new, count = groups[count], count + 1
        new["key"], new["count"], new["nearness"], new["nearest"] = key, 0, 0, np.inf
        slots[slot] = count
    return slots[slot] - 1, count


@inlined
def _weigh(
    groups: _Groups, weights: Array, instances: Array, similarity: Array, contexts: Array,
    distances: Array,
) -> None:  # fmt: skip
    """`weights` are those of each pattern's two attributes."""
    for n in range(len(instances)):
        entry, context, distance = groups.entries[groups.entry_of[n]], contexts[n], 0.0
        pattern = groups.patterns[entry["pattern"]]
        for k in range(2):
            apart = distances[context["places"][k], context["words"][k]]
            distance += apart * weights[k, entry["pattern"]]
        fit = 5 * similarity[n] + 0.6 * context["likeness"] - 0.7 * distance
        fit -= context["other_case"] + 2 * context["other_form"]
        nearness = np.exp(fit)
        entry["nearness"] += nearness
        pattern["nearness"] += 0 if instances[n, LOOSE] else nearness
        entry["nearest"] = min(entry["nearest"], distance)
        pattern["nearest"] = min(pattern["nearest"], distance)
        if fit - 3 * instances[n, FORCED] > entry["fit"]:
            entry["best"], entry["fit"] = n, fit - 3 * instances[n, FORCED]


@inlined
def _lead(leaders: Array, entries: Array) -> None:
    """Fill each pattern's row with the best instances of its nearest entries."""
    for n, entry in enumerate(entries):
        row, place = leaders[entry["pattern"]], leaders.shape[1]
        while place and (
            row[place - 1] < 0 or entries[row[place - 1]]["nearness"] < entry["nearness"]
        ):
            if place < len(row):
                row[place] = row[place - 1]
            place -= 1
        if place < len(row):
            row[place] = n
    for row in leaders:
        for place in range(len(row)):
            if row[place] >= 0:
                row[place] = entries[row[place]]["best"]


@inlined
def _describe(
    features: Array,
    support: Array,
    best: Array,
    groups: _Groups,
    similarity: Array,
    contexts: Array,
) -> None:
    """SIMILARITY is still to be multiplied by the number of the entry's own words."""
    for n, instance in enumerate(best):
        entry, context, own = (
            groups.entries[groups.entry_of[instance]],
            contexts[instance],
            features[n],
        )
        pattern = groups.patterns[entry["pattern"]]
        count, total = support[n, 0], support[n, 1] = entry["count"], pattern["count"]
        own[F.FORWARD_PROB] = np.log((count - 0.5) / (total + 0.5))
        own[F.NEAR_SHARE] = np.log(entry["nearness"] / pattern["nearness"])
        own[F.SUPPORT], own[F.SEEN_ONCE] = np.log(count), count == 1
        own[F.SIMILARITY], own[F.CONTEXT] = similarity[instance], context["likeness"] - 2
        own[F.OTHER_CASE], own[F.OTHER_FORM] = context["other_case"], context["other_form"]
        own[F.MEANING] = entry["nearest"] - pattern["nearest"]
