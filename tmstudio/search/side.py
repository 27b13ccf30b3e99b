"""One language's side of the corpus: its text, words and parts of speech, as arrays."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import chain, count, pairwise
from typing import NamedTuple, Self

import numpy as np
from rapidfuzz.distance import Indel

from tmstudio.compiled import inlined
from tmstudio.search.arrays import (
    Array,
    Arrays,
    Column,
    Ragged,
    Vocabulary,
    nest,
    pack_strings,
    part,
    unpack_strings,
)
from tmstudio.search.postings import Postings
from tmstudio.search.validation import require, shaped, within, within_rows
from tmstudio.search.word_classes import NO_CLASS, induce_classes
from tmstudio.text.analysers import analyser_for
from tmstudio.text.analysers.columns import Headword, TokenColumns
from tmstudio.text.sentence import CONTENT_PARTS, PartOfSpeech, Sentence, Token, fold

_PARTS = tuple(PartOfSpeech)
_ALL = slice(None)
_FIRST_CLASS = 32  # kinds below it are parts of speech
FUNCTION_WORD_SHARE = 0.03  # of the examples; an untagged word in more is a function word
_COLUMNS = {
    "pos": np.uint8,
    "kinds": np.uint8,
    "capitals": np.bool_,
    "starts": np.uint16,
    "ends": np.uint16,
}
_WORD_COLUMNS = {"classes": np.int16, "lower_case": np.int32}
_TEXTS_DECODED_AT_ONCE = 2000
_FEW_WORDS, _WORDS_SAMPLED = 200, 5000


class EncodedSentence(NamedTuple):
    """A sentence with the codes and kinds that one `CorpusSide` gives its words."""

    sentence: Sentence
    words: Array
    kinds: Array


class CorpusSide:
    """A word's code stands for its folded form.

    Its kind is its part of speech or, where there is no tagger, its induced class.
    """

    def __init__(self, language: str) -> None:
        self.language = language
        self.analyser = analyser_for(language)
        self.vocabulary = Vocabulary()
        self.lemmas: list[str] = []
        self.readings: list[str] = []
        self._forms: defaultdict[str, list[int]] = defaultdict(list)  # by lemma, made on demand
        self._first_forms = Column.empty(np.int32)
        self._common = -1, np.empty(0, bool)  # with the number of rows that it was counted in
        self.words = Ragged.of()
        self.postings = Postings(self.words)
        self._texts = Ragged.of(dtype=np.uint8)
        self._columns = {
            name: Column.empty(dtype) for name, dtype in (_COLUMNS | _WORD_COLUMNS).items()
        }

    @property
    def pos(self) -> Array:
        """Each running word's part of speech, in step with `words.values`; `kinds` likewise."""
        return self._columns["pos"].values

    @property
    def kinds(self) -> Array:
        return self._columns["kinds"].values

    @property
    def edges(self) -> tuple[Array, Array]:
        """Where each running word starts and ends in its text."""
        return self._columns["starts"].values, self._columns["ends"].values

    @property
    def capitals(self) -> Array:
        return self._columns["capitals"].values

    def add(self, sentences: Sequence[TokenColumns]) -> None:
        if not sentences:
            return
        texts, *fields = zip(*sentences, strict=True)
        spelt, spans, headwords = ([*chain(*each)] for each in fields)
        starts, ends = np.fromiter(chain.from_iterable(spans), np.uint16).reshape(-1, 2).T
        numbers = dict(zip(dict.fromkeys(spelt), count()))  # so that each is looked at once
        running = np.fromiter(map(numbers.__getitem__, spelt), np.int64, len(spelt))
        firsts, known = np.unique(running, return_index=True)[1].tolist(), len(self.vocabulary)
        codes = [self._add_word(spelt[n], headwords[n]) for n in firsts]
        words = np.array(codes, np.int32)[running]
        pos = np.frombuffer(bytes([headword.pos for headword in headwords]), np.uint8)
        self.words.extend_flat(words, np.array([len(s.words) for s in sentences], np.int64))
        encoded = [text.encode() for text in texts]
        self._texts.extend_flat(
            np.frombuffer(b"".join(encoded), np.uint8), np.array([*map(len, encoded)], np.int64)
        )
        columns = self._columns
        columns["classes"].extend(np.full(len(self.vocabulary) - known, NO_CLASS))
        columns["lower_case"].extend(np.zeros(len(self.vocabulary) - known))
        columns["pos"].extend(pos)
        columns["kinds"].extend(self._kinds(words, pos))
        columns["capitals"].extend(np.array([w[0].isupper() for w in numbers], bool)[running])
        columns["starts"].extend(starts)
        columns["ends"].extend(ends)
        is_lower = np.array([word[0].islower() for word in numbers], bool)[running]
        votes = np.where(is_lower, 1, -1 * (starts > 0)).astype(np.int32)
        np.add.at(columns["lower_case"].values, words, votes)

    def _add_word(self, word: str, headword: Headword) -> int:
        code = self.vocabulary.add(fold(word))
        if code == len(self.lemmas):
            self.lemmas.append(headword.lemma)
            self.readings.append(headword.reading)
        return code

    def _kinds(self, words: Array, pos: Array) -> Array:
        classes = np.full(len(words), NO_CLASS, np.int16)
        classes[words >= 0] = self._columns["classes"].values[words[words >= 0]]
        untagged = (pos == PartOfSpeech.X) & (classes != NO_CLASS)
        return np.where(untagged, classes + _FIRST_CLASS, pos).astype(np.uint8)

    def induce_classes(self) -> None:
        if not self.analyser.has_tagger:
            self._columns["classes"] = Column(induce_classes(self.words, len(self.vocabulary)))
            self._columns["kinds"] = Column(self._kinds(self.words.values, self.pos))

    def encode(self, sentence: Sentence) -> EncodedSentence:
        words = np.array([self.vocabulary.code(fold(t.text)) for t in sentence.tokens], np.int32)
        pos = np.array([token.pos for token in sentence.tokens], np.uint8)
        return EncodedSentence(sentence, words, self._kinds(words, pos))

    def forms_of(self, lemma: str) -> Sequence[int]:
        """The codes of the words with this lemma."""
        self._list_forms()
        return self._forms.get(lemma, ())

    def first_forms(self, codes: Array) -> Array:
        """For each code, the one that stands for its lemma. Those below 0 stay."""
        self._list_forms()
        firsts = codes.copy()
        firsts[codes >= 0] = self._first_forms.values[codes[codes >= 0]]
        return firsts

    def _list_forms(self) -> None:
        if new := range(len(self._first_forms.values), len(self.lemmas)):
            for code in new:
                self._forms[self.lemmas[code]].append(code)
            self._first_forms.extend([self._forms[self.lemmas[code]][0] for code in new])

    def other_form(self, token: Token) -> int:
        """The code of the known form of this word that is spelled most like it, or -1."""
        word = fold(token.text)
        return max(
            self.forms_of(token.lemma),
            key=lambda code: Indel.normalized_similarity(word, self.vocabulary.words[code]),
            default=Vocabulary.UNKNOWN,
        )

    def text(self, row: int) -> str:
        return self._texts[row].tobytes().decode()

    def sentence(self, row: int, words: slice = _ALL) -> Sentence:
        """Its whole text, with the tokens of these `words`."""
        text, own = self.text(row), slice(*self.words.offsets[row : row + 2].tolist())
        columns = (self._columns[name].values for name in ("starts", "ends", "pos"))
        codes, starts, ends, pos = (c[own][words].tolist() for c in (self.words.values, *columns))
        fields = zip(
            map(text.__getitem__, map(slice, starts, ends)),
            starts,
            ends,
            map(_PARTS.__getitem__, pos),
            map(self.lemmas.__getitem__, codes),
            map(self.readings.__getitem__, codes),
            strict=True,
        )
        # Not by `Token`, whose constructor is Python and would take most of the time.
        return Sentence(text, tuple(map(partial(tuple.__new__, Token), fields)))

    def coded(self, row: int) -> EncodedSentence:
        first, stop = self.words.offsets[row : row + 2]
        return EncodedSentence(self.sentence(row), self.words[row], self.kinds[first:stop])

    def is_content(self, token: Token) -> bool:
        """Whether it is a content word: by its part of speech, or else by being uncommon."""
        if token.pos != PartOfSpeech.X:
            return token.pos in CONTENT_PARTS
        rows = self.postings.count(self.vocabulary.code(fold(token.text)))
        return rows <= self._most_rows_of_content()

    def common_words(self) -> Array:
        """For each word code and then for -1, whether it is too common to be taken for content."""
        if self._common[0] != len(self.words):
            counts = self.postings.counts(len(self.vocabulary) + 1)
            self._common = len(self.words), counts > self._most_rows_of_content()
        return self._common[1]

    def usual_parts(self, first: int = 0) -> list[PartOfSpeech]:
        """The commonest part of speech of each word from that code on."""
        words, pos = self.words.values, self.pos
        if (
            first and len(self.vocabulary) - first < _FEW_WORDS
        ):  # a confirmation must not read the whole side
            rows = (
                row for code in range(first, len(self.vocabulary)) for row in self.postings[code]
            )
            start = self.words.offsets[min(rows, default=0)]
            words, pos = words[start:], pos[start:]
        wanted, size = words >= first, (len(self.vocabulary) - first) * len(_PARTS)
        counts = np.bincount((words[wanted] - first) * len(_PARTS) + pos[wanted], minlength=size)
        return [_PARTS[part] for part in counts.reshape(-1, len(_PARTS)).argmax(axis=1)]

    def capitalises_nouns(self) -> bool:
        """As German does."""
        nouns = self.capitals[-_WORDS_SAMPLED:][self.pos[-_WORDS_SAMPLED:] == PartOfSpeech.NOUN]
        return bool(nouns.sum() > 0.9 * len(nouns))

    def _most_rows_of_content(self) -> float:
        return max(3, FUNCTION_WORD_SHARE * len(self.words))

    def is_lower_case(self, token: Token) -> bool:
        """Whether the word is written without a capital when it does not start a sentence."""
        code = self.vocabulary.code(fold(token.text))
        votes = int(self._columns["lower_case"].values[code]) if code >= 0 else 0
        return votes > 0 or (votes == 0 and token.pos not in (PartOfSpeech.PROPN, PartOfSpeech.X))

    def to_arrays(self) -> Arrays:
        return nest(
            vocabulary=self.vocabulary.to_arrays(),
            lemmas=pack_strings(self.lemmas),
            readings=pack_strings(self.readings),
            words=self.words.to_arrays(),
            postings=self.postings.to_arrays(),
            texts=self._texts.to_arrays(),
            columns={name: column.values for name, column in self._columns.items()},
        )

    @classmethod
    def from_arrays(cls, arrays: Arrays, language: str, rows: int) -> Self:
        side = cls(language)
        side.vocabulary = Vocabulary.from_arrays(part(arrays, "vocabulary"))
        known = len(side.vocabulary)
        side.lemmas = unpack_strings(part(arrays, "lemmas"), known)
        side.readings = unpack_strings(part(arrays, "readings"), known)
        side.words = Ragged.from_arrays(part(arrays, "words"), np.int32, rows)
        running = len(within(side.words.values, 0, known))
        side.postings = Postings.from_arrays(part(arrays, "postings"), side.words)
        side._texts = Ragged.from_arrays(part(arrays, "texts"), np.uint8, rows)
        columns = {
            name: shaped(arrays[f"columns.{name}"], dtype, running if name in _COLUMNS else known)
            for name, dtype in (_COLUMNS | _WORD_COLUMNS).items()
        }
        within(columns["pos"], 0, len(_PARTS))
        within(columns["classes"], NO_CLASS, 256 - _FIRST_CLASS)
        within_rows(columns["ends"], side.words.offsets, _characters(side._texts) + 1)
        require((columns["starts"] < columns["ends"]).all())
        side._columns = {name: Column(values) for name, values in columns.items()}
        return side


def _characters(texts: Ragged) -> Array:
    """The length of each text. Raises unless each is whole UTF-8."""
    edges = [*texts.offsets[::_TEXTS_DECODED_AT_ONCE].tolist(), len(texts.values)]
    for start, stop in pairwise(edges):
        str(texts.values[start:stop].data, "utf-8")
    lengths = np.empty(len(texts), np.int64)
    _count_characters(texts.values, texts.offsets, lengths)
    return within(lengths, 0)


@inlined
def _count_characters(utf8: Array, offsets: Array, lengths: Array) -> None:
    """A text that starts inside a character gets -1."""
    for row in range(len(lengths)):
        text, length = utf8[offsets[row] : offsets[row + 1]], 0
        for at in range(len(text)):
            length += text[at] & 0xC0 != 0x80
        lengths[row] = -1 if len(text) and text[0] & 0xC0 == 0x80 else length
