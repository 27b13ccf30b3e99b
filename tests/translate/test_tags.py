import pytest

from tests.text.markup import spelled, tagged
from tmstudio.text.analysers import analyser_for
from tmstudio.text.example import Example, LinkedExample
from tmstudio.text.inline import plain
from tmstudio.text.link import Maker, links_from_pairs
from tmstudio.translate.draft import Basis, Draft, Match, Node
from tmstudio.translate.match import match_draft
from tmstudio.translate.tags import place_tags

analyse = analyser_for("xx").analyse
SOURCE, TARGET = "I see red cars.", "Je vois des voitures rouges."
PAIRS = [(0, 0), (1, 1), (2, 4), (3, 3), (4, 5)]


def placed(markup, pairs=PAIRS, draft=None):
    source, sides = tagged(markup), (analyse(SOURCE), analyse(TARGET))
    links = links_from_pairs(pairs, sides[0].tokens, sides[1].tokens, Maker.PERSON)
    draft = draft or match_draft(plain(source), Match(Example(SOURCE, TARGET), 80))
    linked = LinkedExample(1, *sides, tuple(links), True)
    return spelled(place_tags(source, draft, analyse(plain(source)), linked, spaced=True))


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("I see <0>red</0> cars.", "Je vois des voitures <0>rouges</0>."),
        ("I see <0>blue</0> cars.", "Je vois des voitures <0>rouges</0>."),
        ("I see <0>red</0> <1>cars</1>.", "Je vois des <1>voitures</1> <0>rouges</0>."),
        ("I <0>see <1>red</1> cars</0>.", "Je <0>vois des voitures <1>rouges</1></0>."),
        ("I see<0/> red cars.<1/>", "Je vois<0/> des voitures rouges.<1/>"),
        ("I <0/> see red cars <1/>.", "Je <0/> vois des voitures rouges <1/>."),
    ],
)
def test_a_match_takes_tags_through_its_links(source, target):
    assert placed(source) == target


def test_without_links_the_derivation_places_them():
    red = Node(Basis.PHRASE, (6, 9), (21, 27), ((6, 9),), ((21, 27),))
    root = Node(Basis.PATTERN, (0, 15), (0, 28), ((0, 5), (10, 15)), ((0, 20),), children=(red,))
    draft = Draft(SOURCE, TARGET, "division", 1, root)
    assert placed("I see <0>red</0> cars.", [], draft) == "Je vois des voitures <0>rouges</0>."
