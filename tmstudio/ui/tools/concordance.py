"""The Concordance tab: how a word or phrase was translated before."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QLabel, QSizePolicy

from tmstudio.search.corpus import SOURCE, TARGET
from tmstudio.text.counting import counted
from tmstudio.text.languages import language_name
from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.listing import SearchBox
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.rich_text import muted, styled
from tmstudio.ui.common.shares import percentages
from tmstudio.ui.common.theme import colours
from tmstudio.ui.common.widgets import OrHint, column, fill, row
from tmstudio.ui.tools.hits import HitList
from tmstudio.ui.tools.tool import Tool
from tmstudio.ui.translate.pane import TranslatePane
from tmstudio.workbench.memory.concordance import (
    Concordance,
    Found,
    index_memory,
)
from tmstudio.workbench.memory.hits import Hit
from tmstudio.workbench.tasks import Task
from tmstudio.workbench.terminology.glossary import translations_of

_PAGE = 30
_MOST_TRANSLATIONS = 5
_PAUSE_MILLISECONDS = 150
_LONGEST_QUERY = 300
_Answer = tuple[Found, list[Hit], list[tuple[str, float]], list[str]]


class ConcordanceTool(Tool):
    def __init__(self, project: Project, commands: Commands, pane: TranslatePane) -> None:
        super().__init__("Concordance", project, commands, pane)
        self._concordance = Concordance(project.memory)  # for the worker's tasks only
        self._found: Found | None = None
        self._shown: tuple[str, int] | None = None  # the query and side of the listed hits
        self._translations: list[str] = []
        self._indexing = False
        self.list = HitList(project)
        self.search = SearchBox("A word or phrase, in either language", self.list)
        self.search.setMaxLength(_LONGEST_QUERY)
        self.side = QComboBox()
        self.side.setAccessibleName("Language to search")
        memory = project.memory
        self.side.addItem("Either", None)
        self.side.addItem(language_name(memory.source_language), SOURCE)
        self.side.addItem(language_name(memory.target_language), TARGET)
        self.summary = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.summary.setContentsMargins(10, 0, 10, 4)
        self.summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._area = OrHint(self.list)
        fill(self, column(row(self.search, self.side), self.summary), self._area)
        self.setFocusProxy(self.search)

        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self._ask)
        self.search.textChanged.connect(lambda: self._pause.start())
        self.search.returnPressed.connect(self._enter)
        self.side.activated.connect(self._ask)
        self.list.activated.connect(self._open)
        self.list.verticalScrollBar().valueChanged.connect(self._fetch_more)
        self.summary.linkActivated.connect(self._insert)
        project.learned.connect(self._follow_memory)
        project.examples_changed.connect(self._follow_memory)
        project.tasks.ended.connect(self._stop_waiting)
        commands.bind({"tools.concordance": self._look_up_selection})
        self._ask()

    def redraw(self) -> None:
        self._ask()

    def showEvent(self, event: QShowEvent) -> None:
        self._ask()

    def _follow_memory(self) -> None:
        if self.isVisible():
            self._ask()

    def _look_up_selection(self) -> None:
        text, is_source = self._pane.selected_text()
        self.reveal()
        if text := " ".join(text.split()):
            self.search.setText(text)
            self.side.setCurrentIndex(self.side.findData(SOURCE if is_source else TARGET))
        else:
            self.side.setCurrentIndex(0)
        self.search.setFocus()
        self.search.selectAll()
        self._ask()

    def _enter(self) -> None:
        if self._found and self._found.query == self.search.text().strip():
            self._open()
        else:
            self._ask()

    def _ask(self) -> None:
        project, concordance = self._project, self._concordance
        query, side = self.search.text().strip(), self.side.currentData()
        self._pause.stop()
        self._found = None
        is_listed = self._shown is not None and self._shown[0] == query
        page = slice(max(_PAGE, len(self.list.hits) * is_listed))

        def find() -> _Answer | None:
            if concordance.is_far_behind():
                return None
            found, corpus = concordance.find(query, side), project.trainer.knowledge.corpus
            return (
                found,
                concordance.hits(found, corpus, page),
                concordance.translations(found, corpus),
                translations_of(project.reference, query) if found.side == SOURCE else [],
            )

        if query:
            project.worker.ask("concordance", find, self._show)
        else:
            project.worker.forget("concordance")
            keys = self._commands.keys("tools.concordance")
            self._say(
                f"Select words and use {keys}, or type them, to see how they were translated."
            )

    def _say(self, hint: str) -> None:
        self.summary.hide()
        self._area.say(hint)

    def _show(self, answer: _Answer | None) -> None:
        if answer is None:
            self._index()
            return
        found, hits, shares, entries = answer
        self.list.show_hits(found.side, hits, in_place=self._shown == (found.query, found.side))
        self._found, self._shown, count = found, (found.query, found.side), len(found.ids)
        parts = [muted(counted(count, "example")), *self._sum_up(dict(shares))]
        listed = f"<br>{muted('Dictionary: ')}{styled(', '.join(entries))}" if entries else ""
        self._say("" if hits else "No example has this. Try fewer words, or a part of one.")
        self.summary.setText(" &nbsp; ".join(parts) + listed)
        self.summary.setToolTip("Click a translation to insert it" if found.side == SOURCE else "")
        self.summary.setVisible(bool(hits or entries))

    def _sum_up(self, shares: dict[str, float]) -> list[str]:
        """The commonest translations as links, and then the rest, so that the shares make 100%."""
        unlinked = shares.pop("", 0)
        self._translations = list(shares)[:_MOST_TRANSLATIONS]
        link = f"color:{colours().accent};font-weight:600;text-decoration:none"
        parts = [
            (f'<a href="{number}" style="{link}">{styled(words)}</a>', shares.pop(words))
            for number, words in enumerate(self._translations)
        ]
        rest = (muted("others"), sum(shares.values())), (muted("no\xa0link"), unlinked)
        parts += [(name, share) for name, share in rest if share]
        figures = percentages([share for _, share in parts])
        return [f"{name}\xa0{muted(f)}" for (name, _), f in zip(parts, figures, strict=True)]

    def _index(self) -> None:
        self._say("The memory is being indexed for its first search.")
        if not self._indexing:
            self._indexing = True
            task = Task(index_memory, self._project.memory.path)
            self._project.tasks.start("Indexing", task, self._finish_indexing)

    def _finish_indexing(self, _result: None) -> None:
        self._indexing = False
        self._ask()

    def _stop_waiting(self) -> None:
        if self._indexing and self._project.tasks.idle:
            self._indexing = False
            self._say("Press Enter to search.")

    def _fetch_more(self, position: int) -> None:
        found, shown, trainer = self._found, len(self.list.hits), self._project.trainer
        bar = self.list.verticalScrollBar()
        if found and shown < len(found.ids) and position > bar.maximum() - bar.pageStep():
            page = slice(shown, shown + _PAGE)
            self._project.worker.ask(
                "concordance",
                lambda: self._concordance.hits(found, trainer.knowledge.corpus, page),
                self.list.extend,
            )

    def _open(self) -> None:
        if self._found and self.list.currentRow() >= 0:
            self._project.example_wanted.emit(self.list.hits[self.list.currentRow()].example.id)

    def _insert(self, number: str) -> None:
        """Insert a clicked translation into the segment, or look up a clicked source phrase."""
        words = self._translations[int(number)]
        if self._shown and self._shown[1] == SOURCE:
            self._pane.insert_text(words)
        else:
            self.side.setCurrentIndex(self.side.findData(SOURCE))
            self.search.setText(words)
