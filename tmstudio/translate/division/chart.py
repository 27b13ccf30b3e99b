"""The chart: for every span of the sentence, the best ways to translate it (cube pruning).

An edge is an entry of the phrase table applied to a span, with a span for each of its slots. An
item is an edge with an item in each slot.
"""

from typing import NamedTuple

import numpy as np

from tmstudio.compiled import inlined
from tmstudio.search.arrays import Array, stable_order
from tmstudio.search.bits import lowest
from tmstudio.search.hashing import mix
from tmstudio.translate.corpus_models import language_model as lm
from tmstudio.translate.corpus_models.fluency_model import Ngrams, log_prob
from tmstudio.translate.division.extraction import OPEN, SENTENCE, SOURCE, TARGET
from tmstudio.translate.division.features import Feature
from tmstudio.translate.division.heap import HEAP, pop, push
from tmstudio.translate.division.scoring import FIRST_SLOT, pattern_key

STRAIGHT, SWAPPED = 0, 1  # the first two entries are glue: they put two parts side by side
_CONTEXT_GAIN = 1.2  # the log probability that a word usually gains from knowing what precedes it
_PER_STATE = 2  # items kept for a span that begin and end with the same words
_NARROW = 2  # words; such a span keeps even its poor items, which a translator may choose
_CACHED = 1 << 14

_CACHE_SLOT = np.dtype([("key", "i8"), ("value", "f8")])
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
_Slots = tuple[int, int, int, int]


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


class Beam(NamedTuple):
    size: int  # items that are tried for a span
    top: int  # and for the whole sentence
    margin: float  # by which an item may fall behind the best of its span; twice that at the top


class _Patterns(NamedTuple):
    """The usable entries, by their first word and their last, and then the most promising first."""

    entries: Array
    promise: Array  # by entry: its score, with a guess of its fluency
    starts: Array  # of each pattern in `entries`
    places: Array  # of each pattern in the sentence
    by_word: Array  # the first pattern that starts at each word


class _Fluency(NamedTuple):
    ngrams: Ngrams
    cache: Array
    weight: float


class _Shortlist(NamedTuple):
    """The most promising edges of a span, and the best item that can be expected of each."""

    edges: Array
    guesses: Array
    order: Array  # the best first


def fill_chart(
    grammar: PhraseGrammar, usable: Array, ngrams: Ngrams, weights: Array, beam: Beam
) -> ParseChart:
    length, most = len(grammar.part_scores) - 1, max(beam.size, beam.top)
    room = length * (length + 1) // 2 * beam.size + beam.top
    cells = np.zeros((length + 1, length + 1, 2), np.int64)
    chart = ParseChart(np.empty(room, EDGE), np.empty(room, ITEM), cells)
    fluency = _Fluency(ngrams, np.zeros(_CACHED, _CACHE_SLOT), float(weights[Feature.FLUENCY]))
    patterns = _patterns(grammar, usable, fluency)
    shortlist = _Shortlist(
        np.empty(most + 1, EDGE), np.empty(most + 1), np.empty(most + 1, np.int64)
    )
    candidates, heap = np.empty(3 * most, ITEM), np.empty(3 * most, HEAP)
    _fill_cells(grammar, chart, patterns, fluency, weights, beam, shortlist, candidates, heap)
    return chart


def _patterns(grammar: PhraseGrammar, usable: Array, fluency: _Fluency) -> _Patterns:
    entries, promise = np.flatnonzero(usable), grammar.scores.copy()
    keys = np.empty(len(entries), np.int64)
    _guess(promise, keys, entries, grammar, fluency)
    # Glue has no pattern. Of equals, the entry from the nearest example stays first.
    order = stable_order((promise[entries[2:]] * -(2**20)).astype(np.int64)) + 2
    order = order[stable_order(keys[order])]
    entries, starts = entries[order], np.flatnonzero(np.diff(keys[order], prepend=0, append=0))
    places = grammar.instances[entries[starts[:-1]], SENTENCE : SENTENCE + 6].astype(np.int64)
    by_word = places[:, 0].searchsorted(np.arange(len(grammar.part_scores)))
    return _Patterns(entries, promise, starts, places, by_word)


