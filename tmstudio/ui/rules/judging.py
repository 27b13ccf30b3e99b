"""The commands that act on the rules selected in the list."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import Qt

from tmstudio.errors import UserError
from tmstudio.text.counting import counted
from tmstudio.text.rule import Rule, Verdict
from tmstudio.text.term import Term
from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.files import ask_to_save
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.steps import Swap
from tmstudio.ui.rules.listing import RuleList
from tmstudio.ui.rules.rule_dialog import RuleDialog
from tmstudio.ui.tools.terms import ChangeTerms
from tmstudio.workbench.rules.browsing import RuleEntry, export_rules
from tmstudio.workbench.rules.judging import changed_verdicts, set_verdicts, verdicts_for_edit
from tmstudio.workbench.rules.shelves import KINDS
from tmstudio.workbench.rules.tracing import term_of
from tmstudio.workbench.tasks import Task

_MOST_AT_ONCE = 1000


class Judging:
    def __init__(self, project: Project, commands: Commands, rules: RuleList) -> None:
        self._project, self._commands, self._rules = project, commands, rules
        on_selected: dict[str, Callable[[list[RuleEntry]], None]] = {
            "rules.approve": partial(self._judge, "approving", Verdict.APPROVED),
            "rules.reject": partial(self._judge, "rejecting", Verdict.REJECTED),
            "rules.clear": partial(self._judge, "taking back the verdict on", Verdict.NONE),
            "rules.edit": lambda entries: self._open_dialog(entries[0].rule, entries[0].verdict),
            "rules.glossary": self._add_terms,
        }
        self._needing_a_rule = list(on_selected)
        commands.bind({name: partial(self._on_selected, act) for name, act in on_selected.items()})
        commands.bind(
            {
                "rules.write": lambda: self._open_dialog(Rule(rules.query.kind, (), ())),
                "rules.search": rules.start_search,
                "rules.export": self._export,
            }
        )

    def enable(self) -> None:
        shown, chosen = self._rules.isVisible(), self._rules.view.currentIndex().isValid()
        self._commands.enable("rules.", shown)
        for name in self._needing_a_rule:
            self._commands.enable(name, shown and chosen)
        is_term = KINDS[self._rules.query.kind].is_term
        self._commands.enable("rules.glossary", shown and chosen and is_term)

    def _on_selected(self, act: Callable[[list[RuleEntry]], None]) -> None:
        ranges = self._rules.view.selected_ranges()
        if sum(map(len, ranges)) > _MOST_AT_ONCE:
            raise UserError(f"Select at most {_MOST_AT_ONCE:,} rules at a time.")
        if ranges:
            self._rules.table.with_entries(sorted({row for rows in ranges for row in rows}), act)

    def _judge(self, doing: str, verdict: Verdict, entries: list[RuleEntry]) -> None:
        if verdicts := changed_verdicts(entries, verdict):
            what = "a rule" if len(verdicts) == 1 else f"{len(verdicts):,} rules"
            self._record(f"{doing} {what}", verdicts)
        if verdict and len(entries) == 1:
            self._rules.step_down()

    def _record(self, title: str, verdicts: Mapping[Rule, Verdict]) -> None:
        project = self._project
        project.undo.push(Swap(project, title, set_verdicts, verdicts, project.rules_changed.emit))

    def _open_dialog(self, old: Rule, verdict: Verdict = Verdict.NONE) -> None:
        dialog = RuleDialog(self._project, old, self._rules)

        def store() -> None:
            if dialog.rule == old:
                return
            title = "editing a rule" if old.source else "writing a rule"
            self._record(title, verdicts_for_edit(old, verdict, dialog.rule))
            self._rules.reveal(dialog.rule)

        dialog.accepted.connect(store)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()

    def _add_terms(self, entries: list[RuleEntry]) -> None:
        project = self._project
        pairs = [entry.rule for entry in entries if not entry.in_glossary]

        def add(terms: list[Term]) -> None:
            project.undo.push(ChangeTerms(project, "adding to the glossary", [], terms))
            what = f"{terms[0].source} → {terms[0].target}"
            project.said.emit(
                f"Added {f'{len(terms):,} terms' if terms[1:] else what} to the glossary."
            )

        if pairs:
            project.worker.ask(
                f"terms from {pairs[0]}", lambda: [term_of(project.shelves, p) for p in pairs], add
            )
        else:
            project.said.emit("The glossary has that already.")

    def _export(self) -> None:
        project, query = self._project, self._rules.query
        name = f"{project.memory.path.stem} {KINDS[query.kind].title.lower()}.tsv"
        if out := ask_to_save(self._rules, "Export Rules", {"Tab-separated": [".tsv"]}, name):
            project.save()
            project.tasks.start(
                "Exporting",
                Task(export_rules, project.memory.path, query, out),
                lambda count: project.said.emit(f"Wrote {counted(count, 'row')} to {out}."),
            )
