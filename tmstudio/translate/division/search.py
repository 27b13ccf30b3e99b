"""The search over one stretch of a sentence, from its phrase table to its best derivations."""

from collections.abc import Sequence
from functools import cache, cached_property, partial
from operator import eq
from typing import NamedTuple

import numpy as np

from tmstudio.search.arrays import Array
from tmstudio.search.side import EncodedSentence
from tmstudio.text.sentence import fold
from tmstudio.text.verbatim import verbatim_runs
from tmstudio.translate.chrf import References, f_score
from tmstudio.translate.division.chart import ParseChart, PhraseGrammar
from tmstudio.translate.division.guesses import cognate_offers
from tmstudio.translate.division.hypotheses import Hypotheses
from tmstudio.translate.division.neighbours import find_neighbours
from tmstudio.translate.division.offers import (
    Offer,
    as_table,
    copies,
    respects_numbers,
    respects_terms,
    with_terms,
)
from tmstudio.translate.division.parsing import Beam, fill_chart
from tmstudio.translate.division.phrase_table import PhraseTable, build_phrase_table
from tmstudio.translate.division.resources import Resources
from tmstudio.translate.division.verbatim import respects_verbatim, with_verbatim

LONGEST_STRETCH = 40
BETA = 1.2  # chrF's usual 2 favours recall so much that tuning would make drafts too long
UNBALANCED = 0.85  # the factor on the score of a draft that leaves a bracket open
_OPENING, _CLOSING = "([（「『", ")]）」』"
_CONSENSUS_ITEMS = 120
_POSTERIOR_SCALE = 0.5
_ITEMS_IN_ALL, _TOP_ITEMS = 2500, 200


def open_brackets(text: str) -> int:
    return sum(map(text.count, _OPENING)) - sum(map(text.count, _CLOSING))


def _repeats(words: list[str]) -> int:
    return sum(map(eq, words, words[1:]))


class Consensus(NamedTuple):
    """The items of the whole stretch, by their expected chrF against all (minimum Bayes risk)."""

    items: list[int]
    texts: list[str]
    chances: Array
    references: References  # all the texts, by their chances


class Search:
    def __init__(self, resources: Resources, sentence: EncodedSentence, nearest: Array) -> None:
        self.resources, self.sentence = resources, sentence
        corpus, tokens = resources.corpus, sentence.sentence.tokens
        self.neighbours = find_neighbours(
            corpus.source, sentence.words, resources.eligible, corpus.suspect, nearest
        )
        found = build_phrase_table(
            corpus, resources.models, sentence, self.neighbours, resources.meanings
        )
        terms = resources.terms.find(tokens)
        found.usable &= respects_terms(found, terms, resources.terms, corpus.target)
        found.usable &= respects_numbers(found, sentence.sentence, corpus)
        offers = [offer for aid in resources.aids for offer in aid(sentence.sentence)]
        offers += cognate_offers(sentence.sentence, corpus, resources.models)
        self.verbatim = verbatim_runs(sentence.sentence)
        found.usable &= respects_verbatim(found, self.verbatim)
        offers = [*copies(sentence.sentence), *offers]
        offers = with_verbatim(offers, self.verbatim, sentence.sentence, corpus)
        self.offers = with_terms(offers, terms)
        self.table = as_table(self.offers, sentence.sentence, corpus.target).followed_by(found)
        self.chart = self._filled_chart()
        spell = cache(partial(_spelled, self.table, self.offers, corpus.target.vocabulary.words))
        self.hypotheses = Hypotheses(self.chart, self.table, spell)

    def __len__(self) -> int:
        return len(self.sentence.words)

    def _filled_chart(self) -> ParseChart:
        table, models, weights = self.table, self.resources.models, self.resources.weights
        # Not by `@`, whose threads would spin on the cores that other drafts need.
        scores = np.einsum("ef,f", table.features, weights.astype(np.float32)).astype(float)
        grammar = PhraseGrammar(
            table.instances, table.words.values, table.words.offsets, scores, table.precede,
            table.own, *_reordering_costs(*models.structure.predict(self.sentence)),
        )  # fmt: skip
        return fill_chart(grammar, table.usable, models.fluency.ngrams, weights, _beam(len(self)))

    def items(self, first: int, stop: int) -> range:
        """The items of that span, the best first."""
        start, count = self.chart.cells[first, stop].tolist()
        return range(start, start + count)

    def offer(self, entry: int) -> Offer | None:
        return _offer(self.offers, entry)

    @cached_property
    def consensus(self) -> Consensus:
        items = np.array(self.items(0, len(self))[:_CONSENSUS_ITEMS])
        scores = self.chart.items["score"][items].astype(float) * _POSTERIOR_SCALE
        chances = np.exp(scores - scores.max())
        chances /= chances.sum()
        texts = [self.hypotheses[item].text for item in items.tolist()]
        references = References(texts, chances)
        agreement = f_score(references.overlaps(), BETA) * UNBALANCED ** self._faults(texts)
        order = np.argsort(-agreement, kind="stable")
        texts = [texts[n] for n in order.tolist()]
        return Consensus(items[order].tolist(), texts, chances[order], references)

    def _faults(self, texts: list[str]) -> Array:
        """Which leave a bracket open or double a word, where the source does not."""
        source = self.sentence.sentence
        wanted = open_brackets(source.phrase(0, len(self)))
        repeats = _repeats([fold(token.text) for token in source.tokens])
        faults = np.array([_repeats(text.split()) > repeats for text in texts])
        if wanted or any(map("".join(texts).__contains__, _OPENING + _CLOSING)):
            faults |= np.array([*map(open_brackets, texts)]) != wanted
        return faults


def _beam(length: int) -> Beam:
    """The longer the sentence, the more spans share the work."""
    size = min(max(2 * _ITEMS_IN_ALL // length**2, 10), 40)
    return Beam(size, _TOP_ITEMS, margin=max(160 / length, 8.0))


def _reordering_costs(swap: Array, together: Array) -> tuple[Array, Array]:
    """The `order_costs` and `part_scores` of a `PhraseGrammar`."""
    size, places = len(swap) + 1, np.arange(len(swap))
    apart = places - places[:, None]
    lean = np.where(apart > 0, (2 * swap - 1) / np.sqrt(np.maximum(apart, 1)), 0)
    costs, parts = np.zeros((2, size, size)), np.zeros((size, size))
    costs[:, 1:, 1:] = np.maximum([lean, -lean], 0).cumsum(1).cumsum(2)
    parts[:-1, 1:] = np.log(np.where(apart > 0, together * 0.98 + 0.02, 1))
    return costs, parts


def _offer(offers: Sequence[Offer], entry: int) -> Offer | None:
    return offers[entry - 2] if 2 <= entry < len(offers) + 2 else None


def _spelled(
    table: PhraseTable, offers: Sequence[Offer], vocabulary: Sequence[str], entry: int
) -> list[str | int]:
    if offer := _offer(offers, entry):
        return [f"{fold(offer.text)} "]
    return [f"{vocabulary[word]} " if word >= 0 else word for word in table.words[entry].tolist()]


def likely_translations(
    searches: Sequence[Search], most: int = _CONSENSUS_ITEMS
) -> tuple[list[str], Array]:
    """Of stretches that follow each other, with their chances. The nth joins the nth of each."""
    depth = min(most, *(len(search.consensus.texts) for search in searches))
    texts = ["".join(search.consensus.texts[n] for search in searches) for n in range(depth)]
    chances = np.sum([search.consensus.chances[:depth] for search in searches], axis=0) + 1e-9
    return texts, chances / chances.sum()
