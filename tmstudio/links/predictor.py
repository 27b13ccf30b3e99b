"""The link predictor: statistics from the whole memory, and analogy with its checked examples."""

from enum import StrEnum
from typing import Self

import numpy as np

from tmstudio.links.analogy import Path, all_paths, link_by_analogy
from tmstudio.links.explanation import Clue, Opinion
from tmstudio.links.statistics import StatisticalModel, Text
from tmstudio.progress import Progress, silent
from tmstudio.search.arrays import Array, Arrays, Ragged, nest, part
from tmstudio.search.corpus import Corpus
from tmstudio.search.side import Coded, Side
from tmstudio.text.link import Pair

_SAME_WORDS, _SAME_TAGS = 0.95, 0.6  # how far a path of either kind is trusted


class Method(StrEnum):
    COMBINED = "combined"
    ANALOGY = "analogy"
    STATISTICS = "statistics"


def _text(side: Side, rows: Array) -> Text:
    return Text(side.words.take(rows), side.vocabulary.words, side.lemmas, side.readings)


class LinkPredictor:
    def __init__(self, corpus: Corpus, statistics: StatisticalModel) -> None:
        self._corpus = corpus
        self.statistics = statistics

    @classmethod
    def train(cls, corpus: Corpus, progress: Progress = silent) -> Self:
        rows = np.flatnonzero(corpus.roster.alive)
        checked = np.flatnonzero(corpus.checked[rows]).tolist()
        known = {place: list(corpus.pairs(rows[place])) for place in checked}
        source, target = _text(corpus.source, rows), _text(corpus.target, rows)
        return cls(corpus, StatisticalModel.train(source, target, known, progress))

    def predict(
        self, source: Coded, target: Coded, method: Method = Method.COMBINED
    ) -> dict[Pair, float]:
        """The word pairs that seem to translate each other, each with its confidence."""
        pairs: dict[Pair, float] = {}
        if method != Method.ANALOGY:
            pairs = self.statistics.link(
                source.sentence, target.sentence, source.words, target.words
            )
        if method != Method.STATISTICS:
            eligible = self._corpus.checked & self._corpus.roster.alive
            for path in link_by_analogy(all_paths(self._corpus, source, target, eligible)):
                _add_where_free(pairs, path)
        return pairs

    def weigh(self, source: Coded, target: Coded, checked_as: int | None = None) -> Opinion:
        pairs = self.statistics.link(source.sentence, target.sentence, source.words, target.words)
        eligible = self._corpus.checked & self._corpus.roster.alive
        eligible &= self._corpus.roster.ids != checked_as
        paths = link_by_analogy(all_paths(self._corpus, source, target, eligible))
        return Opinion(pairs, pairs, {Clue.STATISTICS: pairs}, tuple(paths))

    def predict_rows(self, rows: Array, progress: Progress = silent) -> Ragged:
        source, target = _text(self._corpus.source, rows), _text(self._corpus.target, rows)
        return self.statistics.link_all(source, target, progress)

    def to_arrays(self) -> Arrays:
        return nest(statistics=self.statistics.to_arrays())

    @classmethod
    def from_arrays(cls, arrays: Arrays, corpus: Corpus) -> Self:
        return cls(corpus, StatisticalModel.from_arrays(part(arrays, "statistics")))


def _add_where_free(pairs: dict[Pair, float], path: Path) -> None:
    own = set(path.pairs())
    sources, targets = {i for i, _ in own}, {j for _, j in own}
    if not any((i in sources or j in targets) and (i, j) not in own for i, j in pairs):
        confidence = _SAME_WORDS if path.same_source else _SAME_TAGS
        pairs.update({pair: max(confidence, pairs.get(pair, 0)) for pair in own})
