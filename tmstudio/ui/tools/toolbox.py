"""The three tools, put into the Translate tab."""

from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.project import Project
from tmstudio.ui.tools.checks import ChecksTool
from tmstudio.ui.tools.concordance import ConcordanceTool
from tmstudio.ui.tools.glossary import GlossaryTool
from tmstudio.ui.translate.pane import TranslatePane


class Toolbox:
    def __init__(self, project: Project, commands: Commands, pane: TranslatePane) -> None:
        self.glossary = GlossaryTool(project, commands, pane)
        self.concordance = ConcordanceTool(project, commands, pane)
        self.checks = ChecksTool(project, commands, pane)

    def redraw(self) -> None:
        for tool in (self.glossary, self.concordance, self.checks):
            tool.redraw()
