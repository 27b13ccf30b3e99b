from dataclasses import replace

import pytest

from tests.text.markup import tagged
from tests.workbench.drafting import confirm, drafts_of, retract
from tmstudio.errors import UserError
from tmstudio.store.memory import Memory
from tmstudio.text.example import Annotation, Example
from tmstudio.text.segment import State
from tmstudio.workbench.documents.confirming import confirmation
from tmstudio.workbench.drafting.drafter import Drafter
from tmstudio.workbench.memory.exchange import export_examples
from tmstudio.workbench.memory.matching import Matcher
from tmstudio.workbench.starters import STARTERS, install_starter


def stored(memory):
    return [example.target.plain for example in memory.examples]


def test_confirming_improves_the_very_next_draft_in_an_empty_memory(memory, write_and_open):
    drafter = Drafter.of(memory)
    document, [segment] = write_and_open("Il a 3 chats.")
    assert drafts_of(drafter, segment.source.plain) == []
    confirm(memory, segment, "彼は猫を3匹飼っています。")
    assert memory.documents.segments(document.id)[0].state == State.CONFIRMED
    assert drafts_of(drafter, segment.source.plain)[0].text == "彼は猫を3匹飼っています。"
    assert "5匹飼っています。" in drafts_of(drafter, "Il a 5 chats.", "division")[0].text


def test_confirming_teaches_a_brand_new_word(write_and_open, tmp_path):
    with Memory(install_starter(STARTERS[0], tmp_path)) as memory:
        drafter = Drafter.of(memory)
        drafter.learned.learn()
        assert drafts_of(drafter, "J'aime les écureuils.", "division")[0].untranslated
        _, [segment] = write_and_open("Ma fille aime les écureuils.", memory=memory)
        confirm(memory, segment, "私の娘はリスが好きです。")
        draft = drafts_of(drafter, "J'aime les écureuils.")[0]
        assert "リス" in draft.text
        assert "娘" not in draft.text


def test_confirming_again_corrects_the_example(memory, write_and_open):
    drafter = Drafter.of(memory)
    _, [segment] = write_and_open("Il pleut.")
    for target in ("飴です。", "雨です。", "雨です。"):
        confirm(memory, segment, target)
        assert stored(memory) == [target]
        assert {draft.text for draft in drafts_of(drafter, segment.source.plain)} == {target}


def test_confirming_again_corrects_the_example_after_a_revision_too(memory, write_and_open):
    confirm(memory, write_and_open("Il pleut.")[1][0], "飴です。")
    confirm(memory, write_and_open("Bonjour. Il pleut.")[1][1], "雨です。")
    assert stored(memory) == ["雨です。"]


def test_confirming_again_spares_an_example_that_a_person_worked_on(
    memory, write_and_open, tmp_path
):
    _, [segment] = write_and_open("Il pleut.")
    confirm(memory, segment, "雨だ。")
    [example] = memory.examples
    memory.examples.put(replace(example, annotation=Annotation(checked=True)))
    confirm(memory, segment, "雨です。")
    assert stored(memory) == ["雨だ。", "雨です。"]
    found = Matcher(memory).find("Il pleut.")
    assert [(m.example.target.plain, m.score) for m in found] == [("雨です。", 100), ("雨だ。", 99)]
    offered = drafts_of(Drafter.of(memory), "Il pleut.")
    assert "雨だ。" not in [draft.text for draft in offered if draft.engine != "match"]
    assert export_examples(memory, tmp_path / "out.tmx") == 1
    assert "雨だ。" not in (tmp_path / "out.tmx").read_text("utf-8")


def test_confirming_again_spares_an_example_that_another_segment_uses(memory, write_and_open):
    _, [first, second] = write_and_open("Oui.\nOui.")
    for segment, target in ((first, "はい。"), (second, "はい。"), (first, "ええ。")):
        confirm(memory, segment, target)
    assert stored(memory) == ["はい。", "ええ。"]


def test_the_translation_confirmed_last_is_drafted_first(memory, write_and_open):
    memory.examples.add_all([Example.of("Oui.", "はい。"), Example.of("Oui.", "ええ。")])
    drafter = Drafter.of(memory)
    _, [segment] = write_and_open("Oui.")
    for target in ("はい。", "ええ。", "うん。", "はい。"):
        confirm(memory, segment, target)
        assert drafts_of(drafter, "Oui.")[0].text == target
    assert stored(memory) == ["はい。", "ええ。"]


def test_an_empty_translation_cannot_be_confirmed(memory, write_and_open):
    document, [segment] = write_and_open("Oui.")
    with pytest.raises(UserError, match="needs both"):
        confirmation([replace(segment, target=tagged(" "))], 0, ())
    assert (stored(memory), memory.documents.segments(document.id)) == ([], [segment])


def test_retracting_removes_only_an_example_that_the_segment_added(memory, write_and_open):
    memory.examples.put(Example.of("Oui.", "はい。"))
    document, segments = write_and_open("Oui.\nOui.")
    for segment, target in zip(segments, ("はい。", "ええ。"), strict=True):
        confirm(memory, segment, target)
        retract(memory, segment)
    assert (stored(memory), memory.documents.segments(document.id)) == (["はい。"], segments)
