import random

import numpy as np
import pytest
from sacrebleu.metrics import CHRF

from tmstudio.search.arrays import Ragged, distinct_codes, stable_order
from tmstudio.search.meaning import attribute_distances, attribute_weights
from tmstudio.text.analysers import analyser_for
from tmstudio.translate.chrf import References, chrf, overlaps
from tmstudio.translate.completion import next_words
from tmstudio.translate.corpus_models.fluency_model import FluencyModel
from tmstudio.translate.corpus_models.language_model import LanguageModel
from tmstudio.translate.division.features import DEFAULT_WEIGHTS, Feature, starting_weights
from tmstudio.translate.division.fitting import fit_weights
from tmstudio.translate.division.heap import HEAP, pop, push


@pytest.mark.parametrize("seed", range(20))
def test_chrf_agrees_with_sacrebleu(seed):
    chance = random.Random(seed)
    text, reference = ("".join(chance.choices("ab 語😀", k=chance.randint(2, 30))) for _ in "ab")
    assert 100 * chrf(text, reference) == pytest.approx(
        CHRF().sentence_score(text, [reference]).score
    )


def test_references_answer_the_same_however_often_they_are_asked():
    chance = random.Random(0)
    texts = ["".join(chance.choices("ab ", k=chance.randint(0, 20))) for _ in range(8)]
    weights = np.full(4, 0.25)
    references = References(texts[:4], weights)
    for text in texts * 2:
        assert np.array_equal(references.overlaps([text]), overlaps([text], texts[:4], weights))


@pytest.mark.parametrize("size", [0, 1, 300])
def test_the_quick_orders_agree_with_numpy(size):
    codes = np.random.default_rng(size).integers(-3, 40, size)
    plain = np.unique(np.maximum(codes, -1), return_inverse=True)
    assert all(map(np.array_equal, distinct_codes(codes), plain))
    assert np.array_equal(stable_order(codes << 33), np.argsort(codes, kind="stable"))


def test_the_thesaurus_papers_weights():
    """Figure 6. The patterns that it leaves out of the 27 are taken to occur once each."""
    counts = np.array([12, 4, 2, 2, *[1] * 7, 3])
    assert attribute_weights(counts, np.array([0] * 11 + [1])).round(2).tolist() == [0.49, 1.0]


def test_the_thesaurus_papers_distance():
    """Figure 5: conference and stay meet at actions, two layers up of three."""
    kaigi, taizai, soudan, toukyou = np.array([(1, 2, 3), (1, 4, 5), (1, 2, 6), (7, 8, 9)])
    distances = attribute_distances(kaigi, np.array([kaigi, soudan, taizai, toukyou]))
    assert distances == pytest.approx([0, 1 / 3, 2 / 3, 1])


def log_chance(model, words, ends):
    fluency = FluencyModel(model, model, np.zeros(0, np.int32))
    fluency.ngrams = fluency.ngrams._replace(shapes_share=0.0)
    return fluency.log_chances([words], True, ends)[0]


@pytest.mark.parametrize("seed", range(5))
def test_fluency_is_a_distribution_and_grows_by_the_sentence(seed):
    chance = random.Random(seed)
    sentences = [chance.choices(range(5), k=chance.randint(0, 6)) for _ in range(200)]
    at_once, bit_by_bit = LanguageModel(), LanguageModel()
    at_once.add(Ragged.of(sentences))
    for sentence in sentences:
        bit_by_bit.add(Ragged.of([sentence]))
    start = chance.choices(range(5), k=3)
    endings = [([*start, word], False) for word in range(5)] + [(start, True)]
    chances = np.exp([log_chance(at_once, *e) - log_chance(at_once, start, False) for e in endings])
    assert 0.85 < chances.sum() <= 1  # the rest is held for unknown words
    assert log_chance(bit_by_bit, start, True) == pytest.approx(
        log_chance(at_once, start, True), 1e-4
    )


def test_single_words_count_for_less_only_once_a_memory_is_large():
    def weights(sentences):
        model = FluencyModel.empty()
        model.words.add(Ragged.of([range(10)] * sentences))
        return starting_weights(model.sparsity)

    assert weights(2000) == pytest.approx(DEFAULT_WEIGHTS)
    large, larger = (weights(size)[Feature.SOURCE_AGREEMENT] for size in (20_000, 40_000))
    assert 0 < larger < large < Feature.SOURCE_AGREEMENT.default_weight


def test_fitting_raises_the_weight_of_what_marks_the_better_derivation():
    features, counts = np.zeros((2, len(Feature))), np.full((2, 6, 3), 10.0)
    features[0, Feature.LOOSE], counts[1, :, 0] = 1, 2
    moved = fit_weights([features] * 100, [counts] * 100, DEFAULT_WEIGHTS) - DEFAULT_WEIGHTS
    assert np.flatnonzero(moved).tolist() == [Feature.LOOSE]
    assert moved[Feature.LOOSE] > 1


@pytest.mark.parametrize(
    ("language", "typed", "offered"),
    [
        ("fr", "Cliquez s", "ur le bouton"),
        ("fr", "Appuyez sur la ", "touche rouge."),
        ("fr", "Pressez le ", "bouton rouge."),
        ("fr", "Pressez on", ""),
        ("fr", "", ""),
        ("ja", "その赤い", "ボタンを押す"),
    ],
)
def test_next_words_follow_the_alternative_that_fits_what_is_typed(language, typed, offered):
    alternatives = [
        "Cliquez sur le bouton rouge.",
        "Appuyez sur la touche rouge.",
        "赤いボタンを押す。",
    ]
    assert next_words(typed, alternatives, analyser_for(language)) == offered


def test_the_heap_gives_the_highest_score_and_of_equals_the_first():
    chance, heap, waiting = random.Random(0), np.empty(200, HEAP), {}
    for number in range(200):
        push(heap, len(waiting), number, score := float(chance.randrange(9)))
        waiting[number] = score
        while waiting and chance.random() < number / 400:
            best = max(waiting, key=waiting.get)
            assert pop(heap, len(waiting)) == best
            del waiting[best]
