"""Tagging with a conditional random field that CRFsuite has trained.

CRFsuite's own tagger looks up every attribute of every running word by name. With the model's
weights in arrays, a word's scores can be worked out once.
"""

import struct
from collections.abc import Mapping, Sequence

import numpy as np

from tmstudio.compiled import compiled
from tmstudio.text.analysers.models import Array

_FEATURE = np.dtype([("kind", "<u4"), ("source", "<u4"), ("label", "<u4"), ("weight", "<f8")])
_STATE, _TRANSITION = 0, 1


class Crf:
    def __init__(self, model: bytes) -> None:
        """`model` is the content of a file in CRFsuite's format."""
        at_features, at_labels, at_attributes = struct.unpack_from("<3I", model, 28)
        (size,) = struct.unpack_from("<I", model, at_features + 8)
        features = np.frombuffer(model, _FEATURE, size, at_features + 12)
        self._labels = _names(model, at_labels)
        attributes = _names(model, at_attributes)
        self._numbers = dict(zip(attributes, range(len(attributes)), strict=True))
        transitions = features[features["kind"] == _TRANSITION]
        self._transitions = np.zeros((len(self._labels),) * 2)
        self._transitions[transitions["source"], transitions["label"]] = transitions["weight"]
        states = features[features["kind"] == _STATE]  # they are in the order of their attributes
        starts = states["source"].searchsorted(np.arange(len(attributes) + 1))
        self._states = starts, states["label"].astype(np.uint8), states["weight"].copy()

    def scores(self, attributes: Mapping[str, float], prefixes: Sequence[str] = ("",)) -> Array:
        """[prefix, label]: what the attributes add to each label, with that before their names."""
        number = self._numbers.get
        numbers = [[number(prefix + name, -1) for name in attributes] for prefix in prefixes]
        scores = np.zeros((len(prefixes), len(self._labels)))
        values = np.array([*attributes.values()], np.float64)
        _add_scores(*self._states, np.array(numbers, np.int64), values, scores)
        return scores

    def labels(self, scores: Array, first: Array, last: Array) -> list[str]:
        """The likeliest labels of a sentence that has words.

        `scores` is [word, place, label]: what a word adds from each place in the window around
        the word being tagged. The `first` and the `last` word get those scores besides.
        """
        return [self._labels[n] for n in _viterbi(scores, first, last, self._transitions).tolist()]


def _names(model: bytes, start: int) -> list[str]:
    """The keys of the constant database at `start`, in the order of their numbers."""
    count, index = struct.unpack_from("<2I", model, start + 16)
    keys = np.frombuffer(model, "<u4", count, start + index) + (start + 8)
    return [model[at : model.index(0, at)].decode() for at in keys.tolist()]


@compiled
def _add_scores(
    starts: Array, labels: Array, weights: Array, numbers: Array, values: Array, scores: Array
) -> None:
    for row in range(len(numbers)):
        for n in range(len(values)):
            attribute = numbers[row, n]
            if attribute >= 0:
                for feature in range(starts[attribute], starts[attribute + 1]):
                    scores[row, labels[feature]] += weights[feature] * values[n]


@compiled
def _viterbi(scores: Array, first: Array, last: Array, transitions: Array) -> Array:
    words, places, labels = scores.shape
    best, back = np.empty((words, labels)), np.empty((words, labels), np.int64)
    for word in range(words):
        for label in range(labels):
            total = -np.inf if word else first[label]
            for before in range(labels if word else 0):
                score = best[word - 1, before] + transitions[before, label]
                if score > total:
                    total, back[word, label] = score, before
            for place in range(places):
                other = word + place - places // 2
                if 0 <= other < words:
                    total += scores[other, place, label]
            best[word, label] = total + last[label] if word == words - 1 else total
    path = np.empty(words, np.int64)
    path[-1] = best[-1].argmax()
    for word in range(words - 1, 0, -1):
        path[word - 1] = back[word, path[word]]
    return path
