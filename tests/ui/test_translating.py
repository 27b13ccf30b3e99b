import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QInputMethodEvent
from PySide6.QtWidgets import QApplication

from tmstudio.bundled import CORPORA
from tmstudio.formats.memories import ReadOptions
from tmstudio.text.segment import State


@pytest.fixture
def letter(tmp_path):
    path = tmp_path / "letter.txt"
    path.write_text("Ma fille aime les écureuils. Mon père aime les écureuils.\n", "utf-8")
    return path


def click_card(user, card):
    tree = user.assistant.tree
    tree.ensureVisible(card)
    user.click(tree.viewport(), tree.mapFromScene(card.sceneBoundingRect().center()))


def test_the_whole_loop_from_a_new_memory_to_a_saved_translation(user, letter, tmp_path):
    user.press("Ctrl+N")
    form = QApplication.activeModalWidget().form
    for box, text in ((form.source, "French"), (form.target, "ja"), (form.file, "mine")):
        box.setFocus()
        user.retype(text)
    user.press("Return")
    assert user.memory.path == tmp_path / "mine.tmstudio"

    user.will_pick(CORPORA / "fr-ja.linked")
    user.press("Ctrl+I", "Return")
    assert user.banner.startswith("Added 530 examples")

    user.will_pick(letter)
    user.press("Ctrl+O", "Ctrl+1")
    draft = user.assistant.draft
    assert "娘" in user.grid.editor.text
    assert "écureuils" in [draft.text[a:b] for a, b in draft.untranslated][-1]

    user.retype("娘はリスが好きです。")
    user.press("Ctrl+Return")
    assert user.grid.row == 1
    assert "父" in user.grid.editor.text
    assert "リス" in user.grid.editor.text

    user.retype("父はリスが好きです。")
    user.press("Ctrl+Return")
    user.will_pick(out := tmp_path / "out.txt")
    user.press("Ctrl+S")
    assert out.read_text("utf-8") == "娘はリスが好きです。父はリスが好きです。\n"
    assert len(user.memory.examples) == 532


def test_the_first_start_offers_a_sample_with_a_draft(start):
    user = start()
    user.window.welcome.list.setFocus()
    user.press("Return")
    assert "model-written" in user.banner
    user.until(lambda: user.assistant.draft)
    assert user.grid.table.segments[0].source.plain == "Bonjour, Paul."


def test_a_node_lights_up_its_words_and_leads_to_its_example(start, sample, letter):
    user = start(sample, letter)
    user.press("Ctrl+1")
    card = next(c for c in user.assistant.tree.cards if c.node.evidence and c.node.own_target)
    click_card(user, card)
    example = user.memory.examples.get(card.node.evidence.example)
    assert example.source.plain in user.assistant.evidence.text.toPlainText()
    lit = [selection.cursor.selectedText() for selection in user.grid.editor.extraSelections()]
    assert user.assistant.draft.text[slice(*card.node.target)] in lit

    user.assistant.evidence.text.setFocus()
    user.press("Tab", "Return")
    assert user.workspace.corpus.selected_ids() == [example.id]


def test_choosing_another_example_at_a_node_changes_the_draft(start, sample, letter):
    user = start(sample, letter)
    card = next(card for card in user.assistant.tree.cards if len(card.node.options) > 1)
    before, wanted = user.assistant.draft, card.node.options[1]
    click_card(user, card)
    user.assistant.evidence.options.setFocus()
    user.press("Down")
    assert user.assistant.tree.node.options[0] == wanted
    assert user.assistant.draft != before
    assert user.grid.editor.text == user.assistant.draft.text


def test_typing_survives_closing_and_is_never_drafted_over(start, sample):
    user = start(sample)
    user.press("Ctrl+Down", "Ctrl+Down")
    user.retype("<b>家族</b>\xa0&")
    user.window.close()
    user = start(sample)
    assert (user.grid.row, user.grid.editor.text) == (2, "<b>家族</b>\xa0&")


def test_undo_takes_back_a_confirmation_and_then_the_typing(user):
    drafted, count = user.grid.editor.text, len(user.memory.examples)
    user.retype("やあ、ポール。")
    user.press("Ctrl+Return")
    assert len(user.memory.examples) == count + 1
    user.press("Ctrl+Z")
    assert len(user.memory.examples) == count
    assert (user.grid.row, user.grid.table.segments[0].state) == (0, State.EDITED)
    user.press("Ctrl+Z")
    assert user.grid.editor.text == drafted
    user.press("Ctrl+Y", "Ctrl+Y")
    assert len(user.memory.examples) == count + 1


def test_enter_and_tab_belong_to_an_input_method_while_it_composes(user):
    QApplication.sendEvent(user.grid.editor, QInputMethodEvent("かぞく", []))
    user.press("Return", "Tab", "Ctrl+Return")
    assert (user.grid.row, user.focus()) == (0, user.grid.editor)
    assert user.grid.table.segments[0].state != State.CONFIRMED


def test_a_faulty_import_says_where_and_changes_nothing(user, tmp_path):
    (bad := tmp_path / "bad.tmx").write_text("<tmx><body>\n<tu></body>")
    user.will_pick(bad)
    user.press("Ctrl+I")
    assert "bad.tmx, line 2" in user.focus().window().body.hint.text()
    user.press("Return", "Esc")
    assert len(user.memory.examples) == 530


def test_a_long_import_can_be_cancelled(user, tmp_path):
    (big := tmp_path / "big.tsv").write_text(
        "".join(f"le {n}\t{n}番\n" for n in range(500_000)), "utf-8"
    )
    user.window.imports.start({big: ReadOptions()})
    assert user.window.status.task.isVisible()
    user.qtbot.mouseClick(user.window.status.cancel, Qt.MouseButton.LeftButton)
    user.settle()
    assert not user.window.status.task.isVisible()
    assert len(user.memory.examples) == 530


def test_the_models_keep_qts_contract(user, qtmodeltester):
    for model in (user.grid.table, user.assistant.list.model(), user.workspace.corpus.table):
        qtmodeltester.check(model)
