"""What is learned from a memory: its analysed examples, their links, and the models."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from tmstudio.links.explanation import Explained, analogies
from tmstudio.links.glossary import TermFinder
from tmstudio.links.predictor import LinkPredictor, Method
from tmstudio.links.review import review_rows, row_confidence
from tmstudio.search.arrays import Array, Arrays, nest, part
from tmstudio.search.corpus import Corpus
from tmstudio.search.validation import count, shaped, within
from tmstudio.store.examples import Revision
from tmstudio.store.memory import Memory
from tmstudio.text.example import Example, LinkedExample
from tmstudio.text.link import Link, Maker, Pair, links_from_pairs
from tmstudio.translate.model import DraftingModel
from tmstudio.workbench.learning.encoder import EncoderKeeper, Reading
from tmstudio.workbench.memory.suspects import Suspects

_CHECKS_WORTH_TRAINING = 20


@dataclass
class Knowledge:
    corpus: Corpus
    predictor: LinkPredictor
    revision: Revision  # the state of the memory that the corpus mirrors
    trained_rows: int  # how many rows the corpus had when the models were trained
    glossary_stamp: str | None = None  # of the terms that the predictor was last given
    model: DraftingModel | None = None  # before the first learning, drafts take the greedy path
    is_preview: bool = False  # it holds only the freshest examples
    suspects_stamp: int | None = None  # of the scan that the corpus's rows were last marked by
    encoder: EncoderKeeper | None = None
    reading: Reading = field(default_factory=Reading)

    @classmethod
    def blank(cls, memory: Memory) -> Self:
        corpus = Corpus(*memory.languages)
        return cls(corpus, LinkPredictor.train(corpus), Revision(), 0)

    def is_outgrown(self, more: int = 0) -> bool:
        """Whether enough has changed since training, or will with `more` rows, to train again."""
        if self.encoder and self.encoder.stamp not in (None, self.reading.stamp):
            return True
        corpus, trained = self.corpus, self.trained_rows
        checked = corpus.checked & corpus.roster.alive
        old, new = int(checked[:trained].sum()), int(checked[trained:].sum())
        if new >= min(_CHECKS_WORTH_TRAINING, max(1, old // 10)):
            return True
        return len(corpus) + more - trained >= max(1, trained // 10)

    def link(self, example: Example, method: Method = Method.COMBINED) -> LinkedExample:
        """The example with its stored links and, unless it is checked, predicted ones."""
        return self.fill_in(self.corpus.analyse(example), method)

    def fill_in(self, example: LinkedExample, method: Method = Method.COMBINED) -> LinkedExample:
        """Add predicted links around the example's own, unless it is checked."""
        if example.checked:
            return example
        source = self.corpus.source.encode(example.source)
        target = self.corpus.target.encode(example.target)
        predicted = self.predictor.predict(source, target, method, example.links)
        return with_predictions(example, predicted)

    def follow_encoder(self, encoder: EncoderKeeper) -> None:
        """A predictor that was trained without this encoder goes on without it."""
        encoder.follow_memory()
        if self.encoder is not encoder:
            encoder.look_for_more()
        self.encoder = encoder
        is_trained = encoder.stamp and encoder.stamp == self.reading.stamp
        self.predictor.encoder = encoder if is_trained else None

    def show_encoder(self, examples: Sequence[LinkedExample]) -> None:
        """Wait for the encoder to read these. `link` never waits, since drafts depend on it."""
        if self.encoder and self.predictor.encoder:
            self.encoder.glance_at([(example.source, example.target) for example in examples])

    def follow_glossary(self, memory: Memory) -> None:
        if (stamp := memory.glossary.stamp()) != self.glossary_stamp:
            self.predictor.terms = TermFinder(self.corpus, memory.glossary.all())
            self.glossary_stamp = stamp

    def follow_suspects(self, suspects: Suspects, changed: Sequence[int] = ()) -> None:
        """Mark the suspect rows: all after a new scan, and else those of `changed` examples."""
        stamp, corpus = suspects.stamp(), self.corpus
        if is_new := stamp != self.suspects_stamp:
            corpus.suspect[:], self.suspects_stamp = False, stamp
        if is_new or changed:
            faulty = suspects.faults(None if is_new else changed)
            rows = corpus.roster.rows(np.array([*faulty], np.int64))
            corpus.suspect[rows[rows >= 0]] = True

    def explain(self, example: Example) -> Explained:
        """What `link` gives, with the predictor's own opinion and its grounds."""
        linked = self.corpus.analyse(example)
        self.show_encoder([linked])
        source = self.corpus.source.encode(linked.source)
        target = self.corpus.target.encode(linked.target)
        opinion = self.predictor.weigh(source, target, example.id, linked.checked)
        if not linked.checked:
            linked = (
                self.fill_in(linked) if linked.links else with_predictions(linked, opinion.pairs)
            )
        confidence = np.zeros((len(linked.source), len(linked.target)), np.float32)
        for pair, value in opinion.confidence.items():
            confidence[pair] = value
        paths = analogies(opinion.paths, linked, self.corpus)
        return Explained(linked, confidence, opinion.pairs, opinion.clues, paths)

    def review_order(self) -> Array:
        """The numbers of the unchecked examples, first those whose checking would teach most.

        Those that came after training go last, since they have not been scanned for suspects.
        """
        rows = review_rows(self.corpus)
        if self.trained_rows:
            rows = rows[np.argsort(rows >= self.trained_rows, kind="stable")]
        ids: Array = self.corpus.roster.ids[rows]
        return ids

    def link_confidence(self, ids: Array) -> Array:
        """From 0 to 1 for each example: 1 if it is checked, NaN if it is not yet learned."""
        rows = self.corpus.roster.rows(np.asarray(ids, np.int64))
        confidence = np.full(len(rows), np.nan)
        confidence[rows >= 0] = row_confidence(self.corpus, rows[rows >= 0])
        return confidence

    def add(self, examples: Sequence[Example]) -> None:
        """Take in a few examples at once, without training."""
        for example in examples:
            self.corpus.add([self.link(example)])
            if self.model:
                self.model.models.add(self.corpus, np.array([len(self.corpus) - 1]))

    def to_arrays(self) -> Arrays:
        parts = nest(corpus=self.corpus.to_arrays(), predictor=self.predictor.to_arrays())
        parts |= nest(model=self.model.to_arrays()) if self.model else {}
        parts |= {"reading": np.array(self.reading, np.int64)} if self.reading.stamp else {}
        return parts | {"trained_rows": np.array(self.trained_rows)}

    @classmethod
    def from_arrays(cls, revision: Revision, arrays: Arrays, memory: Memory) -> Self:
        languages = memory.languages
        corpus = Corpus.from_arrays(part(arrays, "corpus"), *languages)
        predictor = LinkPredictor.from_arrays(part(arrays, "predictor"), corpus)
        model = DraftingModel.from_arrays(learned) if (learned := part(arrays, "model")) else None
        trained_rows = count(arrays["trained_rows"], len(corpus))
        reading = Reading()
        if "reading" in arrays:
            reading = Reading(*within(shaped(arrays["reading"], np.int64, 3), 0).tolist())
        return cls(corpus, predictor, revision, trained_rows, model=model, reading=reading)


def with_predictions(example: LinkedExample, predicted: dict[Pair, float]) -> LinkedExample:
    """Add predicted links for just those words that no stored link has settled."""
    stored: tuple[Link, ...] = example.links
    sources = {i for link in stored for i in example.source.words_in(link.source)}
    targets = {j for link in stored for j in example.target.words_in(link.target)}
    free = [(i, j) for i, j in predicted if i not in sources and j not in targets]
    tokens = example.source.tokens, example.target.tokens
    links = links_from_pairs(free, *tokens, Maker.PREDICTOR, confidence=predicted)
    return replace(example, links=(*stored, *links))
