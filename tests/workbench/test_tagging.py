import multiprocessing
import time

import numpy as np

from tmstudio.search.corpus import Corpus
from tmstudio.text.example import Example
from tmstudio.workbench.learning import tagging
from tmstudio.workbench.memory.exchange import create_memory


def test_a_partner_tags_just_as_this_process_would(tmp_path, monkeypatch):
    pairs = [(f"la {n}a kato", f"Gato número {n}, ¿corre{'s' * (n % 3)}?") for n in range(400)]
    alone, shared, from_partner = Corpus("eo", "es"), Corpus("eo", "es"), []
    add, before = shared.analyse_and_add, set(multiprocessing.active_children())

    def add_slowly(batch, targets):
        from_partner.append(targets is not None)
        time.sleep(0.3 * (not any(from_partner)))  # until it has started
        add(batch, targets)

    monkeypatch.setattr(shared, "analyse_and_add", add_slowly)
    monkeypatch.setattr(tagging, "_BATCH", 2)
    with create_memory(tmp_path / "m.tmstudio", "eo", "es") as memory:
        memory.examples.add_all(Example.of(*pair) for pair in pairs)
        ids = memory.examples.search().tolist()
        assert [*tagging.tag_and_add(memory, alone, ids)][-1] == 1
        monkeypatch.setattr(tagging, "_FEWEST_TO_SHARE", 0)
        monkeypatch.setattr(tagging, "cores", lambda: 2)
        assert [*tagging.tag_and_add(memory, shared, ids)][-1] == 1

    assert any(from_partner) and not all(from_partner)
    np.testing.assert_equal(shared.to_arrays(), alone.to_arrays())
    assert set(multiprocessing.active_children()) <= before
