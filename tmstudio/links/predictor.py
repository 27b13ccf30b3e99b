"""The link predictor: statistics from the whole memory, corrected by what checked links teach."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import StrEnum
from itertools import chain
from typing import Self

import numpy as np

from tmstudio.links.analogy import Path, all_paths, link_by_analogy
from tmstudio.links.combination.candidates import LINKED
from tmstudio.links.combination.checked import CheckedBatch
from tmstudio.links.combination.combiner import Combiner, LinkScores
from tmstudio.links.combination.feature_grid import FREE, FeatureGrid
from tmstudio.links.combination.network import FOLDS
from tmstudio.links.explanation import LinkPrediction
from tmstudio.links.glossary import TermFinder
from tmstudio.links.similarity import (
    FEATURES,
    Encoder,
    SentencePair,
    Similarity,
    are_read,
    sentence_pairs,
)
from tmstudio.links.statistics.grid import Grid, batches, cell_counts
from tmstudio.links.statistics.lexical import SparseCells
from tmstudio.links.statistics.model import StatisticalModel
from tmstudio.parallel import in_parallel
from tmstudio.progress import Progress, silent
from tmstudio.search.arrays import Array, Arrays, Ragged, nest, part
from tmstudio.search.corpus import POSSIBLE, WORD_LINK, Corpus
from tmstudio.search.side import EncodedSentence
from tmstudio.text.link import Link, Pair, word_pairs

_MOST_CHECKED_CELLS = 1_500_000  # beyond this, only the newest checked examples are trained on
_POSSIBLE_TRUTH = 0.25  # a link that annotators only allow is not one to predict
_ANALOGIES_PER_FOLD = 30
_LONGEST_FOR_ANALOGY = 150  # words


class Method(StrEnum):
    COMBINED = "combined"
    ANALOGY = "analogy"
    STATISTICS = "statistics"


def _path_pairs(paths: Sequence[Path]) -> dict[Pair, float]:
    return {pair: path.trust for path in paths for pair in path.pairs()}


class LinkPredictor:
    def __init__(self, corpus: Corpus, statistics: StatisticalModel, combiner: Combiner) -> None:
        self._corpus, self.statistics, self._combiner = corpus, statistics, combiner
        self.terms = TermFinder(corpus)
        self.encoder: Encoder | None = None
        self._encoder_combiner: Combiner | None = None  # for the pairs that the encoder has read

    @classmethod
    def train(
        cls, corpus: Corpus, progress: Progress = silent, encoder: Encoder | None = None
    ) -> Self:
        rows = np.flatnonzero(corpus.roster.alive)
        checked = _rows_to_learn_from(corpus)
        statistics = StatisticalModel.train(*corpus.sides, rows, progress, checked.tolist())
        predictor = cls(corpus, statistics, Combiner([], [], 0))
        predictor.encoder = encoder
        predictor.learn_from(checked, progress)
        return predictor

    def learn_from(self, rows: Array, progress: Progress = silent) -> None:
        """Train the combination on these checked rows, which the statistics have traced."""
        corpus, checked, batch_rows = self._corpus, [], []
        folds = corpus.roster.ids % FOLDS
        for fold in range(FOLDS):
            progress("Comparing checked examples", fold / FOLDS)
            own = rows[folds[rows] == fold]
            # Bulk linking goes without analogy, so the combination must see examples of both sorts.
            sample = set(own[::2][-_ANALOGIES_PER_FOLD:].tolist())
            for batch, inputs in self._feature_grids(own):
                eligible = corpus.checked & corpus.roster.alive & (folds != fold)
                paths = [
                    self._paths(corpus.source.coded(row), corpus.target.coded(row), eligible)
                    if row in sample
                    else []
                    for row in batch.tolist()
                ]
                inputs.analogy = inputs.spread_pairs(*map(_path_pairs, paths))
                sought = np.repeat(np.isin(batch, list(sample)), inputs.grid.source.lengths)
                inputs.analogy[~sought[inputs.grid.sources]] = np.nan
                truth = inputs.spread(corpus.links.take(batch))
                truth[truth == POSSIBLE] = _POSSIBLE_TRUTH
                counted = [self.statistics.counted[row].tolist() for row in batch.tolist()]
                guessed = SparseCells.above(inputs.spread(Ragged.of(counted, WORD_LINK)), 0)
                checked.append(CheckedBatch(fold, inputs, truth, guessed))
                batch_rows.append(batch)
        self._combiner = Combiner.train(checked, self.statistics.parameters, progress)
        if self.encoder:
            self.encoder.read(sentence_pairs(corpus, rows), progress)
            read = [
                each._replace(inputs=replace(each.inputs, similarity=similarity))
                for each, batch in zip(checked, batch_rows, strict=True)
                if (similarity := self._similarity(each.inputs.grid, sentence_pairs(corpus, batch)))
            ]
            if len(read) == len(checked):  # or else the encoder has failed
                self._encoder_combiner = Combiner.train(read, self.statistics.parameters, progress)

    def _similarity(self, grid: Grid, pairs: Sequence[SentencePair]) -> Similarity | None:
        return Similarity.of(grid, pairs, self.encoder) if self.encoder else None

    def _combine(
        self, inputs: FeatureGrid, pairs: Sequence[SentencePair], without_fold: int = FOLDS
    ) -> LinkScores:
        """With the encoder's evidence if it has read all these pairs, which are the grid's."""
        combiner = self._combiner
        if self._encoder_combiner and (similarity := self._similarity(inputs.grid, pairs)):
            combiner, inputs.similarity = self._encoder_combiner, similarity
        return combiner.score(inputs, self.statistics.parameters, without_fold)

    def predict(
        self,
        source: EncodedSentence,
        target: EncodedSentence,
        method: Method = Method.COMBINED,
        fixed: Sequence[Link] = (),
    ) -> dict[Pair, float]:
        """The word pairs that seem to translate each other, each with its confidence.

        The combination is guided by the `fixed` links, and leaves their words out.
        """
        if method == Method.STATISTICS:
            sentences = source.sentence, target.sentence
            return self.statistics.link(*sentences, source.words, target.words)
        paths = self._paths(source, target, self._corpus.checked & self._corpus.roster.alive)
        if method == Method.ANALOGY:
            return _path_pairs(paths)
        return _linked(self._score(source, target, paths, fixed))

    def weigh(
        self, source: EncodedSentence, target: EncodedSentence, id: int, checked: bool
    ) -> LinkPrediction:
        """Predict and explain the links of example `id`, ignoring any checked links of its own."""
        corpus = self._corpus
        eligible = corpus.checked & corpus.roster.alive & (corpus.roster.ids != id)
        paths = self._paths(source, target, eligible)
        scores = self._score(source, target, paths, (), id % FOLDS if checked else FOLDS)
        inputs, cells = scores.candidates.inputs, scores.candidates.cells
        clues = {clue: inputs.pairs(cells, values) for clue, values in scores.clues().items()}
        return LinkPrediction(
            _linked(scores), inputs.pairs(cells, scores.chances), clues, tuple(paths)
        )

    def predict_rows(self, rows: Array, progress: Progress = silent) -> Ragged:
        """Sorted `WORD_LINK` values for each row, by the combination without the costly analogy."""
        links, corpus = Ragged.of(dtype=WORD_LINK), self._corpus
        read = are_read(corpus, rows, self.encoder)
        # The encoder's readings are for one thread alone.
        with_encoder = (
            _chosen(self._combine(inputs, sentence_pairs(corpus, batch)))
            for batch, inputs in self._feature_grids(rows[read])
        )
        without = in_parallel(
            lambda inputs: _chosen(self._combiner.score(inputs, self.statistics.parameters)),
            (inputs for _, inputs in self._feature_grids(rows[~read])),
        )
        for values, lengths in chain(with_encoder, without):
            progress("Linking words", len(links) / len(rows))
            links.extend_flat(values, lengths)
        return links.take(np.argsort(np.argsort(~read, kind="stable"))) if read.any() else links

    def _paths(
        self, source: EncodedSentence, target: EncodedSentence, eligible: Array
    ) -> list[Path]:
        if max(len(source.words), len(target.words)) > _LONGEST_FOR_ANALOGY:
            return []
        return link_by_analogy(all_paths(self._corpus, source, target, eligible))

    def _score(
        self,
        source: EncodedSentence,
        target: EncodedSentence,
        paths: Sequence[Path],
        fixed: Sequence[Link],
        without_fold: int = FOLDS,
    ) -> LinkScores:
        grid = self.statistics.grid(source.sentence, target.sentence, source.words, target.words)
        inputs = FeatureGrid(grid, (source.kinds, target.kinds), self.terms.cells(grid))
        inputs.analogy = inputs.spread_pairs(_path_pairs(paths))
        if fixed:
            sources = [i for link in fixed for i in source.sentence.words_in(link.source)]
            targets = [j for link in fixed for j in target.sentence.words_in(link.target)]
            settled = np.isin(grid.sources, sources) | np.isin(grid.targets, targets)
            pairs = dict.fromkeys(word_pairs(fixed, source.sentence, target.sentence), 1.0)
            inputs.fixed = np.where(settled, inputs.spread_pairs(pairs), FREE)
        return self._combine(inputs, [(source.sentence, target.sentence)], without_fold)

    def _feature_grids(self, rows: Array) -> Iterator[tuple[Array, FeatureGrid]]:
        source, target = self._corpus.sides
        sources = self.statistics.source.of_rows(source, rows)
        targets = self.statistics.target.of_rows(target, rows)
        kinds = [Ragged(side.kinds, side.words.offsets) for side in (source, target)]
        for batch in batches(np.arange(len(rows)), cell_counts(sources, targets)):
            grid, own = Grid(sources, targets, batch), rows[batch]
            own_kinds = kinds[0].take(own).values, kinds[1].take(own).values
            yield own, FeatureGrid(grid, own_kinds, self.terms.cells(grid))

    def to_arrays(self) -> Arrays:
        arrays = nest(statistics=self.statistics.to_arrays(), combiner=self._combiner.to_arrays())
        if self._encoder_combiner:
            arrays |= nest(encoder=self._encoder_combiner.to_arrays())
        return arrays

    @classmethod
    def from_arrays(cls, arrays: Arrays, corpus: Corpus) -> Self:
        statistics = StatisticalModel.from_arrays(part(arrays, "statistics"))
        combiner = Combiner.from_arrays(part(arrays, "combiner"), statistics.parameters)
        predictor = cls(corpus, statistics, combiner)
        if own := part(arrays, "encoder"):
            predictor._encoder_combiner = Combiner.from_arrays(own, statistics.parameters, FEATURES)
        return predictor


def _rows_to_learn_from(corpus: Corpus) -> Array:
    rows = corpus.checked_rows()
    rows = rows[corpus.links.lengths[rows] > 0]
    cells = corpus.source.words.lengths[rows] * corpus.target.words.lengths[rows]
    rows, cells = rows[cells <= _MOST_CHECKED_CELLS], cells[cells <= _MOST_CHECKED_CELLS]
    newest: Array = rows[np.cumsum(cells[::-1])[::-1] <= _MOST_CHECKED_CELLS]
    return newest


def _chosen(scores: LinkScores) -> tuple[Array, Array]:
    """The links, as `Grid.links` gives them."""
    candidates, chances, _ = scores
    chosen = chances >= LINKED
    return candidates.inputs.grid.links(candidates.cells[chosen], chances[chosen])


def _linked(scores: LinkScores) -> dict[Pair, float]:
    candidates, chances, _ = scores
    return candidates.inputs.pairs(candidates.cells, chances * (chances >= LINKED))
