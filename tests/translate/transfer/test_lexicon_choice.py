import pytest

from tmstudio.text.entry import DictionaryEntry
from tmstudio.text.sentence import PartOfSpeech
from tmstudio.translate.transfer.lexicon import Argument, Lexicon, core_lexicon
from tmstudio.translate.transfer.lexicon.dictionary import DictionarySenses
from tmstudio.translate.transfer.lexicon.verbs import verb_for


def chosen(word, arguments="", lexicon=None):
    lexicon = lexicon or core_lexicon()
    given = [Argument(phrase[-1], phrase[:-1]) for phrase in arguments.split()]
    return lexicon.choose(lexicon.senses(word, pos="VERB"), given)


def dictionary(thesaurus=None, **words):
    def look_up(word):
        return [
            DictionaryEntry(gloss, pos, tuple(marks), 1)
            for gloss, pos, *marks in words.get(word, ())
        ]

    return Lexicon(dictionary=DictionarySenses(look_up, thesaurus))


@pytest.mark.parametrize(
    ("verb", "arguments", "english"),
    [
        ("生ずる", "氷が", "form"),
        ("生ずる", "革命が", "take place"),
        ("生ずる", "動きが", "occur"),
        ("生ずる", "関係が", "arise"),
        ("生ずる", "水が 氷を", "form"),
        ("生ずる", "革命が 変化を", "cause"),
        ("生ずる", "氷が 利益を", "produce"),
        ("上げる", "効率を", "improve"),
        ("上げる", "温度を", "increase"),
        ("上げる", "手を", "raise"),
    ],
)
def test_the_papers_table_3(verb, arguments, english):
    assert chosen(verb, arguments).english == english


@pytest.mark.parametrize(
    ("word", "arguments", "english"),
    [
        ("ひく", "風邪を", "catch"),
        ("引く", "かぜは", "catch"),
        ("ひく", "ギターを", "play"),
        ("引く", "ロープを", "pull"),
        ("飲む", "薬も", "take"),
        ("高い", "彼は 背が", "tall"),
        ("帰る", "日本へ", "go back"),
        ("実行", "マクロを", "run"),
        ("実行", "計画を", "carry out"),
    ],
)
def test_arguments_choose_the_word(word, arguments, english):
    assert chosen(word, arguments).english == english


def test_an_idiom_takes_in_its_noun():
    sense = chosen("降る", "雨が")
    assert (sense.english, sense.frame["が"].realisation) == ("rain", "none")


def test_the_field_comes_from_an_argument():
    lexicon = Lexicon(
        "[verb | を object object]\n落とす = drop\n落とす = download | field=computing"
    )
    assert chosen("落とす", "皿を", lexicon).english == "drop"
    assert chosen("落とす", "ファイルを", lexicon).english == "download"


@pytest.mark.parametrize(
    ("lemma", "reading", "pos", "english"),
    [
        ("たべる", "", "", "eat"),
        ("キレイ", "", "ADJ", "beautiful"),
        ("話し掛ける", "ハナシカケル", "", "speak"),
        ("方", "カタ", "", "person"),
        ("方", "ホウ", "", "direction"),
        ("説明", "", "NOUN", "explanation"),
        ("説明", "", "VERB", "explain"),
        ("説明する", "", "", "explain"),
        ("お手紙", "", "", "letter"),
        ("学生たち", "", "", "student"),
        ("時間", "", "COUNTER", "hour"),
        ("時間", "", "NOUN", "time"),
    ],
)
def test_finding_a_word(lemma, reading, pos, english):
    assert core_lexicon().senses(lemma, reading, pos)[0].english == english


@pytest.mark.parametrize(("lemma", "reading"), [("", ""), ("キン", ""), ("機構", "キカイ")])
def test_a_word_that_only_sounds_alike_is_not_found(lemma, reading):
    assert core_lexicon().senses(lemma, reading) == []


def test_own_entries_stand_over_the_cores_idioms():
    lexicon = Lexicon("\n引く = tug | verb")
    assert chosen("引く", "風邪を", lexicon).origin == "your entries, line 2"
    assert lexicon.entries()[0].text == "引く = tug | verb"


def test_a_dictionary_follows_the_core_but_fills_a_missing_part_of_speech():
    lexicon = dictionary(
        好き=[("liked", PartOfSpeech.ADJ)], 到達=[("arrival", PartOfSpeech.NOUN, "vs", "vi")]
    )
    assert [sense.english for sense in lexicon.senses("好き", pos="ADJ")] == ["like", "liked"]
    for verb in (lexicon.senses("到達", pos="VERB")[0], *lexicon.senses("到達する")):
        assert (verb.english, list(verb.frame)) == ("arrive", ["が"])
    lexicon = dictionary(発音=[("pronouncing", PartOfSpeech.NOUN, "vs", "vt")])
    assert "を" in chosen("発音", "", lexicon).frame
    assert lexicon.senses("発音", pos="NOUN")[0].english == "pronunciation"


def test_a_dictionarys_nouns_get_codes():
    lexicon = dictionary(
        {"犬": (1, 2, 3), "猫": (1, 2, 4), "麒麟": (1, 2, 5)}.get,
        麒麟=[("giraffe", PartOfSpeech.NOUN)],
        獣医=[("animal doctor", PartOfSpeech.NOUN)],
        公民館=[("community center", PartOfSpeech.NOUN)],
        手品師=[("conjurer", PartOfSpeech.NOUN)],
        餃子=[("gyoza", PartOfSpeech.NOUN, "food")],
    )
    codes = {
        "麒麟": "animal",
        "獣医": "human",
        "公民館": "place",
        "手品師": "human",
        "餃子": "food",
    }
    assert all(code in lexicon.senses(word)[0].codes for word, code in codes.items())


@pytest.mark.parametrize(
    ("gloss", "verb"),
    [
        ("reflection", "reflect"),
        ("classification", "classify"),
        ("dismissal", "dismiss"),
        ("taking part", "take part"),
        ("being moved", "be moved"),
        ("publicity", None),
        ("ambition", None),
        ("public relations", None),
    ],
)
def test_a_verb_is_made_of_a_gloss(gloss, verb):
    assert verb_for(gloss) == verb
