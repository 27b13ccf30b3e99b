import numpy as np
import pytest

from tmstudio.search.hashing import add_counts, counts_of


@pytest.mark.parametrize("distinct", [0, 5, 63])
def test_counts_come_back_however_full_the_table_is(distinct):
    random, slots = np.random.default_rng(distinct), np.zeros(64, [("key", "i8"), ("count", "f4")])
    keys = random.integers(1, 1 << 62, 100)
    added = np.repeat(keys[:distinct], 2)
    add_counts(slots, added, np.ones(len(added), np.float32))
    assert counts_of(slots, keys).tolist() == [2] * distinct + [0] * (100 - distinct)
