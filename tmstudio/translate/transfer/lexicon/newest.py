"""Keeping up with what a memory's newest examples show about one Japanese word."""

from collections.abc import Callable
from typing import Generic, TypeVar

from tmstudio.search.corpus import Corpus

Reading = TypeVar("Reading")


class NewestExamples(Generic[Reading]):
    """What `read` makes of the last `most` rows whose source has `word`. Each is read once."""

    def __init__(
        self, corpus: Corpus, word: str, most: int, read: Callable[[int], Reading]
    ) -> None:
        self._corpus, self._word, self._most, self._read = corpus, word, most, read
        self.by_row: dict[int, Reading] = {}

    def refresh(self) -> bool:
        """Returns whether the rows have changed."""
        source, known = self._corpus.source, self.by_row
        found = source.postings[source.vocabulary.code(self._word)]
        rows = found[self._corpus.roster.alive[found]][-self._most :].tolist()
        if rows == list(known):
            return False
        self.by_row = {row: known[row] if row in known else self._read(row) for row in rows}
        return True
