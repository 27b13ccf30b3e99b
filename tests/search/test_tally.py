import numpy as np
import pytest

from tmstudio.search.tally import add_rows, add_set, highest, new_tally, row_set, rows_counted


@pytest.mark.parametrize("rows", [1, 64, 65, 70_000])
def test_a_tally_counts_as_an_array_of_numbers_does(rows):
    chance = np.random.default_rng(rows)
    tally, counts = new_tally(rows, 18), np.zeros(rows, int)
    for _ in range(6):
        members = chance.random(chance.integers(rows + 1)) < 0.5
        add_set(tally, row_set(members))
        counts[: len(members)] += members
        listed = np.sort(chance.integers(rows, size=2 * rows, dtype=np.int32))
        add_rows(tally, listed, 1, 3)
        counts += (np.bincount(listed, minlength=rows) - 1).clip(0, 2)
    assert highest(tally) == counts.max()
    among = chance.random(rows) < 0.8
    for count in range(19):
        found = rows_counted(tally, count, row_set(among))
        assert np.array_equal(found, np.flatnonzero(among & (counts == count)))
