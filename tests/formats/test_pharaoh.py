import random

import pytest

from tmstudio.formats.pharaoh import format_pairs, parse_pairs


def test_both_marks_for_possible_are_read_and_sure_wins():
    assert parse_pairs(" 0-1  1?0 1p1 0?1", 2, 2) == ({(0, 1)}, {(1, 0), (1, 1)})


def test_pairs_are_printed_in_order():
    assert format_pairs([(1, 1), (0, 0)], [(0, 1), (1, 1)], first=1) == "1-1 1?2 2-2"


@pytest.mark.parametrize("first", [0, 1])
def test_printed_pairs_are_read_back(first):
    rng = random.Random(first)
    for _ in range(100):
        sure, possible = ({(rng.randrange(12), rng.randrange(5)) for _ in range(6)} for _ in "ab")
        text = format_pairs(sure, possible, first)
        assert parse_pairs(text, 12, 5, first) == (sure, possible - sure)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("3-1", "source words are numbered 1 to 2"), ("1-0", "target words"), ("1:1", "not a link")],
)
def test_faults_are_explained(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_pairs(text, 2, 2, first=1)


@pytest.mark.parametrize("link", ["1?2", "1p2", "1P2", "1-2-P", "1-2p", "1-2/P", "１？２"])
@pytest.mark.parametrize("sure", ["0-0 ", "0s0, ", "0-0-S;", "0–0\t"])
def test_other_spellings(sure, link):
    assert parse_pairs(sure + link, 3, 3) == ({(0, 0)}, {(1, 2)})


@pytest.mark.parametrize(
    ("text", "first", "ending"),
    [
        ("1-1 2-3", 0, "counting from 1 would fit this line"),
        ("0-0", 1, "counting from 0 would fit this line"),
        ("2-0", 0, "named the target word first"),
        ("0-0 2-3", 0, "numbered 0 to 1"),
    ],
)
def test_a_reading_that_would_fit_is_named(text, first, ending):
    with pytest.raises(ValueError, match=f"{ending}$"):
        parse_pairs(text, 2, 3, first)
