from dataclasses import replace

import numpy as np
import pytest

from tmstudio.links.combination.calibration import Calibration, Estimate
from tmstudio.links.combination.checked import CheckedBatch
from tmstudio.links.combination.feature_grid import FeatureGrid
from tmstudio.links.combination.network import FOLDS, Network, sigmoid
from tmstudio.links.combination.trust import FULLY_TRUSTED, earned_trust
from tmstudio.links.statistics.grid import Grid
from tmstudio.links.statistics.lexical import SparseCells
from tmstudio.links.statistics.model import StatisticalModel
from tmstudio.links.statistics.table import pair_keys
from tmstudio.links.statistics.words import FORM, UNSEEN
from tmstudio.search.arrays import Ragged
from tmstudio.search.corpus import Corpus
from tmstudio.text.example import Example


def trust_after(examples, helps, seed=0):
    """That of a correction which knows the truth, or is noise."""
    random = np.random.default_rng(seed)
    truth = (random.random(40 * examples) < 0.4).astype(float)
    default = 2 * truth - 1.6 + random.normal(size=len(truth))
    change = 4 * truth - 2 if helps else 2 * random.normal(size=len(truth))
    return earned_trust(default, default + change, truth, np.arange(len(truth)) // 40)


def test_a_correction_is_trusted_as_far_as_it_helps_and_is_tried():
    assert trust_after(FULLY_TRUSTED, helps=True) == 1
    assert trust_after(FULLY_TRUSTED // 3, helps=True) == pytest.approx(1 / 3)
    assert trust_after(1, helps=True) == 0
    assert max(trust_after(100, helps=False, seed=seed) for seed in range(5)) <= 0.1


def test_a_member_of_the_network_knows_nothing_of_its_own_fold():
    folds = np.arange(1000) % FOLDS
    features = np.array([folds == 2, folds == 3], np.float32)
    truth = np.where(folds == 2, 1, 0.5).astype(np.float32)
    network = Network.train(features, np.zeros(len(folds), np.float32), truth, folds)
    chances = [sigmoid(network.correction(features, fold))[2] for fold in range(FOLDS + 1)]
    assert chances.pop(2) == pytest.approx(0.5, abs=0.05)
    assert min(chances) > 0.7


@pytest.mark.parametrize(("links", "expected"), [(0, 0.88), (5, 0.87), (5000, 0.6)])
def test_calibration_follows_the_links_once_there_are_enough(links, expected):
    def estimate(size):
        measures = np.zeros((len(Calibration().weights), size))
        measures[0] = 1
        return Estimate(np.full(size, 2.0), measures)

    calibration = Calibration.fit(estimate(links), np.arange(links) % 5 < 3)
    assert sigmoid(2 + calibration.adjustment(estimate(1))) == pytest.approx(expected, abs=0.01)


def test_an_example_taken_as_new_leaves_no_trace_in_the_statistics():
    corpus, rows = Corpus("es", "it"), np.array([2])
    pairs = ("veo pan", "vedo pane"), ("tengo pan", "ho pane"), ("veo queso", "vedo cacio")
    corpus.add(
        [corpus.analyse(replace(Example.of(*each), id=n + 1)) for n, each in enumerate(pairs)]
    )
    model = StatisticalModel.train(*corpus.sides, np.arange(3), traced=[2])
    words = model.source.of_rows(corpus.source, rows), model.target.of_rows(corpus.target, rows)
    grid = Grid(*words, np.arange(1))
    inputs = FeatureGrid(grid, (np.zeros(2), np.zeros(2)), np.zeros(4, bool))
    counted = inputs.spread(Ragged.from_lengths(model.counted[2], [len(model.counted[2])]))
    batch = CheckedBatch(0, inputs, np.zeros(4), SparseCells.above(counted, 0))

    new, rest = batch.as_new(model.parameters)
    assert (new.grid.source_classes[FORM] == UNSEEN).tolist() == [False, True]
    assert UNSEEN not in grid.source_classes
    keys = pair_keys(grid.source_classes[FORM], grid.target_classes[FORM])
    before, after = (each.tables[FORM].links(keys) for each in (model.parameters, rest))
    assert before[0] > after[0] > 0
    assert before[1] > after[1] == 0
