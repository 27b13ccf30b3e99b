"""The trained model, and the links it predicts."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from tmstudio.links.statistics.grid import Grid, batches, cell_counts
from tmstudio.links.statistics.inference import Parameters
from tmstudio.links.statistics.symmetry import symmetrise
from tmstudio.links.statistics.training import Training
from tmstudio.links.statistics.words import FORM, Text, WordClasses
from tmstudio.progress import Progress, silent
from tmstudio.search.arrays import Array, Arrays, Ragged, nest, part
from tmstudio.search.corpus import WORD_LINK
from tmstudio.text.link import Pair
from tmstudio.text.sentence import Sentence

ONLY_ROW = np.zeros(1, np.int64)


@dataclass(frozen=True)
class StatisticalModel:
    source: WordClasses
    target: WordClasses
    parameters: Parameters

    @classmethod
    def train(cls, source: Text, target: Text, progress: Progress = silent) -> Self:
        sources, targets = WordClasses.learn(source), WordClasses.learn(target)
        words = sources.of_text(source), targets.of_text(target)
        training = Training(*words, sources.sizes, targets.sizes)
        return cls(sources, targets, training.run(progress))

    def posteriors(
        self, source: Sentence, target: Sentence, source_codes: Array, target_codes: Array
    ) -> tuple[Array, Array]:
        """Two matrices [source words, target words] of the chance of each link.

        In the first each target word picks at most one source word; in the second, the reverse.
        """
        grid = self.grid(source, target, source_codes, target_codes)
        matrices = np.zeros((2, len(source), len(target)), np.float32)
        matrices[:, grid.sources, grid.targets] = self.parameters.predict(grid)
        return matrices[0], matrices[1]

    def link(
        self, source: Sentence, target: Sentence, source_codes: Array, target_codes: Array
    ) -> dict[Pair, float]:
        """The pairs that the two directions together favour, with their confidence."""
        links, _ = self._decide(self.grid(source, target, source_codes, target_codes))
        return {(i, j): confidence for i, j, confidence in links.tolist()}

    def link_all(self, source: Text, target: Text, progress: Progress = silent) -> Ragged:
        """What `link` gives, for every row, as sorted `WORD_LINK` values."""
        sources, targets = self.source.of_text(source), self.target.of_text(target)
        links, rows = Ragged.of(dtype=WORD_LINK), np.arange(len(source.words))
        for batch in batches(rows, cell_counts(sources, targets)):
            progress("Linking words", len(links) / len(rows))
            links.extend_flat(*self._decide(Grid(sources, targets, batch)))
        return links

    def translation_probabilities(
        self, source_codes: Array, target_codes: Array
    ) -> tuple[Array, Array]:
        """p(target | source) and p(source | target), both [source words, target words]."""
        sources, targets = self.source.of_codes(source_codes), self.target.of_codes(target_codes)
        table = self.parameters.tables[FORM]
        return table.probabilities(sources.classes[FORM], targets.classes[FORM])

    def grid(
        self, source: Sentence, target: Sentence, source_codes: Array, target_codes: Array
    ) -> Grid:
        sources = self.source.of_sentence(source, source_codes)
        return Grid(sources, self.target.of_sentence(target, target_codes), ONLY_ROW)

    def _decide(self, grid: Grid) -> tuple[Array, Array]:
        """The links of a grid, and how many each example has."""
        return grid.links(*symmetrise(grid, *self.parameters.predict(grid)))

    def to_arrays(self) -> Arrays:
        return nest(
            source=self.source.to_arrays(),
            target=self.target.to_arrays(),
            parameters=self.parameters.to_arrays(),
        )

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> Self:
        return cls(
            WordClasses.from_arrays(part(arrays, "source")),
            WordClasses.from_arrays(part(arrays, "target")),
            Parameters.from_arrays(part(arrays, "parameters")),
        )
