"""How a word or phrase was translated before: the examples that hold it, and a summary."""

from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tmstudio.progress import Progress, silent
from tmstudio.search.arrays import Array, Arrays, nest, part
from tmstudio.search.concordance import INSIDE_A_WORD, WHOLE, TextIndex
from tmstudio.search.corpus import SOURCE, TARGET, Corpus
from tmstudio.search.roster import Roster
from tmstudio.store.examples import Order as Order
from tmstudio.store.examples import Revision
from tmstudio.store.memory import Memory
from tmstudio.text.example import Example
from tmstudio.workbench.memory.cache_watch import CacheWatch
from tmstudio.workbench.memory.hits import Hit, Translations

LARGE = 50_000  # examples; beyond this, scanning is slow and learning takes minutes
_BATCH = 20_000
_MOST_INDEXED_AT_ONCE = 20_000
_MOST_WORDS = 50
_SAMPLE = 200


class Found(NamedTuple):
    query: str
    side: int
    ids: Array  # those with the query as whole words first, and of those the freshest
    whole: int  # how many have it as whole words


class Concordance:
    """Searches the examples, and follows their changes. Use it from one thread at a time."""

    def __init__(self, memory: Memory) -> None:
        self._memory, self._cache = memory, CacheWatch(memory, "concordance")
        self._roster, self._sides = Roster(), (TextIndex(), TextIndex())
        self._revision = Revision()
        self._last: tuple[Found, object, Translations] | None = None

    def is_far_behind(self) -> bool:
        """Whether catching up is bulk work, better left to `index_memory`."""
        self._take_newer_cache()
        return self._memory.examples.has_new_texts(self._revision, _MOST_INDEXED_AT_ONCE)

    def find(self, query: str, side: int | None = None) -> Found:
        """The examples that contain `query` on `side`, or by default on the side with more."""
        self._catch_up()
        if side is None:
            both = self.find(query, SOURCE), self.find(query, TARGET)
            return max(both, key=lambda found: (found.whole, len(found.ids)))
        grades = self._sides[side].search(query) * self._roster.alive
        whole, inside = (np.flatnonzero(grades == grade)[::-1] for grade in (WHOLE, INSIDE_A_WORD))
        return Found(query, side, self._roster.ids[np.concatenate((whole, inside))], len(whole))

    def holding(self, text: str) -> Array:
        """The numbers of the examples that hold every word of `text`, on either side."""
        self._catch_up()
        held = self._roster.alive.copy()
        for word in text.split()[:_MOST_WORDS]:
            held &= np.logical_or(*(side.search(word) for side in self._sides))
        return np.asarray(self._roster.ids[held])

    def hits(self, found: Found, corpus: Corpus, page: slice) -> list[Hit]:
        return list(map(self._translations(found, corpus).hit, self._examples(found, page)))

    def translations(self, found: Found, corpus: Corpus) -> list[tuple[str, float]]:
        """As `Translations.shares`, for an even sample of the hits."""
        return self._translations(found, corpus).shares()

    def _translations(self, found: Found, corpus: Corpus) -> Translations:
        """Kept for the next page of the same search."""
        state = corpus, corpus.links, len(corpus), self._memory.examples.revision()
        if not self._last or self._last[0] is not found or self._last[1] != state:
            size = found.whole or len(found.ids)
            sample = self._examples(found, slice(0, size, -(-size // _SAMPLE) or 1))
            self._last = found, state, Translations(found.query, found.side, corpus, sample)
        return self._last[2]

    def _examples(self, found: Found, page: slice) -> list[Example]:
        ids = found.ids[page].tolist()
        examples = self._memory.examples.get_many(ids)
        return [examples[id] for id in ids if id in examples]

    def save(self, progress: Progress = silent) -> None:
        self._catch_up(progress)
        source, target = (side.to_arrays() for side in self._sides)
        arrays = nest(roster=self._roster.to_arrays(), source=source, target=target)
        self._cache.save(self._revision, arrays)

    def _catch_up(self, progress: Progress = silent) -> None:
        examples = self._memory.examples
        if examples.revision() == self._revision:
            return
        self._take_newer_cache()
        with self._memory.connection.reading():
            self._roster.remove(examples.removed_since(self._revision))
            texts = examples.texts_since(self._revision)
            while batch := list(islice(texts, _BATCH)):
                ids, *sides = zip(*batch, strict=True)
                self._roster.add(ids)
                for index, side in zip(self._sides, sides, strict=True):
                    index.add(side)
                if len(batch) == _BATCH:
                    progress("Indexing", min(1, len(self._roster) / len(examples)))
            self._revision = examples.revision()

    def _take_newer_cache(self) -> None:
        if cached := self._cache.take(_from_arrays, self._revision):
            self._revision, (self._roster, self._sides) = cached


def _from_arrays(arrays: Arrays) -> tuple[Roster, tuple[TextIndex, TextIndex]]:
    roster = Roster.from_arrays(part(arrays, "roster"))
    source, target = (
        TextIndex.from_arrays(part(arrays, s), len(roster)) for s in ("source", "target")
    )
    return roster, (source, target)


def search_examples(
    memory: Memory, concordance: Concordance, text: str, checked: bool | None, order: Order
) -> Array:
    """As `Examples.search`, but by the index where reading every example would be slow."""
    examples = memory.examples
    if not text.strip() or len(examples) <= LARGE or concordance.is_far_behind():
        return examples.search(text, checked, order)
    ids = examples.search("", checked, order)
    return np.asarray(ids[np.isin(ids, concordance.holding(text))])


def index_memory(path: Path, progress: Progress) -> None:
    with Memory(path) as memory:
        Concordance(memory).save(progress)
