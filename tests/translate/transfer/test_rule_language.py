import random

import pytest

from tmstudio.errors import InputError
from tmstudio.translate.transfer.language.reading import load_grammar, read_grammar
from tmstudio.translate.transfer.language.rewriting import Rewriter, Runaway
from tmstudio.translate.transfer.language.rules import Grammar
from tmstudio.translate.transfer.language.tree import Tree


def tree(word, *children, **attributes):
    node = Tree({"word": word, **attributes})
    for child in children:
        node.adopt(child)
    return node


def rewritten(rules, node, repeated=""):
    grammar = read_grammar(f"subgrammar s in analysis {repeated}\n{rules}", "f", Grammar(()))
    top = tree("top", node)
    Rewriter(top, {}, lambda word: word == "ab").run(grammar.subgrammars[0])
    return top.children[0]


@pytest.mark.parametrize("order", ["ab", "ba"])
def test_children_match_in_any_order(order):
    rule = "kernel r: v[](x[word=a] y[word=b] ![word=c]) => v[en=$x.word$y.word]"
    assert rewritten(rule, tree("v", *map(tree, order)))["en"] == "ab"
    assert rewritten(rule, tree("v", *map(tree, order + "c")))["en"] == ""


def test_levels_go_word_kernel_default():
    rules = "\n".join(
        f'{level} r: v[word=v] => v[seen="$v.seen {level}"]'
        for level in ("default", "word", "kernel")
    )
    assert rewritten(rules, tree("v"))["seen"] == "word kernel default"


def test_a_table_reads_a_sequence_from_the_left():
    rules = """kernel r: v[tail^"{1}"] => swap v.tail "{1}" ""; v[seen="$v.seen {2}"]
      | a|b c? | first
      | d | second"""
    assert rewritten(rules, tree("v", tail="d b c a e d"), "repeated").attributes == {
        "word": "v",
        "tail": "e d",
        "seen": "second first first",
    }


def test_merging_a_parent_into_its_child_keeps_the_other_children():
    rule = 'kernel r: v[](x[word=a]) if known "${x.word}b" => merge v into x'
    node = rewritten(rule.replace("v[]", "v[word=v]"), tree("v", tree("a"), tree("z")))
    assert [each["word"] for each in node.walk()] == ["a", "z"]


@pytest.mark.parametrize(
    ("rule", "repeated"),
    [
        ("kernel r: v[] => v[a=b]", "repeated"),
        ("kernel r: v[]([]) => add [] under v", ""),
        ('kernel r: v[] => v[word="$v.word$v.word"]', "repeated"),
    ],
)
def test_steps_are_bounded(rule, repeated):
    with pytest.raises(Runaway, match="r"):
        rewritten(rule, tree("v", tree("a")), repeated)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("\n# note\nword r: v[word=a => drop v", 3, "expected an attribute"),
        ("word r: v[] => drop x", 1, "no node is named “x”"),
        ("word r: v[](!x[]) => v[a=$x.b]", 1, "no node is named “x”"),
        ("word r: v[] => eval v", 1, "“eval” is not an action"),
        ("word r: v[word={1}] => v[en={2}]\n | a | b\n | c", 3, "no cell 2"),
        ("subgrammar mine in nowhere", 1, "one of analysis"),
        ("hello", 1, "expected “subgrammar"),
        ("word r: " + "[](" * 5000, 1, "at most 12 nodes"),
    ],
    ids=range(8),
)
def test_a_mistake_is_reported_by_file_and_line(text, line, cause):
    with pytest.raises(InputError) as error:
        load_grammar(text)
    assert (error.value.file, error.value.place) == ("your rules", f"line {line}")
    assert cause in error.value.cause


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_rules_read_alike_however_they_were_saved(newline):
    text = "\ufeffword r: v[word=a]\n\n\t=> v[en=b]  \n".replace("\n", newline)
    assert [r.text for r in load_grammar(text).rules if r.own] == ["word r: v[word=a] => v[en=b]"]


def test_a_damaged_rule_is_read_or_refused():
    chance, rules, refused = random.Random(7), load_grammar().rules, 0
    for rule in chance.sample(rules, 300):
        at = chance.randrange(len(rule.text))
        try:
            load_grammar(rule.text[:at] + chance.choice('[]()"$;!*?|{ ') + rule.text[at + 1 :])
        except InputError:
            refused += 1
    assert 0 < refused < 300