@inlined
def _guess(
    promise: Array, keys: Array, entries: Array, grammar: PhraseGrammar, fluency: _Fluency
) -> None:
    """Add to each entry's promise what its words may gain in fluency, and note its pattern."""
    for n, entry in enumerate(entries):
        words = grammar.words[grammar.offsets[entry] : grammar.offsets[entry + 1]]
        history, guess = 0, 0.0
        for at, word in enumerate(words):
            is_slot = word <= FIRST_SLOT
            guess += _CONTEXT_GAIN * (at > 0 and (is_slot or not history))
            if not is_slot:
                guess += _log_prob(fluency, history, lm.symbol(word))
            history = 0 if is_slot else lm.extended(history, lm.symbol(word))
        promise[entry] += fluency.weight * guess
        keys[n] = pattern_key(grammar.instances[entry])


@inlined
def _fill_cells(
    grammar: PhraseGrammar, chart: ParseChart, patterns: _Patterns, fluency: _Fluency,
    weights: Array, beam: Beam, shortlist: _Shortlist, candidates: Array, heap: Array,
) -> None:  # fmt: skip
    length, edges, items = len(chart.cells) - 1, 0, 0
    for width in range(1, length + 1):
        margin = beam.margin if width > _NARROW else np.inf
        limits = (beam.top, 2 * margin) if width == length else (beam.size, margin)
        for start in range(length - width + 1):
            span = start, start + width
            count = _find_edges(grammar, chart, patterns, weights, span, limits, shortlist)
            for n in range(count):
                edge = chart.edges[edges + n] = shortlist.edges[shortlist.order[n]]
                item = candidates[n]
                item["edge"] = edges + n
                item["one"] = chart.cells[edge["a"], edge["b"], 0] if edge["b"] else -1
                item["other"] = chart.cells[edge["c"], edge["d"], 0] if edge["d"] else -1
            cell, whole = chart.items[items:], width == length
            kept = _fill_cell(cell, grammar, chart, fluency, whole, limits, count, candidates, heap)
            chart.cells[start, start + width, 0], chart.cells[start, start + width, 1] = items, kept
            edges, items = edges + count, items + kept


@inlined
def _order_cost(costs: Array, swapped: bool, a: int, b: int, c: int, d: int) -> float:
    """The cost of keeping words a:b before the later words c:d, or of swapping them."""
    k = int(swapped)
    return float(costs[k, b, d] - costs[k, a, d] - costs[k, b, c] + costs[k, a, c])


@inlined
def _find_edges(
    grammar: PhraseGrammar, chart: ParseChart, patterns: _Patterns, weights: Array,
    span: tuple[int, int], limits: tuple[int, float], shortlist: _Shortlist,
) -> int:  # fmt: skip
    """Fill the shortlist with the best edges over the span. Returns their number."""
    (start, end), count, floor = span, 0, -np.inf
    for middle in range(start + 1, end):
        slots = start, middle, middle, end
        for entry in STRAIGHT, SWAPPED:
            guess = patterns.promise[entry] + _worth(grammar, chart, weights, slots)
            if guess > floor:
                count, floor = _consider(
                    shortlist, count, limits, grammar, weights, entry, slots, guess
                )
    for first in range(start, end):
        for pattern in range(patterns.by_word[first], patterns.by_word[first + 1]):
            place = patterns.places[pattern]
            stop, a, b, c, d = place[1], place[2], place[3], place[4], place[5]
            if stop > end:
                break
            if (a == OPEN) != (start < first) or (OPEN in (b, d)) != (stop < end):
                continue
            slots = start if a == OPEN else a, end if b == OPEN else b, c, end if d == OPEN else d
            worth = _worth(grammar, chart, weights, slots)
            for entry in patterns.entries[patterns.starts[pattern] : patterns.starts[pattern + 1]]:
                guess = patterns.promise[entry] + worth
                if guess <= floor:  # reordering and stretch could only lower it
                    break
                count, floor = _consider(
                    shortlist, count, limits, grammar, weights, entry, slots, guess
                )
    while count and shortlist.guesses[shortlist.order[count - 1]] < floor:
        count -= 1
    return count


