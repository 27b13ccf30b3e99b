"""The memory's examples of "N1 no N2", and the pattern that close ones choose."""

from functools import lru_cache

from tmstudio.lexicon.thesaurus import concept_number
from tmstudio.search.corpus import Corpus
from tmstudio.search.meaning import Thesaurus
from tmstudio.translate.noun_phrases import NounPhrase, PatternChooser, PhraseExample, find_examples
from tmstudio.translate.transfer.lexicon.categories import CODES
from tmstudio.translate.transfer.lexicon.entries import core_entries
from tmstudio.translate.transfer.lexicon.newest import NewestExamples

_MOST_EXAMPLES = 4000
_FARTHEST = 0.5  # beyond it, examples are right about half the time
_LAYERS = 3


class PhrasePatterns:
    def __init__(self, corpus: Corpus, thesaurus: Thesaurus | None = None) -> None:
        self._corpus, self._thesaurus = corpus, thesaurus
        self._path = lru_cache(20_000)(self._find_path)
        self._newest = NewestExamples(corpus, "の", _MOST_EXAMPLES, self._read)
        self._chooser = PatternChooser([], self._path)

    def closest(self, phrase: NounPhrase) -> PhraseExample | None:
        """The nearest example of the pattern that wins the vote, unless it is far."""
        if self._newest.refresh():
            examples = [example for some in self._newest.by_row.values() for example in some]
            self._chooser = PatternChooser(examples, self._path)
        if not (choice := self._chooser.choose(phrase)):
            return None
        distance, example = next((d, e) for d, e in choice.nearest if e.pattern == choice.pattern)
        is_close = distance <= _FARTHEST and example.phrase.particle == phrase.particle
        return example if is_close else None

    def _read(self, row: int) -> list[PhraseExample]:
        corpus = self._corpus
        sentences = corpus.source.sentence(row), corpus.target.sentence(row)
        return list(find_examples(*sentences, corpus.pairs(row), int(corpus.roster.ids[row])))

    def _find_path(self, noun: str) -> tuple[int, ...]:
        """The noun's concepts, from the thesaurus or else from the core's semantic codes."""
        if concepts := self._thesaurus and self._thesaurus(noun):
            return *concepts, concept_number(noun)
        codes = next((s.codes for s in core_entries().senses(noun) if s.codes), frozenset())
        chain = [""]
        while narrower := sorted(code for code in codes if CODES[code] == chain[-1]):
            chain.append(narrower[0])
        padded = (chain[1:] + chain[-1:] * _LAYERS)[:_LAYERS]
        return *(-concept_number(code) if code else 0 for code in padded), concept_number(noun)
