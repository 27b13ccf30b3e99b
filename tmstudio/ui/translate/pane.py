"""The Translate tab, which ties the grid to the assistant below it."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QGuiApplication, QHideEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QWidget

from tmstudio.text.segment import Document, Offer, State
from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.widgets import OrHint, fill, split
from tmstudio.ui.translate.assistant import Assistant
from tmstudio.ui.translate.grid import SegmentGrid
from tmstudio.ui.translate.segments import SegmentTable
from tmstudio.ui.translate.untranslated import still_untranslated


class TranslatePane(QWidget):
    progressed = Signal(str)
    wanted = Signal()  # undo has changed something here

    def __init__(self, project: Project, commands: Commands) -> None:
        super().__init__()
        self._project, self._commands = project, commands
        self._tables: dict[int, SegmentTable] = {}
        self.grid, self.assistant = SegmentGrid(project), Assistant(project)
        self.chooser = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.chooser.setAccessibleName("Document")
        self.chooser.setMaximumWidth(300)
        self._body = OrHint(split(Qt.Orientation.Vertical, (self.grid, 40), (self.assistant, 60)))
        fill(self, self._body)
        self.setFocusProxy(self.grid)

        self.chooser.activated.connect(
            lambda number: self.show_document(self.chooser.itemData(number))
        )
        self.grid.entered.connect(self._enter)
        self.grid.changed.connect(self._follow_change)
        editor = self.grid.editor
        editor.typed.connect(lambda text: self.assistant.complete(text, editor.offer))
        self.assistant.proposed.connect(self._prefill)
        self.assistant.pointed.connect(self._mark)
        self.assistant.list.activated.connect(lambda index: self._use(index.row()))
        commands.bind(
            {
                "segment.confirm": self._confirm,
                "segment.next": partial(self.grid.step, 1),
                "segment.previous": partial(self.grid.step, -1),
                "segment.evidence": self.assistant.open_evidence,
                "segment.copy_source": self._copy_source,
                **{f"segment.use_{n + 1}": partial(self._use, n) for n in range(9)},
            }
        )

    @property
    def panes(self) -> list[QWidget]:
        return [self.grid.editor, self.assistant.list, self.assistant.tree]

    @property
    def document(self) -> Document | None:
        return self.grid.table.document if self.grid.table else None

    @property
    def sources(self) -> list[str]:
        return [segment.source for segment in self.grid.table.segments] if self.grid.table else []

    def redraw(self) -> None:
        self.assistant.redraw()

    def show_document(self, id: int | None = None) -> None:
        """That document, or else the one opened last."""
        documents = self._project.memory.documents.all()
        document = next((d for d in documents if d.id == id), documents[0] if documents else None)
        self.chooser.clear()
        for each in sorted(documents, key=lambda each: each.name.lower()):
            self.chooser.addItem(each.name, each.id)
        self.chooser.setVisible(bool(documents))
        keys = self._commands.keys("document.open")
        self._body.say("" if document else f"Open a document to translate it ({keys}).")
        if document:
            self.chooser.setCurrentIndex(self.chooser.findData(document.id))
            self.grid.show_table(self._table(document))
            self.grid.setFocus()
        else:
            self.grid.show_table(None)
            self.assistant.work_on("")
        self._enable_commands()
        self._follow_change()

    def _table(self, document: Document) -> SegmentTable:
        if document.id not in self._tables:
            table = self._tables[document.id] = SegmentTable(self._project, document, self)
            table.revisited.connect(partial(self._revisit, table))
        return self._tables[document.id]

    def _revisit(self, table: SegmentTable, row: int) -> None:
        self.wanted.emit()
        if table is not self.grid.table:
            self.show_document(table.document.id)
        if table is self.grid.table and row != self.grid.row:
            self.grid.go_to(row)

    def _enter(self) -> None:
        assert self.grid.table
        self.assistant.work_on(self.grid.table.segments[self.grid.row].source)

    def _follow_change(self) -> None:
        table = self.grid.table
        done = (
            f"{table.count(State.CONFIRMED):,} of {len(table.segments):,} confirmed"
            if table
            else ""
        )
        self.progressed.emit(done)
        self._mark()

    def _mark(self) -> None:
        """Light up the chosen node's words, and whatever the draft left untranslated."""
        draft, node, editor = self.assistant.draft, self.assistant.tree.node, self.grid.editor
        self.grid.highlight([node.source] if node else [])
        if draft and draft.text == editor.text:
            editor.mark(draft.untranslated, [node.target] if node else [], draft.doubtful)
        elif draft:
            editor.mark(still_untranslated(draft, editor.text), [])

    def _prefill(self, text: str) -> None:
        if self.grid.table and not self.grid.editor.composing:
            self.grid.table.prefill(self.grid.row, self._offer(text))

    def _offer(self, text: str) -> Offer | None:
        """The suggestion that reads so; of several, the chosen one."""
        drafts = self.assistant.draft, *(item.draft for item in self.assistant.list.items)
        offers = (Offer(d.text, d.engine, d.reliability) for d in drafts if d and d.text)
        return next((offer for offer in offers if offer.draft == text), None)

    def _use(self, number: int) -> None:
        if self.grid.table and number < len(self.assistant.list.items):
            self.assistant.list.select(number)
            text = self.assistant.list.items[number].draft.text
            self.grid.table.edit(self.grid.row, text, offer=self._offer(text))
            self.grid.setFocus()

    def _copy_source(self) -> None:
        if table := self.grid.table:
            table.edit(self.grid.row, table.segments[self.grid.row].source)

    def _confirm(self) -> None:
        table, row = self.grid.table, self.grid.row
        if not table:
            return
        QGuiApplication.inputMethod().commit()
        if not table.segments[row].target.strip():
            self._project.said.emit("Type a translation before you confirm.")
            return
        table.confirm(row)
        onward = (*range(row + 1, len(table.segments)), *range(row))
        following = next((n for n in onward if table.segments[n].state != State.CONFIRMED), None)
        if following is None:
            keys = self._commands.keys("document.export")
            self._project.said.emit(f"Every segment is confirmed. {keys} saves the translation.")
        else:
            self.grid.go_to(following)
        self.grid.setFocus()

    def _enable_commands(self) -> None:
        self._commands.enable("segment.", self.isVisible() and self.document is not None)
        for name in ("document.export", "document.remove"):
            self._commands.enable(name, self.document is not None)

    def showEvent(self, event: QShowEvent) -> None:
        self._enable_commands()

    def hideEvent(self, event: QHideEvent) -> None:
        self._commands.enable("segment.", False)
