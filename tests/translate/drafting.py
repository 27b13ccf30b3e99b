"""Drafting from a small corpus, and what must hold of every derivation."""

from dataclasses import replace

import numpy as np

from tests.search.tagged import UNTAGGED, corpus_of
from tmstudio.lexicon.terms import TermIndex
from tmstudio.search.fuzzy import FuzzyIndex
from tmstudio.search.meaning import Meanings
from tmstudio.text.example import Example
from tmstudio.translate.division.segment_search import SegmentSearch
from tmstudio.translate.draft import Basis, Match, Request
from tmstudio.translate.model import DraftingModel
from tmstudio.translate.ranking import ranked_drafts
from tmstudio.translate.registry import Materials


class Bench:
    def __init__(self, *rows, terms=(), thesaurus=None, aids=()):
        corpus = self.corpus = corpus_of(*rows, language=UNTAGGED)
        self.index = FuzzyIndex(UNTAGGED)
        self.index.add([(row + 1, corpus.source.text(row)) for row in range(len(corpus))])
        self.model = DraftingModel.learn(corpus, np.arange(len(corpus)), self.matches)
        self.resources = replace(
            self.model.resources(corpus, corpus.roster.alive),
            terms=TermIndex(terms, UNTAGGED, UNTAGGED),
            meanings=Meanings(corpus.source, self.model.hierarchy, thesaurus),
            aids=aids,
        )

    def matches(self, source):
        sides = self.corpus.source, self.corpus.target
        return [
            Match(Example.of(*(side.text(id - 1) for side in sides), id=id), score)
            for id, score in self.index.search(source, minimum=1)
        ]

    def search(self, source):
        return SegmentSearch(self.resources, source, self.matches(source))

    def ranked(self, source, engine="best", choices=None):
        request = Request(source, self.matches(source), choices or {})
        materials = Materials(self.corpus, self.search(source))
        return ranked_drafts(engine, request, materials, self.model.calibration)

    def drafts(self, *arguments):
        return list(self.ranked(*arguments))

    def draft(self, source, engine="division", choices=None):
        return self.drafts(source, engine, choices)[0]


def random_row(chance, words):
    source = chance.choices(words, k=chance.randint(1, 8))
    target = chance.choices(["ka", "ki/ADP", "ku/AUX", "ke", "ko/ADP"], k=chance.randint(1, 8))
    links = (f"{i}-{chance.randrange(len(target))}" for i in range(len(source)))
    kept = " ".join(link for link in links if chance.random() < 0.6)
    return " ".join(source), " ".join(target), kept, chance.random() < 0.5


def assert_accounts_for_every_word(found, tokens):
    nodes = list(found.derivation.walk())
    for token in tokens:
        assert sum(a <= token.start < b for node in nodes for a, b in node.own_source) == 1
    written = "".join(found.text[a:b] for a, b in sorted(s for n in nodes for s in n.own_target))
    assert written.replace(" ", "") == found.text.replace(" ", "")
    for node in nodes:
        assert 0 <= node.target[0] <= node.target[1] <= len(found.text)
        for child in node.children:
            assert node.source[0] <= child.source[0] < child.source[1] <= node.source[1]
        if node.basis in (Basis.UNTRANSLATED, Basis.COPIED):
            assert found.text[slice(*node.target)] == found.source[slice(*node.source)]
        elif node.basis != Basis.SEQUENCE:
            assert node.evidence
            assert node.own_target or node.basis != Basis.PHRASE
    assert 0 <= found.reliability <= 1
