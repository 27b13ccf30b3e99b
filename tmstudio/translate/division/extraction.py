"""Phrase extraction: every phrase and pattern of the near examples that fits the sentence.

An instance is one row of numbers: some words of the sentence, up to two slots among or beside them,
and where all of these lie in one example's source and target. It is consistent with the links.
"""

from typing import NamedTuple

import numpy as np

from tmstudio.compiled import inlined
from tmstudio.search.arrays import Array
from tmstudio.search.bits import lowest
from tmstudio.search.corpus import Corpus
from tmstudio.text.sentence import Span
from tmstudio.translate.division.neighbours import LONGEST_EXAMPLE, NearExamples

# Three spans start at each of these columns: the whole and its two slots. No slot is (0, 0).
SENTENCE, SOURCE, TARGET = 0, 6, 12
# How many unlinked end words are taken along, and whether `_force` made the instance. Those that
# differ only in such words follow the one that has none.
LOOSE, FORCED, COLUMNS = range(18, 21)
OPEN = 63  # in the sentence, the far end of a slot that lies beside the words

_SAMPLES, _SAMPLES_IF_LONG, _LONG = 60, 40, 14  # examples read for a phrase, by sentence length
_ROWS_READ_FOR_PATTERNS = 400
_WIDEST_OPEN_SLOT = 8
_MOST_LOOSE = 2  # unlinked target words taken along at either end
_MOST_INSTANCES = 60_000
# Instances with a slot between their words. Only the first also come with a slot beside them.
_ENOUGH_PATTERNS, _ENOUGH_OPEN_PATTERNS = 5000, 2000
_MOST_RUNS, _MOST_RUNS_IN_PATTERNS = 200, 40  # of one example
_NO_SLOT, _NO_ROOM = (0, 0, 0, 0), (OPEN, 0)

_Slot = tuple[int, int, int, int]  # its span in the sentence, then in the example


class _Example(NamedTuple):
    """Room for what is worked out about each example in turn."""

    runs: Array  # shared with the sentence: the first word there and here, and the length
    reach: Array  # for each source word, the span of its links and their number
    spans: Array  # each source span's target span: (0, 0) without links, (-1, -1) if not one piece
    linked: Array  # the number of links before each target word


class Extracted(NamedTuple):
    instances: Array
    ranks: Array  # of each one's example among the neighbours
    samples: Array  # for each span of the sentence, the number of examples read for it


def extract_instances(corpus: Corpus, length: int, neighbours: NearExamples) -> Extracted:
    source, links, target_offsets = corpus.source.words, corpus.links, corpus.target.words.offsets
    longest = (target_offsets[neighbours.rows + 1] - target_offsets[neighbours.rows]).max(initial=0)
    example = _Example(
        np.empty((_MOST_RUNS, 3), np.int64),
        np.empty((LONGEST_EXAMPLE, 3), np.int64),
        np.empty((LONGEST_EXAMPLE + 1, LONGEST_EXAMPLE + 1, 2), np.int16),
        np.empty(longest + 1, np.int64),
    )
    out, ranks = np.empty((_MOST_INSTANCES, COLUMNS), np.int16), np.empty(_MOST_INSTANCES, np.int64)
    widths = np.abs(np.arange(length + 1) - np.arange(length)[:, None])
    quota = (_SAMPLES if length < _LONG else _SAMPLES_IF_LONG) // (1 + widths // 4)
    wanted = quota.copy()
    count = _extract(
        out, ranks, wanted, example, neighbours, source.values, source.offsets, target_offsets,
        links.values, links.offsets,
    )  # fmt: skip
    return Extracted(out[:count], ranks[:count], quota - wanted)


