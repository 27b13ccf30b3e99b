"""The confidence of each example's links, and which examples are most worth checking."""

import numpy as np

from tmstudio.search.arrays import Array, row_numbers
from tmstudio.search.corpus import Corpus, link_ends
from tmstudio.search.side import CorpusSide

_UNLINKED = 0.35  # the confidence that a word left without a link deserves none
_SETUP_WORDS = 10  # opening an example costs as much as checking this many words
_COMFORTABLE_WORDS = 80  # both sides together
_CHOSEN_ONE_BY_ONE = 200
_SHORTLIST = 2000
_SHARE_PUT_LAST = 0.15


def _word_confidence(
    corpus: Corpus, rows: Array, side: CorpusSide, name: str
) -> tuple[Array, Array, Array]:
    """For each running word of `rows`: its row's place, its code and its best confidence."""
    words, links = side.words.take(rows), corpus.links.take(rows)
    best = np.zeros(len(words.values), np.float32)
    places = link_ends(links, name, words.offsets)
    np.maximum.at(best, places, links.values["confidence"])
    best[best == 0] = _UNLINKED
    return row_numbers(words.lengths), words.values, best


def row_confidence(corpus: Corpus, rows: Array) -> Array:
    """The mean link confidence of each row's words, from 0 to 1; 1 if the row is checked."""
    totals, counts = np.zeros((2, len(rows)))
    for side, name in (corpus.source, "source"), (corpus.target, "target"):
        places, _, confidence = _word_confidence(corpus, rows, side, name)
        totals += np.bincount(places, confidence, len(rows))
        counts += np.bincount(places, minlength=len(rows))
    return np.where(corpus.checked[rows], 1.0, totals / np.maximum(counts, 1))


def review_rows(corpus: Corpus) -> Array:
    """The unchecked rows, first those with doubtful words that are common and seldom checked.

    Nothing is as doubtful as a pair that is no translation. So suspects are left out, and the
    worst linked rows go last, since those that a scan has missed are among them.
    """
    rows = np.flatnonzero(corpus.trusted & ~corpus.checked)
    worst_first = rows[np.argsort(row_confidence(corpus, rows), kind="stable")]
    worst, others = np.split(worst_first, [int(len(rows) * _SHARE_PUT_LAST)])
    ordered: Array = np.r_[_by_worth(corpus, np.sort(others)), worst[::-1]]
    return ordered


def _by_worth(corpus: Corpus, rows: Array) -> Array:
    from scipy.sparse import csr_matrix, hstack  # slow to import, and drafts do not need it

    doubts, uses, checks = [], [], []
    for side, name in (corpus.source, "source"), (corpus.target, "target"):
        places, words, confidence = _word_confidence(corpus, rows, side, name)
        size = len(side.vocabulary)
        doubts.append(csr_matrix((1.1 - confidence, (places, words)), (len(rows), size)))
        uses.append(np.bincount(words, minlength=size))
        checks.append(np.bincount(side.words.take(corpus.checked_rows()).values, minlength=size))
    doubt = hstack(doubts, format="csr").minimum(1)  # a word teaches once in each example
    worth, checked = np.log(np.maximum(np.concatenate(uses), 1)), np.concatenate(checks)
    lengths = corpus.source.words.lengths[rows] + corpus.target.words.lengths[rows]
    effort = (lengths + _SETUP_WORDS) ** 0.5 * np.maximum(lengths / _COMFORTABLE_WORDS, 1)

    order = np.argsort(-(doubt @ (worth / (1 + checked))) / effort, kind="stable")
    shortlist = order[:_SHORTLIST]
    doubt, effort = doubt[shortlist], effort[shortlist]
    waiting, chosen = np.ones(len(shortlist), bool), []
    for _ in range(min(_CHOSEN_ONE_BY_ONE, len(shortlist))):
        # Each choice counts as checked, so that the next is about other words.
        best = int(np.where(waiting, doubt @ (worth / (1 + checked)) / effort, -1).argmax())
        checked[doubt.indices[doubt.indptr[best] : doubt.indptr[best + 1]]] += 1
        waiting[best] = False
        chosen.append(best)
    ordered: Array = rows[np.r_[shortlist[chosen], shortlist[waiting], order[_SHORTLIST:]]]
    return ordered
