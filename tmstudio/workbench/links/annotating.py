"""Opening examples to link them, storing that work, and choosing what to check next."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

import numpy as np

from tmstudio.links.explanation import Explained
from tmstudio.search.arrays import Array
from tmstudio.store.memory import Memory
from tmstudio.text.annotating import AnnotatedPair
from tmstudio.text.example import Example
from tmstudio.text.link import Maker, links_from_pairs
from tmstudio.workbench.learning.trainer import Trainer
from tmstudio.workbench.memory.examples import reworded


@dataclass(frozen=True)
class Opened:
    example: Example
    annotated: AnnotatedPair
    explained: Explained
    analogues: dict[int, Example]  # the examples that its analogies lead through


def open_example(trainer: Trainer, example: Example) -> Opened:
    explained = trainer.knowledge.explain(example)
    source, target, guessed = explained.linked.source, explained.linked.target, explained.predicted
    predicted = links_from_pairs(
        guessed, source.tokens, target.tokens, Maker.PREDICTOR, confidence=guessed
    )
    ids = {analogy.example for _, analogy in explained.analogies.values()}
    annotated = AnnotatedPair(source, target, example.annotation, tuple(predicted))
    return Opened(example, annotated, explained, trainer.memory.examples.get_many(ids))


def save_annotation(memory: Memory, edited: Example) -> None:
    """Store just the annotation. If the text has changed meanwhile, it moves onto the new text."""
    with memory.connection.writing():
        if stored := memory.examples.get(edited.id):
            moved = reworded(memory, edited, stored.source.plain, stored.target.plain)
            memory.examples.put(replace(stored, annotation=moved.annotation))


def count_checked(memory: Memory) -> tuple[int, int]:
    """How many examples have checked links, and how many do not."""
    return memory.examples.count_checked()


def partly_checked(memory: Memory, ids: Array) -> Array:
    """The examples among `ids` that have stored links but are not checked."""
    return np.asarray(ids[np.isin(ids, memory.examples.partly_linked())])


def with_confidence(trainer: Trainer, ids: Array, least: float, below: float) -> Array:
    """The examples among `ids` whose link confidence is from `least` up to `below`."""
    confidence = trainer.knowledge.link_confidence(ids)
    found: Array = ids[(confidence >= least) & (confidence < below)]
    return found


class ReviewQueue:
    """The unchecked examples, first those that would teach most. Use it from one thread.

    Suspect examples are set aside for cleaning, and come back once they are kept or edited.
    """

    def __init__(self, trainer: Trainer) -> None:
        self._trainer = trainer
        self._order: list[int] = []
        self._ordered_by: object = None
        self._scanned, self._found_early = 0, set[int]()

    def set_aside(self) -> set[int]:
        """The numbers of the unchecked suspects."""
        knowledge = self._trainer.knowledge
        corpus = knowledge.corpus
        aside = set(
            corpus.roster.ids[corpus.suspect & corpus.roster.alive & ~corpus.checked].tolist()
        )
        if knowledge.trained_rows:
            return aside
        if self._scanned != len(
            corpus
        ):  # the first learning has not scanned yet, so few rows are in
            from tmstudio.cleaning.scan import scan_corpus  # slow to import

            self._scanned = len(corpus)
            self._found_early = {each.example for each in scan_corpus(corpus)}
        early = self._found_early - self._trainer.memory.kept.among(self._found_early)
        waiting = corpus.roster.ids[corpus.roster.alive & ~corpus.checked]
        return aside | early.intersection(waiting.tolist())

    def next(self, passed: Collection[int]) -> Example | None:
        """The first unchecked example whose number is not in `passed`."""
        aside = self.set_aside()
        for id in self._candidates():
            example = None if id in passed or id in aside else self._trainer.memory.examples.get(id)
            if example and not example.annotation.checked:
                return example
        return None

    def after(self, current: int, passed: Collection[int]) -> Example | None:
        """The next in the queue, or else one that was skipped, or else the next by number."""
        if found := self.next(passed) or self.next({current}):
            return found
        examples = self._trainer.memory.examples
        ids = examples.search()
        ids = ids[~np.isin(ids, list(self.set_aside()))]
        return examples.get(int(ids[(ids > current).argmax()])) if len(ids) else None

    def _candidates(self) -> Iterator[int]:
        knowledge = self._trainer.knowledge
        if knowledge is not self._ordered_by:
            self._order, self._ordered_by = knowledge.review_order().tolist(), knowledge
        yield from self._order
        yield from self._trainer.memory.examples.search(checked=False).tolist()
