import pytest

from tmstudio.errors import InputError
from tmstudio.progress import silent
from tmstudio.store.additions import Addition
from tmstudio.text.example import Annotation, Example
from tmstudio.text.link import Link, Maker
from tmstudio.text.term import Term
from tmstudio.workbench.drafting.drafter import Drafter
from tmstudio.workbench.memory.exchange import create_memory
from tmstudio.workbench.terminology.dictionaries import add_books


@pytest.fixture
def drafter(tmp_path):
    with create_memory(tmp_path / "m.tmstudio", "ja", "en") as memory:
        yield Drafter.of(memory)


def put(drafter, source, target, **counterparts):
    def span(text, word):
        return ((text.index(word), text.index(word) + len(word)),)

    links = tuple(
        Link(span(source, word), span(target, english), maker=Maker.PERSON)
        for word, english in counterparts.items()
    )
    return drafter.memory.examples.put(Example.of(source, target, Annotation(links, checked=True)))


def lexicon_with(drafter, own):
    drafter.memory.additions.put(Addition.ENTRIES, own)
    return drafter.transfer.lexicon


def best(drafter, word, pos="", own=""):
    return lexicon_with(drafter, own).senses(word, pos=pos)[0]


def test_it_is_the_same_until_something_changes(drafter):
    lexicon = drafter.transfer.lexicon
    assert drafter.transfer.lexicon is lexicon
    with pytest.raises(InputError, match="your entries, line 1"):
        lexicon_with(drafter, "猫")
    assert lexicon_with(drafter, "") is lexicon
    assert lexicon.noun_phrase("京都", "の", "ホテル") is None


def test_each_layer_stands_over_the_last(drafter, tmp_path):
    assert drafter.transfer.lexicon.senses("灯台") == []
    (path := tmp_path / "edict").write_text("灯台 [とうだい] /(n) lighthouse/\n", "utf-8")
    add_books(drafter.memory.path, [path], silent)
    assert best(drafter, "灯台").english == "lighthouse"
    id = put(drafter, "灯台を見た。", "I saw the beacons.", 灯台="beacons")
    assert (best(drafter, "灯台").english, best(drafter, "灯台").example) == ("beacon", id)
    terms = drafter.memory.glossary.swap([], [Term("灯台", "pharos")])
    assert best(drafter, "灯台").origin == "the glossary"
    assert best(drafter, "灯台", own="灯台 = light | noun").english == "light"
    drafter.memory.glossary.swap(terms, [])
    drafter.memory.examples.delete([id])
    assert best(drafter, "灯台").english == "lighthouse"


def test_overruling_the_core_takes_more_examples_and_keeps_its_frame(drafter):
    put(drafter, "会議を延期した。", "We put off the meeting.", 延期="put")
    assert best(drafter, "延期", "VERB").english == "postpone"
    put(drafter, "試合を延期した。", "They put off the game.", 延期="put off")
    sense = best(drafter, "延期", "VERB")
    assert (sense.english, list(sense.frame)) == ("put off", ["が", "を"])


def test_a_compound_is_found_but_not_a_word_with_its_particle(drafter):
    put(drafter, "市民会館は遠い。", "The auditorium is far.", 市民会館="auditorium")
    assert best(drafter, "市民会館").english == "auditorium"
    assert drafter.transfer.lexicon.senses("会館は") == []
    assert best(drafter, "市民").english == "citizen"
    assert drafter.transfer.lexicon.senses("会館") == []


def test_terms_inherit_from_the_core_and_may_forbid_it(drafter):
    terms = {"探す": "to seek", "医者": "physician", "保存": "storage", "削除": "erase"}
    forbidden = Term("車", "car", forbidden=True)
    drafter.memory.glossary.swap([], [*(Term(*pair) for pair in terms.items()), forbidden])
    seek = best(drafter, "探す")
    assert (seek.english, seek.frame["を"].realisation) == ("seek", "object")
    assert "human" in best(drafter, "医者").codes
    assert [best(drafter, "保存", pos).english for pos in ("NOUN", "VERB")] == ["storage", "save"]
    assert best(drafter, "削除する", "VERB").english == "erase"
    assert drafter.transfer.lexicon.senses("車") == []


def test_close_examples_choose_a_noun_phrases_pattern(drafter):
    put(drafter, "京都のホテルです。", "It is a hotel in Kyoto.", 京都="Kyoto", ホテル="hotel")
    put(drafter, "父の時計です。", "It is my father's watch.", 父="father", 時計="watch")
    lexicon = drafter.transfer.lexicon
    assert lexicon.noun_phrase("東京", "の", "病院") == "B in A"
    assert lexicon.noun_phrase("母", "の", "カメラ") == "A's B"
    assert lexicon.noun_phrase("戦争", "の", "原因") is None