@inlined
def _extract(
    out: Array, ranks: Array, wanted: Array, example: _Example, neighbours: NearExamples,
    all_words: Array, offsets: Array, target_offsets: Array, all_links: Array, link_offsets: Array,
) -> int:  # fmt: skip
    """This and the functions below return the number of instances so far.

    `wanted` counts down the examples that are still to be read for each span of the sentence.
    """
    count = patterns = 0
    singles = pairs = -1  # the places where such a phrase has not yet been read often enough
    for rank, row in enumerate(neighbours.rows):
        shared, before = neighbours.shared[rank], count
        for_patterns = rank < _ROWS_READ_FOR_PATTERNS and patterns < _ENOUGH_PATTERNS
        if not (for_patterns or shared[0] & singles or shared[1] & pairs or shared[2]):
            continue
        words = all_words[offsets[row] : offsets[row + 1]]
        runs = example.runs[
            : _shared_runs(example.runs, words, neighbours.places, wanted, for_patterns)
        ]
        if not len(runs):
            continue
        links = all_links[link_offsets[row] : link_offsets[row + 1]]
        linked = example.linked[: target_offsets[row + 1] - target_offsets[row] + 1]
        spans = example.spans[: len(words) + 1]
        _target_spans(spans, linked, example.reach, links)
        for run in runs:
            count = _add_phrases(out, count, spans, linked, links, run, wanted)
            for i in range(run[0], run[0] + run[2]):
                if not wanted[i, i + 1]:
                    singles &= ~(1 << i)
                if i + 1 < len(wanted) and not wanted[i, i + 2]:
                    pairs &= ~(1 << i)
        if for_patterns:
            phrases, runs = count, runs[:_MOST_RUNS_IN_PATTERNS]
            room = (0, len(wanted)) if patterns < _ENOUGH_OPEN_PATTERNS else _NO_ROOM
            count = _add_patterns(out, count, spans, linked, runs, room)
            patterns += count - phrases
        for n in range(before, count):
            ranks[n] = rank
    return count


@inlined
def _shared_runs(runs: Array, words: Array, places: Array, wanted: Array, every: bool) -> int:
    """The longest runs that sentence and example share. Unless `every`, skip well-sampled ones."""
    count = previous = 0
    for p in range(len(words)):
        starts, previous = places[words[p]] & ~(previous << 1), places[words[p]]
        while starts and count < len(runs):
            i, starts, length = lowest(starts), starts & starts - 1, 1
            while p + length < len(words) and places[words[p + length]] >> i + length & 1:
                length += 1
            if every or wanted[i, i + length]:
                runs[count, 0], runs[count, 1], runs[count, 2] = i, p, length
                count += 1
    return count


@inlined
def _target_spans(spans: Array, linked: Array, reach: Array, links: Array) -> None:
    length = len(spans) - 1
    for i in range(length):
        reach[i, 0], reach[i, 1], reach[i, 2] = len(linked), 0, 0
    for j in range(len(linked)):
        linked[j] = 0
    for link in links:
        i, j = link["source"], link["target"]
        reach[i, 0], reach[i, 1] = min(reach[i, 0], j), max(reach[i, 1], j + 1)
        reach[i, 2] += 1
        linked[j + 1] += 1
    for j in range(1, len(linked)):
        linked[j] += linked[j - 1]
    for a in range(length):
        low, high, count = len(linked), 0, 0
        for b in range(a, length):
            low, high, count = min(low, reach[b, 0]), max(high, reach[b, 1]), count + reach[b, 2]
            whole = linked[high] - linked[min(low, high)] == count
            spans[a, b + 1, 0], spans[a, b + 1, 1] = (min(low, high), high) if whole else (-1, -1)


@inlined
def _add_phrases(
    out: Array, count: int, spans: Array, linked: Array, links: Array, run: Array, wanted: Array
) -> int:
    """Record every part of a shared run."""
    i, p, length = run[0], run[1], run[2]
    for a in range(length):
        for b in range(a + 1, length + 1):
            if wanted[i + a, i + b]:
                wanted[i + a, i + b] -= 1
                whole = i + a, i + b, p + a, p + b
                count = _add_variants(out, count, spans, linked, whole, _NO_SLOT, (0, len(wanted)))
                if b - a == 1 and spans[p + a, p + b, 0] < 0:
                    count = _force(out, count, links, whole)
    return count


@inlined
def _add_variants(
    out: Array, count: int, spans: Array, linked: Array, whole: _Slot, inner: _Slot, room: Span
) -> int:
    """Record these words as they are, and with an open slot on each side that has `room`."""
    first, stop, start, end = whole
    most_left = min(_WIDEST_OPEN_SLOT, start) if room[0] < first else 0
    most_right = min(_WIDEST_OPEN_SLOT, len(spans) - 1 - end) if stop < room[1] else 0
    for sides in range(3 if inner[1] else 4):  # neither, left, right, both
        wanted_left, wanted_right, found = sides & 1, sides >> 1, 0
        for left in range(wanted_left, most_left * wanted_left + 1):
            if left and spans[start - left, start, 1] <= 0:
                continue
            for right in range(wanted_right, most_right * wanted_right + 1):
                if spans[start - left, end + right, 0] < 0:
                    continue
                if right and spans[end, end + right, 1] <= 0:
                    continue
                before, after = (OPEN, first, start - left, start), (stop, OPEN, end, end + right)
                one = before if left else inner if inner[1] or not right else after
                other = after if right and (left or inner[1]) else inner if left else _NO_SLOT
                wider = first, stop, start - left, end + right
                count, found = _add(out, count, spans, linked, wider, one, other), found + 1
                break
            if found == 2:
                break
    return count


