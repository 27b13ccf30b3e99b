from itertools import count, islice

import pytest

from tmstudio import parallel
from tmstudio.parallel import in_parallel


@pytest.fixture(autouse=True, params=[1, 3])
def _cores(request, monkeypatch):
    monkeypatch.setattr(parallel, "cores", lambda: request.param)


@pytest.mark.parametrize("size", [0, 1, 2, 50])
def test_results_come_in_order(size):
    assert list(in_parallel(str, range(size))) == list(map(str, range(size)))


def test_few_items_are_taken_ahead():
    items = count()
    assert list(islice(in_parallel(abs, items), 5)) == [0, 1, 2, 3, 4]
    assert next(items) <= 8


def test_an_error_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        list(in_parallel(lambda number: 1 / number, [2, 1, 0, 1]))
