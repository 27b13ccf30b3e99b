"""The panes of one open memory."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QApplication, QTabWidget, QWidget

from tmstudio.text.rule import Rule
from tmstudio.translate.transfer.engine import Rewrite
from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.fonts import use_fonts_of
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.widgets import fill, row, split
from tmstudio.ui.corpus.pane import CorpusPane
from tmstudio.ui.insight import COMMANDS as INSIGHT_COMMANDS
from tmstudio.ui.rules.pane import RulesPane
from tmstudio.ui.shell.dictionaries import show_dictionaries
from tmstudio.ui.shell.keys import KeysDialog
from tmstudio.ui.shell.model import ModelDialog
from tmstudio.ui.shell.palette import Palette
from tmstudio.ui.shell.segmentation import show_segmentation
from tmstudio.ui.tools.checks import ChecksTool
from tmstudio.ui.tools.concordance import ConcordanceTool
from tmstudio.ui.tools.glossary import GlossaryTool
from tmstudio.ui.translate.pane import TranslatePane

if TYPE_CHECKING:
    from tmstudio.ui.cleaning.pane import CleaningPane
    from tmstudio.ui.insight.pane import InsightPane
    from tmstudio.ui.links.pane import LinksPane


Pane = TypeVar("Pane", bound=QWidget)
_WIDTH_FOR_THREE_PANES = 1600


class Tab(QWidget, Generic[Pane]):
    """Builds its pane when first needed, so that start-up stays quick.

    The pane has `panes`, the widgets that Next Pane visits, and `redraw()` for a change of theme.
    """

    def __init__(self, make: Callable[[], Pane]) -> None:
        super().__init__()
        self._make = make
        self.made: Pane | None = None

    def pane(self) -> Pane:
        if self.made is None:
            self.made = self._make()
            fill(self, self.made)
            self.setFocusProxy(self.made)
        return self.made

    def showEvent(self, event: QShowEvent) -> None:
        self.pane().show()


class Toolbox:
    """The three tools of the Translate tab."""

    def __init__(self, project: Project, commands: Commands, pane: TranslatePane) -> None:
        self.glossary = GlossaryTool(project, commands, pane)
        self.concordance = ConcordanceTool(project, commands, pane)
        self.checks = ChecksTool(project, commands, pane)

    def redraw(self) -> None:
        for tool in (self.glossary, self.concordance, self.checks):
            tool.redraw()


class Workspace(QWidget):
    def __init__(self, project: Project, commands: Commands) -> None:
        use_fonts_of(project.memory.target_language, project.memory.source_language)
        super().__init__()
        self.project, self._commands = project, commands
        self.corpus = CorpusPane(project, commands)
        self.translate = TranslatePane(project, commands)
        self.tools = Toolbox(project, commands, self.translate)
        self.tabs = QTabWidget(documentMode=True)
        self._tabs: list[Tab[Any]] = []
        self._add_tab("Translate", lambda: self.translate).pane()
        self.links = self._add_tab("Links", self._make_links)
        self.rules = self._add_tab("Rules", self._make_rules)
        self.insight = self._add_tab("Insight", self._make_insight)
        self.cleaning = self._add_tab("Cleaning", self._make_cleaning)
        commands.bind({name: partial(self._ask_insight, name) for name in INSIGHT_COMMANDS})

        self.tabs.tabBar().setDrawBase(False)
        corner = row(self.translate.corner, margins=(8, 3))
        self.tabs.setCornerWidget(corner)
        self.tabs.currentChanged.connect(lambda number: corner.setVisible(number == 0))
        self._side_gave_way = False
        side = self._side = split(
            Qt.Orientation.Vertical, (self.translate.files, 35), (self.corpus, 65), name="files"
        )
        fill(self, split(Qt.Orientation.Horizontal, (side, 22), (self.tabs, 78), name="side"))
        self.translate.wanted.connect(lambda: self.show_tab(self.translate))
        self.translate.crowded.connect(self._make_room)
        project.example_wanted.connect(self._open_example)
        project.rule_wanted.connect(self._open_rule)
        commands.bind(
            {
                "memory.dictionaries": partial(show_dictionaries, self, project),
                "memory.model": lambda: ModelDialog(self, project).open(),
                "memory.segmentation": partial(show_segmentation, self, project),
                "cleaning.scan": self._scan,
                "edit.undo": project.undo.undo,
                "edit.redo": project.undo.redo,
                "tools.palette": lambda: Palette(commands, self).open(),
                "tools.keys": lambda: KeysDialog(commands, self).open(),
                "document.files": self._go_to_files,
                "view.next_pane": self._next_pane,
                "view.corpus": lambda: side.setVisible(side.isHidden()),
            }
        )
        project.undo.indexChanged.connect(self._name_undo_steps)
        self._name_undo_steps()

    def _make_room(self, is_crowded: bool) -> None:
        """In a narrow window, the files and examples give way to a preview or a review."""
        if is_crowded and not self._side.isHidden() and self.width() < _WIDTH_FOR_THREE_PANES:
            self._side_gave_way = True
            self._side.hide()
        elif not is_crowded and self._side_gave_way:
            self._side_gave_way = False
            self._side.show()

    def _go_to_files(self) -> None:
        self._side.show()
        self.translate.files.list.setFocus()

    def _add_tab(self, title: str, make: Callable[[], Any]) -> Tab[Any]:
        """Add a tab, and bind its command: `view.` and the title in lower case."""
        tab = Tab(make)
        self._tabs.append(tab)
        self.tabs.addTab(tab, title)
        self._commands.bind({f"view.{title.lower()}": partial(self.show_tab, tab)})
        return tab

    def _make_links(self) -> "LinksPane":
        from tmstudio.ui.links.pane import LinksPane  # pyqtgraph is slow to import

        pane = LinksPane(self.project, self._commands)
        pane.wanted.connect(lambda: self.show_tab(pane))
        return pane

    def _make_rules(self) -> RulesPane:
        pane = RulesPane(self.project, self._commands, lambda: self.translate.sources)
        pane.trial.segment_wanted.connect(self._open_segment)
        return pane

    def _make_insight(self) -> "InsightPane":
        from tmstudio.ui.insight.pane import InsightPane

        return InsightPane(self.project, self._commands, lambda: self.translate.sources)

    def _make_cleaning(self) -> "CleaningPane":
        from tmstudio.ui.cleaning.pane import CleaningPane

        return CleaningPane(self.project, self._commands)

    def _scan(self) -> None:
        self.show_tab(self.cleaning)
        self.cleaning.pane().scan()

    @property
    def page(self) -> str:
        """The manual's page about the tab that is shown."""
        pages = {
            self.links: "linking.md",
            self.rules: "rules.md",
            self.insight: "insight.md",
            self.cleaning: "cleaning.md",
        }
        return pages.get(self._tabs[self.tabs.currentIndex()], "translating.md")

    def _ask_insight(self, command: str) -> None:
        if not self.insight.isVisible():
            self.show_tab(self.insight)
        self.insight.pane().handlers[command]()

    def show_tab(self, pane: QWidget) -> None:
        tab = next(tab for tab in self._tabs if pane in (tab, tab.made))
        self.tabs.setCurrentWidget(tab)
        tab.pane().setFocus()

    def repaint_drawings(self) -> None:
        self.tools.redraw()
        for tab in self._tabs:
            if tab.made:
                tab.made.redraw()

    def _open_example(self, id: int) -> None:
        self.links.pane().editor.open(id)
        self.links.pane().show_editor()
        self.show_tab(self.links)

    def _open_rule(self, rule: Rule | Rewrite) -> None:
        self.show_tab(self.rules)
        self.rules.pane().reveal(rule)

    def _open_segment(self, row: int) -> None:
        self.translate.grid.go_to(row)
        self.show_tab(self.translate)

    def _next_pane(self) -> None:
        inside = self._tabs[self.tabs.currentIndex()].pane().panes
        beside = self.translate.files.list, self.corpus.view
        panes = [pane for pane in (*inside, *beside) if pane.isVisible()]
        focus = QApplication.focusWidget()
        place = next((n for n, pane in enumerate(panes) if pane is focus), -1)
        if panes:
            panes[(place + 1) % len(panes)].setFocus()

    def _name_undo_steps(self) -> None:
        history = self.project.undo
        for name, possible, text in (
            ("Undo", history.canUndo(), history.undoText()),
            ("Redo", history.canRedo(), history.redoText()),
        ):
            action = self._commands[f"edit.{name.lower()}"]
            action.setEnabled(possible)
            action.setText(f"{name} {text}".strip())
