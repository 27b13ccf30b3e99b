"""What an unknown word may be, by HanTa's hidden Markov model of the morphemes in words."""

from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from tmstudio.compiled import compiled
from tmstudio.text.analysers.models import Array

EMPTY, START, END = range(3)  # HanTa's tags for what stands around a word or a sentence
_ARC = np.dtype([("start", "i8"), ("end", "i8"), ("tag", "i8"), ("score", "f8")])
_STATES_KEPT, _MARGIN = 4, 1.0  # after each letter: the best states, and any nearly as good
_LONGEST_SUFFIX, _LONGEST_MORPHEME = 4, 24
_UNDIVIDED = -4.6  # for taking a whole word as one unknown morpheme


class _Strings(NamedTuple):
    """The log probabilities of strings under tags, in the order of the strings' hashes."""

    hashes: Array
    tags: Array
    scores: Array

    @classmethod
    def of(cls, by_tag: dict[int, dict[str, float]]) -> "_Strings":
        hashes = np.fromiter(map(hash, chain.from_iterable(by_tag.values())), np.int64)
        scores = np.fromiter(chain.from_iterable(map(dict.values, by_tag.values())), np.float64)
        tags = np.array([*by_tag], np.int64).repeat([*map(len, by_tag.values())])
        order = hashes.argsort()
        return cls(hashes[order], tags[order], scores[order])


class Morphemes:
    """It gives what HanTa's `analyze_forward` does, from arrays."""

    def __init__(self, model: Any) -> None:
        self._known = _Strings.of({tag: each for tag, each in model.LP_m_t.items() if tag > 0})
        self._suffixes = _Strings.of(model.LP_s_t)
        self._new = np.full((max(model.int2tag) + 1, _LONGEST_MORPHEME + 1), -np.inf)
        for tag in model.LP_s_t.keys() & model.LP_hapax_t.keys():
            by_length = model.LP_len_t[tag][: _LONGEST_MORPHEME + 1]
            self._new[tag] = model.Int_t + model.LP_hapax_t[tag] + np.array(by_length)
        states, arcs = {(EMPTY, START): 0}, []  # a state is the last two tags
        for state, following in model.LP_trans.items():
            for tag, score in following.items():
                ends = [states.setdefault(each, len(states)) for each in (state, (state[1], tag))]
                arcs.append((*ends, tag, score))
        self._arcs, self._states = np.array(arcs, _ARC), list(states)

    def labels(self, word: str) -> dict[int, float]:
        """The log probability of a word in lower case together with each label it may have."""
        places = range(len(word) + 1)
        hashes = np.array([hash(word[i:j]) for i in places for j in places], np.int64)
        table = np.full((len(word) + 2, len(self._states)), -np.inf)
        spans = hashes.reshape(len(places), -1)
        _fill(table, spans, self._arcs, self._known, self._suffixes, self._new)
        scores: dict[int, float] = {}
        for state in np.flatnonzero(table[-1] > -np.inf).tolist():
            label, score = -self._states[state][1], table.item(-1, state)
            scores[label] = np.logaddexp(scores[label], score) if label in scores else score
        return scores


@compiled
def _fill(
    table: Array, spans: Array, arcs: Array, known: _Strings, suffixes: _Strings, new: Array
) -> None:
    """Score each state after each letter, and in the last row after a final tag (below 0)."""
    length, by_tag, kept = len(spans) - 1, np.empty(len(new)), np.empty(len(arcs), np.int64)
    table[0, 0] = 0
    for i in range(length):
        floor, count = _floor(table[i]), 0
        for n in range(len(arcs)):
            score = table[i, arcs[n]["start"]]
            if arcs[n]["tag"] > 0 and score >= floor and score > -np.inf:
                kept[count], count = n, count + 1
        for j in range(i + 1, length + 1 if count else 0):
            _score_morpheme(by_tag, spans, i, j, known, suffixes, new)
            for n in kept[:count]:
                arc = arcs[n]
                score = table[i, arc["start"]] + arc["score"] + by_tag[arc["tag"]]
                table[j, arc["end"]] = max(table[j, arc["end"]], score)
    for arc in arcs:
        if arc["tag"] < 0:
            score = table[length, arc["start"]] + arc["score"]
            table[-1, arc["end"]] = max(table[-1, arc["end"]], score)


@compiled
def _floor(scores: Array) -> float:
    best = np.full(_STATES_KEPT, -np.inf)
    for score in scores:
        for n in range(_STATES_KEPT if score > best[-1] else 0):
            best[n], score = max(best[n], score), min(best[n], score)
    return float(best[-1] - _MARGIN)


@compiled
def _score_morpheme(
    by_tag: Array, spans: Array, i: int, j: int, known: _Strings, suffixes: _Strings, new: Array
) -> None:
    """The letters `i` to `j` are a known morpheme, or a new one judged by length and suffix."""
    length, size = len(spans) - 1, j - i
    for tag in range(len(by_tag)):
        by_tag[tag] = -np.inf
    if length < 4 or size > 2:
        for letters in range(min(size - 1, _LONGEST_SUFFIX) + 1):  # the longest one counts
            _look_up(suffixes, spans[j - letters, j], by_tag)
        for tag in range(len(by_tag)):
            by_tag[tag] += new[tag, min(size, _LONGEST_MORPHEME)]
            by_tag[tag] += _UNDIVIDED if size == length else 0
    _look_up(known, spans[i, j], by_tag)


@compiled
def _look_up(strings: _Strings, wanted: int, by_tag: Array) -> None:
    at = np.searchsorted(strings.hashes, wanted)
    while at < len(strings.hashes) and strings.hashes[at] == wanted:
        by_tag[strings.tags[at]] = strings.scores[at]
        at += 1