@inlined
def _worth(grammar: PhraseGrammar, chart: ParseChart, weights: Array, slots: _Slots) -> float:
    """What the best items in these slots add to a score."""
    worth = 0.0
    for a, b in slots[:2], slots[2:]:
        if b:
            best = chart.items[chart.cells[a, b, 0]]["score"]
            worth += best + weights[Feature.COHESION] * grammar.part_scores[a, b]
    return worth


@inlined
def _consider(
    shortlist: _Shortlist, count: int, limits: tuple[int, float], grammar: PhraseGrammar,
    weights: Array, entry: int, slots: _Slots, guess: float,
) -> tuple[int, float]:  # fmt: skip
    """Put the edge on the shortlist. Returns its length, and the guess that the next must beat."""
    (limit, margin), (edges, guesses, order) = limits, shortlist
    (a, b, c, d), (reordering, stretch) = slots, _distortion(grammar, entry, slots)
    cost = weights[Feature.REORDERING] * reordering + weights[Feature.SLOT_STRETCH] * stretch
    free = order[count] if count == limit else count
    edge, guesses[free], place = edges[free], guess + cost, count
    edge["wording"], edge["a"], edge["b"], edge["c"], edge["d"] = entry, a, b, c, d
    edge["reordering"], edge["stretch"] = reordering, stretch
    edge["cohesion"] = grammar.part_scores[a, b] + grammar.part_scores[c, d]
    edge["score"] = grammar.scores[entry] + cost + weights[Feature.COHESION] * edge["cohesion"]
    while place and guesses[order[place - 1]] < guesses[free]:
        order[place] = order[place - 1]
        place -= 1
    order[place] = free
    if count + 1 == limit:
        order[limit] = limit  # from now on the place after the last is the one to use next
    floor = guesses[order[0]] - margin
    return min(count + 1, limit), floor if count + 1 < limit else max(
        floor, guesses[order[limit - 1]]
    )


@inlined
def _distortion(grammar: PhraseGrammar, entry: int, slots: _Slots) -> tuple[float, float]:
    """The cost of the order in which an entry puts its words and these slots, and their stretch."""
    (a, b, c, d), costs, instance = slots, grammar.order_costs, grammar.instances[entry]
    if entry <= SWAPPED:
        return _order_cost(costs, entry == SWAPPED, a, b, c, d), 0.0
    reordering = stretch = 0.0
    for k in range(int(b > 0) + int(d > 0)):
        x, y = (c, d) if k else (a, b)
        width = instance[SOURCE + 3 + 2 * k] - instance[SOURCE + 2 + 2 * k]
        stretch += abs(y - x - width) / (y - x + width)
        own = grammar.own[entry]
        while own:
            i, own = lowest(own), own & own - 1
            precedes = grammar.precede[entry, k] >> i & 1 == 1
            if i < x:
                reordering += _order_cost(costs, not precedes, i, i + 1, x, y)
            else:
                reordering += _order_cost(costs, precedes, x, y, i, i + 1)
    if d:
        reordering += _order_cost(costs, instance[TARGET + 4] < instance[TARGET + 2], a, b, c, d)
    return reordering, stretch


@inlined
def _log_prob(fluency: _Fluency, history: int, word: int) -> float:
    key = mix(history, word)
    cached = fluency.cache[key >> 32 & _CACHED - 1]
    if cached["key"] != key:
        cached["key"], cached["value"] = key, log_prob(fluency.ngrams, history, word)
    return float(cached["value"])


