"""Making a span's best items from its edges, scored by the language model."""

from typing import NamedTuple, Self

import numpy as np

from tmstudio.compiled import inlined
from tmstudio.search.arrays import Array
from tmstudio.search.hashing import mix
from tmstudio.translate.corpus_models import language_model as lm
from tmstudio.translate.corpus_models.fluency_model import Ngrams, log_prob
from tmstudio.translate.division.chart import ParseChart, PhraseGrammar
from tmstudio.translate.division.features import Feature
from tmstudio.translate.division.heap import pop, push
from tmstudio.translate.division.scoring import FIRST_SLOT

_PER_STATE = 2  # items kept for a span that begin and end with the same words
_CACHED = 1 << 14
_CACHE_SLOT = np.dtype([("key", "i8"), ("value", "f8")])


class Fluency(NamedTuple):
    ngrams: Ngrams
    cache: Array
    weight: float

    @classmethod
    def of(cls, ngrams: Ngrams, weights: Array) -> Self:
        return cls(ngrams, np.zeros(_CACHED, _CACHE_SLOT), float(weights[Feature.FLUENCY]))


@inlined
def fill_cell(
    cell: Array, grammar: PhraseGrammar, chart: ParseChart, fluency: Fluency, whole: bool,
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
def _score_item(
    item: Array, edge: Array, words: Array, items: Array, fluency: Fluency, whole: bool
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
                prob = cached_log_prob(fluency, history, next)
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
    gained += cached_log_prob(fluency, history, lm.END) if whole else 0
    item["score"], item["fluency"] = score + fluency.weight * gained, inherited + gained
    item["prefix"], item["prefix_fluency"], item["history"] = prefix, prefix_fluency, history
    item["length"], item["hash"], item["power"] = length, hash, power


@inlined
def cached_log_prob(fluency: Fluency, history: int, word: int) -> float:
    key = mix(history, word)
    cached = fluency.cache[key >> 32 & _CACHED - 1]
    if cached["key"] != key:
        cached["key"], cached["value"] = key, log_prob(fluency.ngrams, history, word)
    return float(cached["value"])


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
