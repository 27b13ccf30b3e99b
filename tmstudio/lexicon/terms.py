"""Finding the glossary's terms in a sentence, in whatever form they are inflected."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from typing import NamedTuple

from rapidfuzz.distance import Indel

from tmstudio.lexicon.phrases import Forms, Phrase, PhraseMatcher, forms_of
from tmstudio.text.sentence import Span, Token, fold
from tmstudio.text.term import Term

_MOST_WORDS_JOINED = 6


class FoundTerm(NamedTuple):
    """Words `first` to `stop` are the source of all of these terms."""

    first: int
    stop: int
    terms: tuple[Term, ...]

    @property
    def allowed(self) -> list[Term]:
        return [term for term in self.terms if not term.forbidden]


class TermIndex:
    def __init__(self, terms: Sequence[Term], source_language: str, target_language: str) -> None:
        self.terms = terms
        self.source_language, self.target_language = source_language, target_language
        self._source, self._target = PhraseMatcher(source_language), PhraseMatcher(target_language)
        self._translation = cache(self._target.phrase)
        self._by_key: dict[str, list[tuple[Phrase, Term]]] = defaultdict(list)
        for term in terms:
            phrase = self._source.phrase(term.source)
            for key in {*phrase.words[0], phrase.solid} if phrase.words else ():
                self._by_key[key].append((phrase, term))

    @cached_property
    def allowed_words(self) -> set[str]:
        """The folded words of the translations that are not forbidden."""
        return set(fold(" ".join(t.target for t in self.terms if not t.forbidden)).split())

    def find(self, tokens: Sequence[Token]) -> list[FoundTerm]:
        """From left to right, taking the longest term at each place."""
        words, first = forms_of(tokens), 0
        found = []
        while self.terms and first < len(words):
            stops = {
                term: self._source.stop(phrase, words, first)
                for key in self._keys_from(tokens[first : first + _MOST_WORDS_JOINED])
                for phrase, term in self._by_key.get(key, ())
            }
            if last := max(stops.values(), default=0):
                terms = [term for term, stop in stops.items() if stop == last]
                found.append(FoundTerm(first, last, tuple(sorted(terms, key=_age))))
            first = last or first + 1
        return found

    def _keys_from(self, tokens: Sequence[Token]) -> Iterator[str]:
        """The keys of the first word, of the first two written as one, and so on."""
        joined = ""
        for token, word in zip(tokens, forms_of(tokens), strict=True):
            yield from (joined + key for key in self._source.keys(word))
            joined += self._source.key(token.text) * (token.text != "・")

    def places(self, found: FoundTerm, target: Sequence[Forms]) -> dict[Term, list[Span]]:
        """Which words of `target` are each translation. An allowed one has the benefit of doubt."""
        matcher = self._target
        places = {
            term: list(search(self._translation(term.target), target))
            for term in found.terms
            for search in [matcher.places if term.forbidden else matcher.likely_places]
        }

        def likeness(term: Term, span: Span) -> float:
            """Tells "e-mail" from "email" where the glossary wants one and forbids the other."""
            wanted, words = fold(term.target), target[slice(*span)]
            spellings = ("".join(pick(word) for word in words) for pick in (min, max))
            return min(Indel.normalized_similarity(wanted, fold(each)) for each in spellings)

        return {
            term: [
                span
                for span in spans
                if not any(
                    other.forbidden != term.forbidden
                    and span in theirs
                    and likeness(other, span) > likeness(term, span)
                    for other, theirs in places.items()
                )
            ]
            for term, spans in places.items()
        }

    def is_respected(self, found: FoundTerm, target: Sequence[Forms]) -> bool:
        """Whether `target` has an allowed translation or, if there are none, no forbidden one."""
        used = [term for term, spans in self.places(found, target).items() if spans]
        return any(not term.forbidden for term in used) or not (used or found.allowed)


def _age(term: Term) -> tuple[int, str]:
    return term.id, term.target
