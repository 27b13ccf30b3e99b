"""Model-written sentences, and the constructions of the paper's figures."""

import random

import pytest

from tmstudio.bundled import RESOURCES
from tmstudio.translate.draft import Request
from tmstudio.translate.transfer.engine import TransferEngine, is_installed, load_grammar
from tmstudio.translate.transfer.lexicon import Lexicon, core_lexicon

pytestmark = pytest.mark.skipif(not is_installed(), reason="needs the transfer extra")


def engine(rules=""):
    return TransferEngine(core_lexicon(), load_grammar(rules))


def draft(source, rules=""):
    return engine(rules).drafts(Request(source))[0]


@pytest.mark.parametrize(
    ("source", "english"),
    [
        ("彼が書いた本を読んだ。", "I read the book he wrote."),
        ("本を書いた男が来た。", "The man who wrote a book came."),
        ("髪が長い少女が来た。", "The girl whose hair is long came."),
        ("彼が来た理由を知っていますか。", "Do you know the reason why he came?"),
        ("意味を持たない表現", "A meaningless expression"),
        ("温度に与える効果", "The effect on the temperature"),
        ("彼は忘れる傾向がある。", "He tends to forget."),
        ("進歩で車が増加した。", "Progress increased the number of cars."),
        ("事故が生じた。", "The accident took place."),
        ("問題が生じた。", "The problem arose."),
        ("古い本と新しい本を買った。", "I bought old and new books."),
        ("この本を読むのは難しい。", "It is difficult to read this book."),
        ("データを分析した。", "Data was analyzed."),
        ("少女は忙しかったので、少女は来なかった。", "The girl didn't come because she was busy."),
        ("窓を開けないでください。", "Please don't open the window."),
        ("君はすぐ出発すべきだ。", "You should leave right away."),
        ("彼が学生かどうか私は知らない。", "I don't know whether he is a student."),
        ("誰も来なかった。雨が降っている。", "Nobody came. It is raining."),
        ("彼女はりんごを買いましたか。", "Did she buy an apple?"),
        ("=SUM(A1;A2) は 3 を返します。", "=SUM(A1;A2) returns 3."),
    ],
)
def test_translates(source, english):
    assert draft(source).text == english


def test_an_unknown_word_passes_through_marked():
    unknown = draft("彼はズビャグを買った。")
    assert [unknown.text[a:b] for a, b in unknown.untranslated] == ["ズビャグ"]
    assert unknown.reliability < draft("彼は本を買った。").reliability


def test_a_users_rule_comes_first():
    rule = "word tome: n[word=本] => n[en=tome pos=NOUN]"
    assert draft("彼は本を買った。", rule).text == "He bought a tome."


def test_a_rule_without_end_leaves_the_words_translated():
    rule = "subgrammar mine in transfer repeated\nword loop: n[word=本] => n[a=b]"
    assert draft("彼は本を買った。", rule).text.split() == ["He", "book", "buy"]
    assert "“loop”" in engine(rule).trace("彼は本を買った。")[-1].name


def test_the_trace_leads_to_each_rules_line():
    stages = engine().trace("彼は本を買った。")
    assert [stage.name for stage in stages] == [
        *("parse", "analysis", "pre-transfer", "transfer", "post-transfer", "generation")
    ]
    changes = [change for stage in stages for change in stage.changes]
    assert changes[-1].tree == stages[-1].tree != stages[0].tree
    for change in changes:
        text = (RESOURCES / "transfer" / "grammar" / change.file).read_text("utf-8")
        assert change.rule.split(" ", 1)[-1] in text.split("\n")[change.line - 1]


@pytest.mark.parametrize("phrase", ["a URL", "an HTML file", "a European", "an unimportant book"])
def test_the_article_follows_the_sound(phrase):
    lexicon = Lexicon(f"猫 = {phrase.partition(' ')[2]} | noun artifact")
    [found] = TransferEngine(lexicon, load_grammar()).drafts(Request("彼女は猫を買った。"))
    assert found.text == f"She bought {phrase}."


def test_a_rule_may_add_a_word_that_turns_out_empty():
    rule = 'word blank: n[lemma=猫] => add [en="$n.none $n.none" place=-99] under n'
    assert draft("猫", rule).text == draft("猫").text


def test_fragments_are_the_phrases():
    source = "彼は古い本を買った。"
    fragments = {source[a:b]: text for (a, b), text in engine().fragments(source)}
    assert fragments["古い本を"] == "an old book"


def test_any_text_gives_a_derivation_that_accounts_for_it():
    chance = random.Random(3)
    pieces = [
        *"彼本がをはのにと、。（）「」?→ \n\0😀\ud800ش",
        "読んだ",
        "ない",
        "こと",
        "f(x)",
        "3",
    ]
    for _ in range(60):
        source = "本" + "".join(chance.choices(pieces, k=chance.randrange(14)))
        made = draft(source)
        nodes = list(made.derivation.walk())
        covered = sorted(n for node in nodes for a, b in node.own_source for n in range(a, b))
        words = [n for n, sign in enumerate(source) if sign not in " \n\0\ud800"]
        assert [n for n in covered if n in words] == words, source
        assert all(0 <= n.target[0] <= n.target[1] <= len(made.text) for n in nodes)


def test_blank_text_has_no_draft():
    assert engine().drafts(Request(" \n")) == []
