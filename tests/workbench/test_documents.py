from dataclasses import replace
from pathlib import Path

import pytest

from tests.systems import link, on_windows
from tests.text.markup import spelled, tagged
from tmstudio.errors import InputError
from tmstudio.text.example import Example
from tmstudio.text.paragraphs import joined
from tmstudio.text.segment import State
from tmstudio.workbench.documents.delivery import export_document
from tmstudio.workbench.documents.files import add_document, open_document, read_document
from tmstudio.workbench.memory.consulting import set_consulted
from tmstudio.workbench.memory.exchange import create_memory


def type_in(memory, segments, *targets):
    for segment, target in zip(segments, targets, strict=False):
        memory.documents.save(replace(segment, target=tagged(target), state=State.EDITED))


def targets(memory, document):
    return [spelled(segment.target) for segment in memory.documents.segments(document.id)]


def test_opening_again_returns_to_the_work(memory, write_and_open):
    document, segments = write_and_open("Il pleut. Je reste.")
    type_in(memory, segments, "雨です。")
    memory.documents.visit(document.id, 1)
    memory.close()
    again, _ = write_and_open("Il pleut. Je reste.")
    assert (again.id, again.position, targets(memory, again)) == (document.id, 1, ["雨です。", ""])


def test_a_revised_document_keeps_the_translations_of_unchanged_segments(memory, write_and_open):
    type_in(memory, write_and_open("Oui. Il pleut.\nOui.")[1], "はい。", "雨です。", "ええ。")
    revised, _ = write_and_open("Bonjour.\nOui.\nOui. Il pleut.")
    assert targets(memory, revised) == ["", "はい。", "ええ。", "雨です。"]
    assert memory.documents.all() == [revised]


def test_typed_work_that_a_revision_drops_stays_in_the_earlier_version(memory, write_and_open):
    type_in(memory, write_and_open("Il pleut.")[1], "雨です。")
    revised, _ = write_and_open("Il neige.")
    _, earlier = memory.documents.all()
    assert (earlier.name, targets(memory, earlier)) == (
        "letter.txt (earlier version)",
        ["雨です。"],
    )
    with pytest.raises(InputError, match="another name"):
        export_document(memory, earlier, Path(revised.path))


@pytest.mark.parametrize(
    ("encoding", "mark", "written"),
    [("utf-8", "", "utf-8"), ("utf-16-le", "\ufeff", "utf-16-le"), ("cp1252", "", "utf-8")],
)
def test_export_keeps_the_layout(memory, write_and_open, tmp_path, encoding, mark, written):
    document, segments = write_and_open(
        f"{mark}  Il pleut. Je reste. \r\n\r\nOui.\rÉté.\n", encoding
    )
    type_in(memory, segments, "雨です。", "残ります。", "はい。")
    Path(document.path).unlink()
    export_document(memory, document, out := tmp_path / "out.txt")
    assert out.read_bytes().decode(written) == f"{mark}  雨です。残ります。 \r\n\r\nはい。\rÉté.\n"


@pytest.mark.parametrize(("language", "sentence"), [("en", "Yes."), ("th", "ใช่")])
def test_export_parts_sentences_as_the_target_does(write_and_open, tmp_path, language, sentence):
    with create_memory(tmp_path / "other.tmstudio", "ja", language) as memory:
        document, segments = write_and_open("はい。ええ。", memory=memory)
        type_in(memory, segments, sentence, sentence)
        export_document(memory, document, out := tmp_path / "out.txt")
    assert out.read_text("utf-8") == f"{sentence} {sentence}"


@pytest.mark.parametrize("of_memory", [False, True])
@pytest.mark.parametrize("spelling", ["plain", "link", pytest.param("capitals", marks=on_windows)])
def test_export_never_overwrites_the_original_or_the_memory(
    memory, write_and_open, tmp_path, of_memory, spelling
):
    document, segments = write_and_open("Oui.")
    type_in(memory, segments, "はい。")
    out = memory.path if of_memory else Path(document.path)
    if spelling == "link":
        link(alias := tmp_path / "alias.txt", out)
        out = alias
    elif spelling == "capitals":
        out = out.with_name(out.name.upper())
    with pytest.raises(InputError, match="another name"):
        export_document(memory, document, out)
    assert Path(document.path).read_text() == "Oui."


@pytest.mark.parametrize(("text", "cause"), [(" \n", "no text"), ("\n" + "a " * 11_000, "graph 2")])
def test_a_document_that_cannot_be_translated_is_not_kept(memory, write_and_open, text, cause):
    with pytest.raises(InputError, match=cause):
        write_and_open(text)
    assert memory.documents.all() == []


def test_a_revision_under_another_name_keeps_joins_and_renumbers_codes(memory, tmp_path):
    (old := tmp_path / "v1.html").write_text("<p>Oui. Non.</p><p>Il <b>pleut</b>.</p>")
    (new := tmp_path / "v2.html").write_text("<p>Ah <i>bon</i>. Il <b>pleut</b>.</p><p>Oui. Non.")
    document, store = open_document(memory, old), memory.documents
    yes, no, rain = store.segments(document.id)
    both = joined(store.paragraphs(document.id)[yes.unit].text, yes, no, "ja")
    store.swap([yes, no], [both])
    type_in(memory, [both, rain], "さあ。", spelled(rain.source).replace("pleut", "雨"))
    revised = add_document(memory, read_document(memory, new), document.id)
    moved = spelled(store.segments(revised.id)[1].source)
    assert moved != spelled(rain.source)
    assert targets(memory, revised) == ["", moved.replace("pleut", "雨"), "さあ。"]
    assert store.all() == [revised]


def test_a_reviewers_translation_wins_and_the_typed_one_is_kept_aside(memory, tmp_path):
    (path := tmp_path / "a.po").write_text('msgid "Oui"\nmsgstr ""\n')
    type_in(memory, memory.documents.segments(open_document(memory, path).id), "はい")
    path.write_text('msgid "Oui"\nmsgstr "ええ"\n', "utf-8")
    open_document(memory, path)
    revised, earlier = memory.documents.all()
    assert (targets(memory, revised), targets(memory, earlier)) == (["ええ"], ["はい"])
    export_document(memory, earlier, out := tmp_path / "out.po")
    assert 'msgstr "はい"' in out.read_text("utf-8")


def test_an_erased_translation_is_erased_in_the_file(memory, tmp_path):
    (path := tmp_path / "a.xlf").write_text(
        '<xliff version="1.2"><file><body><trans-unit id="1"><source>Oui</source>'
        "<target>Wrong</target></trans-unit></body></file></xliff>"
    )
    document = open_document(memory, path)
    type_in(memory, memory.documents.segments(document.id), "")
    export_document(memory, document, out := tmp_path / "out.xlf")
    assert targets(memory, open_document(memory, out)) == [""]


def test_a_paragraph_that_a_consulted_memory_holds_stays_whole(memory, write_and_open, tmp_path):
    with create_memory(tmp_path / "client.tmstudio", "fr", "ja") as other:
        other.examples.add_all([Example.of("Oui. Merci.", "はい、どうも。")])
    set_consulted(memory, [other.path, tmp_path / "missing.tmstudio"])
    _, segments = write_and_open("Oui. Merci.\nNon. Merci.")
    assert [each.source.plain for each in segments] == ["Oui. Merci.", "Non.", "Merci."]
