"""Finding the most promising edges over a span."""

from typing import NamedTuple

import numpy as np

from tmstudio.compiled import inlined
from tmstudio.search.arrays import Array, stable_order
from tmstudio.search.bits import lowest
from tmstudio.translate.corpus_models import language_model as lm
from tmstudio.translate.division.chart import STRAIGHT, SWAPPED, ParseChart, PhraseGrammar
from tmstudio.translate.division.cube_pruning import Fluency, cached_log_prob
from tmstudio.translate.division.extraction import OPEN, SENTENCE, SOURCE, TARGET
from tmstudio.translate.division.features import Feature
from tmstudio.translate.division.scoring import FIRST_SLOT, pattern_key

_CONTEXT_GAIN = 1.2  # the log probability that a word usually gains from knowing what precedes it
_Slots = tuple[int, int, int, int]


class Patterns(NamedTuple):
    """The usable entries, by their first word and their last, and then the most promising first."""

    entries: Array
    promise: Array  # by entry: its score, with a guess of its fluency
    starts: Array  # of each pattern in `entries`
    places: Array  # of each pattern in the sentence
    by_word: Array  # the first pattern that starts at each word


class Shortlist(NamedTuple):
    """The most promising edges of a span, and the best item that can be expected of each."""

    edges: Array
    guesses: Array
    order: Array  # the best first


def sorted_patterns(grammar: PhraseGrammar, usable: Array, fluency: Fluency) -> Patterns:
    entries, promise = np.flatnonzero(usable), grammar.scores.copy()
    keys = np.empty(len(entries), np.int64)
    _guess(promise, keys, entries, grammar, fluency)
    # Glue has no pattern. Of equals, the entry from the nearest example stays first.
    order = stable_order((promise[entries[2:]] * -(2**20)).astype(np.int64)) + 2
    order = order[stable_order(keys[order])]
    entries, starts = entries[order], np.flatnonzero(np.diff(keys[order], prepend=0, append=0))
    places = grammar.instances[entries[starts[:-1]], SENTENCE : SENTENCE + 6].astype(np.int64)
    by_word = places[:, 0].searchsorted(np.arange(len(grammar.part_scores)))
    return Patterns(entries, promise, starts, places, by_word)


@inlined
def _guess(
    promise: Array, keys: Array, entries: Array, grammar: PhraseGrammar, fluency: Fluency
) -> None:
    """Add to each entry's promise what its words may gain in fluency, and note its pattern."""
    for n, entry in enumerate(entries):
        words = grammar.words[grammar.offsets[entry] : grammar.offsets[entry + 1]]
        history, guess = 0, 0.0
        for at, word in enumerate(words):
            is_slot = word <= FIRST_SLOT
            guess += _CONTEXT_GAIN * (at > 0 and (is_slot or not history))
            if not is_slot:
                guess += cached_log_prob(fluency, history, lm.symbol(word))
            history = 0 if is_slot else lm.extended(history, lm.symbol(word))
        promise[entry] += fluency.weight * guess
        keys[n] = pattern_key(grammar.instances[entry])


@inlined
def find_edges(
    grammar: PhraseGrammar, chart: ParseChart, patterns: Patterns, weights: Array,
    span: tuple[int, int], limits: tuple[int, float], shortlist: Shortlist,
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
    shortlist: Shortlist, count: int, limits: tuple[int, float], grammar: PhraseGrammar,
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
def _order_cost(costs: Array, swapped: bool, a: int, b: int, c: int, d: int) -> float:
    """The cost of keeping words a:b before the later words c:d, or of swapping them."""
    k = int(swapped)
    return float(costs[k, b, d] - costs[k, a, d] - costs[k, b, c] + costs[k, a, c])
