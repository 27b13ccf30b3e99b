import random
from dataclasses import replace

import pytest

from tests.text.markup import spelled, tagged
from tmstudio.errors import UserError
from tmstudio.text.inline import TAG, mended, plain
from tmstudio.text.paragraphs import assembled, cut, joined, split
from tmstudio.text.segment import Paragraph, Segment, State


def segments_in(markup):
    paragraph = Paragraph(tagged(markup), {9: "line break"})
    return paragraph, [Segment(0, a, paragraph.text[a:b]) for a, b in cut(paragraph, "en")]


def typed(segments, *targets):
    pairs = zip(segments, targets, strict=True)
    return [replace(s, target=tagged(target), state=State.EDITED) for s, target in pairs]


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        ("A <0>bold</0> word. Next.", ["A <0>bold</0> word.", "Next."]),
        ("<0><1>One.</1> Two.</0>", ["One.", "Two."]),
        ("<0><1>One</1> more. </0>Two.", ["<1>One</1> more.", "Two."]),
        ("It is <0>so. Very</0> much.", ["It is <0>so.", "Very</0> much."]),
        ("See here.<0/> Then go.", ["See here.<0/>", "Then go."]),
        ("<0/> files", ["<0/> files"]),
        ("Name<9/>Street", ["Name", "Street"]),
        ("<0/><1> </1>", []),
    ],
)
def test_tags_neither_cut_a_sentence_nor_wrap_it(markup, expected):
    assert [spelled(segment.source) for segment in segments_in(markup)[1]] == expected


def test_a_forgotten_tag_stays_with_its_own_sentence():
    paragraph, segments = segments_in("<0>See here.<1/> Then</0> go.")
    text = assembled(paragraph.text, typed(segments, "ここ。", "行け。"), "ja")
    assert spelled(text) == "<0>ここ。<1/></0>行け。"


def test_any_order_of_tags_gives_all_the_text_in_a_well_formed_paragraph():
    chance = random.Random(6)
    paragraph, segments = segments_in("<0>A <1>b</1>. C</0> d <2/>. <3>E <4>f</4> g.</3> H.")
    for _ in range(200):
        pieces = [*TAG.findall(paragraph.text), *"xyz"]
        targets = ["w" + "".join(chance.choices(pieces, k=6)) for _ in segments]
        text = assembled(paragraph.text, typed(segments, *targets), "en")
        assert plain(text) == " ".join(map(plain, targets))
        assert sorted(TAG.findall(text)) == sorted(TAG.findall(paragraph.text))
        assert mended(paragraph.text, text) == text


def test_joining_brings_in_the_wrapping_tags_and_splitting_takes_them_out():
    paragraph, segments = segments_in("<0>One.</0> <1>Two.</1>")
    both = joined(paragraph, *typed(segments, "Un.", "Deux."), "fr")
    assert (both.source, spelled(both.target)) == (paragraph.text, "<0>Un.</0> <1>Deux.</1>")
    first, second = split(paragraph, both, both.source.index("T"))
    assert (first.source, plain(first.target), second.source) == ("One.", "Un. Deux.", "Two.")
    with pytest.raises(UserError, match="cursor"):
        split(paragraph, both, 1)
