import sys
from dataclasses import replace

import pytest

from tests.text.markup import spelled, tagged
from tests.workbench.drafting import confirm
from tmstudio.errors import InputError
from tmstudio.text.context import NO_CONTEXT, Context
from tmstudio.text.example import Example
from tmstudio.text.paragraphs import context_of
from tmstudio.workbench.drafting.drafter import Drafter
from tmstudio.workbench.drafting.segment import draft_segment
from tmstudio.workbench.memory.consulting import open_consulted, set_consulted
from tmstudio.workbench.memory.exchange import create_memory


def suggest(drafter, source, choices, around=NO_CONTEXT):
    return list(draft_segment(drafter, tagged(source), around, choices=choices))


def suggest_matches(drafter, source, around=NO_CONTEXT):
    return list(draft_segment(drafter, tagged(source), around, "match"))


def test_the_match_with_the_same_neighbours_wins_even_without_its_document(memory, write_and_open):
    document, segments = write_and_open("Tu viens ?\nOui.\nAllô ?\nOui.")
    for row, target in ((1, "行きます。"), (3, "はい。")):
        confirm(memory, segments[row], target, context_of(segments, row))
    memory.documents.remove(document.id)
    drafter, around = Drafter.of(memory), Context(before="Tu viens ?", after="Allô ?")
    best = suggest(drafter, "Oui.", {}, around)[0]
    assert (best.target.plain, best.match.in_context) == ("行きます。", True)
    assert (
        suggest_matches(drafter, "Oui.", Context(before="", after=""))[0].target.plain == "はい。"
    )
    memory.examples.delete([best.match.example.id])
    assert [each.target.plain for each in suggest_matches(drafter, "Oui.", around)] == ["はい。"]


def test_an_exact_match_has_its_codes_where_the_translator_put_them(memory, write_and_open):
    segment = write_and_open("Il pleut.")[1][0]
    confirm(memory, replace(segment, source=tagged("Il <1>pleut</1>.")), tagged("雨<1>だ</1>。"))
    best = suggest_matches(Drafter.of(memory), "Il <4>pleut</4>.")[0]
    assert spelled(best.target) == "雨<4>だ</4>。"


def test_another_memory_is_named_followed_and_never_changed(memory, tmp_path):
    (folder := tmp_path / ("a #b" if sys.platform == "win32" else "a #b?")).mkdir()
    with create_memory(path := folder / "Client.tmstudio", "fr-CA", "ja") as other:
        other.examples.put(Example.of("Il pleut.", "雨です。"))
    before, drafter = path.read_bytes(), Drafter.of(memory)
    set_consulted(memory, [path, tmp_path / "gone.tmstudio"])
    best = suggest(drafter, "Il pleut.", {})[0]
    assert (best.target.plain, best.match.memory, best.draft.derivation.evidence) == (
        "雨です。",
        "Client",
        None,
    )
    assert (path.read_bytes(), list(folder.iterdir())) == (before, [path])
    assert drafter.consulted.unreadable == ["gone"]
    with other:
        other.examples.put(Example.of("Il neige.", "雪です。"))
        assert suggest_matches(drafter, "Il neige.")[0].target.plain == "雪です。"


def test_a_memory_of_other_languages_is_refused(memory, tmp_path):
    create_memory(path := tmp_path / "other.tmstudio", "ja", "fr").close()
    with pytest.raises(InputError, match="Japanese to French, not French to Japanese"):
        open_consulted(memory, path)
