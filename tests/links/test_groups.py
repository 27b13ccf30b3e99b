import random
from itertools import combinations

from tests.search.tagged import pairs
from tmstudio.links.groups import Group, contiguous_groups


def test_ne_va_pas_and_iki_masen_become_one_link():
    # je ne va pas / watasi ha iki masen
    assert contiguous_groups(pairs("0-0 1-3 3-3 2-2")) == [Group(0, 1, 0, 1), Group(1, 4, 2, 4)]


def test_sans_profession_is_one_link_as_in_table_1():
    assert contiguous_groups(pairs("1-1 2-0 3-0")) == [Group(1, 2, 1, 2), Group(2, 4, 0, 1)]


def test_a_far_link_swallows_the_sentence_only_if_it_is_checked():
    diagonal = {(n, n): 1.0 for n in range(6)}
    assert len(contiguous_groups(diagonal | {(0, 5): 0.6})) == 6
    assert contiguous_groups(diagonal | {(0, 5): 1.0}) == [Group(0, 6, 0, 6)]


def test_groups_never_overlap_and_hold_every_checked_link():
    chance = random.Random(0)
    for _ in range(300):
        links = {
            (chance.randrange(12), chance.randrange(12)): chance.choice([1.0, 0.9, 0.4])
            for _ in range(chance.randrange(10))
        }
        groups = contiguous_groups(links)
        assert not any(a.overlaps(b) for a, b in combinations(groups, 2))
        for i, j in (pair for pair, confidence in links.items() if confidence == 1):
            assert any(a <= i < b and c <= j < d for a, b, c, d in groups)
