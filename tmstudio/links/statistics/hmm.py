"""The position model: a hidden Markov model of the jumps between neighbours' counterparts.

In one direction each word of one side (a step) picks a word of the other (a state), or nothing,
in which case the next jump starts from the same place. Jumps beyond `REACH` share one weight,
which makes the cost linear in the number of cells.
"""

import numpy as np

from tmstudio.compiled import compiled
from tmstudio.search.arrays import Array

REACH = 5
FAR = 2 * REACH + 1
"""A table of jumps has the weights of -REACH to REACH, then that of all the far ones together."""


def first_jumps() -> Array:
    """Before any evidence: the next word most likely translates the next word."""
    near = 1 / (1 + np.abs(np.arange(-REACH, REACH + 1) - 1)) ** 1.5
    jumps: Array = np.append(near, 1.0)
    return jumps / jumps.sum()


@compiled
def _spread(mass: Array, weights: Array, out: Array, size: int) -> None:
    """Convolve. Both arrays have `REACH` zeros on either side of their `size` values."""
    for i in range(size):
        total = 0.0
        for k in range(FAR):
            total += weights[k] * mass[i + k]
        out[i] = total


@compiled
def forward_backward(
    cells: Array,
    unlinked: Array,
    state_cuts: Array,
    step_cuts: Array,
    states_are_rows: bool,
    jumps: Array,
    jump_counts: Array,
) -> None:
    """Turn the lexical scores in `cells` into posteriors, and add to `jump_counts`.

    `unlinked` is each step's score for having no counterpart.
    """
    first_cell = 0
    ahead, behind = np.empty(FAR), np.empty(FAR)
    for block in range(len(state_cuts) - 1):
        size = state_cuts[block + 1] - state_cuts[block]
        first_step = step_cuts[block]
        steps = step_cuts[block + 1] - first_step
        if size == 0 or steps == 0:
            continue
        state_stride, step_stride = (steps, 1) if states_are_rows else (1, size)
        far = jumps[FAR] / max(size - REACH, REACH)
        for k in range(FAR):
            ahead[k] = behind[FAR - 1 - k] = jumps[k] - far

        # Place 0 is before the first word; state i is place i + 1.
        places = size + 1
        padded, moved, share = np.zeros(places + 2 * REACH), np.zeros(places), np.zeros(places)
        for i in range(1, places):
            padded[REACH + i] = 1.0
        _spread(padded, ahead, share, places)
        for i in range(places):
            share[i] = 1 / (share[i] + far * size)

        at, linked = np.zeros((steps + 1, places)), np.zeros((steps, places))
        scales = np.zeros(steps)
        at[0, 0] = 1.0
        for j in range(steps):
            anywhere, cell = 0.0, first_cell + j * step_stride - state_stride
            for i in range(places):
                padded[REACH + i] = at[j, i] * share[i]
                anywhere += padded[REACH + i] * far
            _spread(padded, behind, moved, places)
            total = stay = unlinked[first_step + j] + 0.0
            for i in range(1, places):
                linked[j, i] = (moved[i] + anywhere) * cells[cell + i * state_stride]
                total += linked[j, i]
            scales[j] = scale = 1 / total
            for i in range(places):
                at[j + 1, i] = (linked[j, i] + at[j, i] * stay) * scale

        # The sentence ends with a jump to just after the last word.
        rest, total = np.zeros(places), 0.0
        for i in range(places):
            rest[i] = jumps[REACH + places - i] if places - i <= REACH else far
            total += rest[i] * at[steps, i]
        for i in range(places):
            rest[i] /= total
        padded[REACH] = 0.0
        for j in range(steps - 1, -1, -1):
            anywhere, cell, scale = 0.0, first_cell + j * step_stride - state_stride, scales[j]
            for i in range(1, places):
                padded[REACH + i] = cells[cell + i * state_stride] * rest[i] * scale
                anywhere += padded[REACH + i] * far
                cells[cell + i * state_stride] = linked[j, i] * rest[i] * scale
            _spread(padded, ahead, moved, places)
            stay = unlinked[first_step + j] * scale
            for i in range(places):
                leaving = (moved[i] + anywhere) * share[i]
                rest[i] = leaving + rest[i] * stay
                if at[j, i] * leaving > 0.01:
                    jump_counts[FAR] += at[j, i] * leaving
                    for k in range(FAR):
                        count = at[j, i] * share[i] * jumps[k] * padded[i + k]
                        jump_counts[k] += count
                        jump_counts[FAR] -= count
        first_cell += size * steps
