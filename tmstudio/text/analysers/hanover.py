"""Tagging with HanTa's trigram models, for English and German."""

import unicodedata
from collections.abc import Sequence
from functools import lru_cache, partial
from itertools import chain, repeat
from operator import itemgetter
from types import SimpleNamespace
from typing import Any

import numpy as np

from tmstudio.compiled import compiled
from tmstudio.text.analysers.models import Array, joined_scores, package_file
from tmstudio.text.analysers.morphemes import EMPTY, END, START, Morphemes
from tmstudio.text.analysers.patterns import CACHED_SCORES
from tmstudio.text.prepared import prepared

_BEAM = 7.0  # paths this far below the best, in log probability, are dropped
_CUTOFF = 5.0  # and so are an unknown word's labels this far below its best
_LONGEST_WORD = 24  # guessing takes time quadratic in a word's length, and its end tells the most
_QUOTES = "`", "``", "'", "''"
_TABLES = "int2tag Int_t LP_wtag LP_case_t LP_m_t LP_s_t LP_hapax_t LP_len_t LP_trans"


class HanoverModel:
    """A Viterbi search that caches each word's possible labels and tries only those.

    HanTa's own guesses every unknown word anew and tries every label at each step.
    """

    def __init__(self, file_name: str) -> None:
        model = SimpleNamespace(**prepared("HanTa", file_name, partial(_tables, file_name)))
        self._known, self._morphemes = model.cache, Morphemes(model)
        self._priors, self._cases = model.LP_wtag, model.LP_case_t
        self._numbers = _numbers(model)
        self._names = [model.int2tag.get(tag, "") for tag in self._numbers]
        self._transitions = np.frombuffer(model.transitions).reshape((len(self._names),) * 3).copy()
        self._likelihoods = lru_cache(CACHED_SCORES)(self._guess)

    def labels(self, words: Sequence[str]) -> list[str]:
        """The likeliest label of each word, in the model's own tag set."""
        by_word = map(self._likelihoods, words, chain([False], repeat(True)))
        likelihoods = joined_scores(by_word).reshape(len(words), -1)
        return [self._names[n] for n in _viterbi(likelihoods, self._transitions).tolist()]

    def _guess(self, word: str, case_matters: bool) -> bytes:
        """The word's log likelihood under each label."""
        word = unicodedata.normalize("NFKC", word.replace("’", "'")) or "."
        if len(word) > _LONGEST_WORD:
            word = word[0] + word[-_LONGEST_WORD:]
        is_capital, word = word[0].isupper(), '"' if word in _QUOTES else word.lower()
        joint = dict(self._known.get(word) or self._morphemes.labels(word))
        if case_matters:
            joint = {tag: score + self._cases[tag][is_capital] for tag, score in joint.items()}
        floor = -np.inf if word in self._known else max(joint.values(), default=0) - _CUTOFF
        likely = [tag for tag, score in joint.items() if score >= floor and tag in self._priors]
        likelihoods = np.full(len(self._names), -np.inf)
        for tag in likely or self._priors:
            likelihoods[self._numbers[tag]] = joint[tag] - self._priors[tag] if likely else 0
        return likelihoods.tobytes()


def _numbers(model: Any) -> dict[int, int]:
    return {tag: number for number, tag in enumerate([EMPTY, START, END, *model.LP_wtag])}


def _tables(file_name: str) -> dict[str, Any]:
    """Those of HanTa's model that are used, with its transitions between words as an array."""
    from HanTa.HanoverTagger import HanoverTagger

    model = HanoverTagger(package_file("HanTa", file_name))
    numbers = _numbers(model)
    transitions, following = np.full((len(numbers),) * 3, -np.inf), itemgetter(*[*numbers][END:])
    for (far, near), scores in model.LP_trans_word.items():
        transitions[numbers[far], numbers[near], END:] = following(scores)
    tables = {name: getattr(model, name) for name in _TABLES.split()}
    # Some scores are NumPy's floats, which would come back from the file as bytes.
    cache = {word: [(tag, float(p)) for tag, p in tags] for word, tags in model.cache.items()}
    return tables | {"cache": cache, "transitions": transitions.tobytes()}


@compiled
def _viterbi(likelihoods: Array, transitions: Array) -> Array:
    """A path is a score, its last two labels, and the shorter path that it continues."""
    words, labels = likelihoods.shape
    paths: list[Any] = [(0.0, np.int64(EMPTY), np.int64(START), np.int64(-1))]
    ending_in = np.full((labels, labels), -1)  # the latest path with these last two labels
    first, floor = 0, -_BEAM
    for word in range(words):
        stop, best = len(paths), -np.inf
        for shorter in range(first, stop):
            score, far, near, _ = paths[shorter]
            for label in range(labels if score >= floor else 0):
                if likelihoods[word, label] == -np.inf:
                    continue
                total = score + transitions[far, near, label] + likelihoods[word, label]
                if ending_in[near, label] < stop:
                    ending_in[near, label] = len(paths)
                    paths.append((total, near, label, shorter))
                elif total > paths[ending_in[near, label]][0]:
                    paths[ending_in[near, label]] = total, near, label, shorter
                best = max(best, total)
        first, floor = stop, best - _BEAM
    path, best = first, -np.inf
    for whole in range(first, len(paths)):
        score, far, near, _ = paths[whole]
        if score + transitions[far, near, END] > best:
            path, best = whole, score + transitions[far, near, END]
    found = np.empty(words, np.int64)
    for word in range(words - 1, -1, -1):
        _, _, found[word], path = paths[path]
    return found
