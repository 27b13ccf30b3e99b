import marshal
import random
import subprocess
import sys
import unicodedata
from concurrent.futures import ThreadPoolExecutor

import gruut_lang_fr
import numpy as np
import pycrfsuite
import pytest
from HanTa.HanoverTagger import HanoverTagger

from tmstudio.text.analysers import analyser_for, french, hanover
from tmstudio.text.analysers.hanover import HanoverModel
from tmstudio.text.analysers.hepburn import romanise
from tmstudio.text.analysers.morphemes import Morphemes
from tmstudio.text.sentence import MAX_SEGMENT_LENGTH, Cut, PartOfSpeech, cut_at_spaces

LANGUAGES = ["en", "fr", "de", "ja", "zh", "hi", "th", "xx"]
FRAGMENTS = [
    *" \t\n\r\x00\x01\x1c\x7f\x85\xa0\xad\u200b\u200d\u2028\u3000\ufeff\u0301\u3099\ufe0f\ud800",
    *"'’-.,:%${}@_/\\1２½İßﬁﷺ㍿…ー々、。゛ﾞ\u0600\U00020bb7\U0010ffff",
    *["the", "n't", "'s", "'t", "l'", "du", "-vous", "http://", "a@b.c", "%s", "京都", "です"],
    *["ｶﾞ", "我们", "हूँ", "เรียน", "ខ្មែរ", "한국", "عربي", "👩‍👩‍👧", "🇫🇷", " ", " ", "e"],
]


def tagged(language, text, cuts=()):
    tokens = analyser_for(language).analyse(text, cuts).tokens
    return " ".join(f"{token.text}/{token.pos.name}" for token in tokens)


def assert_invariants(language, text):
    analyser = analyser_for(language)
    tokens = analyser.analyse(text).tokens
    assert [(token.start, token.end) for token in tokens] == analyser.split(text)
    assert [token.text for token in tokens] == analyser.words(text)
    assert "".join(token.text for token in tokens) == "".join(text.split())
    end = 0
    for token in tokens:
        assert end <= token.start < token.end
        assert token.text == text[token.start : token.end]
        end = token.end


@pytest.mark.parametrize("language", LANGUAGES)
def test_tokens_cover_any_text(language):
    generator = random.Random(1)
    for _ in range(300):
        assert_invariants(
            language, "".join(generator.choices(FRAGMENTS, k=generator.randrange(12)))
        )


@pytest.mark.parametrize("language", LANGUAGES)
def test_any_cuts_are_the_words(language):
    generator = random.Random(2)
    for _ in range(100):
        text = "".join(generator.choices(FRAGMENTS, k=8))
        points = sorted(generator.sample(range(len(text) + 1), 5))
        cuts = [Cut(*points[0:2]), Cut(*points[1:3], PartOfSpeech.INTJ), Cut(*points[3:5])]
        tokens = analyser_for(language).analyse(text, cuts).tokens
        assert [token[:3] for token in tokens] == [(text[a:b], a, b) for a, b, _ in cuts]
        assert tokens[1].pos == PartOfSpeech.INTJ


