"""The lower part of the Translate tab: suggestions for the current segment, and their evidence."""

import time
from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtWidgets import QSizePolicy, QTabWidget, QWidget

from tmstudio.text.context import NO_CONTEXT, Context
from tmstudio.text.markup.tagged import NO_TEXT, TaggedText
from tmstudio.text.sentence import Span
from tmstudio.translate.draft import Draft, Option
from tmstudio.translate.match import MatchEngine
from tmstudio.translate.neural.engine import NeuralEngine
from tmstudio.ui.common.engine_button import EngineButton
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.rich_text import tooltip
from tmstudio.ui.common.widgets import OrHint, column, fill, label, row, split
from tmstudio.ui.translate.assistant.evidence import EvidencePanel
from tmstudio.ui.translate.assistant.stages import StagesView
from tmstudio.ui.translate.assistant.suggestions import SuggestionList
from tmstudio.ui.translate.assistant.tree import DerivationTree
from tmstudio.ui.translate.preferences.values import Choices, Preferences
from tmstudio.workbench.drafting.segment import draft_ahead, draft_segment
from tmstudio.workbench.drafting.suggestion import Suggestion, shortlist
from tmstudio.workbench.drafting.transfer import HOW_TO_INSTALL

SEGMENTS_AHEAD = 2
_WAITING = "The model is drafting…"
_SECONDS_FOR_A_CONFIRMATION_TO_LAND = 0.5
_SECONDS_TO_PAINT = 0.03
_SECONDS_THAT_END_A_RUN_OF_MOVES = 0.12


