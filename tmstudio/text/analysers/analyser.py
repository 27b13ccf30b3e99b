"""The analyser that works for any language, and that the others refine."""

from collections.abc import Sequence
from functools import cached_property

import regex

from tmstudio.text.analysers.columns import TokenColumns
from tmstudio.text.analysers.lemmas import lemma_of
from tmstudio.text.analysers.patterns import pos_by_shape, word_pattern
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
        tagged = zip(cuts, columns.parts, strict=True)
        return columns._replace(parts=[pos if cut.pos is None else cut.pos for cut, pos in tagged])

    @cached_property
    def _pattern(self) -> regex.Pattern[str]:
        return word_pattern()

    def _columns(self, text: str, spans: list[Span]) -> TokenColumns:
        """The tokens at `spans`, or at the analyser's own if there are none."""
        if not (spans := spans or self.split(text)):
            return TokenColumns(text)
        words = [text[start:end] for start, end in spans]
        starts, ends = zip(*spans, strict=True)
        tags, lemmas = zip(*self._tag(words), strict=True)
        parts = [shape or pos for shape, pos in zip(map(pos_by_shape, words), tags, strict=True)]
        return TokenColumns(text, words, starts, ends, parts, lemmas, [""] * len(words))

    def _tag(self, words: list[str]) -> list[tuple[PartOfSpeech, str]]:
        """The part of speech and lemma of each word of a sentence, which has some."""
        return [(PartOfSpeech.X, lemma_of(word, self._base)) for word in words]
