"""What people have given a memory to consult: its glossary, dictionaries and thesauri."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import lru_cache, partial

from tmstudio.lexicon.dictionary import as_entry, key_of, keys_of_span
from tmstudio.lexicon.terms import TermIndex
from tmstudio.lexicon.thesaurus import Concepts, Place, through_glosses
from tmstudio.search.meaning import Thesaurus
from tmstudio.search.side import CorpusSide
from tmstudio.store.books import Book, BookKind
from tmstudio.store.memory import Memory
from tmstudio.text.analysers import analyser_for
from tmstudio.text.entry import DictionaryEntry
from tmstudio.text.languages import base_language
from tmstudio.text.sentence import Sentence
from tmstudio.translate.division.offers import Aid, Offer
from tmstudio.workbench.terminology.gap_filling import dictionary_offers

_WORDS_REMEMBERED = 50_000


class Reference:
    """Looks words up in the glossary and books, as they now stand in the memory."""

    def __init__(self, memory: Memory, known: Callable[[], CorpusSide] | None = None) -> None:
        """`known` gives the examples' source words, which need no dictionary."""
        self.memory = memory
        self._known = known or partial(CorpusSide, memory.source_language)
        self._analyser = analyser_for(memory.source_language)
        self._terms: tuple[str, TermIndex] | None = None
        self._thesaurus: tuple[str, Thesaurus | None] | None = None

    @property
    def terms(self) -> TermIndex:
        memory, stamp = self.memory, self.memory.glossary.stamp()
        if self._terms is None or self._terms[0] != stamp:
            languages = memory.languages
            self._terms = stamp, TermIndex(memory.glossary.all(), *languages)
        return self._terms[1]

    @property
    def aids(self) -> Sequence[Aid]:
        return [self._offers] if self._dictionaries(self.memory.target_language) else []

    @property
    def thesaurus(self) -> Thesaurus | None:
        """Rebuilt only when a book is added or removed, so callers may cache by its identity."""
        stamp = self.memory.books.stamp()
        if self._thesaurus is None or self._thesaurus[0] != stamp:
            self._thesaurus = stamp, self._make_thesaurus()
        return self._thesaurus[1]

    def entries(self, word: str) -> list[DictionaryEntry]:
        """What the dictionaries give for a source word or phrase, the commonest first.

        If none has it as it stands, it is taken for an inflected form.
        """
        books, spaced = self._dictionaries(self.memory.target_language), self._analyser.spaced
        found = self._look_up(books, keys := [key_of(word, spaced)])
        if books and not found and len(sentence := self._analyser.analyse(word)):
            found = self._look_up(books, keys := keys_of_span(sentence, (0, len(sentence)), spaced))
        return next(([entry for entry, _ in found[key]] for key in keys if key in found), [])

    def _dictionaries(self, into: str) -> list[Book]:
        wanted = BookKind.DICTIONARY, base_language(into)
        return [book for book in self.memory.books.all() if (book.kind, book.language) == wanted]

    def _look_up(
        self, books: Sequence[Book], keys: Collection[str]
    ) -> dict[str, list[tuple[DictionaryEntry, str]]]:
        found: defaultdict[str, list[tuple[DictionaryEntry, str]]] = defaultdict(list)
        for book in books:
            for key, article in self.memory.books.look_up(book, keys):
                known = {entry[:2] for entry, _ in found[key]}
                found[key] += [(e, book.name) for e in map(as_entry, article) if e[:2] not in known]
        return {key: sorted(some, key=lambda e: -e[0].commonness) for key, some in found.items()}

    def _offers(self, sentence: Sentence) -> Iterable[Offer]:
        target = self.memory.target_language
        look_up = partial(self._look_up, self._dictionaries(target))
        return dictionary_offers(sentence, self._known(), target, look_up)

    def _make_thesaurus(self) -> Thesaurus | None:
        """Thesauri of the source language come first; others are reached through a dictionary."""
        source = base_language(self.memory.source_language)
        thesauri = [book for book in self.memory.books.all() if book.kind == BookKind.THESAURUS]
        own = [book for book in thesauri if book.language == source]
        bridged = [
            (book, self._dictionaries(book.language)) for book in thesauri if book not in own
        ]

        def places(book: Book, word: str) -> list[Place]:
            articles = self.memory.books.look_up(book, [word])
            return [tuple(place) for _, article in articles for place in article]

        @lru_cache(_WORDS_REMEMBERED)
        def concepts(lemma: str) -> Concepts | None:
            for book in own:
                if found := places(book, lemma):
                    return found[0][1:]
            for book, dictionaries in bridged:
                entries = [e for e, _ in self._look_up(dictionaries, [lemma]).get(lemma, ())]
                if reached := through_glosses(entries, partial(places, book)):
                    return reached
            return None

        return concepts if own or any(dictionaries for _, dictionaries in bridged) else None
