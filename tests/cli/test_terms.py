from pathlib import Path

import pytest

from tmstudio.rules.terms.finder import METHODS


def firsts(printed):
    rows = [line.split("\t") for line in printed.splitlines()]
    return {word: translation for word, translation, _ in reversed(rows)}


@pytest.mark.parametrize("method", METHODS)
def test_words_are_found_in_any_case_and_inflection(tmstudio, memory, method):
    Path("words.txt").write_text("LECHE\n\n panes \nunicornio\n", "utf-16")
    printed = tmstudio(f"terms {memory} words.txt --method {method}")
    assert firsts(printed) == {"LECHE": "latte", "panes": "pane"}


def test_without_words_every_term_is_listed(tmstudio, memory):
    found = firsts(tmstudio(f"terms {memory} --top 1"))
    assert found.items() >= {"leche": "latte", "agua": "acqua", "queso": "cacio"}.items()


@pytest.mark.parametrize("method", ["best", "icl", "icl-published"])
def test_an_unspaced_script_without_a_tagger(tmstudio, method):
    things = {"fish": "ปลา", "rice": "ข้าว", "eggs": "ไข่"}
    verbs = {"eat": "กิน", "buy": "ซื้อ", "sell": "ขาย"}
    rows = [f"{v} {t}\t{verbs[v]}{things[t]}\n" for v in verbs for t in things]
    Path("thai.tsv").write_text("".join(rows), "utf-8")
    tmstudio("import t.tmstudio thai.tsv --source en --target th")
    assert firsts(tmstudio(f"terms t.tmstudio --method {method}")).items() >= things.items()


def test_an_empty_memory_has_no_terms(tmstudio):
    tmstudio("new e.tmstudio --source ar --target he")
    Path("words.txt").write_text("كتاب\n...\n", "utf-8")
    assert tmstudio("terms e.tmstudio") + tmstudio("terms e.tmstudio words.txt") == ""


def test_bad_input_is_refused(memory, refused):
    assert "absent.txt" in refused(f"terms {memory} absent.txt")
    assert "--top" in refused(f"terms {memory} --top 0")
    assert "icl-published" in refused(f"terms {memory} --method icl --fallback dice")