@pytest.mark.parametrize("language", ["en", "fr", "de", "ja", "zh"])
@pytest.mark.parametrize("unit", ["a", "a-", "京都です", "ﷺ"])
def test_longest_segment(language, unit):
    assert_invariants(language, unit * (MAX_SEGMENT_LENGTH // len(unit)))


@pytest.mark.parametrize("language", LANGUAGES)
def test_codes_are_single_words_in_every_language(language):
    codes = "3.14 1,000 https://example.org/a?b=1 me@example.org file_name.txt %s %1$d {0} {name}"
    for code in [*codes.split(), "$NAME", "%PRODUCTNAME", "iPhone", "cafe\u0301s"]:
        assert analyser_for(language).words(f"({code}).") == ["(", code, ")", "."]
        assert analyser_for(language).words(f"本{code}本") == ["本", code, "本"]


@pytest.mark.parametrize(
    ("language", "text", "words"),
    [
        ("fr", "Qu’a-t-il aujourd'hui ?", "Qu’ a -t-il aujourd'hui ?"),
        ("fr", "Donne-le-moi, l'arc-en-ciel", "Donne -le -moi , l' arc-en-ciel"),
        ("fr", "Avez-vous rendez-vous", "Avez -vous rendez-vous"),
        ("en", "I'm sure Tom's can't, o'clock", "I 'm sure Tom 's ca n't , o'clock"),
        ("en", "i don 't know .", "i don 't know ."),
        ("hi", "मैं पढ़ता हूँ।", "मैं पढ़ता हूँ ।"),
        ("ko", "나는 학생입니다.", "나는 학생입니다 ."),
        ("th", "ภาษาไทย", "ภา ษา ไท ย"),
    ],
)
def test_words(language, text, words):
    assert analyser_for(language).words(text) == words.split()


@pytest.mark.parametrize(
    ("language", "text", "tags"),
    [
        ("fr", "Il va au marché.", "Il/PRON va/VERB au/ADP marché/NOUN ./PUNCT"),
        ("fr-CA", "J’aime l’eau", "J’/PRON aime/VERB l’/DET eau/NOUN"),
        ("en", "i don 't know .", "i/PRON don/AUX 't/PART know/VERB ./PUNCT"),
        ("en", "We have two cats", "We/PRON have/VERB two/NUM cats/NOUN"),
        ("de", "Das Kind schläft", "Das/DET Kind/NOUN schläft/VERB"),
        ("ja", "彼は本を読む。", "彼/PRON は/ADP 本/NOUN を/ADP 読む/VERB 。/PUNCT"),
        ("zh", "我们在北京学习", "我们/PRON 在/ADP 北京/PROPN 学习/VERB"),
        ("hu", "Ez 12 €.", "Ez/X 12/NUM €/SYM ./PUNCT"),
    ],
)
def test_tags(language, text, tags):
    assert tagged(language, text) == tags


@pytest.mark.parametrize(
    ("language", "text", "lemmas"),
    [
        ("fr", "Nous sommes les amis", "nous être le ami"),
        ("fr", unicodedata.normalize("NFD", "Les écoles"), "le école"),
        ("en", "The children won't go", "the child will not go"),
        ("ja", "本を買った", "本 を 買う た"),
        ("hi", "किताबें", "किताब"),
        ("xx", "Words", "words"),
    ],
)
def test_lemmas(language, text, lemmas):
    assert [token.lemma for token in analyser_for(language).analyse(text).tokens] == lemmas.split()


def test_readings_with_and_without_cuts():
    analyse = analyser_for("ja").analyse
    assert [token.reading for token in analyse("京都は雨。").tokens] == ["kyouto", "wa", "ame", ""]
    text = "京都大学 は 雨"
    readings = [token.reading for token in analyse(text, cut_at_spaces(text)).tokens]
    assert readings == ["kyoutodaigaku", "wa", "ame"]


def test_hepburn():
    kana = "シャシン マッチャ がっこう コーヒー ファイル パーティー ウィキ チェス ジュウ ニュース"
    latin = "shashin matcha gakkou koohii fairu paatii wiki chesu juu nyuusu"
    assert [romanise(word) for word in kana.split()] == latin.split()


def test_the_faster_search_agrees_with_hanta():
    model, reference = HanoverModel("morphmodel_en.pgz"), HanoverTagger("morphmodel_en.pgz")
    for sentence in ["Time flies like an arrow .", "They can fish in the zorbly lakes he saw ."]:
        assert model.labels(sentence.split()) == reference.tag_sent(sentence.split(), 0)


@pytest.mark.parametrize("name", ["morphmodel_en.pgz", "morphmodel_ger.pgz"])
def test_unknown_words_are_guessed_as_hanta_guesses_them(name):
    reference, generator = HanoverTagger(name), random.Random(3)
    morphemes = Morphemes(reference)
    pieces = ["un", "ge", "work", "haus", "zorb", "ing", "en", "s", "ly", "-", "7", "é"]
    for _ in range(40):
        word = "".join(generator.choices(pieces, k=generator.randint(1, 4)))
        assert morphemes.labels(word) == pytest.approx(dict(reference.analyze_forward(word)))


@pytest.mark.parametrize("name", ["morphmodel_en.pgz", "morphmodel_ger.pgz"])
def test_hantas_tables_are_plain_enough_to_be_saved(name):
    tables = hanover._tables(name)
    assert marshal.loads(marshal.dumps(tables)) == tables


def test_the_french_labels_are_those_of_crfsuite():
    reference, generator = pycrfsuite.Tagger(), random.Random(4)
    reference.open(str(gruut_lang_fr.get_lang_dir() / "pos" / "model.crf"))
    crf, first, last = french._model()
    vocabulary = "Il la le ferme porte est été des qu' a 12 , . zorbe vite que Paris bien"
    for _ in range(100):
        words = generator.choices(vocabulary.split(), k=generator.randint(1, 9))
        items = [
            {
                prefix + name: value
                for other, prefix in enumerate(french._WINDOW, number - 2)
                if 0 <= other < len(words)
                for name, value in french._attributes(words[other]).items()
            }
            for number in range(len(words))
        ]
        items[0]["BOS"] = items[-1]["EOS"] = 1.0
        scores = np.array([crf.scores(french._attributes(word), french._WINDOW) for word in words])
        assert crf.labels(scores, first, last) == reference.tag(items)


@pytest.mark.parametrize("language", ["en", "fr", "ja", "zh"])
def test_threads_share_an_analyser(language):
    texts = [f"Il a vu {number} cats 京都の雨 " * (number % 5 + 1) for number in range(100)]
    analyse = analyser_for(language).analyse
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(analyse, texts)) == [analyse(text) for text in texts]


def test_no_model_loads_until_it_is_needed():
    script = (
        "import sys; from tmstudio.text.analysers import analyser_for as of;"
        "of('ja'), of('zh'), of('en').words('a'), of('fr').words('a');"
        "models = {'HanTa', 'gruut_lang_fr', 'simplemma', 'sudachipy', 'rjieba'};"
        "sys.exit(bool(models & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
