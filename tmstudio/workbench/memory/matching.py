"""Fuzzy matches from a memory, kept in step with it."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from itertools import islice

from tmstudio.errors import InputError
from tmstudio.progress import Progress, silent
from tmstudio.search.fuzzy import FuzzyIndex
from tmstudio.store.examples import Revision
from tmstudio.store.memory import Memory
from tmstudio.text.context import NO_CONTEXT, Context
from tmstudio.text.markup.placeholders import with_placeholders
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.translate.draft import Match
from tmstudio.translate.match import best_first, scored
from tmstudio.workbench.memory.cache_watch import CacheWatch
from tmstudio.workbench.memory.suspects import Suspects

_BATCH = 20_000
_RIVALS = 5  # further matches, which may take the place of a suspect


class Matcher:
    def __init__(self, memory: Memory) -> None:
        self._memory = memory
        self._cache = CacheWatch(memory, "matches")
        self._suspects = Suspects(memory)
        self._index = FuzzyIndex(memory.source_language)
        self._revision = self._saved = Revision()
        # While it holds, a large import is left for the task that will save its index.
        self.is_indexed_elsewhere: Callable[[], bool] = lambda: False

    def find(
        self,
        source: str | TaggedText,
        top: int = 5,
        minimum: float = 50,
        context: Context = NO_CONTEXT,
    ) -> list[Match]:
        """The nearest examples that score `minimum` percent or more, the best first."""
        self.catch_up()
        source = with_placeholders(TaggedText(source) if isinstance(source, str) else source)
        hits, wanted = self._index.search(source.plain, top, minimum), top
        while len(hits) == wanted and hits[-1].score == 100:  # any of these may fit the context
            hits = self._index.search(source.plain, wanted := 16 * wanted, 100)
        faults = self._suspects.faults([hit.id for hit in hits])
        if faults and len(hits) == top:
            hits = self._index.search(source.plain, top + _RIVALS, minimum)
            faults = self._suspects.faults([hit.id for hit in hits])
        examples = self._memory.examples.get_many(hit.id for hit in hits)
        found = (
            scored(examples[id], score, source, context)._replace(suspect=faults.get(id))
            for id, score in hits
            if id in examples
        )
        return best_first([m for m in found if m.score >= minimum], source, context)[:top]

    def catch_up(self, progress: Progress = silent) -> None:
        examples = self._memory.examples
        if examples.revision() == self._revision:
            return
        self.take_newer_cache()
        if self.is_indexed_elsewhere() and examples.has_new_texts(self._revision, _BATCH):
            return
        with self._memory.connection.reading():
            self._index.roster.remove(examples.removed_since(self._revision))
            sources, total = examples.sources_since(self._revision), cache(examples.__len__)
            while batch := list(islice(sources, _BATCH)):
                self._index.add(batch)
                if len(batch) == _BATCH:
                    progress("Indexing", min(1, len(self._index.roster) / total()))
            self._revision = examples.revision()

    def take_newer_cache(self) -> None:
        build = partial(FuzzyIndex.from_arrays, language=self._memory.source_language)
        if cached := self._cache.take(build, self._revision):
            self._revision, self._index = cached
            self._saved = self._revision

    def prepare(self, progress: Progress = silent) -> None:
        """Index what is new, and save the index if the cache can be written."""
        self.catch_up(progress)
        with suppress(InputError):
            self.save()

    def save(self, progress: Progress = silent) -> None:
        self.catch_up(progress)
        if self._revision != self._saved:
            self._cache.save(self._revision, self._index.to_arrays())
            self._saved = self._revision
