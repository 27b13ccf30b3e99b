"""Whether some words are a term's phrase, by the spelling and the grammar of their language."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import regex

from tmstudio.lexicon.affixes import AFFIXES
from tmstudio.text.analysers import analyser_for
from tmstudio.text.analysers.lemmas import lemma_of
from tmstudio.text.analysers.patterns import CACHED_WORDS
from tmstudio.text.languages import base_language, is_spaced
from tmstudio.text.orthography import HYPHENS, spelling_key
from tmstudio.text.sentence import Span, Token

Forms = frozenset[str]
"""The spellings by which a word is recognised: as it is written, and its lemma."""

_HYPHEN = regex.compile(f"[{HYPHENS}]")
_ELIDED = regex.compile(r"^\p{L}{1,5}'(?=..)")
_ELIDING = {"ca", "co", "it", "oc"}
_COMPOUNDING = {"af", "da", "de", "et", "fi", "hu", "is", "lb", "nb", "nl", "nn", "no", "sv"}
_LONGEST_ENDING = {
    language: letters
    for letters, languages in {
        3: "be bg bs cs el gu hi hr hy ka lt lv mk pa pl ro ru sk sl sq sr uk ur",
        12: "am bn et eu kk kn ky ml mn mr ne si ta te tk tt uz",
    }.items()
    for language in languages.split()
}
_LAST_VOWELS = regex.compile(r"(?<=....)(?:[aeiouyýáéíăàаеиійоуыьюяαεηιου]{1,2}[sσ]?|\p{M})$")
_INFINITIVE = regex.compile(r"(?<=..)m[aeə][kq]$")
_SHORTEST_PART = 4


def forms_of(tokens: Sequence[Token]) -> list[Forms]:
    return [frozenset((token.text, token.lemma)) for token in tokens]


class Phrase(NamedTuple):
    words: tuple[frozenset[str], ...]  # for each, the keys that stand for it
    solid: str  # the key of them all, written as one
    is_hyphenated: bool


class PhraseMatcher:
    """Spans that it returns count words."""

    def __init__(self, language: str) -> None:
        self._analyser, self._language = analyser_for(language), base_language(language)
        self._affixes = AFFIXES.get(self._language)
        # Elsewhere a space changes the word, as in "set up" and "setup".
        self._ignores_spaces = not is_spaced(language) or self._language in ("fa", "ko")
        self.keys = lru_cache(CACHED_WORDS)(self._keys)

    def key(self, text: str) -> str:
        return spelling_key(text, self._language)

    def phrase(self, text: str) -> Phrase:
        tokens = self._analyser.analyse(text).tokens
        words = [{self.key(token.text), self.key(token.lemma)} for token in tokens]
        for keys, token in zip(words, tokens, strict=True):
            if self._affixes:
                keys.update(self._affixes.stems_of(self.key(token.text)))
        solid = "".join(self.key(token.text) for token in tokens if token.text != "・")
        return Phrase(tuple(map(frozenset, words)), solid, bool(_HYPHEN.search(text)))

    def _keys(self, word: Forms) -> frozenset[str]:
        """The keys of every dictionary form that the word may be."""
        keys = {self.key(form) for form in word}
        if self._language in _ELIDING:
            keys |= {_ELIDED.sub("", key) for key in keys}
        if self._analyser.spaced:  # the lemmas may be known in one spelling alone
            respelled = keys - {form.lower() for form in word}
            keys |= {self.key(lemma_of(each, self._language)) for each in respelled}
        if self._affixes:
            keys |= {stem for key in keys for stem in self._affixes.stems_in(key)}
        return frozenset(keys)

    def stop(self, phrase: Phrase, words: Sequence[Forms], first: int) -> int:
        """Where the phrase ends if it starts at `first`, or else 0."""
        some = words[first : first + len(phrase.words)]
        if len(some) == len(phrase.words) and all(
            keys & self.keys(word) for keys, word in zip(phrase.words, some, strict=True)
        ):
            return first + len(some) if some else 0
        stop = self._solid_stop(phrase.solid, words, first)
        hyphens = (_HYPHEN.search(form) for word in words[first:stop] for form in word)
        return stop if self._ignores_spaces or phrase.is_hyphenated or any(hyphens) else 0

    def _solid_stop(self, solid: str, words: Sequence[Forms], first: int) -> int:
        """As `stop`, wherever the spaces and hyphens are."""
        rests = {solid}
        for at in range(first, len(words)):
            if rests & self.keys(words[at]):
                return at + 1
            if at == first or "・" not in words[at]:
                keys = [self.key(form) for form in words[at]]
                rests = {rest[len(key) :] for rest in rests for key in keys if rest.startswith(key)}
            if not rests:
                break
        return 0

    def places(self, phrase: Phrase, words: Sequence[Forms]) -> list[Span]:
        stops = ((first, self.stop(phrase, words, first)) for first in range(len(words)))
        return [(first, stop) for first, stop in stops if stop]

    def likely_places(self, phrase: Phrase, words: Sequence[Forms]) -> Iterator[Span]:
        """As `places`, and also inside a compound, or with an ending that nothing accounts for."""
        for first in range(len(words) if phrase.words else 0):
            some = words[first : first + len(phrase.words)]
            if stop := self.stop(phrase, words, first) or self._solid_stop(
                phrase.solid, words, first
            ):
                yield first, stop
            elif len(some) == len(phrase.words) and all(map(self._holds, some, phrase.words)):
                yield first, first + len(some)

    def _holds(self, word: Forms, keys: frozenset[str]) -> bool:
        parts = (frozenset([part]) for form in word for part in _HYPHEN.split(form) if part)
        if any(keys & self.keys(each) for each in (word, *parts)):
            return True
        return any(self._is_built_on(self.key(form), key) for form in word for key in keys)

    def _is_built_on(self, word: str, key: str) -> bool:
        language = self._language
        if language in ("zh", "yue"):
            return key in word
        if language in ("az", "tr"):
            return (root := _INFINITIVE.sub("", key)) != key and word.startswith(
                (root, root[:-1] + "d") if root.endswith("t") else root
            )
        if len(key) < _SHORTEST_PART:
            return False
        if language in _COMPOUNDING and key in word and len(word) >= len(key) + 3:
            return True
        stem = _LAST_VOWELS.sub("", key)
        return word.startswith(stem) and len(word) - len(stem) <= _LONGEST_ENDING.get(language, -1)
