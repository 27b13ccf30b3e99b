"""Units: the independent words and compounds of one language, which may be terms."""

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from tmstudio.rules.terms.phrases import PhraseIndex, Spans, phrase_keys
from tmstudio.search.arrays import Array, ranges, row_numbers
from tmstudio.text.sentence import PartOfSpeech

if TYPE_CHECKING:  # slow to import, and the window starts without it
    from scipy.sparse import csr_matrix

_LONGEST = 3  # words
_LONGEST_UNCUT = 6  # where neither spaces nor a tagger show the words, and a token is a letter
_NOMINAL = [PartOfSpeech.NOUN, PartOfSpeech.PROPN, PartOfSpeech.X]


class Cooccurrences(NamedTuple):
    """Every unit that stands in the translation of a sentence that holds some term."""

    term: Array  # for each co-occurrence, the occurrence of the term
    occurrence: Array  # the occurrence of the unit
    candidate: Array  # the unit's place in `units` and `both`
    units: Array
    both: Array  # examples with the term and the unit
    examples: int  # examples with the term


class Units:
    """Every occurrence of a unit, in text order, longer first. Equal units share a number.

    `loose` counts all forms of a word as one, and admits phrases such as "mot de passe".
    """

    def __init__(self, phrases: PhraseIndex, loose: bool = False) -> None:
        self.phrases = phrases
        self.spans = _spans(phrases, loose)
        self.rows = phrases.rows[self.spans.starts]
        self.offsets = np.searchsorted(self.spans.starts, phrases.offsets)
        keys = phrase_keys(phrases.lemma_keys if loose else phrases.keys, self.spans)
        self.keys, self.first, self.numbers = np.unique(keys, True, True)
        self.examples = _count_rows(self.numbers, self.rows)

    @cached_property
    def holders(self) -> "csr_matrix":
        """By unit and row, 1 where the row holds the unit."""
        from scipy.sparse import csr_matrix

        shape = len(self.keys), len(self.offsets) - 1
        held = csr_matrix((np.ones(len(self.rows), bool), (self.numbers, self.rows)), shape)
        return held.astype(np.int32)

    def within(self, rows: Array) -> tuple[Array, Array]:
        """The occurrences in these rows, and for each its row's place in `rows`."""
        counts = self.offsets[rows + 1] - self.offsets[rows]
        return ranges(self.offsets[rows], counts), row_numbers(counts)

    def words_in(self, rows: Array) -> tuple[Array, Array]:
        """As `within`, without the compounds."""
        occurrences, owners = self.within(rows)
        single = self.spans.lengths[occurrences] == 1
        return occurrences[single], owners[single]

    def cooccurrences(self, rows: Array) -> Cooccurrences:
        """The units opposite a term, given the row of each of its occurrences in rising order."""
        occurrence, term = self.within(rows)
        units, candidate = np.unique(self.numbers[occurrence], return_inverse=True)
        both = _count_rows(candidate, rows[term])
        return Cooccurrences(term, occurrence, candidate, units, both, len(np.unique(rows)))

    def precedence(self, units: Array, words: int) -> Array:
        """For breaking ties, lowest first: those as long as the term, in order of appearance.

        Where tokens are mere letters the longer lead, as a shorter is then part of a word.
        """
        first = self.first[units]
        lengths = self.spans.lengths[first]
        unlike = abs(lengths - words) if self.phrases.is_cut_into_words else -lengths
        ranks: Array = unlike * len(self.numbers) + first
        return ranks

    def terms(self) -> Array:
        """The single words, and the longer units that recur; commonest first."""
        single = self.spans.lengths[self.first] == 1
        worded = self.phrases.pos[self.spans.starts[self.first]] != PartOfSpeech.NUM
        order = np.lexsort((self.first, -self.examples))
        terms: Array = order[(worded & (single | (self.examples > 1)))[order]]
        return terms

    def has(self, spans: Spans) -> bool:
        """Whether the words of the first span are a unit anywhere."""
        return bool(phrase_keys(self.phrases.keys, spans.take(np.array([0])))[0] in self.keys)

    def place(self, occurrence: int) -> tuple[int, int]:
        return int(self.spans.starts[occurrence]), int(self.spans.lengths[occurrence])


def _count_rows(numbers: Array, rows: Array) -> Array:
    pairs = np.sort(numbers.astype(np.int64) << 32 | rows)
    return np.bincount(pairs[np.diff(pairs, prepend=-1) != 0] >> 32)


def _spans(phrases: PhraseIndex, loose: bool) -> Spans:
    longest = _LONGEST if phrases.is_cut_into_words else _LONGEST_UNCUT
    edge = inner = phrases.content & np.isin(phrases.pos, _NOMINAL)
    if loose and phrases.side.analyser.spaced:
        edge = edge | phrases.content & (phrases.pos == PartOfSpeech.ADJ)
        inner = edge | phrases.is_word & np.isin(phrases.pos, [PartOfSpeech.ADP, PartOfSpeech.X])
    runs = np.where(edge, phrases.runs(inner, longest), phrases.content)
    starts = row_numbers(runs)
    lengths = -ranges(-runs[runs > 0].astype(np.int64), runs[runs > 0])
    return Spans(starts, lengths).take((lengths == 1) | edge[starts + lengths - 1])
