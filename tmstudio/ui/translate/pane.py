"""The Translate tab, which ties the grid to the assistant below it."""

from collections.abc import Hashable, Sequence
from functools import partial
from itertools import islice

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from tmstudio.text.job import Job
from tmstudio.text.markup.tagged import NO_TEXT
from tmstudio.text.paragraphs import context_of
from tmstudio.text.segment import Document, Segment
from tmstudio.text.sentence import Span
from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.widgets import OrHint, column, fill, row, split
from tmstudio.ui.translate.assistant.panel import SEGMENTS_AHEAD, Assistant
from tmstudio.ui.translate.document.chooser import JobChooser
from tmstudio.ui.translate.document.segments import SegmentTable
from tmstudio.ui.translate.grid.box import Look
from tmstudio.ui.translate.grid.finder import FindBar
from tmstudio.ui.translate.grid.notes import Notes
from tmstudio.ui.translate.grid.untranslated import still_untranslated
from tmstudio.ui.translate.grid.view import SegmentGrid
from tmstudio.ui.translate.job_files import JobFiles
from tmstudio.ui.translate.preferences.commands import PreferenceCommands
from tmstudio.ui.translate.segment_commands import SegmentCommands
from tmstudio.workbench.documents.files import list_documents, progress_of
from tmstudio.workbench.documents.jobs.keeping import list_jobs
from tmstudio.workbench.drafting.suggestion import Suggestion

_NEED_A_DOCUMENT = ("export", "examples", "remove", "revise", "pretranslate", "analyse")
_NEED_A_JOB = ("files", "export_one", "revise_job")


