"""A sentence's tokens field by field, which spares making millions of them for a whole memory."""

from collections.abc import Sequence
from typing import NamedTuple, Self

from tmstudio.text.sentence import PartOfSpeech, Sentence, Token


class TokenColumns(NamedTuple):
    text: str
    words: Sequence[str] = ()
    starts: Sequence[int] = ()
    ends: Sequence[int] = ()
    parts: Sequence[PartOfSpeech] = ()
    lemmas: Sequence[str] = ()
    readings: Sequence[str] = ()

    @classmethod
    def of(cls, text: str, tokens: Sequence[Token]) -> Self:
        return cls(text, *zip(*tokens, strict=True))

    def sentence(self) -> Sentence:
        return Sentence(self.text, tuple(map(Token, *self[1:])))
