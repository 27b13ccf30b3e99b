"""Keeping formulas, references and paths in one piece."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from tmstudio.search.arrays import Array
from tmstudio.search.corpus import Corpus
from tmstudio.text.sentence import Sentence, Span, fold
from tmstudio.translate.division.offers import LAST_RESORT, Offer
from tmstudio.translate.division.phrase_table import PhraseTable
from tmstudio.translate.draft import Basis

_EXAMPLES_READ = 20


def with_verbatim(
    offers: Sequence[Offer], runs: Sequence[Span], sentence: Sentence, corpus: Corpus
) -> list[Offer]:
    """Add a copy of each run. Of other offers for its words, only their own copies stay."""
    inside = {word for run in runs for word in range(*run)}
    kept = [
        offer._replace(basis=Basis.COPIED, doubt=LAST_RESORT) if cuts else offer
        for offer in offers
        if not (cuts := any(a < edge < b for a, b in runs for edge in (offer.first, offer.stop)))
        or (offer.first in inside and offer.basis in (Basis.COPIED, Basis.UNTRANSLATED))
    ]
    return kept + [_copy(sentence, *run, corpus) for run in runs]


def respects_verbatim(table: PhraseTable, runs: Sequence[Span]) -> Array:
    """Which entries leave the runs alone, or hold them whole."""
    kept = np.ones(len(table.rows), bool)
    for run in runs:
        kept &= table.keeps_whole(*run)
    return kept


def _copy(sentence: Sentence, first: int, stop: int, corpus: Corpus) -> Offer:
    text, start = sentence.phrase(first, stop), sentence.tokens[first].start
    for token in reversed(sentence.tokens[first:stop]):
        if _is_called(sentence, token.end) and token.text.isupper():
            name = _function_name(token.text, corpus)
            text = text[: token.start - start] + name + text[token.end - start :]
    is_same = text == sentence.phrase(first, stop)
    reason = "" if is_same else "Its functions have the names that the examples give them."
    return Offer(first, stop, text, Basis.COPIED, reason)


def _is_called(sentence: Sentence, end: int) -> bool:
    return sentence.text[end : end + 1] == "("


def _function_name(name: str, corpus: Corpus) -> str:
    """What the examples' formulas call it, as spreadsheets translate SUM."""
    names: Counter[str] = Counter()
    code = corpus.source.vocabulary.code(fold(name))
    for row in corpus.source.postings.freshest(code, _EXAMPLES_READ).tolist():
        if corpus.roster.alive[row] and f"{name}(" in corpus.source.text(row):
            source, target = corpus.source.sentence(row), corpus.target.sentence(row)
            pairs = ((source.tokens[i], target.tokens[j]) for i, j in corpus.pairs(row))
            names.update(
                theirs.text
                for ours, theirs in pairs
                if ours.text == name and theirs.text.isupper() and _is_called(target, theirs.end)
            )
    return max(names, key=names.__getitem__, default=name)
