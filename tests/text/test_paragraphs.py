import random
from dataclasses import replace

import pytest

from tests.text.markup import spelled, tagged
from tmstudio.errors import UserError
from tmstudio.text.markup.mending import mended
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.text.paragraphs import assembled, cut, joined, parts_of, split
from tmstudio.text.segment import Segment, State
from tmstudio.text.segmentation import Splitter


def segments_in(markup):
    paragraph = tagged(markup)
    spans = cut(paragraph, Splitter("en"))
    parts = zip(spans, parts_of(paragraph, spans), strict=True)
    return paragraph, [Segment(0, start, source) for (start, _), source in parts]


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
        ("Name<9 br/>Street", ["Name", "Street"]),
        ("<0/><1> </1>", []),
    ],
)
def test_codes_neither_cut_a_sentence_nor_wrap_it(markup, expected):
    assert [spelled(segment.source) for segment in segments_in(markup)[1]] == expected


def test_a_forgotten_code_stays_with_its_own_sentence():
    paragraph, segments = segments_in("<0>See here.<1/> Then</0> go.")
    text = assembled(paragraph, typed(segments, "ここ。", "行け。"), "ja")
    assert spelled(text) == "<0>ここ。<1/></0>行け。"


def test_any_order_of_codes_gives_all_the_text_in_a_well_formed_paragraph():
    chance = random.Random(6)
    paragraph, segments = segments_in(
        "<0>Go <1>on</1>. Do</0> it <2/>. <3>We <4>all</4> go.</3> Yes."
    )
    for _ in range(200):
        pieces = [*paragraph.codes, *"xyz"]
        targets = [TaggedText.of(["w", *chance.choices(pieces, k=6)]) for _ in segments]
        text = assembled(paragraph, typed(segments, *map(spelled, targets)), "en")
        assert text.plain == " ".join(target.plain for target in targets)
        # Only a pair that lies within one segment may be left out, and then both halves go.
        markers = [code.marker for code in text.codes]
        kept = {0, 2, 3} | {code.id for code in text.codes}
        assert sorted(markers) == sorted(c.marker for c in paragraph.codes if c.id in kept)
        assert mended(paragraph, text) == text


def test_joining_brings_in_the_wrapping_codes_and_splitting_takes_them_out():
    paragraph, segments = segments_in("<0>One.</0> <1>Two.</1>")
    both = joined(paragraph, *typed(segments, "Un.", "Deux."), "fr")
    assert (both.source, spelled(both.target)) == (paragraph, "<0>Un.</0> <1>Deux.</1>")
    first, second = split(paragraph, both, both.source.marked.index("T"))
    assert (first.source, second.source) == (tagged("One."), tagged("Two."))
    assert first.target.plain == "Un. Deux."
    with pytest.raises(UserError, match="cursor"):
        split(paragraph, both, 1)


@pytest.mark.parametrize(
    ("label", "markup", "expected"),
    [
        ("", "It is old.<0>12</0> Go on.", ["It is old.<0>12</0>", "Go on."]),
        ("", "It is old.<0>3, 5–7</0> Go on.", ["It is old.<0>3, 5–7</0>", "Go on."]),
        ("", "Take 3.<0>5</0> Litres.", ["Take 3.<0>5</0> Litres."]),
        ("superscript", "In 2020.<0>4</0> Go on.", ["In 2020.<0>4</0>", "Go on."]),
        ("superscript", "It is old. <0>b</0> Go on.", ["It is old. <0>b</0>", "Go on."]),
        ("superscript", "It is old. <0>14</0>C decays.", ["It is old.", "<0>14</0>C decays."]),
        ("superscript", "See Fig.<0>2</0> below.", ["See Fig.<0>2</0> below."]),
        ("superscript", "古い。<0>1</0>新しい。", ["古い。<0>1</0>", "新しい。"]),
        ("bold", "It is old. <0>12</0> Men came.", ["It is old.", "<0>12</0> Men came."]),
        ("footnote", "It is old. <0/> Go on.", ["It is old. <0/>", "Go on."]),
        ("picture", "It is old. <0/> Go on.", ["It is old.", "<0/> Go on."]),
    ],
)
def test_a_notes_mark_stays_with_its_sentence(label, markup, expected):
    paragraph = tagged(markup)
    paragraph = replace(paragraph, codes=tuple(c._replace(label=label) for c in paragraph.codes))
    assert [
        spelled(each) for each in parts_of(paragraph, cut(paragraph, Splitter("en")))
    ] == expected