class Assistant(QWidget):
    proposed = Signal(object, bool)  # the suggestion that is fit to fill in, and whether it is late
    pointed = Signal()  # the chosen draft or node changed

    def __init__(self, project: Project, preferences: Preferences) -> None:
        super().__init__()
        self._project, self._preferences = project, preferences
        self._source, self._context = NO_TEXT, NO_CONTEXT
        self._entered = self._start = 0.0
        self._choices: dict[Span, Option] = {}
        self._reselect: Span | None = None
        self._coming: Sequence[tuple[TaggedText, Context]] = ()
        self._has_waited = False  # for the translation model, in this segment
        self._steered = ""  # the engine whose draft the choices were made in
        self.list, self.tree = SuggestionList(project), DerivationTree(project)
        self.evidence = EvidencePanel(project)
        self.engine = EngineButton(project)
        self._list_area = OrHint(self.list)
        self._tree_area = OrHint(
            split(Qt.Orientation.Horizontal, (self.tree, 57), (self.evidence, 43), name="evidence")
        )
        self._note = label("", "muted")
        self._note.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._note.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        title = label("Drafts and matches", "heading")
        title.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        drafts = column(row(title, self._note, margins=(10, 5)), self._list_area)
        self._tree_area.setFocusProxy(self.tree)
        self.tools = QTabWidget(documentMode=True)
        self.tools.setObjectName("tools")
        self.tools.tabBar().setDrawBase(False)
        self.tools.addTab(self._tree_area, "How it was built")
        self.tools.setCornerWidget(self.engine)
        self.tools.installEventFilter(self)
        self.tools.currentChanged.connect(self._name_engine)
        self.stages = StagesView(project) if project.transfer.suits else None
        if self.stages:
            self.tools.addTab(self.stages, "Grammar steps")
            self.stages.loaded.connect(self._ask)
        fill(self, split(Qt.Orientation.Horizontal, (drafts, 40), (self.tools, 60), name="drafts"))
        self.list.chosen.connect(self._show_tree)
        self.tree.chosen.connect(self._show_node)
        self.tree.activated.connect(self.open_evidence)
        self.evidence.option_chosen.connect(self._choose)
        project.examples_changed.connect(self._ask)
        project.rules_changed.connect(self._ask)
        project.learned.connect(self._ask)
        project.model_drafted.connect(lambda: self._ask() if self._has_waited else None)
        preferences.changed.connect(self._follow_preferences)
        self._follow_preferences(preferences.now)

    def _follow_preferences(self, before: Choices) -> None:
        now = self._preferences.now
        for view in (self.list, self.evidence.text):
            view.setFont(now.font())
        if now.to_fill_in(self.list.items) != before.to_fill_in(self.list.items):
            self._ask()

    @property
    def draft(self) -> Draft | None:
        return self.list.current.draft if self.list.current else None

    def work_on(
        self,
        source: TaggedText,
        context: Context = NO_CONTEXT,
        coming: Sequence[tuple[TaggedText, Context]] = (),
    ) -> None:
        """Look for a segment's suggestions, once the grid is painted and no arrow key is held.

        A translation model goes on to the `coming` segments when it has time.
        """
        self._coming, self._has_waited = coming, False
        now, run = time.monotonic(), _SECONDS_THAT_END_A_RUN_OF_MOVES
        self._start = now + (run if now - self._entered < 2 * run else _SECONDS_TO_PAINT)
        self._entered, self._context = now, context
        self._source, self._choices, self._reselect = source, {}, None
        self._show([], "Looking…" if source else " ")
        self._ask()

    def _ask(self) -> None:
        project, source, choices = self._project, self._source, dict(self._choices)
        context, start = self._context, self._start
        project.worker.forget("drafts")
        project.worker.forget("matches")
        for number in range(SEGMENTS_AHEAD):
            project.worker.forget(f"ahead {number}")
        if self.stages:
            self.stages.work_on(source.plain)

        def matches() -> list[Suggestion]:
            time.sleep(max(0, start - time.monotonic()))
            project.writer.wait(_SECONDS_FOR_A_CONFIRMATION_TO_LAND)
            return shortlist(draft_segment(project.drafter, source, context, MatchEngine.name))

        def drafts() -> tuple[list[Suggestion], bool]:
            found = draft_segment(project.drafter, source, context, choices=choices)
            return shortlist(found, steered=bool(choices)), project.drafter.model.is_awaited

        def show_matches(found: list[Suggestion]) -> None:
            if not self.list.items:
                self._show(found, "Drafting…")
            project.worker.ask("drafts", drafts, lambda result: self._show_all(*result))

        if source:
            project.worker.ask("matches", matches, show_matches)

    def _show_all(self, found: list[Suggestion], awaits_model: bool) -> None:
        is_late = self._has_waited and bool(found) and found[0].draft.engine == NeuralEngine.name
        self._has_waited |= awaits_model
        steered = [
            n
            for n, item in enumerate(found)
            if self._choices and item.draft.engine == self._steered
        ]
        shown = self.list.current
        kept = [
            n for n, item in enumerate(found) if is_late and shown and item.target == shown.target
        ]
        best = found[steered[0]] if steered else self._preferences.now.to_fill_in(found)
        if found != list(self.list.items) or not found:
            nothing = _WAITING if awaits_model else self._why_nothing()
            self._show(found, nothing, *(steered or kept or [found.index(best) if best else 0])[:1])
        self._note.setText("" if best or not found else self._why_unfilled())
        if awaits_model:
            self._note.setText(_WAITING)
        elif is_late and kept and kept[0]:
            self._note.setText("The model's draft has come, and is first")
        if problem := self._project.drafter.model.problem:
            self._note.setText("The translation model cannot be used")
            self._note.setToolTip(tooltip(str(problem)))
        if (consulted := self._project.drafter.consulted) and consulted.unreadable:
            self._note.setText(f"Cannot read the memory {consulted.unreadable[0]}")
        if best:
            self.proposed.emit(best, is_late and not steered)
        self._draft_ahead()

    def _draft_ahead(self) -> None:
        project = self._project
        for number, (source, context) in enumerate(self._coming):
            work = partial(draft_ahead, project.drafter, source, context)
            project.worker.ask(f"ahead {number}", work, bool, urgent=False)

    def _why_unfilled(self) -> str:
        is_on = self._preferences.now.fills_in
        return "None is good enough to fill in" if is_on else "Filling in is switched off"

    def _why_nothing(self) -> str:
        transfer = self._project.transfer
        if transfer.is_loading:
            return "No match. A draft by the built-in grammar follows in a moment."
        if not self._project.tasks.idle:
            return "No match. Drafts follow when the memory has been learned."
        nothing = "No example is like this yet. Translate and confirm it, and the memory learns."
        return nothing + f"\n\n{HOW_TO_INSTALL}" * (transfer.suits and not transfer.is_available)

    def _show(self, found: list[Suggestion], otherwise: str, select: int = 0) -> None:
        self._note.clear()
        self._note.setToolTip("")
        self._list_area.say("" if found else otherwise)
        self.list.show_items(found, select)

    def _show_tree(self) -> None:
        self._tree_area.say("" if self.draft else "The tree of a draft appears here.")
        self._name_engine()
        self.tree.show_draft(self.draft, self._reselect)

    def _name_engine(self) -> None:
        draft = self.draft if self.tools.currentWidget() is self._tree_area else None
        self.engine.show_engine(draft.engine if draft else "")
        self._fit_engine()

    def _fit_engine(self) -> None:
        self.engine.fit(self.tools.width() - self.tools.tabBar().sizeHint().width())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._fit_engine()
        return False

    def redraw(self) -> None:
        self.tree.redraw(self.draft)
        if self.stages:
            self.stages.redraw()

    def open_evidence(self) -> None:
        """Open the rule or example behind the chosen node, or else behind the whole draft."""
        node = self.tree.node or (self.draft.derivation if self.draft else None)
        if node and node.rule:
            self._project.rule_wanted.emit(node.rule)
        elif node and node.evidence:
            self._project.example_wanted.emit(node.evidence.example)
        else:
            self._project.said.emit("Choose a match, or a part of the tree that has an example.")

    def complete(self, typed: str, offer: Callable[[str, str], None]) -> None:
        """Call `offer` with `typed` and the words that might follow it."""
        work = partial(self._project.drafter.next_words, self._source.plain, typed)
        self._project.worker.ask("next words", work, partial(offer, typed))

    def _show_node(self) -> None:
        draft, node = self.draft, self.tree.node
        whole = draft.derivation if draft and not draft.derivation.children else None
        self.evidence.show_node(draft, node or whole)
        self.list.highlight([node.target] if node else [])
        self.pointed.emit()

    def _choose(self, span: Span, option: Option) -> None:
        self._choices[span], self._reselect = option, span
        self._steered = self.draft.engine if self.draft else ""
        self._ask()
