import csv

import pytest

from tests.workbench.shelves import NumberedShelf, numbered
from tmstudio.errors import InputError
from tmstudio.text.example import Example
from tmstudio.text.rule import Rule, RuleKind, Verdict
from tmstudio.workbench.learning.trainer import Trainer
from tmstudio.workbench.rules.browsing import RuleOrder, RuleQuery, export_rules, read_rule, select
from tmstudio.workbench.rules.shelves import KINDS, ShelfSource, Shelves
from tmstudio.workbench.rules.tracing import chain, places, term_of, try_on

MINE = Rule(RuleKind.SENTENCE, ("vive", 0, "!"), (0, "万歳", "!"))


@pytest.fixture
def shelves(memory, monkeypatch):
    shelf = NumberedShelf(200)
    monkeypatch.setitem(
        KINDS,
        RuleKind.SENTENCE,
        KINDS[RuleKind.SENTENCE]._replace(source=ShelfSource(lambda _: shelf)),
    )
    return Shelves(Trainer(memory))


def listed(shelves, **query):
    return [entry.rule for entry in select(shelves, RuleQuery(RuleKind.SENTENCE, **query))]


@pytest.mark.parametrize("order", RuleOrder)
@pytest.mark.parametrize("descending", [True, False])
def test_rules_are_sorted_by_any_figure(shelves, order, descending):
    selection = select(shelves, RuleQuery(RuleKind.SENTENCE, order=order, descending=descending))
    figures = [getattr(entry, order) for entry in selection]
    assert (len(figures), figures) == (200, sorted(figures, reverse=descending))
    assert selection.entries([selection.place(numbered(7))])[0].rule == numbered(7)
    assert selection.place(MINE) is None


def test_judged_rules_are_listed_and_filtered_whether_or_not_a_learner_has_them(shelves):
    rejected = {numbered(3): Verdict.REJECTED, numbered(999): Verdict.REJECTED}
    shelves.trainer.memory.verdicts.put({MINE: Verdict.WRITTEN, **rejected})
    assert len(listed(shelves)) == 202
    assert set(listed(shelves, filter="Rejected")) == set(rejected)
    assert listed(shelves, filter="Approved") == []
    assert len(listed(shelves, filter="Not judged")) == 199
    assert listed(shelves, words="VIVE 万") == listed(shelves, filter="Written by hand") == [MINE]
    assert numbered(999) in listed(shelves, filter="Under 50% correct")
    assert chain(shelves, MINE).how == "Written by hand"


def test_a_long_chain_is_cut_where_it_says_so(shelves):
    level, steps = [chain(shelves, numbered(1))], []
    while level:
        steps += level
        level = [parent for step in level for parent in step.parents]
    assert (len(steps), steps[-1].hidden) == (31, 2)


def test_a_typed_rule_is_found_in_the_document(shelves):
    rule = read_rule(shelves.trainer.memory, RuleKind.PARTIAL, "L’eau @4", "@4水", MINE)
    assert rule == Rule(RuleKind.PARTIAL, ("l'", "eau", 0), (0, "水"))
    (place,) = places(shelves.trainer.memory, rule, ["Il est beau.", "Je bois l'eau froide."])
    assert (place.segment, place.source[slice(*place.spans[0])]) == (1, "l'eau froide")


def test_a_word_pair_is_found_and_tried_in_any_inflection(memory):
    pair = Rule(RuleKind.WORD_PAIR, ("cheval",), ("馬",))
    assert [place.spans for place in places(memory, pair, ["Oui.", "Des chevaux."])] == [[(4, 11)]]
    assert "馬" in try_on(Trainer(memory), pair, "Des chevaux.").text


def test_a_term_keeps_the_capitals_of_its_examples(memory):
    pairs = [("Je vois Paris.", "パリを見る。"), ("Il aime Paris.", "パリが好きだ。")]
    memory.examples.add_all(Example.of(*pair) for pair in [*pairs, ("Il pleut.", "雨だ。")])
    (shelves := Shelves(Trainer(memory))).trainer.learn()
    term = term_of(shelves, Rule(RuleKind.WORD_PAIR, ("paris",), ("パリ",)))
    assert (term.source, term.target) == ("Paris", "パリ")


def test_an_export_holds_no_formula_and_never_replaces_the_memory(memory, tmp_path):
    rule = Rule(RuleKind.PARTIAL, ("=", "sum", 0), (0, '"', "a\tb"))
    memory.verdicts.put({rule: Verdict.WRITTEN})
    out = tmp_path / "rules.tsv"
    assert export_rules(memory.path, RuleQuery(RuleKind.PARTIAL), out) == 1
    _, row = csv.reader(out.read_text("utf-8-sig").splitlines(), delimiter="\t")
    assert row == ["'= sum @0", "'@0 \" a\\␉b", "partial", "1.000", "0", "0", "written"]
    with pytest.raises(InputError, match="choose another name"):
        export_rules(memory.path, RuleQuery(RuleKind.PARTIAL), memory.path)
