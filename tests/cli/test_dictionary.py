"""Every format, from the file to the look-up. The entries are model-written."""

import gzip
import json
import random
import string
from pathlib import Path

import pytest

from tmstudio.formats.dictionaries import reading
from tmstudio.store.memory import Memory
from tmstudio.text.analysers import analyser_for
from tmstudio.workbench.drafting.drafter import Drafter
from tmstudio.workbench.terminology.reference import Reference

EDICT = """　？？？ /EDICT sample/
犬 [いぬ] /(n) (1) dog (Canis (lupus) familiaris)/(n) (2) (derog) spy/(P)/
狗子 [くし] /(n) (arch) dog/
食べる [たべる] /(v1,vt) (1) to eat/(2) to live on (e.g. a salary)/(P)/
林檎 [りんご] /(n) (uk) apple/(P)/
"""
EDICT2 = """犬(P);狗 [いぬ(P)] /(n) (1) dog/(2) (See 密偵) (derog) spy/(P)/EntL1X/
食べる(P);喰べる(iK) [たべる(P)] /(v1,vt) (1) to eat/(2) to live on/(P)/EntL2/
"""
JMDICT = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE JMdict [
<!ENTITY v1 "Ichidan verb">
<!ENTITY vt "transitive verb">
]>
<JMdict><entry><k_ele><keb>食べる</keb><ke_pri>ichi1</ke_pri></k_ele><r_ele><reb>たべる</reb></r_ele>
<sense><pos>&v1;</pos><pos>&vt;</pos><gloss>to eat</gloss></sense>
<sense><gloss>to live on (bread &amp; water)</gloss></sense>
<sense><gloss xml:lang="fre">manger</gloss></sense></entry></JMdict>
"""
TEI = """<TEI xmlns="http://www.tei-c.org/ns/1.0">
<teiHeader><title>French-English FreeDict Dictionary</title></teiHeader><text><body>
<entry><form><orth>maison</orth></form><gramGrp><pos>n</pos><gen>fem</gen></gramGrp>
<sense><cit type="trans"><quote>house</quote></cit>
<cit type="example"><quote>à la maison</quote><cit type="trans"><quote>in</quote></cit></cit>
</sense><sense><cit type="trans"><quote>home</quote></cit></sense></entry></body></text></TEI>
"""
EAT = [["eat", "VERB", "v1,vt", "1.00"], ["live on", "VERB", "v1,vt", "0.71"]]
HOUSE = [["house", "NOUN", "fem", "0.50"], ["home", "NOUN", "fem", "0.36"]]


@pytest.fixture
def add(tmstudio):
    """Makes a memory of these languages with a dictionary of this content, and gives a look-up."""

    def added(languages, content, name="book"):
        source, target = languages.split()
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
        tmstudio(f"new {source}{target}.tmstudio --source {source} --target {target}")
        tmstudio(f"dictionary {source}{target}.tmstudio {name}")
        Path(name).unlink()
        command = f"dictionary {source}{target}.tmstudio --look-up"
        return lambda word: [x.split("\t") for x in tmstudio(f"{command} {word}").splitlines()]

    return added


def write_wordnet():
    Path("wn").mkdir()
    synsets = [(1, 5, 0), (2, 5, 1), (3, 5, 2), (4, 5, 2), (5, 13, 0)]
    Path("wn/data.noun").write_text(
        "  1 A licence\n"
        + "".join(
            f"{n:08} {subject:02} n 01 x 0 001 {'@' if parent else '~'} {parent:08} n 0000 | x\n"
            for n, subject, parent in synsets
        )
    )
    words = {"dog": 3, "wolf": 4, "apple": 5, "he": 5}
    Path("wn/index.noun").write_text("".join(f"{w} n 1 1 @ 1 1 {n:08}\n" for w, n in words.items()))


@pytest.mark.parametrize(
    "content",
    [
        EDICT.encode("euc-jp"),
        EDICT.replace("\n", "\r\n\r\n").encode("utf-8-sig"),
        gzip.compress(EDICT2.encode("euc-jp")),
        JMDICT,
        gzip.compress(JMDICT.encode()),
    ],
    ids=["edict", "windows", "edict2.gz", "jmdict", "jmdict.gz"],
)
def test_japanese_dictionaries_agree_in_both_directions(add, content):
    forwards = add("ja en", content)
    assert forwards("食べる") == forwards("食べ") == EAT
    assert add("en ja", content)("eat") == [["食べる", *EAT[0][1:]]]


def test_the_common_word_comes_first_in_its_usual_spelling(add):
    look_up = add("en ja", EDICT)
    assert [entry[0] for entry in look_up("Dogs")] == ["犬", "狗子"]
    assert look_up("apple")[0][0] == "りんご"
    assert look_up("spy")[0][2] == "n,derog"


def test_a_japanese_verb_is_offered_ready_for_its_ending(add):
    add("en ja", EDICT + "勉強 [べんきょう] /(n,vs) study/\n")
    with Memory(Path("enja.tmstudio")) as memory:
        offers = Reference(memory).aids[0](analyser_for("en").analyse("We ate, and they study."))
        assert [offer.text for offer in offers] == ["食べ", "勉強する"]


def test_jmdict_serves_its_other_languages(add):
    assert add("ja fr", JMDICT)("たべる") == [["manger", "VERB", "v1,vt", "0.80"]]


def test_entities_are_read_as_names_wherever_the_file_is_cut(add):
    head, entry = JMDICT.replace("</JMdict>", "").split("<JMdict>")
    head = head.replace("Ichidan verb", "&vt;" * 50)
    padding = 9 * 2**16 - len(head) - entry.index("&v1;") - len("<JMdict>&v")
    assert add("ja en", f"{head}<JMdict>{' ' * padding}{entry}</JMdict>")("食べる") == EAT


def test_tei_gives_glosses_but_not_examples(add):
    assert add("fr en", TEI)("maison") == HOUSE


def test_dictd_gives_glosses_but_not_definitions(add):
    article = (
        "maison /mɛzɔ̃/ <n, fem>\n1. house\nBâtiment\n2. home (place)\n see: {foyer}\n".encode()
    )
    digits = f"{string.ascii_uppercase}{string.ascii_lowercase}0123456789+/"
    length = digits[len(article) // 64] + digits[len(article) % 64]
    Path("freedict-fra-eng.index").write_text(f"00databaseinfo\tA\tB\nmaison\tB\t{length}\n")
    packed = gzip.compress(b"\n" + article)
    assert add("fr en", packed, "freedict-fra-eng.dict.dz")("maison") == HOUSE


@pytest.mark.parametrize(
    "table",
    ["食べる\tto eat\n", "to eat\t食べる\n", "My words\n\nEnglish;Japanese\nto eat;食べる\n"],
)
def test_a_table_is_turned_to_fit(add, table):
    assert add("ja en", table)("食べる") == [["eat", "VERB", "", "0.50"]]


def test_every_pair_of_a_table_is_found_again(add):
    chance = random.Random(5)
    words = ["".join(chance.choices("אבגדéß'%_", k=6)) for _ in range(400)]
    pairs = dict(zip(words[::2], words[1::2], strict=True))
    add("yi yo", "".join(f"{a}\t{b}\n" for a, b in pairs.items()))
    with Memory(Path("yiyo.tmstudio")) as memory:
        entries = Reference(memory).entries
        assert {word: entries(word)[0].translation for word in pairs} == pairs


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        (b"", "bad: is empty"),
        (b"just prose", "none of the known kinds"),
        (f"{EDICT}oops\n".encode(), "bad, line 6: is not an EDICT entry"),
        (gzip.compress(JMDICT.replace("&vt;", "&x;").encode()), "bad, line 7"),
        (gzip.compress(EDICT.encode())[:-20], "damaged or cut short"),
        (gzip.compress(b"a\tb\n" * 2000), "unpacks to more than"),
        (TEI.encode(), "French and English, but the memory is of Japanese and English"),
        (">".join("a" * 60).encode(), "more than 50 levels deep"),
    ],
    ids=range(8),
)
def test_a_faulty_file_stops_them_all(tmstudio, refused, monkeypatch, content, fault):
    monkeypatch.setattr(reading, "MAX_UNPACKED_BYTES", 5000)
    tmstudio("new m.tmstudio --source ja --target en")
    Path("good").write_text(EDICT, "utf-8")
    Path("bad").write_bytes(content)
    assert fault in refused("dictionary m.tmstudio good bad")


def test_listing_replacing_and_removing(tmstudio, refused):
    tmstudio("new m.tmstudio --source es --target it")
    Path("words.tsv").write_text("vino\tvino\n")
    assert tmstudio("dictionary m.tmstudio words.tsv").startswith("Added words.tsv: 1 word.")
    assert tmstudio("dictionary m.tmstudio words.tsv").startswith("Replaced")
    assert tmstudio("dictionary m.tmstudio").count("\twords.tsv\tdictionary\t1\t") == 1
    assert "has no dictionary called x" in refused("dictionary m.tmstudio --remove x")
    tmstudio("dictionary m.tmstudio --remove words.tsv")
    assert (
        tmstudio("dictionary m.tmstudio") == tmstudio("dictionary m.tmstudio --look-up vino") == ""
    )


def test_drafts_take_only_what_the_memory_lacks(tmstudio, memory):
    Path("words.tsv").write_text("manzana\tmela\npan\tpagnotta\nzumo de uva\tmosto\n")
    Path("in.txt").write_text("Veo manzanas.\nQuiero pan.\nTengo zumo de uva.\n")
    assert "manzanas" in tmstudio(f"translate {memory} in.txt --lines")
    tmstudio(f"dictionary {memory} words.tsv")
    drafts = tmstudio(f"translate {memory} in.txt --lines --json").splitlines()
    assert [json.loads(d)["draft"] for d in drafts] == ["Vedo mela.", "Voglio pane.", "Ho mosto."]
    assert '"basis": "dictionary"' in drafts[0]
    with Memory(memory) as opened:
        sentence = analyser_for("es").analyse("pan manzana")
        assert [offer.text for offer in Drafter.of(opened).reference.aids[0](sentence)] == ["mela"]


def test_a_glossary_overrules_the_examples(tmstudio, memory):
    Path("terms.txt").write_text(
        "# Glossary\nit\tes\npagnotta\tpan\tloaf\ncacio\tqueso\tForbidden\n"
    )
    Path("in.txt").write_text("Tengo pan y pan.\n")
    assert "Added 2 terms" in tmstudio(f"dictionary {memory} --glossary terms.txt")
    assert "pagnotta" in tmstudio(f"translate {memory} in.txt --lines")
    with Memory(memory) as opened:
        terms = [(term.source, term.forbidden, term.note) for term in opened.glossary.all()]
    assert terms == [("pan", False, "loaf"), ("queso", True, "")]


def test_wordnet_is_reached_directly_and_through_glosses(tmstudio, refused):
    write_wordnet()
    Path("edict").write_text(EDICT, "utf-8")
    tmstudio("new en.tmstudio --source en --target fr")
    tmstudio("new ja.tmstudio --source ja --target fr")
    assert "only to reach WordNet" in refused("dictionary ja.tmstudio edict")
    tmstudio("dictionary en.tmstudio wn/index.noun")
    tmstudio("dictionary ja.tmstudio edict wn")
    with Memory(Path("en.tmstudio")) as en, Memory(Path("ja.tmstudio")) as ja:
        english, japanese = Reference(en).thesaurus, Reference(ja)
        assert english("dog")[:2] == english("wolf")[:2]
        assert not set(english("dog")) & set(english("apple"))
        assert english("he") is None
        assert japanese.thesaurus("犬") == english("dog")
        assert japanese.thesaurus is japanese.thesaurus
        assert not japanese.aids  # English glosses are no French


@pytest.mark.parametrize(
    "text",
    [
        "acts\n\tmeet\n\t\tKaigi, kai\n\ttravel\n\t\ttaizai\n\nplaces\n  kyouto\n",
        "# paths\nacts > meet > kaigi, kai\nacts > travel > taizai\nplaces > kyouto\n",
    ],
)
def test_a_hierarchy_as_an_outline_or_as_paths(add, text):
    add("yo en", text)
    with Memory(Path("yoen.tmstudio")) as memory:
        thesaurus = Reference(memory).thesaurus
        kaigi, *others = map(thesaurus, ["kaigi", "kai", "taizai", "kyouto"])
        assert thesaurus("acts") is None
    assert [sum(a == b for a, b in zip(kaigi, o, strict=True)) for o in others] == [3, 1, 0]