@inlined
def _add_patterns(
    out: Array, count: int, spans: Array, linked: Array, runs: Array, room: Span
) -> int:
    """Record two or three shared runs, with a slot between them for what differs."""
    for x in range(len(runs)):
        for y in range(x + 1, len(runs)):
            slot = _slot_between(spans, runs[x], runs[y])
            if not slot[1]:
                continue
            shift, far_shift = runs[x, 1] - runs[x, 0], runs[y, 1] - runs[y, 0]
            for first in range(runs[x, 0], slot[0]):
                if runs[x, 0] + 1 < first < slot[0] - 2:
                    continue
                end = runs[y, 0] + runs[y, 2]
                for stop in range(slot[1] + 1, end + 1):
                    if not slot[1] + 2 < stop < end - 1:
                        whole = first, stop, first + shift, stop + far_shift
                        count = _add_variants(out, count, spans, linked, whole, slot, room)
            for z in range(y + 1, len(runs)):
                second = _slot_between(spans, runs[y], runs[z])
                whole = runs[x, 0], runs[z, 0] + runs[z, 2], runs[x, 1], runs[z, 1] + runs[z, 2]
                if second[0] > slot[1] and spans[whole[2], whole[3], 0] >= 0:
                    count = _add(out, count, spans, linked, whole, slot, second)
    return count


@inlined
def _slot_between(spans: Array, one: Array, other: Array) -> _Slot:
    """The least that must be cut out between two runs, if they are in the same order in both."""
    i, j, p, q = one[0] + one[2], other[0], one[1] + one[2], other[1]
    if -2 <= j - i <= 14 and -2 <= q - p <= 10:
        for more in range(4):
            for left in range(more + 1):
                right = more - left
                a, b = p - left, q + right
                fits = left < one[2] and right < other[2] and i - left < j + right and a < b
                if fits and spans[a, b, 1] > 0:
                    return i - left, j + right, a, b
    return _NO_SLOT


@inlined
def _add(
    out: Array, count: int, spans: Array, linked: Array, whole: _Slot, one: _Slot, other: _Slot
) -> int:
    """Record an instance that the links allow, also with the unlinked words at its ends."""
    low, high = spans[whole[2], whole[3], 0], spans[whole[2], whole[3], 1]
    most = _MOST_LOOSE if high else 0
    for before in range(min(most, low) + 1):
        for after in range(min(most, len(linked) - 1 - high) + 1):
            is_free = linked[high + after] - linked[low - before] == linked[high] - linked[low]
            if not is_free or count == len(out):
                break
            new, count = out[count], count + 1
            _set_part(new, 0, whole, low - before, high + after)
            for k, slot in (2, one), (4, other):
                target = spans[slot[2], slot[3]]
                _set_part(new, k, slot, target[0] if slot[1] else 0, target[1] if slot[1] else 0)
            new[LOOSE], new[FORCED] = before + after, 0
    return count


@inlined
def _set_part(instance: Array, k: int, part: _Slot, low: int, high: int) -> None:
    instance[SENTENCE + k], instance[SENTENCE + k + 1] = part[0], part[1]
    instance[SOURCE + k], instance[SOURCE + k + 1] = part[2], part[3]
    instance[TARGET + k], instance[TARGET + k + 1] = low, high


@inlined
def _force(out: Array, count: int, links: Array, word: _Slot) -> int:
    """Record only the surest link of a word whose translation is not one piece."""
    if count == len(out):
        return count
    new, surest, best = out[count], 0, -1.0
    for link in links:
        if link["source"] == word[2] and link["confidence"] > best:
            surest, best = link["target"], link["confidence"]
    for column in range(COLUMNS):
        new[column] = column == FORCED
    _set_part(new, 0, word, surest, surest + 1)
    return count + 1
