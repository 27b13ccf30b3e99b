import random

import pytest

from tmstudio.text.inline import Role, mended, number_of, plain, role_of, tag, tags_in, with_tags

B, END_B, EM, END_EM = (tag(n, role) for n in (0, 1) for role in (Role.OPENING, Role.CLOSING))
IMAGE = tag(2, Role.SINGLE)
SOURCE = f"{IMAGE}a {B}b {EM}c{END_EM}{END_B} d"


def test_a_sound_target_stays_as_it_is():
    target = f"{EM}x{END_EM} y{IMAGE} {B}z{END_B}"
    assert mended(SOURCE, target) == target == with_tags(plain(target), tags_in(target))


@pytest.mark.parametrize("seed", range(50))
def test_any_target_is_mended_without_losing_text(seed):
    chance = random.Random(seed)
    pieces = [B, END_B, EM, END_EM, IMAGE, tag(9, Role.OPENING), "x", "語", " "]
    target = "".join(chance.choices(pieces, k=chance.randint(0, 12)))
    result = mended(SOURCE, target)
    assert plain(result) == plain(target)
    assert sorted(each for _, each in tags_in(result)) == sorted(
        each for _, each in tags_in(SOURCE)
    )
    open_pairs = []
    for _, each in tags_in(result):
        if role_of(each) == Role.OPENING:
            open_pairs.append(number_of(each))
        elif role_of(each) == Role.CLOSING:
            assert open_pairs.pop() == number_of(each)
