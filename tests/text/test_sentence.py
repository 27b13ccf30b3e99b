from tmstudio.text.analysers import analyser_for
from tmstudio.text.sentence import Cut, cut_at_spaces, fold


def test_fold_evens_out_case_width_apostrophes_and_accents():
    assert [fold(word) for word in ["Tom", "ＡＢ１", "L’", "E\u0301"]] == ["tom", "ab1", "l'", "é"]


def test_phrases_keep_their_own_spacing():
    sentence = analyser_for("xx").analyse(" one  two, three")
    assert len(sentence) == 4
    assert sentence.span(1, 3) == (6, 10)
    assert sentence.phrase(0, 3) == "one  two,"


def test_words_in_spans_overlap_them_and_do_not_just_touch():
    sentence = analyser_for("xx").analyse("one two three")
    assert sentence.words_in(((2, 5),)) == [0, 1]
    assert sentence.words_in(((8, 13), (0, 4))) == [0, 2]
    assert sentence.words_in(((3, 4),)) == []


def test_only_plain_spaces_cut_tokenized_text():
    assert cut_at_spaces(" a  1\u00a0000 ") == (Cut(1, 2), Cut(4, 9))
    assert cut_at_spaces("") == ()
