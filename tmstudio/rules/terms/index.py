"""The indexes for finding word pairs. Each is built on first use."""

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from tmstudio.rules.terms.acquisition import Acquisition
from tmstudio.rules.terms.phrases import MIX, PhraseIndex, Spans
from tmstudio.rules.terms.units import Units
from tmstudio.search.arrays import Array, ranges, row_numbers
from tmstudio.search.corpus import Corpus, link_ends
from tmstudio.text.rule import Rule, RuleKind
from tmstudio.text.sentence import PartOfSpeech, fold

if TYPE_CHECKING:  # slow to import, and the window starts without it
    from scipy.sparse import csr_matrix


class PhraseQuery(NamedTuple):
    """A source word or phrase, and where the memory has it."""

    words: tuple[str, ...]
    lemmas: tuple[str, ...]
    exact: Spans
    any_form: Spans

    @property
    def found(self) -> Spans:
        """The places of the exact form or, if there are none, of any form."""
        return self.exact if len(self.exact.starts) else self.any_form


class Candidate(NamedTuple):
    """A translation, by one of its places in the target text."""

    start: int
    length: int
    score: float
    support: int  # examples
    rule: int = 0  # the key of the ICL rule that pointed to it there


class UnitLinks(NamedTuple):
    to_units: "csr_matrix"  # confidence, summed by source place and occurrence of a loose unit
    from_place: Array  # summed over the independent words that a source place is linked to
    into_unit: Array  # summed over the independent words that an occurrence is linked to


class WordPairIndex:
    """Made for the corpus as it is now; make a new one when the corpus changes."""

    def __init__(self, corpus: Corpus) -> None:
        self.corpus = corpus
        self.ids, self.alive = corpus.roster.ids.copy(), corpus.roster.alive.copy()
        self.source, self.target = (
            PhraseIndex(corpus.source, self.alive),
            PhraseIndex(corpus.target, self.alive),
        )
        self.size = int(self.source.alive.sum() + self.target.alive.sum())  # in words

    @cached_property
    def source_units(self) -> Units:
        return Units(self.source)

    @cached_property
    def target_units(self) -> Units:
        return Units(self.target)

    @cached_property
    def loose_source_units(self) -> Units:
        return Units(self.source, loose=True)

    @cached_property
    def loose_target_units(self) -> Units:
        return Units(self.target, loose=True)

    @cached_property
    def acquisition(self) -> Acquisition:
        return Acquisition(self.source_units, self.target_units, self.ids)

    @cached_property
    def links(self) -> UnitLinks:
        from scipy.sparse import csr_matrix

        source, target, links = self.source, self.target, self.corpus.links
        places = (
            link_ends(links, "source", source.offsets),
            link_ends(links, "target", target.offsets),
        )
        shape = len(source.words), len(target.words)
        words = csr_matrix((links.values["confidence"], places), shape)
        starts, lengths = self.loose_target_units.spans
        members = ranges(starts, lengths), row_numbers(lengths)
        weights = target.content[members[0]].astype(np.float32)
        to_units = words @ csr_matrix((weights, members), (shape[1], len(starts)))
        return UnitLinks(to_units, words @ target.content, source.content @ to_units)

    @cached_property
    def fingerprints(self) -> Array:
        """For each row, a key that changes with its example's number or words."""
        keys = self.ids.astype(np.uint64)
        for phrases in self.source, self.target:
            steps = (np.arange(len(phrases.words)) - phrases.offsets[phrases.rows]).astype(
                np.uint64
            )
            keys *= MIX
            np.add.at(keys, phrases.rows, phrases.keys * (2 * steps + 1))
        return keys

    def same_pos(self, sources: Spans, targets: Spans) -> Array:
        """Whether each two agree in part of speech, names being nouns.

        A phrase counts as its last word, unless it is a source that opens with a verb.
        """
        is_verb = self.source.pos[sources.starts] == PartOfSpeech.VERB
        heads = sources.starts + np.where(is_verb, 0, sources.lengths - 1)
        both = self.source.pos[heads], self.target.pos[targets.starts + targets.lengths - 1]
        ours, theirs = (np.where(pos == PartOfSpeech.PROPN, PartOfSpeech.NOUN, pos) for pos in both)
        same: Array = ours == theirs
        return same

    def rows_with(self, rule: Rule) -> Array:
        """The rows that hold the words of both parts; those of a word pair in any form."""
        rows = []
        for phrases, part in (self.source, rule.source), (self.target, rule.target):
            words = [word for word in part if isinstance(word, str)]
            found = (
                phrases.find_lemmas(phrases.lemmas_of(words))
                if rule.kind == RuleKind.WORD_PAIR
                else phrases.find(words)
            )
            rows.append(phrases.rows[found.starts])
        return np.intersect1d(rows[0], rows[1])

    def query(self, text: str) -> PhraseQuery:
        """Look up a word or phrase in any letter case and inflection, however it is cut."""
        tokens = self.source.side.analyser.analyse(text).tokens
        words, lemmas = tuple(fold(t.text) for t in tokens), tuple(t.lemma for t in tokens)
        spaced = tuple(fold(text).split())
        for cut in words, spaced:
            query = self.query_of(cut, self.source.lemmas_of(cut))
            if len(query.any_form.starts):
                return query
        return self.query_of(words, lemmas)

    def query_of(self, words: tuple[str, ...], lemmas: tuple[str, ...]) -> PhraseQuery:
        return PhraseQuery(words, lemmas, self.source.find(words), self.source.find_lemmas(lemmas))
