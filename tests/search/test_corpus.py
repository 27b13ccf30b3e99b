import io
from dataclasses import replace
from itertools import product

import numpy as np

from tests.search.tagged import UNTAGGED, corpus_of, example, pairs, tagged
from tmstudio.search.arrays import Ragged
from tmstudio.search.corpus import WORD_LINK, Corpus
from tmstudio.search.word_classes import NO_CLASS, induce_classes
from tmstudio.text.example import Annotation, Example
from tmstudio.text.sentence import Cut

ROWS = [
    ("Il/PRON est/AUX riche/ADJ", "kare ha kanemoti desu", "0-0 1-3 2-2"),
    ("Été/NOUN 😀/SYM", "夏 😀", "0-0", False),
]


def through_a_file(corpus):
    np.savez(file := io.BytesIO(), **corpus.to_arrays())
    file.seek(0)
    return Corpus.from_arrays(dict(np.load(file)), corpus.source.language, UNTAGGED)


def test_a_corpus_comes_back_from_its_arrays_and_goes_on_growing():
    corpus = through_a_file(corpus_of(*ROWS))
    corpus.add([example(1, "Il/PRON dort/VERB", "neru", "1-0")])
    for row, (source, target, *_) in enumerate(ROWS):
        assert corpus.source.sentence(row) == tagged(source)
        assert corpus.target.sentence(row) == tagged(target)
    assert corpus.pairs(0) == pairs("0-0 1-3 2-2")
    assert corpus.checked_rows().tolist() == [2]
    assert corpus.source.postings[corpus.source.vocabulary.code("il")].tolist() == [0, 2]


def test_the_quicker_way_to_add_examples_gives_the_same_corpus():
    texts = [("Két KÉT két 2", "ﬁn Fin"), ("", "a"), ("a két", ""), ("Új szó", "fin új")]
    examples = [replace(Example.of(*each), id=n + 1) for n, each in enumerate(texts)]
    examples[3] = replace(examples[3], annotation=Annotation(source_cuts=(Cut(0, 6),)))
    quick, plain = Corpus("hu", UNTAGGED), Corpus("hu", UNTAGGED)
    quick.analyse_and_add(examples)
    for each in examples:
        plain.add([plain.analyse(each)])
    np.testing.assert_equal(quick.to_arrays(), plain.to_arrays())
    assert quick.source.vocabulary.words == ["két", "2", "a", "új szó"]
    assert quick.source.capitals.tolist() == [True, True, False, False, False, False, True]


def test_an_empty_corpus_comes_back_too():
    assert len(through_a_file(corpus_of())) == 0


def test_replacing_links_leaves_other_rows_alone():
    corpus = corpus_of(*ROWS)
    corpus.replace_links(np.array([1]), Ragged.of([[(1, 1, 0.5)]], WORD_LINK))
    assert [corpus.pairs(0), corpus.pairs(1)] == [pairs("0-0 1-3 2-2"), {(1, 1): 0.5}]


def test_words_that_keep_the_same_company_share_a_class():
    kinds = [(0, 1), (2, 3, 4), (5, 6, 7)]
    classes = induce_classes(Ragged.of([*product(*kinds), (), (0, 8, 5)]), 9, count=3)
    assert [len({classes[word] for word in kind}) for kind in kinds] == [1, 1, 1]
    assert len(set(classes[:8])) == 3
    assert classes[8] == NO_CLASS


def test_too_little_text_gives_no_classes():
    assert induce_classes(Ragged.of(), 0).tolist() == []
    assert induce_classes(Ragged.of([[0, 1]]), 2).tolist() == [NO_CLASS] * 2


def test_classes_stand_in_for_tags_without_a_tagger():
    sources = map(" ".join, product(["la", "mia"], ["kato", "hundo"], ["dormas", "kuras"]))
    corpus = corpus_of(*((source, "x", "") for source in sources), language=UNTAGGED)
    corpus.source.induce_classes()
    side = through_a_file(corpus).source
    kinds = side.encode(tagged("mia hundo kuras")).kinds.tolist()
    assert kinds == side.coded(0).kinds.tolist()
    assert len(set(kinds)) == 3
