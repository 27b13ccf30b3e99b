"""The commands that work on a whole job."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from tmstudio.text.segment import Segment
from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.context import ask_author
from tmstudio.ui.common.project import Project
from tmstudio.ui.translate.delivery import Delivery
from tmstudio.ui.translate.document.dialogs import MemoriesDialog, PretranslateDialog
from tmstudio.ui.translate.document.segments import SegmentTable
from tmstudio.ui.translate.opening import Opening
from tmstudio.ui.translate.pane import TranslatePane
from tmstudio.workbench.documents.pretranslating import pretranslate
from tmstudio.workbench.tasks import Task


class DocumentCommands(QObject):
    reported = Signal(str)
    warned = Signal(str)

    def __init__(self, project: Project, commands: Commands, pane: TranslatePane) -> None:
        super().__init__(pane)
        self._project, self._pane = project, pane
        self.opening, delivery = Opening(project, commands, pane), Delivery(project, commands, pane)
        delivery.reread.connect(self.opening.add_document)
        for part in (self.opening, delivery):
            part.reported.connect(self.reported)
            part.warned.connect(self.warned)
        commands.bind(
            {
                "document.pretranslate": self._ask_threshold,
                "memory.author": lambda: ask_author(pane),
                "memory.consult": lambda: MemoriesDialog(pane, project).open(),
            }
        )

    def _ask_threshold(self) -> None:
        dialog = PretranslateDialog(self._pane)
        dialog.accepted.connect(
            lambda: self.pretranslate(dialog.least.value(), dialog.drafts.isChecked())
        )
        dialog.open()

    def pretranslate(self, least: int, drafts: bool) -> None:
        table = self._pane.grid.open_table
        task = Task(pretranslate, self._project.memory.path, list(table.segments), least, drafts)
        self._project.tasks.start("Pre-translating", task, partial(self._fill, table))

    def _fill(self, table: SegmentTable, found: Mapping[int, Segment]) -> None:
        """Put in the pre-translations, except where the translator has typed meanwhile."""
        grid = self._pane.grid
        busy = grid.row if table is grid.table and grid.editor.composing else -1
        after = {
            row: replace(s, target=new.target, state=new.state, offer=new.offer, origin=new.origin)
            for row, s in enumerate(table.segments)
            if (new := found.get(s.id)) and s.is_open and row != busy
        }
        table.change("pre-translating", after)
        self.reported.emit(f"Pre-translated {len(after):,} of {len(table.segments):,} segments.")
