"""Reading a filled chart: the translation that each item stands for, and how it is derived."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from tmstudio.search.arrays import Array
from tmstudio.text.sentence import Span
from tmstudio.translate.division.chart import ParseChart
from tmstudio.translate.division.features import Feature
from tmstudio.translate.division.phrase_table import PhraseTable
from tmstudio.translate.division.scoring import FIRST_SLOT

_Spell = Callable[[int], Sequence[str | int]]


class Hypothesis(NamedTuple):
    text: str  # folded, and with a space after each word
    entry: int  # of the phrase table
    parts: tuple[int, ...]  # the items in its slots
    edges: tuple[int, ...]  # its own, and then all below it


class Hypotheses(dict[int, Hypothesis]):
    """By item. Each is read when it is first asked for."""

    def __init__(self, chart: ParseChart, table: PhraseTable, spell: _Spell) -> None:
        """`spell` gives an entry's words, each with a space after it, and its slots."""
        self._chart, self._table, self._spell = chart, table, spell
        self._edge, self._one, self._other = (chart.items[n].item for n in ("edge", "one", "other"))
        self._entry = chart.edges["wording"].item

    def __missing__(self, item: int) -> Hypothesis:
        edge, one, other = self._edge(item), self._one(item), self._other(item)
        entry, parts = self._entry(edge), () if one < 0 else (one,) if other < 0 else (one, other)
        text, edges = "", (edge,)
        for piece in self._spell(entry):
            if isinstance(piece, str):
                text += piece
            else:
                part = self[parts[FIRST_SLOT - piece]]
                text, edges = text + part.text, edges + part.edges
        found = self[item] = Hypothesis(text, entry, parts, edges)
        return found

    def entry(self, item: int) -> int:
        """Without reading the rest."""
        return int(self._entry(self._edge(item)))

    def slots(self, item: int) -> list[Span]:
        """The words of the sentence that its parts cover."""
        _, a, b, c, d, *_ = self._chart.edges.item(self._edge(item))
        return [span for span in ((a, b), (c, d)) if span[1]]

    def words(self, item: int) -> list[int]:
        """The codes of its translation."""
        _, entry, parts, _ = self[item]
        own: list[int] = self._table.words[entry].tolist()
        if not parts:
            return own
        return [
            *chain(*([w] if w > FIRST_SLOT else self.words(parts[FIRST_SLOT - w]) for w in own))
        ]

    def features(self, items: Sequence[int]) -> Array:
        """A row for each."""
        used = [self[item].edges for item in items]
        edges = self._chart.edges[np.fromiter(chain(*used), np.int64)]
        each = self._table.features[edges["wording"]].astype(float)
        each[:, Feature.REORDERING] = edges["reordering"]
        each[:, Feature.COHESION] = edges["cohesion"]
        each[:, Feature.SLOT_STRETCH] = edges["stretch"]
        features: Array = np.add.reduceat(each, np.cumsum([0, *map(len, used[:-1])]))
        features[:, Feature.FLUENCY] = self._chart.items["fluency"][list(items)]
        return features
