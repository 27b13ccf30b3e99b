"""Tuning the feature weights on known translations, by minimum risk training."""

from collections.abc import Sequence

import numpy as np

from tmstudio.search.arrays import Array
from tmstudio.translate.division.search import BETA

_PULL = 1.2  # L2 regularisation towards the start, divided by the number of sentences


def fit_weights(features: Sequence[Array], counts: Sequence[Array], start: Array) -> Array:
    """Maximise expected chrF, pulled towards the weights at the `start`.

    For each sentence, a row of `features` and of `counts` (chrF's overlaps) for each derivation.
    """
    from scipy.optimize import minimize  # slow to import, and seldom needed

    if not features:
        return start
    pull = _PULL / len(features)
    sizes = np.array([len(rows) for rows in features])
    starts, x = np.cumsum(sizes) - sizes, np.vstack([f - f.mean(axis=0) for f in features])
    shared, ours, theirs = np.vstack(counts).sum(axis=1).T
    whole = (ours + BETA**2 * theirs) / (1 + BETA**2)

    def loss(weights: Array) -> tuple[float, Array]:
        scores = x @ weights
        probs = np.exp(scores - np.maximum.reduceat(scores, starts).repeat(sizes))
        probs /= np.add.reduceat(probs, starts).repeat(sizes)
        score = probs @ shared / (probs @ whole + 1e-9)
        gains = (shared - score * whole) / (probs @ whole + 1e-9)
        gains -= np.add.reduceat(probs * gains, starts).repeat(sizes)
        away = weights - start
        return pull * away @ away - score, 2 * pull * away - (probs * gains) @ x

    weights: Array = minimize(loss, start, jac=True, method="L-BFGS-B", options={"maxiter": 60}).x
    return weights
