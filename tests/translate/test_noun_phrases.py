import pytest

from tmstudio.text.analysers import analyser_for
from tmstudio.translate.noun_phrases import NounPhrase, PatternChooser, PhraseExample, find_examples

PLACE, MEETING, STAY, TIME = (1, 1, 1), (2, 2, 2), (2, 3, 3), (3, 4, 4)
PATHS = dict.fromkeys(["kyouto", "toukyou", "honkon", "oosaka"], PLACE)
PATHS |= {"kaigi": MEETING, "taizai": STAY, "go-taizai": STAY, "haru": TIME, "asu": TIME}
FIGURE_4 = [
    "toukyou deno taizai: B in A",
    "honkon deno taizai: B in A",
    "toukyou deno go-taizai: B in A",
    "oosaka no kaigi: B in A",
    "toukyou no kaigi: B in A",
]
# The paper does not list the rest. These give "kaigi" the weight of 0.6 that its figure implies.
OTHERS = ["haru no kaigi: A B", "asu no kaigi: A B", "asu no kaigi: A's B"]


def example(line):
    phrase, pattern = line.split(": ")
    return PhraseExample(NounPhrase(*phrase.split()), pattern)


@pytest.fixture
def chooser():
    return PatternChooser([example(line) for line in OTHERS + FIGURE_4], PATHS.get)


def test_kyouto_deno_kaigi(chooser):
    pattern, nearest = chooser.choose(NounPhrase("kyouto", "deno", "kaigi"))
    assert pattern == "B in A"
    assert [found for _, found in nearest] == [example(line) for line in FIGURE_4]
    assert [distance for distance, _ in nearest] == pytest.approx([0.4, 0.4, 0.4, 1.0, 1.0])


def test_the_nearest_outweigh_the_commonest(chooser):
    assert chooser.choose(NounPhrase("haru", "no", "kaigi")).pattern == "A B"


def test_no_examples_no_choice():
    assert PatternChooser([], PATHS.get).choose(NounPhrase("haru", "no", "kaigi")) is None


@pytest.mark.parametrize(
    ("english", "links", "patterns"),
    [
        ("the meeting in the old city", [(0, 5), (3, 1)], ["B in A"]),
        ("the city's meeting", [(0, 1), (3, 3)], ["A's B"]),
        ("the city meeting", [(0, 0), (0, 1), (3, 2)], ["A B"]),
        ("the city held a meeting", [(0, 1), (3, 4)], []),
        ("the city meeting", [(0, 1)], []),
    ],
)
def test_patterns_are_read_off_the_links(english, links, patterns):
    sentences = analyser_for("ja").analyse("都市での会議"), analyser_for("en").analyse(english)
    phrase = NounPhrase("都市", "での", "会議")
    assert list(find_examples(*sentences, links)) == [PhraseExample(phrase, p) for p in patterns]
