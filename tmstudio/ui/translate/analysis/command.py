"""The command that analyses the open job."""

from PySide6.QtCore import QObject

from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.project import Project
from tmstudio.ui.translate.pane import TranslatePane
from tmstudio.workbench.documents.analysis.analysing import Analysis, analyse
from tmstudio.workbench.tasks import Task


class AnalysisCommand(QObject):
    def __init__(self, project: Project, commands: Commands, pane: TranslatePane) -> None:
        super().__init__(pane)
        self._project, self._pane = project, pane
        commands.bind({"document.analyse": self._analyse})

    def _analyse(self) -> None:
        table, project = self._pane.grid.open_table, self._project
        project.save()  # what was just confirmed is a match
        files = {each.name: table.version_of(each).segments for each in table.job.documents}
        task = Task(analyse, project.memory.path, table.job, files)
        project.tasks.start("Analysing", task, self._show)

    def _show(self, analysis: Analysis) -> None:
        # Here, since pyqtgraph is slow to import.
        from tmstudio.ui.translate.analysis.dialog import AnalysisDialog

        AnalysisDialog(self._pane, self._project, analysis).open()
