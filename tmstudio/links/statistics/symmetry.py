"""One set of links from the posteriors of the two directions."""

import numpy as np

from tmstudio.links.statistics.grid import Grid
from tmstudio.search.arrays import Array

AGREED = 0.55  # above a half, which one direction alone cannot reach
LIKELY = 0.5


def symmetrise(grid: Grid, forward: Array, backward: Array) -> tuple[Array, Array]:
    """The cells to link, in order, and their confidence.

    The links both directions favour come first. A word left over then joins its neighbour's link
    if its own direction finds that likely, which is how one word comes to translate several.
    """
    cells = np.flatnonzero(np.maximum(forward, backward) > LIKELY)
    sources, targets = grid.sources[cells], grid.targets[cells]
    confidence = np.minimum((forward[cells] + backward[cells]) / 2, 1)
    agreed = confidence > AGREED
    chosen = (
        agreed
        | (forward[cells] > LIKELY) & _extends(targets, sources, agreed)
        | (backward[cells] > LIKELY) & _extends(sources, targets, agreed)
    )
    return cells[chosen], confidence[chosen]


def _extends(words: Array, counterparts: Array, agreed: Array) -> Array:
    """Which pairs join a word that has no agreed link to the counterpart of the word beside it."""
    linked = np.full(words.max(initial=0) + 2, -1)
    linked[words[agreed]] = counterparts[agreed]
    beside = (linked[words - 1] == counterparts) | (linked[words + 1] == counterparts)
    extends: Array = beside & (linked[words] < 0)
    return extends
