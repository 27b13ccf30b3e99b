"""Rating the drafts of a document one by one, with two keys each."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QComboBox, QDialog, QTextBrowser, QWidget

from tmstudio.text.markup.tagged import TaggedText
from tmstudio.translate.registry import engine_title
from tmstudio.ui.common import rich_text
from tmstudio.ui.common.listing import Listing
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.steps import Swap
from tmstudio.ui.common.widgets import STRETCH, OrHint, button, column, fill, heading, label, row
from tmstudio.workbench.drafting.segment import draft_segment
from tmstudio.workbench.evaluation.rating import (
    ACCURACY,
    INTELLIGIBILITY,
    Marks,
    Rated,
    list_ratings,
    rate_draft,
)

_DEFECTIVE = "D"
_FIRST_SCALE = {str(mark): words for mark, words in INTELLIGIBILITY.items()}
_SECOND_SCALE = {str(mark): words for mark, words in ACCURACY.items()} | {
    _DEFECTIVE: "The source is defective, so accuracy cannot be judged."
}
_SECONDS_FOR_A_RATING_TO_LAND = 2


def rate(project: Project, rated: Rated, marks: Marks | None, then: Callable[[], None]) -> None:
    """Set or clear a draft's marks, in a step that can be undone."""
    title = "rating a draft" if marks else "deleting a rating"
    step = Swap(project, title, lambda memory, new: rate_draft(memory, rated, new), marks, then)
    project.undo.push(step)


class RatingDialog(QDialog):
    """As in Nagao, Tsujii and Nakamura, intelligibility is rated first, with the source hidden."""

    def __init__(
        self, project: Project, sources: Sequence[str], saved: Callable[[], None], parent: QWidget
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Rate Drafts")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._project, self._saved = project, saved
        self._sources = [source for source in dict.fromkeys(sources) if source.strip()]
        self._place, self._intelligibility = 0, 0
        self.rated: Rated | None = None
        self._earlier: Marks | None = None
        self.engine, self.text = QComboBox(), QTextBrowser()
        self.engine.setAccessibleName("Engine")
        for name in project.drafter.engines:
            self.engine.addItem(engine_title(name), name)
        self.text.setAccessibleName("Draft to rate")
        self.text.document().setDocumentMargin(12)
        self.scale: Listing[str] = Listing("Scale", {"Key": 36, "Meaning": 0})
        self.scale.setHeaderHidden(True)
        self.scale.setFixedHeight(len(_SECOND_SCALE) * (self.fontMetrics().height() + 8) + 6)
        self.question, self.progress = label("", "heading"), label("", "muted")
        asking = column(self.text, row(self.question, margins=(12, 6)), self.scale)
        self.body = OrHint(asking)
        back, skip = button("Back (←)", self._back), button("Skip (→)", self._skip)
        keys = label("Press a mark's key. Each rating is saved at once.", "muted")
        footer = row(keys, STRETCH, back, skip, button("Close", self.reject), margins=(10, 8))
        fill(self, heading("Drafts by", self.engine, self.progress), self.body, footer)
        for key in _SECOND_SCALE:
            QShortcut(QKeySequence(key), self, partial(self._mark, key))
        for key, move in (("Left", self._back), ("Backspace", self._back), ("Right", self._skip)):
            QShortcut(QKeySequence(key), self, move)
        self.scale.clicked.connect(lambda: self._mark(self.scale.chosen or ""))
        for key in ("Return", "Enter"):
            QShortcut(QKeySequence(key), self, lambda: self._mark(self.scale.chosen or ""))
        self.engine.activated.connect(lambda: self._go(0, 1, unrated=True))
        self.finished.connect(lambda: project.worker.forget("review"))
        self.resize(780, 470)
        self._go(0, 1, unrated=True)

    def _go(self, place: int, step: int, *, unrated: bool = False) -> None:
        """Go to the first segment with a draft, starting at `place` and moving by `step`."""
        project, engine = self._project, self.engine.currentData()
        self.rated, self._intelligibility = None, 0
        if place < 0:
            place, step = 0, 1
        self._place = place
        self.progress.setText(f"  {min(place + 1, len(self._sources)):,} of {len(self._sources):,}")
        if place >= len(self._sources):
            self.body.say(
                "This engine has no more drafts to rate. Choose another engine, go back to change"
                " a rating, or close this to see the table."
            )
            return

        def draft() -> tuple[Rated | None, Marks | None]:
            project.transfer.wait()
            source = self._sources[place]
            best = next(draft_segment(project.drafter, TaggedText(source), engine=engine), None)
            rated = Rated(engine, source, best.draft.text) if best else None
            project.writer.wait(_SECONDS_FOR_A_RATING_TO_LAND)
            return rated, list_ratings(project.memory).get(rated) if rated else None

        def show(found: tuple[Rated | None, Marks | None]) -> None:
            if not found[0] or (unrated and found[1]):
                self._go(place + step, step, unrated=unrated)
            else:
                self.rated, self._earlier = found
                self._ask()

        self.body.say("Drafting…")
        project.worker.ask("review", draft, show)

    def _ask(self) -> None:
        assert self.rated
        project, large, earlier = self._project, "font-size:large", self._earlier
        html = rich_text.paragraph(rich_text.styled(self.rated.draft, large), project.target_rtl)
        scale: Mapping[str, str]
        if self._intelligibility:
            source = rich_text.styled(self.rated.source, large)
            question, scale = "Accuracy: how well does it convey the source?", _SECOND_SCALE
            was = earlier and (_DEFECTIVE if earlier.accuracy is None else str(earlier.accuracy))
        else:
            source = rich_text.muted("The source is shown once you have judged the draft alone.")
            question, scale = "Intelligibility: how well can it be understood?", _FIRST_SCALE
            was = earlier and str(earlier.intelligibility)
        right_to_left = project.source_rtl and bool(self._intelligibility)
        self.text.setHtml(html + rich_text.paragraph(source, right_to_left, 10))
        self.question.setText(question + f" You gave it {was}." * bool(was))
        items = self.scale.show_rows([(key, (key, words)) for key, words in scale.items()])
        self.scale.setCurrentItem(items[list(scale).index(was) if was else 0])
        self.body.say("")
        self.scale.setFocus()

    def _mark(self, key: str) -> None:
        if not self.rated or key not in self.scale.values:
            return
        if not self._intelligibility:
            self._intelligibility = int(key)
            self._ask()
            return
        marks = Marks(self._intelligibility, None if key == _DEFECTIVE else int(key))
        rate(self._project, self.rated, marks, self._saved)
        self._go(self._place + 1, 1, unrated=True)

    def _back(self) -> None:
        if self._intelligibility:
            self._intelligibility = 0
            self._ask()
        else:
            self._go(self._place - 1, -1)

    def _skip(self) -> None:
        self._go(min(self._place + 1, len(self._sources)), 1)