@inlined
def _score_item(
    item: Array, edge: Array, words: Array, items: Array, fluency: _Fluency, whole: bool
) -> None:
    """Score an item whose edge and parts are set. Only the words at its joins are scored again."""
    history, prefix, length, hash, power = lm.START if whole else 0, 0, 0, 0, 1
    gained = inherited = prefix_fluency = 0.0
    score = edge["score"]
    for word in words:
        part = items[item["one"] if word == FIRST_SLOT else item["other"] if word < -1 else 0]
        shown = min(part["length"], lm.HISTORY_LENGTH) if word <= FIRST_SLOT else 1
        if word <= FIRST_SLOT and not history:  # nothing precedes it, so its words stay as scored
            history, prefix, length = part["history"], part["prefix"], shown
            gained = prefix_fluency = part["prefix_fluency"]
        else:
            for back in range(shown - 1, -1, -1):
                next = lm.symbol_at(part["prefix"], back) if word <= FIRST_SLOT else lm.symbol(word)
                prob = _log_prob(fluency, history, next)
                gained, history, length = gained + prob, lm.extended(history, next), length + 1
                if length <= lm.HISTORY_LENGTH:
                    prefix, prefix_fluency = lm.extended(prefix, next), prefix_fluency + prob
        if word <= FIRST_SLOT:
            score, inherited = score + part["score"], inherited + part["fluency"]
            gained, length = gained - part["prefix_fluency"], length + part["length"] - shown
            history = part["history"] if part["length"] > shown else history
            hash, power = hash * part["power"] + part["hash"], power * part["power"]
        else:
            hash, power = hash * 1_000_003 + word + 2, power * 1_000_003
    gained += _log_prob(fluency, history, lm.END) if whole else 0
    item["score"], item["fluency"] = score + fluency.weight * gained, inherited + gained
    item["prefix"], item["prefix_fluency"], item["history"] = prefix, prefix_fluency, history
    item["length"], item["hash"], item["power"] = length, hash, power


@inlined
def _fill_cell(
    cell: Array, grammar: PhraseGrammar, chart: ParseChart, fluency: _Fluency, whole: bool,
    limits: tuple[int, float], count: int, candidates: Array, heap: Array,
) -> int:  # fmt: skip
    """Cube pruning: pop the best candidate and push its neighbours, until the beam is full.

    There are `count` candidates at first. Returns the number of items.
    """
    (limit, margin), cells, built, kept = limits, chart.cells, 0, 0
    for popped in range(limit):
        for n in range(built, count):
            edge = chart.edges[candidates[n]["edge"]]
            entry = edge["wording"]
            words = grammar.words[grammar.offsets[entry] : grammar.offsets[entry + 1]]
            _score_item(candidates[n], edge, words, chart.items, fluency, whole)
            push(heap, n - popped, n, candidates[n]["score"])
        if popped == count:
            break
        built, item = count, candidates[pop(heap, count - popped)]
        if kept and item["score"] <= cell[0]["score"] - margin:
            break
        kept = _keep(cell, kept, item, limit if whole else _PER_STATE)
        edge = chart.edges[item["edge"]]
        a, b, c, d = edge["a"], edge["b"], edge["c"], edge["d"]
        first_other = cells[c, d, 0] if d else -1
        if item["other"] == first_other and b and item["one"] + 1 < cells[a, b, 0] + cells[a, b, 1]:
            candidates[count] = item
            candidates[count]["one"] += 1
            count += 1
        if d and item["other"] + 1 < first_other + cells[c, d, 1]:
            candidates[count] = item
            candidates[count]["other"] += 1
            count += 1
    return kept


@inlined
def _keep(cell: Array, kept: int, item: Array, per_state: int) -> int:
    """Insert the item by score, unless it recombines with better ones. Returns the cell's size."""
    alike, place = 0, kept
    for n in range(kept):
        better = cell[n]["score"] >= item["score"]
        if cell[n]["hash"] == item["hash"]:
            if better:
                return kept
            place = n
        alike += (
            better and cell[n]["prefix"] == item["prefix"] and cell[n]["history"] == item["history"]
        )
    if alike >= per_state:
        return kept
    kept += place == kept
    while place and cell[place - 1]["score"] < item["score"]:
        cell[place] = cell[place - 1]
        place -= 1
    cell[place] = item
    return kept
