"""Beam search that keeps, for each token that it chooses, all that was known at the time."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from tmstudio.search.arrays import Array

WIDTH = 4


class Step(NamedTuple):
    """All that was known when one token was chosen."""

    log_probs: Array | Mapping[int, float]  # by token
    entries: Array  # of the datastore
    tokens: Array  # of those entries
    shares: Array


class Hypothesis(NamedTuple):
    tokens: tuple[int, ...] = ()
    steps: tuple[Step, ...] = ()
    log_probability: float = 0.0
    parent: int = 0  # the place in the last beam of the one that it continues


Advance = Callable[[Sequence[Hypothesis]], Sequence[Step]]
"""The next step of each hypothesis in a beam."""


def beam_search(advance: Advance, end: int, longest: int) -> list[Hypothesis]:
    """The hypotheses that reach `end` within `longest` tokens, the likeliest per token first."""
    beam, ended = [Hypothesis()], list[Hypothesis]()
    for _ in range(longest):
        longer = [
            each
            for parent, step in enumerate(advance(beam))
            for each in _continuations(beam[parent], parent, step)
        ]
        longer.sort(key=lambda each: -each.log_probability)
        ended += [each for each in longer[:WIDTH] if each.tokens[-1] == end]
        if len(ended) >= WIDTH:
            break
        beam = [each for each in longer if each.tokens[-1] != end][:WIDTH]
    return sorted(ended, key=lambda each: -each.log_probability / len(each.tokens))[:WIDTH]


def _continuations(so_far: Hypothesis, parent: int, step: Step) -> list[Hypothesis]:
    """Enough continuations to fill the beam if one ends. They keep only the best scores."""
    log_probs = np.asarray(step.log_probs)
    best = np.argpartition(log_probs, -WIDTH - 1)[-WIDTH - 1 :]
    kept = dict(zip(best.tolist(), log_probs[best].tolist(), strict=True))
    steps = *so_far.steps, step._replace(log_probs=kept)
    return [
        Hypothesis((*so_far.tokens, token), steps, so_far.log_probability + own, parent)
        for token, own in kept.items()
    ]
