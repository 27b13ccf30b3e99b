import random
import shutil

import numpy as np
import pytest

from tests.systems import link
from tmstudio.store import cache as cache_module
from tmstudio.store.cache import Cache
from tmstudio.store.examples import Revision
from tmstudio.store.memory import Memory
from tmstudio.text.example import Example


def saved(memory, text="cat"):
    memory.examples.put(Example.of(text, "chat"))
    cache = Cache(memory, "test")
    cache.save(memory.examples.revision(), {"a": np.arange(600), "b": np.arange(3)})
    return cache


def loaded(cache):
    return cache.read(lambda revision, arrays: (revision, arrays))


def test_a_cache_from_an_earlier_state_says_which(memory):
    cache, then = saved(memory), memory.examples.revision()
    memory.examples.put(Example.of("dog", "chien"))
    revision, arrays = loaded(cache)
    assert (revision, arrays["b"].tolist()) == (then, [0, 1, 2])


def test_a_cache_of_another_format_is_ignored(memory, monkeypatch):
    cache = saved(memory)
    monkeypatch.setattr(cache_module, "CACHE_FORMAT", cache_module.CACHE_FORMAT + 1)
    assert loaded(cache) is None


def test_a_cache_of_a_copy_that_went_its_own_way_is_ignored(memory, tmp_path):
    memory.examples.put(Example.of("one", "un"))
    memory.close()
    with Memory(shutil.copy(memory.path, tmp_path / "copy.tmstudio")) as copy:
        ours, theirs = saved(memory, "ours"), saved(copy, "theirs")
        shutil.copy(theirs.path, ours.path)
        assert loaded(ours) is None
        assert loaded(theirs) is not None


@pytest.mark.filterwarnings("ignore")
def test_damage_anywhere_gives_the_right_arrays_or_none(memory):
    cache, chance = saved(memory), random.Random(1)
    whole, refused = cache.path.read_bytes(), []
    for place in [*range(0, 500, 3), *range(len(whole) - 400, len(whole))]:
        damaged = bytearray(whole)
        damaged[place] ^= chance.randrange(1, 256)
        cache.path.write_bytes(damaged)
        found = cache.read(lambda _, arrays: [arrays[name].tolist() for name in "ab"])
        assert found in (None, [[*range(600)], [0, 1, 2]])
        refused.append(found is None)
    assert set(refused) == {True, False}  # some bytes, such as a member's date, mean nothing


def test_a_cache_under_another_name_is_ignored(memory):
    shutil.copy(saved(memory).path, (other := Cache(memory, "other")).path)
    assert loaded(other) is None


def test_a_cache_of_a_revision_that_never_was_is_ignored(memory):
    (cache := Cache(memory, "test")).save(Revision(99, 0), {})
    assert loaded(cache) is None


def test_a_cache_that_cannot_be_built_on_is_ignored(memory):
    assert saved(memory).read(lambda _, arrays: arrays["b"][3]) is None


def test_a_link_in_the_place_of_a_cache_is_not_written_through(memory, tmp_path):
    (letter := tmp_path / "letter.txt").write_text("mine")
    (cache := saved(memory)).delete()
    link(cache.path, letter)
    assert loaded(saved(memory, "again"))
    assert letter.read_text() == "mine"