class TranslatePane(QWidget):
    """The spans that its methods take count in marked text, where a code is one character."""

    progressed = Signal(str)
    wanted = Signal()  # undo has changed something here
    crowded = Signal(bool)  # whether a pane shows beside the grid
    segment_changed = Signal()  # another segment, or its text

    def __init__(self, project: Project, commands: Commands) -> None:
        super().__init__()
        self._project, self._commands = project, commands
        self._tables: dict[Hashable, SegmentTable] = {}
        self.grid = SegmentGrid(project)
        self.assistant = Assistant(project, self.grid.preferences)
        self.finder, self.notes = FindBar(project, self.grid), Notes(self.grid)
        self.chooser, self.files = JobChooser(), JobFiles(self.grid)
        self.corner = row(self.finder.kind, self.chooser, margins=(0, 0))
        upper = column(self.finder, self.grid, self.notes)
        work = split(Qt.Orientation.Vertical, (upper, 67), (self.assistant, 33), name="grid")
        self._side = split(Qt.Orientation.Vertical)
        self.beside: list[QWidget] = []
        self._body = OrHint(
            split(Qt.Orientation.Horizontal, (work, 60), (self._side, 40), name="beside")
        )
        fill(self, self._body)
        self.setFocusProxy(self.grid)

        self.chooser.chosen.connect(self._show_job)
        self.files.row_wanted.connect(self.reveal)
        self.grid.entered.connect(self._enter)
        self.grid.changed.connect(self._follow_change)
        self.grid.renumbered.connect(self._show_progress)
        editor = self.grid.editor
        editor.typed.connect(lambda text: self.assistant.complete(text.plain, editor.offer))
        self.assistant.proposed.connect(self._prefill)
        self.assistant.pointed.connect(self._mark)
        self.assistant.list.activated.connect(lambda index: self._use(index.row()))
        SegmentCommands(project, commands, self.grid)
        PreferenceCommands(project, commands, self.grid.preferences, self)
        commands.bind(
            {
                "segment.evidence": self.assistant.open_evidence,
                "segment.note": self.notes.write,
                "segment.find": lambda: self.finder.open(self.selected_text()[0]),
                "segment.filter": self.finder.kind.showPopup,
                **{f"segment.use_{n + 1}": partial(self._use, n) for n in range(9)},
            }
        )
        self.finder.kind.activated.connect(lambda _: self.grid.setFocus())

    @property
    def panes(self) -> list[QWidget]:
        tool = self.assistant.tools.currentWidget()
        others = (each.focusProxy() or each for each in (tool, *self.beside))
        return [self.grid.editor, self.assistant.list, *others]

    @property
    def document(self) -> Document | None:
        return self.grid.table.document if self.grid.table else None

    @property
    def segments(self) -> Sequence[Segment]:
        return self.grid.table.segments if self.grid.table else ()

    @property
    def current(self) -> Segment | None:
        return self.segments[self.grid.row] if self.segments else None

    @property
    def sources(self) -> list[str]:
        return [segment.source.plain for segment in self.segments]

    def go_to(self, row: int) -> None:
        self.grid.go_to(row)

    def reveal(self, row: int) -> None:
        """Bring this tab forward, with the cursor in that row."""
        self.wanted.emit()
        self.go_to(row)
        self.setFocus()

    def insert_text(self, text: str) -> None:
        """Insert text at the cursor in the translation, in place of any selection."""
        if self.current and not self.current.locked:
            self.grid.editor.insert(text)
            self.grid.setFocus()

    def selected_text(self) -> tuple[str, bool]:
        """The selected plain text, and whether it is in the source."""
        source, target = self.grid.source.selected, self.grid.editor.selected
        is_source = not target or (bool(source) and self.grid.source.hasFocus())
        return (source if is_source else target).plain, is_source

    def mark_problems(self, source: Sequence[Span], target: Sequence[Span]) -> None:
        self.grid.source.mark(Look.PROBLEM, source)
        self.grid.editor.mark(Look.PROBLEM, target)

    def mark_terms(self, source: Sequence[Span]) -> None:
        self.grid.source.mark(Look.TERM, source)

    def add_tool(self, title: str, widget: QWidget) -> None:
        self.assistant.tools.addTab(widget, title)

    def add_beside(self, pane: QWidget) -> None:
        """Put a pane beside the grid. It takes room only while it shows itself."""
        self.beside.append(pane)
        self._side.addWidget(pane)
        pane.installEventFilter(self)

    def eventFilter(self, pane: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.ShowToParent, QEvent.Type.HideToParent):
            self.crowded.emit(not all(each.isHidden() for each in self.beside))
        return False

    def redraw(self) -> None:
        self.grid.redraw()
        self.files.follow()
        self.assistant.redraw()
        self.segment_changed.emit()

    def show_document(self, id: int | None = None) -> None:
        """Show the document with that id, or else the one opened last, in its job."""
        memory = self._project.memory
        documents, jobs = list_documents(memory), list_jobs(memory)
        self._forget_tables_except(jobs)
        document = next((d for d in documents if d.id == id), documents[0] if documents else None)
        self.chooser.list(jobs, progress_of(memory))
        for each in self._tables.values():
            self.chooser.show_progress(each.job, each.progress)
        self.corner.setVisible(bool(documents))
        keys = self._commands.keys("document.open")
        hint = f"Open a document to translate it ({keys}), or drop a folder or a package here."
        self._body.say("" if document else hint)
        self.grid.show_table(self._table(document, jobs) if document else None)
        self.files.follow()
        if document:
            self.grid.setFocus()
        else:
            self.assistant.work_on(NO_TEXT)
        self._enable_commands()
        self._follow_change()

    def _show_job(self, job: Job) -> None:
        ids = {document.id for document in job.documents}
        self.show_document(next(d.id for d in list_documents(self._project.memory) if d.id in ids))

    def _table(self, document: Document, jobs: Sequence[Job]) -> SegmentTable:
        job = next(job for job in jobs if any(each.id == document.id for each in job.documents))
        if not (table := self._tables.get(_contents(job))):
            table = self._tables[_contents(job)] = SegmentTable(self._project, job, self)
            table.revisited.connect(partial(self._revisit, table))
        table.job, table.position = job, table.last_row_in(document)
        return table

    def _forget_tables_except(self, jobs: Sequence[Job]) -> None:
        """Undo must not reach a job whose documents have been replaced, moved or removed."""
        if stale := self._tables.keys() - set(map(_contents, jobs)):
            self._project.undo.clear()
            self._tables = {key: table for key, table in self._tables.items() if key not in stale}

    def _revisit(self, table: SegmentTable, row: int) -> None:
        self.wanted.emit()
        if table is not self.grid.table:
            self.show_document(table.document.id)
        if table is self.grid.table and row != self.grid.row:
            self.grid.go_to(row)

    def _enter(self) -> None:
        assert self.current
        self.assistant.list.source = self.current.source
        segments = self.segments
        rows = islice((row for row in self.grid.onward() if segments[row].is_open), SEGMENTS_AHEAD)
        coming = [(segments[row].source, context_of(segments, row)) for row in rows]
        self.assistant.work_on(self.current.source, context_of(segments, self.grid.row), coming)
        self.segment_changed.emit()

    def _follow_change(self) -> None:
        self._show_progress()
        self._mark()
        self.segment_changed.emit()

    def _show_progress(self) -> None:
        if table := self.grid.table:
            self.chooser.choose(table.job, progress := table.progress)
        self.progressed.emit("{:,} of {:,} confirmed".format(*progress) if table else "")

    def _mark(self) -> None:
        """Light up the chosen node's words, and whatever the draft left untranslated."""
        draft, node = self.assistant.draft, self.assistant.tree.node
        source, editor = self.grid.source, self.grid.editor
        text, lit = editor.tagged, [node] if node else []
        source.mark(Look.HIGHLIGHT, [source.tagged.marked_span(each.source) for each in lit])
        as_drafted = draft and draft.text == text.plain
        for look, spans in (
            (Look.HIGHLIGHT, [each.target for each in lit if as_drafted]),
            (Look.DOUBT, draft.doubtful if draft and as_drafted else []),
            (Look.UNTRANSLATED, still_untranslated(draft, text.plain) if draft else []),
        ):
            editor.mark(look, [text.marked_span(span) for span in spans])

    def _prefill(self, best: Suggestion, is_late: bool) -> None:
        """A draft that comes late must not move the text that the translator is reading."""
        editor = self.grid.editor
        if self.grid.table and not editor.composing and not (is_late and editor.text):
            self.grid.table.prefill(self.grid.row, best)

    def _use(self, number: int) -> None:
        table, items = self.grid.table, self.assistant.list.items
        if table and number < len(items) and not table.segments[self.grid.row].locked:
            self.assistant.list.select(number)
            used = items[number]
            table.edit(self.grid.row, used.target, origin=used.origin, offer=used.offer)
            self.grid.setFocus()

    def _enable_commands(self) -> None:
        self._commands.enable("segment.", self.isVisible() and self.document is not None)
        for name in _NEED_A_DOCUMENT:
            self._commands.enable(f"document.{name}", self.document is not None)
        for name in _NEED_A_JOB:
            self._commands.enable(f"document.{name}", bool(self.document and self.document.job))

    def showEvent(self, event: QShowEvent) -> None:
        self._enable_commands()

    def hideEvent(self, event: QHideEvent) -> None:
        self._commands.enable("segment.", False)


def _contents(job: Job) -> Hashable:
    return tuple((document.id, document.name) for document in job.documents)
