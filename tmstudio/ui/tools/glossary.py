"""The Glossary tab: the current segment's terms and dictionary words, or a search of all terms."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QKeyEvent
from PySide6.QtWidgets import QCheckBox

from tmstudio.checks.terms import TermUse
from tmstudio.text.languages import language_name
from tmstudio.text.markup.tagged import NO_TEXT, TaggedText
from tmstudio.text.term import Term
from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.listing import SearchBox, WrappedListing
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.theme import colours
from tmstudio.ui.common.widgets import OrHint, fill, label, row, tool
from tmstudio.ui.tools.glossary_files import ask_to_export, ask_to_import
from tmstudio.ui.tools.terms import ChangeTerms, TermDialog
from tmstudio.ui.tools.tool import Tool
from tmstudio.ui.translate.pane import TranslatePane
from tmstudio.workbench.terminology.glossary import dictionary_words, search_terms, terms_in

_MOST_LISTED = 500
_ON_A_TERM = "tools.edit_term", "tools.forbid_term", "tools.delete_term"


class GlossaryTool(Tool):
    """Lists glossary terms, and dictionary words as terms whose `id` is 0."""

    def __init__(self, project: Project, commands: Commands, pane: TranslatePane) -> None:
        super().__init__("Glossary", project, commands, pane)
        memory = project.memory
        source, target = map(language_name, memory.languages)
        self.list = WrappedListing[Term]("Terms", {source: 3, f"{target} ": 3, "Note": 4})
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.list.addActions([commands[name] for name in _ON_A_TERM])
        self.search, self.whole = SearchBox("Search all terms", self.list), QCheckBox("All")
        self.whole.setToolTip("List the whole glossary, not only this segment's terms")
        self._area, self._more = OrHint(self.list), label("", "muted")
        self._more.setMargin(4)
        names = "tools.add_term", *_ON_A_TERM, "tools.import_terms", "tools.export_terms"
        buttons = (tool(commands[name]) for name in names)
        fill(self, row(self.search, self.whole, *buttons, spacing=4), self._area, self._more)
        self.setFocusProxy(self.search)

        pane.segment_changed.connect(self._follow_segment)
        for changed in (project.rules_changed, self.search.textChanged, self.whole.toggled):
            changed.connect(self.redraw)
        self.search.returnPressed.connect(self._insert_chosen)
        self.list.activated.connect(self._insert_chosen)
        commands.bind(
            {
                "tools.glossary": self._open,
                "tools.insert_term": self._insert_next,
                "tools.add_term": self._add,
                "tools.edit_term": lambda: self._edit(self.list.chosen),
                "tools.forbid_term": self._forbid,
                "tools.delete_term": self._delete,
                "tools.import_terms": partial(ask_to_import, self, project),
                "tools.export_terms": partial(ask_to_export, self, project),
            }
        )
        self.list.currentItemChanged.connect(self._enable)
        self._source: TaggedText | None = None
        self.redraw()

    def _texts(self) -> tuple[TaggedText, TaggedText]:
        segment = self._pane.current
        return (segment.source, segment.target) if segment else (NO_TEXT, NO_TEXT)

    def _follow_segment(self) -> None:
        if self._texts()[0] != self._source:
            self.redraw()

    def redraw(self) -> None:
        reference, typed = self._project.reference, self.search.text().strip()
        source = self._source = self._texts()[0]
        searching = bool(typed) or self.whole.isChecked()

        def find() -> tuple[list[TermUse], list[Term]]:
            uses = terms_in(reference, source, NO_TEXT)
            terms = (
                search_terms(reference, typed)
                if searching
                else [t for u in uses for t in u.targets]
            )
            words = dictionary_words(reference, typed if searching else source.bare)
            entries = [Term(word, each) for word, some in words.items() for each in some]
            return uses, list(dict.fromkeys(terms + entries))

        self._project.worker.ask("terms", find, lambda found: self._show(*found))

    def _show(self, uses: list[TermUse], terms: list[Term]) -> None:
        self._pane.mark_terms([use.source for use in uses])
        self.show_count(len({tuple(use.targets) for use in uses}))
        shown, now = terms[:_MOST_LISTED], colours()
        items = self.list.show_rows([(t, (t.source, t.target, _note(t))) for t in shown])
        for term, item in zip(shown, items, strict=True):
            font = self.list.font()
            font.setStrikeOut(term.forbidden)
            font.setBold(bool(term.id) and not term.forbidden)
            item.setFont(1, font)
            item.setForeground(2, QColor(now.warning if term.forbidden else now.muted))
        self._more.setText(f"The first {len(shown)} of {len(terms):,}. Type to narrow them down.")
        self._more.setVisible(len(terms) > len(shown))
        keys = self._commands.keys("tools.add_term")
        where = "found" if self.search.text() or self.whole.isChecked() else "in this segment"
        advice = f"Select words and use {keys} to add one, or import a glossary."
        self._area.say("" if terms else f"No terms {where}. {advice}")
        self._enable()

    def _enable(self) -> None:
        term = self.list.chosen
        self._commands.enable("tools.edit_term", term is not None)
        for name in _ON_A_TERM[1:]:
            self._commands.enable(name, bool(term and term.id))

    def _open(self) -> None:
        self.reveal()
        self.search.setFocus()
        self.search.selectAll()

    def _insert(self, term: Term) -> None:
        if term.forbidden:
            self._project.said.emit(f"“{term.target}” is forbidden for “{term.source}”.")
        else:
            self._pane.insert_text(term.target)

    def _insert_chosen(self) -> None:
        if term := self.list.chosen:
            self._insert(term)

    def _insert_next(self) -> None:
        """Insert the first term that the translation lacks, with a menu if there is a choice."""
        texts = self._texts()

        def insert(uses: list[TermUse]) -> None:
            if self._texts()[0] != texts[0]:
                return
            allowed = [{t: s for t, s in use.targets.items() if not t.forbidden} for use in uses]
            lacking = [terms for terms in allowed if terms and not any(terms.values())]
            choices = list(lacking[0] if lacking else {t: s for a in allowed for t, s in a.items()})
            if len(choices) > 1:
                self.offer({term.target: partial(self._insert, term) for term in choices})
            elif choices:
                self._insert(choices[0])
            else:
                self._project.said.emit("The glossary has no term for this segment.")

        self._project.worker.ask("term", partial(terms_in, self._project.reference, *texts), insert)

    def _add(self) -> None:
        text, is_source = self._pane.selected_text()
        text = " ".join(text.split())
        self._edit(Term(text, "") if is_source else Term("", text))

    def _edit(self, term: Term | None) -> None:
        if term is None:
            return
        dialog = TermDialog(self._project.memory, term, self)
        title, before = ("editing a term", [term]) if term.id else ("adding a term", [])
        dialog.accepted.connect(lambda: self._change(title, before, [dialog.term]))
        dialog.open()

    def _forbid(self) -> None:
        if term := self.list.chosen:
            title = "allowing a term" if term.forbidden else "forbidding a term"
            self._change(title, [term], [replace(term, forbidden=not term.forbidden)])

    def _delete(self) -> None:
        if (term := self.list.chosen) and term.id:
            self._change("deleting a term", [term], [])
            self._project.said.emit(f"Deleted “{term.source}”. Undo brings it back.")

    def _change(self, title: str, before: list[Term], after: list[Term]) -> None:
        self._project.undo.push(ChangeTerms(self._project, title, before, after))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete and self.list.hasFocus():
            self._delete()
        else:
            super().keyPressEvent(event)


def _note(term: Term) -> str:
    if not term.id:
        return "From a dictionary"
    return f"Forbidden. {term.note}".strip() if term.forbidden else term.note
