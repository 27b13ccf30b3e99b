"""Classes of words with similar neighbours: parts of speech for languages without a tagger."""

import numpy as np

from tmstudio.search.arrays import Array, Ragged, unit_rows

NO_CLASS = -1
_NEIGHBOURS = 200  # a word is described by which of this many commonest words adjoin it
_MOST_WORDS = 30_000
_ROUNDS = 15


def context_vectors(sentences: Ragged, vocabulary_size: int) -> tuple[Array, Array]:
    """The words seen at least twice, commonest first, and a unit vector of neighbours for each."""
    words = sentences.values
    counts = np.bincount(words, minlength=vocabulary_size)
    common = np.argsort(-counts, kind="stable")[: min(_MOST_WORDS, int((counts > 1).sum()))]
    rank = np.full(vocabulary_size, _MOST_WORDS, np.int32)
    rank[common] = np.arange(len(common))
    ranks = rank[words]
    edge, width = _NEIGHBOURS + 1, _NEIGHBOURS + 2
    before, after = (
        np.roll(np.minimum(ranks, _NEIGHBOURS), 1),
        np.roll(np.minimum(ranks, _NEIGHBOURS), -1),
    )
    filled = sentences.lengths > 0
    before[sentences.offsets[:-1][filled]] = after[sentences.offsets[1:][filled] - 1] = edge
    kept = ranks < _MOST_WORDS
    cells, size = ranks[kept] * width, len(common) * width
    halves = [np.bincount(cells + near[kept], minlength=size) for near in (before, after)]
    vectors = np.sqrt(np.hstack([half.reshape(-1, width) for half in halves], dtype=np.float32))
    return common, unit_rows(vectors)


def cluster(vectors: Array, count: int) -> Array:
    """Spherical k-means, started from vectors that are early in the list and unlike each other."""
    seeds = vectors[: count * 20]
    centres = seeds[:1]
    while len(centres) < min(count, len(seeds)):
        centres = np.vstack((centres, seeds[(seeds @ centres.T).max(axis=1).argmin()]))
    for _ in range(_ROUNDS):
        nearest: Array = (vectors @ centres.T).argmax(axis=1)
        centres = unit_rows(np.eye(len(centres), dtype=np.float32)[nearest].T @ vectors)
    return nearest


def induce_classes(sentences: Ragged, vocabulary_size: int, count: int = 24) -> Array:
    """A class below `count` for each word code, or `NO_CLASS` for a word too rare to tell."""
    classes = np.full(vocabulary_size, NO_CLASS, np.int16)
    words, vectors = context_vectors(sentences, vocabulary_size)
    if len(words):
        classes[words] = cluster(vectors, count)
    return classes


def induce_hierarchy(sentences: Ragged, vocabulary_size: int, branches: tuple[int, ...]) -> Array:
    """For each word code a path of ever narrower classes, numbered from 1; 0 for a rare word."""
    words, vectors = context_vectors(sentences, vocabulary_size)
    paths, classes = np.zeros((vocabulary_size, len(branches)), np.int32), np.zeros(len(words), int)
    for layer, count in enumerate(branches):
        narrower = classes * count
        for each in np.unique(classes):
            narrower[classes == each] += cluster(vectors[classes == each], count)
        classes = narrower
        paths[words, layer] = classes + 1
    return paths
