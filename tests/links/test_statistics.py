import random

import numpy as np
import pytest

from tmstudio.links.statistics.model import StatisticalModel
from tmstudio.search.side import CorpusSide
from tmstudio.text.analysers.columns import TokenColumns
from tmstudio.text.sentence import PartOfSpeech, Sentence, Token, cut_at_spaces, fold


def sentence(text, readings=None):
    words = [(text[start:end], start, end) for start, end, _ in cut_at_spaces(text)]
    readings = readings or {}
    tokens = (
        Token(*word, PartOfSpeech.X, fold(word[0]), readings.get(word[0], "")) for word in words
    )
    return Sentence(text, tuple(tokens))


class Memory:
    def __init__(self, pairs):
        self.source, self.target = CorpusSide("eo"), CorpusSide("eo")
        for n, side in enumerate((self.source, self.target)):
            side.add([TokenColumns.of(sentence(pair[n])) for pair in pairs])
        self.model = StatisticalModel.train(self.source, self.target, np.arange(len(pairs)))

    def pair(self, source, target):
        source, target = sentence(source), sentence(target)
        return source, target, self.source.encode(source).words, self.target.encode(target).words

    def link(self, source, target):
        return self.model.link(*self.pair(source, target))


def cipher(numbers):
    """A source, and its word-for-word translation into another script."""
    return " ".join(chr(0x4E00 + n) for n in numbers), " ".join(chr(0x5E00 + n) for n in numbers)


def diagonal(length):
    return {(i, i) for i in range(length)}


@pytest.fixture(scope="module")
def pairs():
    chance = random.Random(1)
    return [cipher(chance.sample(range(40), chance.randint(3, 9))) for _ in range(300)]


@pytest.fixture
def memory(pairs):
    return Memory(pairs)


def test_learned_words_are_linked_in_any_order(memory):
    links = memory.link(cipher([1, 2, 3, 4])[0], cipher([3, 4, 1, 2])[1])
    assert set(links) == {(0, 2), (1, 3), (2, 0), (3, 1)}


def test_a_new_word_pairs_with_the_new_word_opposite(memory):
    assert set(memory.link(*cipher([1, 900, 2, 3, 901]))) == diagonal(5)


def test_new_words_pair_up_across_a_change_of_order(pairs):
    backwards = [(source, target[::-1]) for source, target in pairs[:60]]
    memory = Memory(pairs + backwards)
    assert (1, 2) in memory.link(cipher([1, 900, 2, 3])[0], cipher([1, 2, 900, 3])[1])


@pytest.mark.parametrize("corpus", [[], [("", "")], [("a", "")], [("one cat", "un chat")]])
def test_tiny_memories_link_by_spelling(corpus):
    memory = Memory(corpus)
    assert memory.link("", "mot") == memory.link("word", "") == {}
    assert {(0, 2), (2, 0)} <= set(memory.link("Tanaka saw 1984", "1984 vu Tanaka"))


def test_a_very_long_pair_is_linked(memory):
    numbers = random.Random(2).choices(range(40), k=5000)
    assert len(set(memory.link(*cipher(numbers))) & diagonal(5000)) > 4900


def test_arrays_restore_the_model_and_training_repeats(memory, pairs, tmp_path):
    np.savez(tmp_path / "model.npz", **Memory(pairs).model.to_arrays())
    expected = [memory.link(*pair) for pair in pairs[:30]]
    with np.load(tmp_path / "model.npz") as arrays:
        memory.model = StatisticalModel.from_arrays(arrays)
    assert [memory.link(*pair) for pair in pairs[:30]] == expected


def test_likeness_sees_cognates_numbers_marks_and_readings():
    source = sentence("government 1,000 Kyoto . dog")
    target = sentence("gouvernement 1000 京都 。 chien", {"京都": "kyouto"})
    unknown = Memory([]).source.encode(source).words
    grid = Memory([]).model.grid(source, target, unknown, unknown)
    alike = grid.likeness() > 0.5
    assert set(zip(grid.sources[alike], grid.targets[alike], strict=True)) == diagonal(4)


def test_each_direction_gives_a_word_at_most_one_counterpart(memory):
    grid = memory.model.grid(*memory.pair(cipher([1, 2])[0], cipher([2, 1, 7])[1]))
    forward, backward = memory.model.parameters.predict(grid)
    assert np.bincount(grid.targets, forward).max() <= 1.0001
    assert np.bincount(grid.sources, backward).max() <= 1.0001
