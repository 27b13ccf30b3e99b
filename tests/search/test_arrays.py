import random

import numpy as np
import pytest

from tmstudio.search import postings
from tmstudio.search.arrays import Ragged, Vocabulary, nest, part
from tmstudio.search.postings import Postings
from tmstudio.search.roster import Roster


def some_rows(chance):
    return [chance.choices(range(12), k=chance.randint(0, 6)) for _ in range(chance.randint(0, 9))]


@pytest.mark.parametrize("seed", range(5))
def test_ragged_rows_behave_as_lists(seed):
    chance, ragged, rows = random.Random(seed), Ragged.of(), [[]]
    ragged.extend(rows)
    for _ in range(15):
        ragged.extend(more := some_rows(chance))
        rows += more
        ragged = Ragged.from_arrays(ragged.to_arrays())
        order = chance.choices(range(len(rows)), k=chance.randint(0, 8))
        taken = ragged.take(np.array(order, int))
        assert [taken[n].tolist() for n in range(len(taken))] == [rows[n] for n in order]
    assert [ragged[n].tolist() for n in range(len(ragged))] == rows


@pytest.mark.parametrize("seed", range(5))
def test_postings_list_each_row_once_and_leave_the_rows_alone(seed, monkeypatch):
    monkeypatch.setattr(postings, "_SMALLEST_REBUILD", 10)
    chance, ragged, rows = random.Random(seed), Ragged.of(), []
    index = Postings(ragged)
    for _ in range(15):
        ragged.extend(more := some_rows(chance))
        rows += more
        if chance.random() < 0.3:
            index = Postings.from_arrays(index.to_arrays(), ragged)
        for word in range(-1, 14):
            holders = [n for n, row in enumerate(rows) if word in row]
            assert (index[word].tolist(), index.count(word)) == (holders, len(holders))
    assert [ragged[n].tolist() for n in range(len(ragged))] == rows


def test_a_vocabulary_keeps_any_string_through_nested_arrays():
    words = ["a", "", "日本", "😀", "\0", "\ud800"]
    arrays = nest(words=Vocabulary(words).to_arrays(), word=Vocabulary(["b"]).to_arrays())
    again = Vocabulary.from_arrays(part(arrays, "words"))
    assert again.words == words
    assert (again.code("日本"), again.code("b"), again.add("b")) == (2, Vocabulary.UNKNOWN, 6)


def test_a_changed_example_gets_a_new_row():
    roster = Roster()
    roster.add([4, 2])
    roster.add([4])
    roster.remove([2, 99])
    assert roster.alive.tolist() == [False, False, True]
    assert [roster.row(id) for id in (4, 2, 99)] == [2, None, None]


@pytest.mark.parametrize("share", [0, 0.02, 0.5])
def test_postings_give_their_freshest_and_their_eligible_rows(share):
    chance = np.random.default_rng(0)
    rows = Ragged.of(chance.integers(0, 4, (3000, 3)).tolist())
    index = Postings(rows)
    index.update()
    rows.extend([[0], [1], [0, 2]])
    eligible = chance.random(len(rows)) < share
    for word in range(-1, 5):
        every = index[word].tolist()
        assert index.among(word, eligible).tolist() == [row for row in every if eligible[row]]
        for most in 1, 10, 5000:
            assert index.freshest(word, most).tolist() == every[-most:]
