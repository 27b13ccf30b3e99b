from tests.rules.chain.books import TEA, TENNIS, book_of, rule
from tests.search.tagged import tagged
from tmstudio.rules.chain.placing import applies
from tmstudio.text.rule import Verdict
from tmstudio.translate.draft import Request
from tmstudio.translate.rules.engine import RuleEngine

FIGURE_3 = (
    ("He is my son .", "Kare wa watashi no musuko desu .", "0-0 2-2 2-3 3-4"),
    ("He is my teacher .", "Kare wa watashi no sensei desu .", "0-0 2-2 2-3 3-4"),
    ("He is Tom .", "Kare wa Tomu desu .", "0-0 2-2"),
    ("She is my friend .", "Kanojo wa watashi no tomodachi desu .", "0-0 2-2 2-3 3-4"),
    ("I met Tom .", "Tomu ni atta .", "1-2 2-0"),
    ("I met Ken .", "Ken ni atta .", "1-2 2-0"),
)


def drafts(book, source):
    return RuleEngine(book).drafts(Request(source))


def test_figure_3_takes_the_most_concrete_rule():
    best = drafts(book_of(*FIGURE_3), "He is my friend.")[0]
    assert best.text == "Kare wa watashi no tomodachi desu ."
    assert [node.rule for node in best.derivation.walk()] == [
        rule("He is my @0 . ; Kare wa watashi no @0 desu ."),
        rule("friend ; tomodachi"),
    ]
    assert best.derivation.children[0].evidence.example == 4


def test_rules_nest():
    best = drafts(book_of(*FIGURE_3, links=True), "I met my Ken.")[0]
    assert best.text == "Watashi no Ken ni atta ."
    assert rule("my @0 ; watashi no @0") in [node.rule for node in best.derivation.walk()]


def test_unknown_words_are_slots_and_numbers_are_copied():
    book = book_of(TENNIS, TEA)
    [known], [unknown], [number] = (drafts(book, f"He likes {x}.") for x in ("tea", "judo", "42"))
    assert [unknown.text[a:b] for a, b in unknown.untranslated] == ["judo"]
    assert unknown.reliability < known.reliability
    assert (number.text, number.untranslated) == ("Kare wa 42 ga suki desu .", [])
    assert drafts(book, "Nothing fits.") == drafts(book, "") == []


def test_three_are_offered_and_of_equals_the_most_correct_is_first():
    book = book_of(
        *(("Thanks .", f"{word} .") for word in ("Doumo", "Arigatou", "Sankyuu", "Ookini"))
    )
    book.standing.update({}, {rule("thanks . ; ookini ."): (0, 1)})
    assert [draft.text for draft in drafts(book, "Thanks.")] == [
        "Sankyuu .",
        "Arigatou .",
        "Doumo .",
    ]


def test_verdicts_outrank_feedback():
    book, frame = book_of(TENNIS, TEA), rule("He likes @0 . ; Kare wa @0 ga suki desu .")
    book.standing.update({}, {frame: (0, 3)})
    assert not drafts(book, "He likes judo.")
    verdicts = {frame: Verdict.APPROVED, rule("judo ; juudou"): Verdict.WRITTEN}
    book.standing.update(verdicts, {frame: (0, 3)})
    assert drafts(book, "He likes judo.")[0].text == "Kare wa juudou ga suki desu ."
    book.standing.update({frame: Verdict.REJECTED}, {frame: (9, 0)})
    assert not drafts(book, "He likes judo.")


def test_any_rule_can_be_tried():
    engine, hates = RuleEngine(book_of(TENNIS, TEA)), rule("@0 hates @1 . ; @1 o @0 wa kirau .")
    assert engine.try_rule(hates, "Ken hates tea.").text == "Ocha o Ken wa kirau."
    assert engine.try_rule(hates, "Ken likes tea.") is None
    assert (
        engine.try_rule(rule("hot @0 ; atsui @0"), "drink hot tea now").text
        == "drink atsui ocha now"
    )


def test_where_a_rule_applies():
    sentence = tagged("Hot tea or hot milk .")
    assert applies(rule("hot @0 ; atsui @0"), sentence) == [(0, 7), (11, 19)]
    assert applies(rule("@0 milk ; @0 miruku"), sentence) == [(11, 19)]
    assert applies(rule("@0 or @1 . ; @0 ka @1 ."), sentence) == [(0, 21)]
    assert applies(rule("tea or @0 . ; ocha ka @0 ."), sentence) == []
