import random

import numpy as np
import pytest

from tests.translate.drafting import Bench, assert_accounts_for_every_word, random_row
from tmstudio.text.term import Term
from tmstudio.translate.division.offers import Offer
from tmstudio.translate.division.segment_search import SegmentSearch
from tmstudio.translate.draft import Basis
from tmstudio.translate.numbers import COPY

PETS = (
    ("mi vidas hundon .", "watashi wa inu o miru .", "0-0 1-4 2-2 3-5"),
    ("li manĝas panon .", "kare wa pan o taberu .", "0-0 1-4 2-2 3-5"),
    ("li havas katon .", "kare wa neko o motsu .", "0-0 1-4 2-2 3-5"),
    ("mi havas 3 librojn .", "watashi wa 3 satsu o motsu .", "0-0 1-5 2-2 3-3 4-6"),
)


def test_a_new_sentence_is_built_in_the_targets_order_from_several_examples():
    found = Bench(*PETS).draft("li vidas panon .")
    assert found.text.startswith("kare wa pan o miru")
    assert {n.evidence.example for n in found.derivation.walk() if n.evidence} >= {1, 2}


def test_numbers_are_copied_and_unknown_words_stay_marked():
    bench = Bench(*PETS)
    assert "12 satsu" in bench.draft("li havas 12 librojn .").text
    found = bench.draft("mi vidas sciuron .")
    assert [found.text[a:b] for a, b in found.untranslated] == ["sciuron"]
    assert found.reliability < bench.draft("mi vidas katon .").reliability


def test_the_wording_that_most_examples_back_wins_whatever_their_order():
    rows = [(f"{word} banko", f"{word} ginkou", "0-0 1-1") for word in ("aa", "bb", "cc")]
    odd = ("dd banko", "dd dote", "0-0 1-1")
    for order in ([odd, *rows], [*rows, odd]):
        assert Bench(*order).draft("banko").text == "ginkou"


def test_a_thesaurus_picks_the_example_nearest_in_meaning():
    """The thesaurus paper's figure 1."""
    concepts = {
        "houtyou": (1, 2, 3),
        "kanojyo": (4, 5, 6),
        "katyou": (4, 5, 7),
        "hasami": (1, 2, 8),
    }
    bench = Bench(
        ("houtyou wa kireru", "knife slices", "0-0 2-1"),
        ("kanojyo wa kireru", "she shines", "0-0 2-1"),
        ("katyou", "chief", "0-0"),
        ("hasami", "blade", "0-0"),
        *((f"{word} wa", word, "0-0") for word in ("aa", "bb", "cc")),
        thesaurus=concepts.get,
    )
    assert bench.draft("katyou wa kireru").text == "chief shines"
    assert bench.draft("hasami wa kireru").text == "blade slices"


@pytest.mark.parametrize("engine", ["division", "repair", "best"])
def test_the_glossary_overrules_the_memory(engine):
    found = Bench(*PETS, terms=[Term("hundon", "wanko")]).draft("li vidas hundon .", engine)
    assert "wanko" in found.text
    assert "inu" not in found.text


def test_a_forbidden_term_is_not_used_but_an_exact_match_still_wins():
    bench = Bench(*PETS, terms=[Term("hundon", "inu", forbidden=True)])
    assert "inu" not in bench.draft("li vidas hundon .", "best").text
    exact = bench.draft("mi vidas hundon .", "best")
    assert (exact.engine, exact.reliability) == ("match", 1)


def test_a_dictionary_fills_in_only_what_the_memory_lacks():
    def aid(sentence):
        entries = {"sciuron": "risu", "vidas": "nagameru"}
        words = enumerate(token.text for token in sentence.tokens)
        return [Offer(n, n + 1, entries[w], Basis.DICTIONARY) for n, w in words if w in entries]

    found = Bench(*PETS, aids=[aid]).draft("mi vidas sciuron .")
    assert "risu o miru" in found.text
    assert [found.text[a:b] for a, b in found.doubtful] == ["risu"]


@pytest.mark.parametrize(
    ("source", "wanted"),
    [
        ("mi havas 7 librojn .", "watashi wa 7 satsu o motsu"),
        ("li manĝas katon .", "kare wa neko o taberu"),
    ],
)
def test_repair_replaces_just_what_differs(source, wanted):
    found = Bench(*PETS).draft(source, "repair")
    assert (found.text.rstrip(" ."), found.derivation.basis) == (wanted, Basis.REPAIR)
    assert len(found.derivation.children) == 1


def test_repair_deletes_and_inserts():
    bench = Bench(
        ("mi vidas grandan hundon", "watashi ookii inu miru", "0-0 1-3 2-1 3-2"),
        ("nigran katon", "kuroi neko", "0-0 1-1"),
    )
    assert bench.draft("mi vidas hundon", "repair").text == "watashi inu miru"
    assert (
        bench.draft("mi vidas grandan nigran hundon", "repair").text
        == "watashi ookii kuroi inu miru"
    )


@pytest.mark.parametrize("seed", range(20))
def test_derivations_account_for_every_word_and_for_their_score(seed):
    chance, words = random.Random(seed), ["la", "de", "kato", "hundo", "vidas", "7", ","]
    bench = Bench(*(random_row(chance, words) for _ in range(12)))
    redone = 0
    for _ in range(4):
        source = " ".join(chance.choices([*words, "nova", "42"], k=chance.randint(1, 12)))
        tokens = bench.corpus.source.analyser.analyse(source).tokens
        for found in bench.drafts(source, "repair"):
            assert_accounts_for_every_word(found, tokens)
        for found in bench.drafts(source, "division"):
            assert_accounts_for_every_word(found, tokens)
            if found.engine == COPY:
                continue
            node = chance.choice([node for node in found.derivation.walk() if node.options])
            option = chance.choice(node.options)
            for again in bench.drafts(source, "division", {node.source: option}):
                assert_accounts_for_every_word(again, tokens)
                assert option in [n.options[0] for n in again.derivation.walk() if n.options]
                redone += 1

        search = SegmentSearch(bench.resources, source).searches[0]
        for item in search.items(0, len(search))[:10]:
            [features] = search.hypotheses.features([item])
            [fluency] = bench.model.models.fluency.log_chances(
                [search.hypotheses.words(item)], True, True
            )
            assert features[0] == pytest.approx(fluency, abs=1e-2)
            assert features @ bench.model.weights == pytest.approx(
                search.chart.items[item]["score"], abs=1e-2
            )
    assert redone


def test_a_long_segment_is_translated_to_its_end():
    bench = Bench(("kato kaj hundo", "neko to inu", "0-0 1-1 2-2"))
    assert bench.draft("hundo kaj " * 100 + "kato").text.count("inu") == 100


def test_a_regular_memory_learns_to_trust_its_drafts():
    chance = random.Random(1)
    rows = [
        (f"a{x} b{y} c{z}", f"r{z} q{y} p{x}", "0-2 1-1 2-0")
        for x, y, z in (chance.choices(range(40), k=3) for _ in range(1000))
    ]
    bench = Bench(*rows)
    loaded = type(bench.model).from_arrays(bench.model.to_arrays())
    assert loaded.tuned_rows == 1000
    assert np.array_equal(loaded.weights, bench.model.weights)
    found = bench.draft("a1 b1 c1")
    assert found.text == "r1 q1 p1"
    assert found.reliability > 0.9
