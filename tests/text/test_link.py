import random

from tmstudio.text.analysers import analyser_for
from tmstudio.text.link import Link, Maker, links_from_pairs, word_pairs

SOURCE = analyser_for("xx").analyse("ne mange pas ici")
TARGET = analyser_for("xx").analyse("do not eat here")


def test_words_with_equal_counterparts_form_a_group_with_gaps():
    confidence = {(0, 1): 0.5, (2, 1): 1.0, (1, 2): 0.2}
    links = links_from_pairs(
        confidence, SOURCE.tokens, TARGET.tokens, Maker.PREDICTOR, confidence=confidence
    )
    assert links == [
        Link(((0, 2), (9, 12)), ((3, 6),), Maker.PREDICTOR, confidence=0.75),
        Link(((3, 8),), ((7, 10),), Maker.PREDICTOR, confidence=0.2),
    ]


def test_pairs_survive_the_round_trip():
    generator = random.Random(5)
    for _ in range(200):
        pairs = {(i, j) for i in range(4) for j in range(4) if generator.random() < 0.3}
        links = links_from_pairs(pairs, SOURCE.tokens, TARGET.tokens, Maker.FILE)
        assert set(word_pairs(links, SOURCE, TARGET)) == pairs


def test_a_sure_link_wins_over_a_possible_one():
    sure = Link(((0, 2),), ((3, 6),), Maker.PERSON)
    possible = Link(((0, 2),), ((0, 6),), Maker.PERSON, sure=False)
    assert word_pairs([sure, possible], SOURCE, TARGET) == {(0, 0): possible, (0, 1): sure}


def test_a_word_with_no_counterpart_makes_no_pair():
    assert word_pairs([Link(((0, 2),), (), Maker.PERSON)], SOURCE, TARGET) == {}
