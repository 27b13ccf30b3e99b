import csv

from PySide6.QtWidgets import QApplication

from tmstudio.store.ratings import Marks, Rated


def test_drafts_are_rated_by_keys_and_counted_in_the_cross_table(user, tmp_path):
    sources = user.workspace.translate.sources
    user.press("Shift+F5")
    review, view = QApplication.activeModalWidget(), user.workspace.insight.made.ratings
    first = review.rated
    assert first.source == sources[0] not in review.text.toPlainText()
    user.press("6")  # not on the first scale
    assert review.scale.values == list("12345")
    user.press("2")
    assert sources[0] in review.text.toPlainText()
    user.press("3", "5", "D")
    assert list(user.memory.ratings.all().values()) == [Marks(2, 3), Marks(5, None)]

    user.press("Left", "Left")
    assert "You gave it 2" in review.question.text()
    user.press("1", "0")
    assert review.rated.source == sources[2]
    user.press("Esc")
    assert user.memory.ratings.all()[first] == Marks(1, 0)
    assert [view.table.item(0, column).text() for column in (0, 3, 8)] == ["1", "0", "1 (50%)"]

    user.will_pick(out := tmp_path / "table.csv")
    user.window.commands["insight.figures"].trigger()
    user.settle()
    rows = list(csv.reader(out.read_text("utf-8-sig").splitlines()))
    assert rows[-1] == ["best", "total", "1", *"000000", "1", "2"]

    user.press("Ctrl+Z")
    assert view.ratings[first] == Marks(2, 3)


def test_a_cell_lists_its_drafts_and_a_rating_can_be_deleted(user):
    rated = Rated("match", "<b>Oui", "=はい")
    user.memory.ratings.put(rated, Marks(1, 1))
    user.memory.ratings.put(rated._replace(engine="rules"), Marks(4, 6))
    user.press("Alt+4", *["Right"] * 6)
    view = user.workspace.insight.made.ratings
    user.click_row(view.table, 0, 1)
    assert view.list.values == [rated]
    user.press("F6", "Del")
    assert rated not in user.memory.ratings.all()
    assert len(view.ratings) == 1
