"""Translations that come from no example: copies, terms, dictionaries and other engines."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import cache
from typing import NamedTuple

import numpy as np
import regex

from tmstudio.lexicon.terms import FoundTerm, TermIndex
from tmstudio.search.arrays import Array, Ragged, distinct_codes
from tmstudio.search.bits import between
from tmstudio.search.corpus import Corpus
from tmstudio.search.side import CorpusSide
from tmstudio.text.analysers.lemmas import lemma_of
from tmstudio.text.languages import base_language
from tmstudio.text.numbers.notation import plain
from tmstudio.text.numbers.words import is_said
from tmstudio.text.sentence import PartOfSpeech, Sentence, Span, Token, fold
from tmstudio.text.verbatim import is_identifier
from tmstudio.translate.corpus_models.fluency_model import code_of
from tmstudio.translate.division.extraction import COLUMNS, SENTENCE
from tmstudio.translate.division.features import Feature
from tmstudio.translate.division.phrase_table import PhraseTable, own_words
from tmstudio.translate.division.scoring import FIRST_SLOT, SECOND_SLOT
from tmstudio.translate.draft import Basis
from tmstudio.translate.lifting import is_invariant

_DIGITS = regex.compile(r"\d+")
LAST_RESORT = 20  # an offer with this much doubt is taken only if nothing else fits


class Offer(NamedTuple):
    """A translation of the sentence's words `first` to `stop`."""

    first: int
    stop: int
    text: str
    basis: Basis
    reason: str = ""
    doubt: float = 0.0  # how much less likely than the first choice of its kind


Aid = Callable[[Sentence], Iterable[Offer]]


def copies(sentence: Sentence) -> list[Offer]:
    """Each word as it is: marked untranslated, unless it is a number, a sign or like code."""
    offers = []
    for n, token in enumerate(sentence.tokens):
        invariant = is_invariant(sentence, n) or is_identifier(token.text)
        offers.append(
            Offer(n, n + 1, token.text, Basis.COPIED if invariant else Basis.UNTRANSLATED)
        )
    return offers


def fragment_offers(sentence: Sentence, fragments: Iterable[tuple[Span, str]]) -> list[Offer]:
    """Offers of the transfer engine's fragments that start and end at word boundaries."""
    firsts = {token.start: n for n, token in enumerate(sentence.tokens)}
    stops = {token.end: n + 1 for n, token in enumerate(sentence.tokens)}
    reason = "By the built-in grammar and its lexicon."
    return [
        Offer(firsts[start], stops[end], text, Basis.TRANSFER, reason)
        for (start, end), text in fragments
        if start in firsts and end in stops
    ]


def with_terms(offers: Sequence[Offer], terms: Sequence[FoundTerm]) -> list[Offer]:
    """Add the glossary's terms. Of other offers for their words, only a marked copy stays."""
    ruled = {word for found in terms if found.allowed for word in range(found.first, found.stop)}
    kept = [
        offer._replace(basis=Basis.UNTRANSLATED, doubt=LAST_RESORT) if is_ruled else offer
        for offer in offers
        if not (is_ruled := ruled.intersection(range(offer.first, offer.stop)))
        or offer.basis in (Basis.COPIED, Basis.UNTRANSLATED)
    ]
    reason = "The glossary lays it down."
    return kept + [
        Offer(found.first, found.stop, term.target, Basis.TERM, reason, n / 2 - 1)
        for found in terms
        for n, term in enumerate(found.allowed)
    ]


def respects_terms(
    table: PhraseTable, terms: Sequence[FoundTerm], index: TermIndex, target: CorpusSide
) -> Array:
    """Which entries leave the terms alone, or translate them whole and as the glossary says."""

    @cache
    def forms(word: int) -> frozenset[str]:
        return frozenset((target.vocabulary.words[word], target.lemmas[word]) if word >= 0 else ())

    kept = table.usable.copy()
    for found in terms:
        if found.allowed:
            kept &= table.keeps_whole(found.first, found.stop)
        for n in np.flatnonzero(table.own * kept & between(found.first, found.stop)).tolist():
            kept[n] = index.is_respected(found, [*map(forms, table.words[n].tolist())])
    return kept


def respects_numbers(table: PhraseTable, sentence: Sentence, corpus: Corpus) -> Array:
    """Which entries bring no number of their example which the sentence lacks."""
    own = set(_DIGITS.findall(plain(sentence.text)))
    spellings, language = corpus.target.vocabulary.words, corpus.source.language

    def is_foreign(word: str) -> bool:
        if not word[:1].isdecimal() or own.issuperset(found := _DIGITS.findall(plain(word))):
            return False
        digits = "".join(found)
        return digits not in own and not is_said(Decimal(digits), sentence.text, language)

    codes, local = distinct_codes(table.words.values)
    foreign = np.array([code >= 0 and is_foreign(spellings[code]) for code in codes.tolist()], bool)
    kept = np.ones(len(table.rows), bool)
    kept[table.words.offsets.searchsorted(np.flatnonzero(foreign[local]), "right") - 1] = False
    return kept


def _copied(offer: Offer, sentence: Sentence) -> Token:
    """One word, with the part of speech that it has in the source, and no ending."""
    token = sentence.tokens[offer.first]
    is_name = offer.stop - offer.first > 1 or (
        is_identifier(token.text) and token.text[0].isalpha()
    )
    pos = PartOfSpeech.PROPN if is_name else token.pos
    return token._replace(text=offer.text, pos=pos, lemma=fold(offer.text))


def _offered(offer: Offer, sentence: Sentence, target: CorpusSide) -> list[Token]:
    """Its words, each taken for the part of speech of the first in the source."""
    pos, language = sentence.tokens[offer.first].pos, base_language(target.language)
    return [
        Token(
            word,
            0,
            0,
            pos,
            "" if target.vocabulary.code(fold(word)) >= 0 else lemma_of(word, language),
        )
        for word in target.analyser.words(offer.text)
    ]


def as_table(offers: Sequence[Offer], sentence: Sentence, target: CorpusSide) -> PhraseTable:
    """A table of the two glue entries, straight and swapped, and then the offers."""
    words = [[FIRST_SLOT, SECOND_SLOT], [SECOND_SLOT, FIRST_SLOT]]
    instances = np.zeros((len(offers) + 2, COLUMNS), np.int16)
    features = np.zeros((len(instances), len(Feature)), np.float32)
    features[0, Feature.STRAIGHT] = features[1, Feature.SWAPPED] = 1
    for n, offer in enumerate(offers, 2):
        instances[n, SENTENCE : SENTENCE + 2] = offer.first, offer.stop
        is_copy = offer.basis in (Basis.COPIED, Basis.UNTRANSLATED)
        spelled = [_copied(offer, sentence)] if is_copy else _offered(offer, sentence, target)
        words.append([code_of(token, target) for token in spelled])
        if offer.basis == Basis.UNTRANSLATED:
            features[n, Feature.UNTRANSLATED] = 1 + offer.doubt
        elif is_copy:
            is_mark = spelled[0].pos == PartOfSpeech.PUNCT
            features[n, Feature.COPIED_MARK if is_mark else Feature.COPIED] = 1
            features[n, Feature.UNTRANSLATED] = offer.doubt
        else:
            features[n, Feature.OFFERED] = 1 + offer.doubt
        features[n, Feature.WORDS] = len(spelled)
    nothing = np.zeros((len(instances), 2), np.int64)
    rows, usable = nothing[:, 0] - 1, np.ones(len(instances), bool)
    return PhraseTable(
        instances, rows, own_words(instances), Ragged.of(words), features, nothing, nothing, usable
    )
