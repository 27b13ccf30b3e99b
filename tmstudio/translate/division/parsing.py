"""Filling the chart, from the narrowest spans to the whole sentence."""

from typing import NamedTuple

import numpy as np

from tmstudio.compiled import inlined
from tmstudio.search.arrays import Array
from tmstudio.translate.corpus_models.fluency_model import Ngrams
from tmstudio.translate.division.chart import EDGE, ITEM, ParseChart, PhraseGrammar
from tmstudio.translate.division.cube_pruning import Fluency, fill_cell
from tmstudio.translate.division.edges import Patterns, Shortlist, find_edges, sorted_patterns
from tmstudio.translate.division.heap import HEAP

_NARROW = 2  # words; such a span keeps even its poor items, which a translator may choose


class Beam(NamedTuple):
    size: int  # items that are tried for a span
    top: int  # and for the whole sentence
    margin: float  # by which an item may fall behind the best of its span; twice that at the top


def fill_chart(
    grammar: PhraseGrammar, usable: Array, ngrams: Ngrams, weights: Array, beam: Beam
) -> ParseChart:
    length, most = len(grammar.part_scores) - 1, max(beam.size, beam.top)
    room = length * (length + 1) // 2 * beam.size + beam.top
    cells = np.zeros((length + 1, length + 1, 2), np.int64)
    chart = ParseChart(np.empty(room, EDGE), np.empty(room, ITEM), cells)
    fluency = Fluency.of(ngrams, weights)
    patterns = sorted_patterns(grammar, usable, fluency)
    shortlist = Shortlist(
        np.empty(most + 1, EDGE), np.empty(most + 1), np.empty(most + 1, np.int64)
    )
    candidates, heap = np.empty(3 * most, ITEM), np.empty(3 * most, HEAP)
    _fill_cells(grammar, chart, patterns, fluency, weights, beam, shortlist, candidates, heap)
    return chart


@inlined
def _fill_cells(
    grammar: PhraseGrammar, chart: ParseChart, patterns: Patterns, fluency: Fluency,
    weights: Array, beam: Beam, shortlist: Shortlist, candidates: Array, heap: Array,
) -> None:  # fmt: skip
    length, edges, items = len(chart.cells) - 1, 0, 0
    for width in range(1, length + 1):
        margin = beam.margin if width > _NARROW else np.inf
        limits = (beam.top, 2 * margin) if width == length else (beam.size, margin)
        for start in range(length - width + 1):
            span = start, start + width
            count = find_edges(grammar, chart, patterns, weights, span, limits, shortlist)
            for n in range(count):
                edge = chart.edges[edges + n] = shortlist.edges[shortlist.order[n]]
                item = candidates[n]
                item["edge"] = edges + n
                item["one"] = chart.cells[edge["a"], edge["b"], 0] if edge["b"] else -1
                item["other"] = chart.cells[edge["c"], edge["d"], 0] if edge["d"] else -1
            cell, whole = chart.items[items:], width == length
            kept = fill_cell(cell, grammar, chart, fluency, whole, limits, count, candidates, heap)
            chart.cells[start, start + width, 0], chart.cells[start, start + width, 1] = items, kept
            edges, items = edges + count, items + kept
