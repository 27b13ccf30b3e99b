import random
import unicodedata
from functools import cache

import pytest

from tmstudio.search import fuzzy, postings
from tmstudio.search.fuzzy import FuzzyIndex

MARKS, NUMBERS = [",", "!", "?"], ["1", "22", "305"]
WORDS = ["the", "The", "a", "cat", "Cat", "dog", "sat", "on", *(f"w{c}" for c in "bcdfghjklmn")]


def cost(word):
    return 5 if word in MARKS else 20


def swap(a, b):
    if a == b:
        return 0
    if any(a in kind and b in kind for kind in (MARKS, NUMBERS)):
        return 5
    if a.lower() == b.lower():
        return 2
    return 25 if a in MARKS or b in MARKS else 20


@cache
def distance(a, b):
    if not a or not b:
        return sum(map(cost, a + b))
    return min(
        swap(a[0], b[0]) + distance(a[1:], b[1:]),
        cost(a[0]) + distance(a[1:], b),
        cost(b[0]) + distance(a, b[1:]),
    )


def full_scan(memory, query, top, minimum):
    scored = []
    for age, (id, words) in enumerate(memory.items()):
        longer = max(sum(map(cost, query)), sum(map(cost, words)))
        kept = max(0, longer - distance(query, words))
        if 100 * kept >= minimum * longer:
            scored.append((kept / longer, age, id, 100 * kept // longer))
    distance.cache_clear()
    return [(id, percent) for *_, id, percent in sorted(scored, reverse=True)[:top]]


def sentence(chance):
    pool = chance.choice([WORDS + MARKS + NUMBERS, WORDS[:5] + MARKS, MARKS + NUMBERS])
    return tuple(chance.choices(pool, k=chance.randint(1, 7)))


@pytest.mark.parametrize("seed", range(8))
def test_the_index_finds_just_what_a_full_scan_finds(seed, monkeypatch):
    monkeypatch.setattr(postings, "_SMALLEST_REBUILD", 25)
    monkeypatch.setattr(fuzzy, "_FEWEST_IN_A_SET", 8)
    monkeypatch.setattr(fuzzy, "_MOST_SETS_OF_A_WORD", 2)
    chance, index, memory = random.Random(seed), FuzzyIndex("eo"), {}
    for _ in range(12):
        added = {id: sentence(chance) for id in chance.sample(range(1, 150), chance.randint(0, 20))}
        index.add([(id, " ".join(words)) for id, words in added.items()])
        memory = {id: words for id, words in memory.items() if id not in added} | added
        removed = chance.sample(range(1, 200), 5)
        index.roster.remove(removed)
        memory = {id: words for id, words in memory.items() if id not in removed}
        if chance.random() < 0.3:
            copies = {name: array.copy() for name, array in index.to_arrays().items()}
            index = FuzzyIndex.from_arrays(copies, "eo")
        for _ in range(4):
            query = sentence(chance) + ("unseen",) * chance.randint(0, 1)
            top, minimum = chance.choice([1, 5, 200]), chance.choice([0, 1, 30, 50, 75, 100])
            found = index.search(" ".join(query), top, minimum)
            assert found == full_scan(memory, query, top, minimum)


def test_sentences_longer_than_a_machine_word_score_as_in_a_full_scan():
    chance, index = random.Random(0), FuzzyIndex("eo")
    query = tuple(chance.choices(WORDS + MARKS[:1], k=90))
    memory = {id: tuple(w for w in query if chance.random() > id / 20) for id in range(1, 9)}
    index.add([(id, " ".join(words)) for id, words in memory.items()])
    assert index.search(" ".join(query), 3, 75) == full_scan(memory, query, 3, 75) != []


def score(stored, query, language="fr"):
    index = FuzzyIndex(language)
    index.add([(1, stored)])
    return index.search(query, minimum=0)[0].score


@pytest.mark.parametrize(
    ("query", "percent"),
    [
        ("Ouvrez les 3 fichiers.", 100),
        ("ouvrez les 3 fichiers.", 97),
        ("Ouvrez les 12 fichiers.", 94),
        ("Ouvrez les 3 fichiers !", 94),
        ("Ouvrez les 3 fichiers", 94),
        ("Fermez les 3 fichiers.", 76),
    ],
)
def test_case_numbers_and_punctuation_cost_less_than_a_word(query, percent):
    assert score("Ouvrez les 3 fichiers.", query) == percent


def test_the_way_a_character_is_encoded_costs_nothing():
    assert score("L'été à l'école", unicodedata.normalize("NFD", "L’été à l’école")) == 100
    assert score("3月に行きます", "３月に行きます", "ja") == 100


def test_a_long_segment_with_one_change_is_found_and_is_not_exact():
    assert score("mot " * 300 + "fin", "mot " * 300 + "Fin") == 99


def test_nothing_matches_nothing():
    index = FuzzyIndex("fr")
    assert index.search("Bonjour") == []
    index.add([(1, "Bonjour"), (2, " ")])
    assert index.search(" ") == []
    assert index.search("Bonjour") == [(1, 100)]
