from dataclasses import replace

from tests.translate.drafting import Bench
from tmstudio.text.example import Example
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.translate.draft import Basis, Draft, Match, Node, Request
from tmstudio.translate.match import match_draft
from tmstudio.translate.ranking import ranked_drafts
from tmstudio.translate.registry import ENGINES, Materials
from tmstudio.translate.reliability import Calibration
from tmstudio.workbench.drafting.suggestion import Suggestion, shortlist

DIAGONAL = " ".join(f"{n}-{n}" for n in range(7))
ROW = "la pumpilo donas 12 litrojn da akvo", "ka ponpu dasu 12 rittoru no mizu", DIAGONAL


def doubted(draft):
    return [draft.text[a:b] for a, b in draft.doubtful]


def test_where_one_number_differs_nothing_else_is_in_doubt():
    unlinked = *ROW[:2], "0-0 3-3 6-6", False
    drafts = Bench(unlinked).drafts("la pumpilo donas 15 litrojn da akvo")
    assert drafts[0].text == "ka ponpu dasu 15 rittoru no mizu"
    assert {word for draft in drafts for word in doubted(draft)} == {"15"}


def test_a_match_is_marked_where_it_translates_other_words():
    draft = Bench(ROW).draft("la pumpilo donas 12 litrojn da oleo", "match")
    assert doubted(draft) == ["mizu"]


class Rules:
    name = "rules"

    def drafts(self, request):
        whole = 0, len(request.source)
        return [
            Draft(request.source, text, self.name, reliability, Node(basis, whole, (0, 4), (), ()))
            for text, reliability, basis in (
                ("gaps", 0.9, Basis.UNTRANSLATED),
                ("good", 0.8, Basis.PHRASE),
                ("weak", 0.6, Basis.PHRASE),
            )
        ]


def test_only_a_good_whole_rule_draft_stands_above_a_real_match(monkeypatch):
    monkeypatch.setitem(ENGINES, "rules", ENGINES["match"]._replace(build=lambda _: Rules()))
    matches = [Match(Example.of("a", text), score) for text, score in (("real", 55), ("far", 30))]
    drafts = list(ranked_drafts("best", Request("b", matches), Materials(), Calibration()))
    assert [draft.text for draft in drafts] == ["good", "real", "gaps", "weak", "far"]


def test_the_match_with_the_highest_score_is_listed_second():
    matches = [match_draft("b", Match(Example.of(f"a{n}", f"t{n}"), n)) for n in (45, 80)]
    drafts = [replace(matches[0], engine="division", text=text) for text in "xy"] + matches
    listed = shortlist(Suggestion(draft, TaggedText(draft.text)) for draft in drafts)
    assert [each.draft.text for each in listed] == ["x", "t80", "y", "t45"]
