import random

import numpy as np
import pytest

from tests.translate.drafting import Bench, random_row
from tmstudio.translate.draft import Basis, Draft, Node
from tmstudio.translate.registry import ENGINES, Registration
from tmstudio.translate.repair import Repair


class Oracle:
    name = "oracle"

    def __init__(self, reliability):
        self._reliability = reliability

    def drafts(self, request):
        root = Node(Basis.PHRASE, (0, len(request.source)), (0, 5), (), ())
        return [Draft(request.source, "ro ri", self.name, self._reliability, root)]


@pytest.mark.parametrize(("reliability", "first"), [(0.98, "oracle"), (0.05, "division")])
def test_a_new_engine_is_ranked_on_its_merits(monkeypatch, reliability, first):
    monkeypatch.setitem(ENGINES, "oracle", Registration("Oracle", lambda _: Oracle(reliability)))
    bench = Bench(("aa bb", "ka ki", "0-0 1-1", True), ("cc dd", "ku ke", "0-0 1-1", True))
    engines = [draft.engine for draft in bench.drafts("aa dd")]
    assert engines[0] == first
    assert "oracle" in engines


@pytest.mark.parametrize("seed", range(6))
def test_no_engine_that_was_left_for_later_has_a_better_draft(seed):
    chance, words = random.Random(seed), ["la", "kato", "hundo", "vidas", "7", "12"]
    bench = Bench(*(random_row(chance, words) for _ in range(12)))
    for _ in range(6):
        for engine in "match", "repair":
            line = np.array([chance.uniform(-0.3, 0.7) for _ in range(4)])
            bench.model.calibration.coefficients[engine] = line
        source = " ".join(chance.choices([*words, "nova"], k=chance.randint(1, 5)))
        reliabilities = [draft.reliability for draft in bench.drafts(source)]
        assert reliabilities == sorted(reliabilities, reverse=True)


def test_an_engine_that_cannot_win_is_asked_only_for_a_second_draft(monkeypatch):
    asked, drafts = [], Repair.drafts
    monkeypatch.setattr(Repair, "drafts", lambda *both: asked.append(both) or drafts(*both))
    bench = Bench(("aa bb", "ka ki", "0-0 1-1", True), ("cc dd", "ku ke", "0-0 1-1", True))
    found = bench.ranked("aa dd")
    assert (next(found).engine, asked) == ("division", [])
    assert "repair" in [draft.engine for draft in found]
