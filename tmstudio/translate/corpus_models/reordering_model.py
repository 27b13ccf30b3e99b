"""Which source words change places in translation, and which runs of them stay together.

Both are logistic regressions over hashed words and word classes, trained on the memory's links.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from tmstudio.compiled import compiled, inlined
from tmstudio.search.arrays import Array, Arrays
from tmstudio.search.corpus import Corpus
from tmstudio.search.hashing import mix
from tmstudio.search.side import EncodedSentence
from tmstudio.search.validation import require, shaped

_MOST_WORDS_READ = 400_000
_FURTHEST = 16
_LEARNING_RATE = 0.12
_FEATURES = 18


@inlined
def _kind(kinds: Array, at: int) -> int:
    return int(kinds[at] if 0 <= at < len(kinds) else 255)


@inlined
def _hash_features(words: Array, kinds: Array, i: int, j: int, features: Array) -> None:
    """Fill `features` with the hashed features of words `i` and `j` and their context."""
    a, b, x, y = words[i], words[j], _kind(kinds, i), _kind(kinds, j)
    before, after = (words[i - 1] if i else -2), (words[j + 1] if j + 1 < len(words) else -2)
    w = _kind(kinds, i - 1)
    z = _kind(kinds, j + 1)
    inner_left, inner_right = _kind(kinds, min(i + 1, j)), _kind(kinds, max(j - 1, i))
    between = 0
    for k in range(i + 1, j):
        between |= 1 << kinds[k] % 64
    far, both = min(j - i, 4) + (j - i > 7), x << 8 | y
    breaks = between & 0b1000_1110_0001_1000  # verbs, adpositions, conjunctions and punctuation
    values = (
        far << 16 | both, mix(a, y), mix(b, x), mix(a, b), mix(a, far), mix(b, far),
        w << 16 | both, z << 16 | both, inner_left << 24 | inner_right << 16 | both,
        mix(between, both), breaks << 16 | both, mix(before, both), mix(after, both),
        mix(words[min(i + 1, j)], both), mix(words[max(j - 1, i)], both),
        mix(before, a), mix(b, after), breaks << 16 | w << 8 | z,
    )  # fmt: skip
    for n in range(_FEATURES):
        features[n] = mix(values[n], n) >> 32


@inlined
def _probability(weights: Array, features: Array, model: int) -> float:
    total = 0.0
    for feature in features:
        total += weights[feature & len(weights) - 1, model]
    return float(1 / (1 + np.exp(-total)))


@compiled
def _step(weights: Array, features: Array, model: int, truth: bool) -> None:
    """One step of AdaGrad. Column `model + 2` sums the squared errors so far."""
    error = truth - _probability(weights, features, model)
    for n in range(_FEATURES):
        at = features[n] & len(weights) - 1
        weights[at, model + 2] += error * error
        weights[at, model] += _LEARNING_RATE * error / np.sqrt(0.5 + weights[at, model + 2])


@compiled
def _train(
    weights: Array, rows: Array, all_words: Array, all_kinds: Array, offsets: Array,
    all_links: Array, link_offsets: Array,
) -> None:  # fmt: skip
    features = np.empty(_FEATURES, np.int64)
    for row in rows:
        words = all_words[offsets[row] : offsets[row + 1]]
        kinds = all_kinds[offsets[row] : offsets[row + 1]]
        links = all_links[link_offsets[row] : link_offsets[row + 1]]
        places, counts = np.zeros(len(words)), np.zeros(len(words))
        for link in links:
            places[link["source"]] += link["target"]
            counts[link["source"]] += 1
        for i in range(len(words)):
            for j in range(i + 1, min(len(words), i + _FURTHEST)):
                _hash_features(words, kinds, i, j, features)
                lead = places[i] * counts[j] - places[j] * counts[i]
                if lead:
                    _step(weights, features, 0, lead > 0)
                _step(weights, features, 1, _stays_together(links, i, j))


@compiled
def _stays_together(links: Array, i: int, j: int) -> bool:
    low, high = 1 << 20, -1
    for link in links:
        if i <= link["source"] <= j:
            low, high = min(low, link["target"]), max(high, link["target"])
    for link in links:
        if low <= link["target"] <= high and not i <= link["source"] <= j:
            return False
    return high >= 0


@compiled
def _predict(weights: Array, words: Array, kinds: Array) -> Array:
    probs, features = np.zeros((2, len(words), len(words))), np.empty(_FEATURES, np.int64)
    for i in range(len(words)):
        for j in range(i + 1, len(words)):
            _hash_features(words, kinds, i, j, features)
            for model in range(2):
                probs[model, i, j] = _probability(weights, features, model)
    return probs


@dataclass
class ReorderingModel:
    weights: Array

    @classmethod
    def learn(cls, corpus: Corpus, rows: Array) -> Self:
        words, links = corpus.source.words, corpus.links
        rows = np.random.default_rng(0).permutation(rows[words.lengths[rows] <= 100])
        rows = rows[words.lengths[rows].cumsum() <= _MOST_WORDS_READ]
        size = 1 << min(20, (50 * int(words.lengths[rows].sum())).bit_length())
        weights = np.zeros((size, 4), np.float32)
        kinds = corpus.source.kinds
        _train(weights, rows, words.values, kinds, words.offsets, links.values, links.offsets)
        return cls(weights[:, :2].copy())

    def predict(self, sentence: EncodedSentence) -> tuple[Array, Array]:
        """At [i, j] for words i < j: p(they swap), and p(the words i to j stay together)."""
        swap, together = _predict(self.weights, sentence.words, sentence.kinds)
        return swap, together

    def to_arrays(self) -> Arrays:
        return {"weights": self.weights}

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> Self:
        weights = shaped(arrays["weights"], np.float32, None, 2)
        require(len(weights).bit_count() == 1)
        return cls(weights)
