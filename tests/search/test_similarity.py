import pytest

from tests.search.tagged import corpus_of, tagged
from tmstudio.search.similarity import resemblances

NEWSPAPER = "vous/PRON avez/VERB un/DET journal/NOUN japonais/ADJ ?/PUNCT"
ASHTRAY = "vous/PRON avez/VERB un/DET cendrier/NOUN ?/PUNCT"


def best(sentence, word, *sources, skips=True, top=5, removed=()):
    corpus = corpus_of(*((source, "x", "") for source in sources))
    corpus.roster.remove(removed)
    coded = corpus.source.encode(tagged(sentence))
    return resemblances(corpus.source, coded, word, corpus.roster.alive, skips=skips, top=top)


def test_formula_1_gives_31_4_for_figure_3():
    [found] = best(NEWSPAPER, 1, ASHTRAY)
    assert found.score == pytest.approx(31.4)
    assert (found.first, found.stop, found.shift) == (0, 3, 0)


def test_formula_2_stops_at_the_skip_and_gives_31():
    [found] = best(NEWSPAPER, 1, ASHTRAY, skips=False)
    assert (found.score, found.tags_before, found.tags_after) == (31, 0, 1)


def test_equal_words_beyond_the_common_segment_count_as_tags():
    [found] = best(NEWSPAPER, 5, ASHTRAY)
    assert found.score == pytest.approx(10 + 2 / 3 + 2 / 5 + 2 / 7 + 2 / 9)


def test_the_best_come_first_and_of_equals_the_freshest():
    sources = ASHTRAY, "un/DET chat/NOUN", NEWSPAPER, ASHTRAY
    assert [found.row for found in best(NEWSPAPER, 2, *sources)] == [2, 3, 0, 1]
    assert [found.row for found in best(NEWSPAPER, 2, *sources, top=2)] == [2, 3]


def test_unknown_words_and_removed_examples_find_nothing():
    assert best(NEWSPAPER, 3, ASHTRAY) == []
    assert best(NEWSPAPER, 1, ASHTRAY, removed=[1]) == []
