"""The rule or example behind one node of a draft, and the other ways to translate that node."""

from PySide6.QtCore import Qt, QUrl, Signal
from PySide6.QtWidgets import QComboBox, QTextBrowser, QWidget

from tmstudio.text.rule import Rule
from tmstudio.translate.draft import Basis, Draft, Evidence, Match, Node, Option
from tmstudio.ui.common import rich_text
from tmstudio.ui.common.chips import Chips
from tmstudio.ui.common.context import described
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.widgets import fill
from tmstudio.workbench.memory.examples import get_example

_RULE_LINK = "rule"
_ADVICE = "Click a part of the tree to see its example, or to choose another."
_WITHOUT_EXAMPLE = {
    Basis.UNTRANSLATED: "No example has these words. Confirm a translation, and one will.",
    Basis.COPIED: "Numbers, signs and placeholders are copied from the source.",
    Basis.SEQUENCE: "No example shows the order of these parts, so they stand side by side.",
}


class EvidencePanel(QWidget):
    option_chosen = Signal(object, object)  # the node's source span, and the option

    def __init__(self, project: Project) -> None:
        super().__init__()
        self._project = project
        self._node: Node | None = None
        self.text = QTextBrowser(openLinks=False)
        self.text.setAccessibleName("Evidence")
        self.text.document().setDocumentMargin(6)
        self.text.anchorClicked.connect(self._follow_link)
        self.options = QComboBox(minimumContentsLength=12, maxVisibleItems=14)
        self.options.setAccessibleName("Other ways to translate this part")
        self.options.setToolTip("Translate this part with another example, or divide it elsewhere")
        self.options.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.options.view().setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.options.view().setMinimumWidth(440)
        self.options.activated.connect(self._choose)
        fill(self, self.options, self.text)

    def show_node(self, draft: Draft | None, node: Node | None) -> None:
        self._node = node
        self.options.clear()
        if draft is None or node is None:
            self.text.setHtml(rich_text.muted(_ADVICE))
        else:
            self.options.addItems([_describe(option, draft) for option in node.options])
            html = self._rule(node.rule) if node.rule else ""
            html += self._example(node.evidence, draft.match) if node.evidence else ""
            self.text.setHtml(
                html or rich_text.muted(node.note or _WITHOUT_EXAMPLE.get(node.basis, ""))
            )
        self.options.setVisible(self.options.count() > 1)

    def _rule(self, rule: Rule) -> str:
        link = f'<a href="{_RULE_LINK}">By this rule:</a>&nbsp; '
        source = link + rich_text.rule_part(rule.source)
        target = rich_text.rule_part(rule.target)
        return rich_text.paragraph(source, self._project.source_rtl) + rich_text.paragraph(
            target, self._project.target_rtl, 2
        )

    def _example(self, evidence: Evidence, match: Match | None) -> str:
        project = self._project
        example = get_example(project.memory, evidence.example)
        if example is None:
            return rich_text.muted(f"Example {evidence.example} has been deleted.")
        chips = Chips(example.source, example.target, font=self.text.font())
        # A match uses the whole example, and a highlight over all of it would only hide its chips.
        is_whole = self._node and self._node.basis == Basis.MATCH
        source, target = (
            rich_text.tagged(text, chips, () if is_whole else rich_text.highlighted(spans))
            for text, spans in (
                (example.source, evidence.source),
                (example.target, evidence.target),
            )
        )
        context = match.context if match and match.example.id == example.id else example.latest
        score = f"Score {evidence.score:.1f}"
        link = f'<a href="{example.id}" title="{score}">From example {example.id}.</a> '
        return (
            rich_text.paragraph(source, project.source_rtl, 6)
            + rich_text.paragraph(target, project.target_rtl, 2)
            + rich_text.paragraph(link + rich_text.muted(evidence.reason), margin=4)
            + rich_text.paragraph(rich_text.muted(described(context)), margin=2)
        )

    def _follow_link(self, link: QUrl) -> None:
        if self._node and link.toString() == _RULE_LINK:
            self._project.rule_wanted.emit(self._node.rule)
        else:
            self._project.example_wanted.emit(int(link.toString()))

    def _choose(self, number: int) -> None:
        if self._node and number:
            self.option_chosen.emit(self._node.source, self._node.options[number])


def _describe(option: Option, draft: Draft) -> str:
    words = f"“{draft.source[slice(*option.at)]}”"
    where = f"example {option.example} at {words}" if option.example else f"divided at {words}"
    return f"{option.preview or '(nothing)'}   · {where}"
