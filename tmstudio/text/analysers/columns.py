"""A sentence's tokens in columns, which spares making millions of them for a whole memory."""

from collections.abc import Sequence
from typing import NamedTuple, Self

from tmstudio.text.analysers.patterns import pos_by_shape
from tmstudio.text.sentence import PartOfSpeech, Sentence, Span, Token


class Headword(NamedTuple):
    """What a dictionary or a tagger says of a word. All its uses can share one."""

    pos: PartOfSpeech
    lemma: str
    reading: str = ""

    @classmethod
    def of(cls, word: str, pos: PartOfSpeech, lemma: str) -> Self:
        """Where the word's shape tells its part of speech, that wins."""
        return cls(pos_by_shape(word) or pos, lemma)


class TokenColumns(NamedTuple):
    text: str
    words: Sequence[str]
    spans: Sequence[Span]
    headwords: Sequence[Headword]

    @classmethod
    def of(cls, sentence: Sentence) -> Self:
        tokens = sentence.tokens
        headwords = [Headword(token.pos, token.lemma, token.reading) for token in tokens]
        spans = [(token.start, token.end) for token in tokens]
        return cls(sentence.text, [token.text for token in tokens], spans, headwords)

    def sentence(self) -> Sentence:
        rows = zip(self.words, self.spans, self.headwords, strict=True)
        tokens = [
            Token(word, *span, pos, lemma, reading) for word, span, (pos, lemma, reading) in rows
        ]
        return Sentence(self.text, tuple(tokens))
