import pytest

from tmstudio.links.agreement import Agreement, LinkSet


def links(sure, possible=()):
    return LinkSet(frozenset(sure), frozenset(possible))


def test_possible_links_help_precision_and_are_not_needed_for_recall():
    reference = links([(0, 0), (1, 1)], [(2, 2), (2, 3)])
    found = Agreement.between(reference, links([(0, 0), (3, 3)], [(2, 2)]), 16)
    assert (found.precision, found.recall, found.aer) == (2 / 3, 1 / 2, 2 / 5)


def test_kappa_of_a_known_table():
    cells = [(0, n) for n in range(35)]  # 20 in both, 5 and 10 in one, 15 in neither
    first, second = links(cells[:25]), links(cells[:20] + cells[25:])
    assert Agreement.between(first, second, 50).kappa == pytest.approx(0.4)
    assert Agreement.between(second, first, 50).kappa == pytest.approx(0.4)


def test_no_links_at_all_agree():
    nothing = Agreement.total([])
    assert (nothing.precision, nothing.recall, nothing.aer, nothing.kappa) == (1, 1, 0, 1)
