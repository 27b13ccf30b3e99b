"""Nearest-neighbour decoding (Khandelwal et al. 2021), over one sentence's examples."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tmstudio.neural.gate import shares
from tmstudio.neural.questions import Neighbour, WordSigns
from tmstudio.search.arrays import Array, unit_rows
from tmstudio.text.sentence import Span

NEAREST = 32
_HISTORY = 3
_LEAST_LOG_PROBABILITY = -20


class Traced(NamedTuple):
    """A neighbour's target as the model reads it."""

    tokens: Sequence[int]
    ends: Sequence[int]  # of the tokens, in its text
    states: Array


class Votes(NamedTuple):
    """For each of some decoder states, the nearest entries of the datastore."""

    entries: Array
    tokens: Array
    signs: Array


class Datastore:
    """An entry is a decoder state in an example, and the token that its translator wrote next."""

    def __init__(self, neighbours: Sequence[Neighbour], traced: Sequence[Traced]) -> None:
        self._places: list[tuple[int, Span]] = [
            (n, span)
            for n, each in enumerate(traced)
            for span in zip([0, *each.ends], each.ends, strict=False)
        ]
        if self._places:
            self._keys = _directions(np.vstack([each.states for each in traced]))
            self._tokens = np.concatenate([each.tokens for each in traced])
            self._histories = np.vstack([histories(each.tokens)[:-1] for each in traced])
            self._signs = np.vstack([*map(_signs_by_token, neighbours, traced)])

    def __len__(self) -> int:
        return len(self._places)

    def place(self, entry: int) -> tuple[int, Span]:
        """The entry's neighbour, and its token's characters in that one's target."""
        return self._places[entry]

    def votes(self, states: Array, pasts: Array, log_probs: Array) -> Votes:
        """`pasts` are as `histories` gives them, and `log_probs` are the model's own."""
        cosines, count = _directions(states) @ self._keys.T, min(NEAREST, len(self))
        entries = np.argpartition(-cosines, count - 1, axis=1)[:, :count]
        distance = np.sqrt(np.maximum(2 - 2 * np.take_along_axis(cosines, entries, 1), 0))
        tokens = self._tokens[entries]
        own = np.maximum(np.take_along_axis(log_probs, tokens, 1), _LEAST_LOG_PROBABILITY)
        same = self._histories[entries] == pasts[:, None]
        signs = np.broadcast_arrays(
            1.0,
            -log_probs.max(axis=1, keepdims=True),
            distance,
            distance - distance.min(axis=1, keepdims=True),
            own,
            np.exp(own),
            np.log((tokens[:, :, None] == tokens[:, None]).sum(axis=2)),
            same[..., -1],
            same.all(axis=2),
        )
        return Votes(entries, tokens, np.dstack((*signs, self._signs[entries])))


def mixed(votes: Votes, log_probs: Array, weights: Array) -> tuple[Array, Array]:
    """Every token's log probability once the entries have had their say, and everyone's share."""
    share = shares(votes.signs, weights)
    result = log_probs + np.log(share[:, :1] + 1e-30).astype(np.float32)
    alike = votes.tokens[:, :, None] == votes.tokens[:, None]
    gathered = np.log((alike * share[:, None, 1:]).sum(axis=2) + 1e-30)
    own = np.take_along_axis(result, votes.tokens, 1)
    np.put_along_axis(result, votes.tokens, np.logaddexp(own, gathered), 1)
    return result, share


def histories(tokens: Sequence[int]) -> Array:
    """The last few tokens before each token, and after the last."""
    padded = np.array([*[-1] * _HISTORY, *tokens])
    return np.lib.stride_tricks.sliding_window_view(padded, _HISTORY)


def _directions(states: Array) -> Array:
    return unit_rows(states.astype(np.float32))


def _signs_by_token(neighbour: Neighbour, traced: Traced) -> Array:
    signs = np.array(neighbour.signs or [WordSigns()])
    words = np.minimum(np.searchsorted(neighbour.ends, traced.ends), len(signs) - 1)
    return np.column_stack((np.full(len(words), neighbour.similarity), signs[words]))
