"""The searches over one whole segment, which the engines and the ranking share."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from tmstudio.search.side import EncodedSentence
from tmstudio.text.segmentation import split_sentences
from tmstudio.text.sentence import PartOfSpeech, Sentence, Span
from tmstudio.text.verbatim import is_identifier, verbatim_runs
from tmstudio.translate.division.compounds import split_compounds
from tmstudio.translate.division.resources import Resources
from tmstudio.translate.division.search import LONGEST_STRETCH, Search
from tmstudio.translate.draft import Match

_CLAUSE_ENDS = frozenset(",;:、，；：")


class SegmentSearch:
    def __init__(self, resources: Resources, text: str, matches: Sequence[Match] = ()) -> None:
        self.resources = resources
        side, roster = resources.corpus.source, resources.corpus.roster
        self.source, self.from_compounds = split_compounds(side.analyser.analyse(text), resources)
        self.terms = resources.terms.find(self.source.tokens)
        self.verbatim = verbatim_runs(self.source)
        coded = side.encode(self.source)
        self.words = coded.words
        # A word that the memory lacks is looked for in another of its forms.
        found = [
            word if word >= 0 or is_identifier(token.text) else side.other_form(token)
            for word, token in zip(coded.words.tolist(), self.source.tokens, strict=True)
        ]
        words = np.array(found, np.int32)
        rows = roster.rows(np.array([match.example.id for match in matches], np.int64))
        self.searches: dict[int, Search] = {}  # by their first word
        for first, stop in _stretches(self.source, self.verbatim, side.language):
            sentence = Sentence(text, self.source.tokens[first:stop])
            stretch = EncodedSentence(sentence, words[first:stop], coded.kinds[first:stop])
            self.searches[first] = Search(resources, stretch, rows[rows >= 0])


def _stretches(source: Sentence, verbatim: Sequence[Span], language: str) -> list[Span]:
    """The word span of each sentence. A very long one is cut where a clause seems to end."""
    tokens = source.tokens
    starts = {start for start, _ in split_sentences(source.text, language)}
    inside = {word for first, stop in verbatim for word in range(first + 1, stop)}

    def strength(stop: int) -> tuple[bool, bool, bool, int]:
        joins = tokens[stop].pos in (PartOfSpeech.CCONJ, PartOfSpeech.SCONJ, PartOfSpeech.ADP)
        return stop not in inside, tokens[stop - 1].text in _CLAUSE_ENDS, joins, stop

    ends = [
        n
        for n in range(1, len(tokens) + 1)
        if n == len(tokens) or (tokens[n].start in starts and n not in inside)
    ]
    edges = [0]
    for end in ends:
        while end - edges[-1] > LONGEST_STRETCH:
            furthest = min(edges[-1] + LONGEST_STRETCH, end - 5)
            edges.append(max(range(edges[-1] + 10, furthest + 1), key=strength))
        edges.append(end)
    return list(pairwise(edges))
