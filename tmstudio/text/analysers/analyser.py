"""The analyser that works for any language, and that the others refine."""

from collections.abc import Sequence
from functools import cached_property, lru_cache

import regex

from tmstudio.text.analysers.columns import Headword, TokenColumns
from tmstudio.text.analysers.lemmas import lemma_of
from tmstudio.text.analysers.patterns import CACHED_WORDS, word_pattern
from tmstudio.text.languages import base_language, is_spaced
from tmstudio.text.sentence import Cut, PartOfSpeech, Sentence, Span


class Analyser:
    """Cuts words by their shape, and tags only numbers, punctuation and symbols."""

    has_tagger = False

    def __init__(self, language: str) -> None:
        self.language = language
        self.spaced = is_spaced(language)
        self._base = base_language(language)

    def split(self, text: str) -> list[Span]:
        """Where the words are. Every character but white space is in exactly one."""
        return [match.span() for match in self._pattern.finditer(text)]

    def words(self, text: str) -> list[str]:
        """The text of the words that `split` finds."""
        return self._pattern.findall(text)

    def analyse(self, text: str, cuts: Sequence[Cut] = ()) -> Sentence:
        """Tagged words. With `cuts` the words are exactly those, and a cut's own `pos` wins."""
        return self.columns(text, cuts).sentence()

    def columns(self, text: str, cuts: Sequence[Cut] = ()) -> TokenColumns:
        """What `analyse` finds, in the form that is quicker for many sentences."""
        columns = self._columns(text, [(cut.start, cut.end) for cut in cuts])
        if not cuts:
            return columns
        headwords = [
            headword if cut.pos is None else headword._replace(pos=cut.pos)
            for cut, headword in zip(cuts, columns.headwords, strict=True)
        ]
        return columns._replace(headwords=headwords)

    @cached_property
    def _pattern(self) -> regex.Pattern[str]:
        return word_pattern()

    def _columns(self, text: str, spans: list[Span]) -> TokenColumns:
        """The tokens at `spans`, or at the analyser's own if there are none."""
        spans = spans or self.split(text)
        words = [text[start:end] for start, end in spans]
        return TokenColumns(text, words, spans, self._tag(words) if words else [])

    def _tag(self, words: list[str]) -> list[Headword]:
        """For each word of a sentence, which has some."""
        return [_untagged(word, self._base) for word in words]


@lru_cache(CACHED_WORDS)
def _untagged(word: str, language: str) -> Headword:
    return Headword.of(word, PartOfSpeech.X, lemma_of(word, language))
