"""What people have given a memory to consult: its glossary, dictionaries and thesauri."""

from collections.abc import Sequence

from tmstudio.lexicon.terms import TermIndex
from tmstudio.search.meaning import Thesaurus
from tmstudio.store.memory import Memory
from tmstudio.translate.division.offers import Aid


class Reference:
    """Follows the memory as it changes."""

    def __init__(self, memory: Memory) -> None:
        self._memory = memory
        self._terms: tuple[str, TermIndex] | None = None

    @property
    def terms(self) -> TermIndex:
        memory, stamp = self._memory, self._memory.glossary.stamp()
        if self._terms is None or self._terms[0] != stamp:
            languages = memory.source_language, memory.target_language
            self._terms = stamp, TermIndex(memory.glossary.all(), *languages)
        return self._terms[1]

    @property
    def aids(self) -> Sequence[Aid]:
        return ()

    @property
    def thesaurus(self) -> Thesaurus | None:
        """The same object for as long as it says the same."""
        return None
