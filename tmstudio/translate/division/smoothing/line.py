"""The words of a plan in their order, open to change."""

from collections.abc import Iterator

from tmstudio.text.analysers.lemmas import lemma_of
from tmstudio.text.languages import base_language
from tmstudio.text.sentence import PartOfSpeech, Token, fold
from tmstudio.translate.corpus_models.fluency_model import code_of
from tmstudio.translate.corpus_models.form_model import Form, part_of
from tmstudio.translate.corpus_models.language_model import HISTORY_LENGTH
from tmstudio.translate.division.segment_search import SegmentSearch
from tmstudio.translate.draft import Basis
from tmstudio.translate.plan import Step, Word

_FROM_EXAMPLES = Basis.PHRASE, Basis.PATTERN, Basis.REPAIR


class Line:
    def __init__(self, plan: Step, segment: SegmentSearch) -> None:
        self.segment, self.models = segment, segment.resources.models
        self.side = segment.resources.corpus.target
        self._steps = dict(plan.words())
        self.words = [*self._steps]
        self._common = self.side.common_words()
        ruled = {word for term in segment.terms for word in range(term.first, term.stop)}
        self._of_terms = {word for word in self.words if word.origin in ruled}

    def seams(self) -> Iterator[int]:
        """The places of the words that have a new neighbour on their left, from the last back."""
        for at in range(len(self.words) - 1, 0, -1):
            if at < len(self.words) and self.words[at].before is None:
                yield at

    def code(self, text: str) -> int:
        return self.side.vocabulary.code(fold(text))

    def form(self, word: Word) -> Form:
        code = self.code(word.text)
        pos = part_of(word.pos, code >= 0 and self._common[code])
        return Form(fold(word.text), self._lemma(word.text), pos, word.origin)

    def may_drop(self, word: Word) -> bool:
        return self._steps[word].basis in _FROM_EXAMPLES and word not in self._of_terms

    def may_respell(self, word: Word) -> bool:
        """Not a name, an identifier, a copy or a glossary's term."""
        is_plain = word.text.rstrip("'’").isalpha() and word.text[1:] == word.text[1:].lower()
        is_free = self._steps[word].basis in (*_FROM_EXAMPLES, Basis.DICTIONARY, Basis.GUESS)
        return (
            is_plain and is_free and word not in self._of_terms and word.pos != PartOfSpeech.PROPN
        )

    def fluency(self, first: int, stop: int, text: str) -> float:
        """Of the words around, with one word in place of those from `first` to `stop`."""
        start, end = max(first - HISTORY_LENGTH, 0), stop + HISTORY_LENGTH
        words = *self.words[start:first], Word(text, self.words[first].pos), *self.words[stop:end]
        codes = [code_of(Token(w.text, 0, 0, w.pos, self._lemma(w.text)), self.side) for w in words]
        return float(self.models.fluency.log_chances([codes], not start, end >= len(self.words))[0])

    def respell(self, at: int, text: str) -> None:
        """`text` is folded, and takes the word's capital."""
        word = self.words[at]
        if word.text.isalpha() != text.isalpha():  # a space comes or goes with an elision
            for following in self.words[at + 1 : at + 2]:
                following.before = "" if text.endswith("'") else None
        if word.pos == PartOfSpeech.DET and word.before == " ":  # so "de la" may become "des"
            word.before = None
        word.text = text.capitalize() if word.text[0].isupper() else text

    def drop(self, at: int) -> None:
        word = self.words.pop(at)
        self._steps[word].parts.remove(word)
        for following in self.words[at : at + 1]:
            following.before = None

    def _lemma(self, text: str) -> str:
        if (code := self.code(text)) >= 0:
            return self.side.lemmas[code]
        return lemma_of(text, base_language(self.side.language))
