from tmstudio.text.example import Example
from tmstudio.translate.draft import Match, Request
from tmstudio.translate.match import MatchEngine


def test_each_match_is_offered_as_it_is_with_its_example():
    matches = [Match(Example("a b", "x y", id=7), 100), Match(Example("a c", "x z", id=8), 50)]
    exact, near = MatchEngine().drafts(Request("a b", matches))
    assert (exact.text, exact.reliability, exact.derivation.evidence.example) == ("x y", 1, 7)
    assert near.text == "x z"
    assert near.reliability < 0.5
