"""What a rule does: to a sentence that is typed in, and in the open document."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QTextBrowser, QWidget

from tmstudio.text.counting import counted
from tmstudio.text.rule import Rule
from tmstudio.text.sentence import MAX_SEGMENT_LENGTH
from tmstudio.translate.draft import Draft
from tmstudio.ui.common import rich_text
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.widgets import column, fill, heading, label
from tmstudio.workbench.rules.tracing import MOST_PLACES, Place, places, try_on


class Trial(QWidget):
    segment_wanted = Signal(int)

    def __init__(self, project: Project, sources: Callable[[], list[str]]) -> None:
        super().__init__()
        self._project, self._sources = project, sources
        self._rule: Rule | None = None
        self.sentence = QLineEdit(placeholderText="Type a sentence", clearButtonEnabled=True)
        self.sentence.setAccessibleName("Sentence to try the rule on")
        self.sentence.setMaxLength(MAX_SEGMENT_LENGTH)
        self.outcome, self.places = QTextBrowser(), QTextBrowser(openLinks=False)
        self._count = label("", "muted")
        for box, name in ((self.outcome, "Result"), (self.places, "Where the rule applies")):
            box.setAccessibleName(name)
            box.document().setDocumentMargin(8)
        self.outcome.setFixedHeight(self.fontMetrics().height() * 3 + 12)
        fill(
            self,
            heading("Try it"),
            column(self.sentence, margins=(8, 2)),
            self.outcome,
            heading("In the document", self._count),
            self.places,
        )
        self.sentence.textChanged.connect(self._try)
        self.places.anchorClicked.connect(lambda link: self.segment_wanted.emit(int(link.path())))

    def show_rule(self, rule: Rule | None) -> None:
        self._rule = rule
        self._try()
        project, sources = self._project, self._sources()
        project.browser.forget("rule places")
        self._count.clear()
        if rule and sources:
            project.browser.ask(
                "rule places", lambda: places(project.memory, rule, sources), self._show_places
            )
        else:
            hint = "Open a document to see where it applies." if rule else "Choose a rule above."
            self.places.setHtml(rich_text.muted(hint))

    def _try(self) -> None:
        project, rule, text = self._project, self._rule, self.sentence.text().strip()
        project.worker.forget("rule trial")
        if rule and text:
            project.worker.ask(
                "rule trial", lambda: try_on(project.trainer, rule, text), self._show_outcome
            )
        else:
            self.outcome.setHtml(rich_text.muted("What the rule makes of it appears here."))

    def _show_outcome(self, outcome: Draft | None) -> None:
        if outcome:
            text = rich_text.marked(outcome.text, rich_text.warned(outcome.untranslated))
            self.outcome.setHtml(rich_text.paragraph(text, self._project.target_rtl))
        else:
            self.outcome.setHtml(rich_text.muted("The rule does not fit this sentence."))

    def _show_places(self, found: list[Place]) -> None:
        if found:
            more = "first " if len(found) == MOST_PLACES else ""
            self._count.setText(f"{more}{counted(len(found), 'segment')}")
        nowhere = rich_text.muted("It fits no segment of the open document.")
        self.places.setHtml("".join(map(self._line, found)) or nowhere)

    def _line(self, place: Place) -> str:
        text = rich_text.marked(place.source, rich_text.highlighted(place.spans))
        link = f'<a href="{place.segment}">Segment {place.segment + 1}</a>&nbsp; '
        return rich_text.paragraph(link + text, self._project.source_rtl, 3)
