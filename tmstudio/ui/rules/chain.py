"""The chain that produced a rule, drawn from the rule down to its examples."""

from tmstudio.ui.common import rich_text
from tmstudio.ui.common.card import Card
from tmstudio.ui.common.card_tree import CardTree
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.theme import colours
from tmstudio.workbench.rules.tracing import OriginStep

_LONGEST_SENTENCE = 120


class ChainTree(CardTree[OriginStep]):
    def __init__(self, project: Project) -> None:
        super().__init__("How the rule was learned", project.source_rtl)
        self._project = project
        self.activated.connect(self._open)

    def show_chain(self, chain: OriginStep | None) -> None:
        self.show_tree(self._card(chain) if chain else None)

    def _card(self, step: OriginStep) -> Card[OriginStep]:
        lines: list[tuple[str, bool]] = []
        directions = self._project.source_rtl, self._project.target_rtl
        if step.rule:
            parts = map(rich_text.rule_part, (step.rule.source, step.rule.target))
            lines += zip(parts, directions, strict=True)
        if step.example:
            if not step.rule:
                texts = map(_shortened, (step.example.source.plain, step.example.target.plain))
                lines += zip(texts, directions, strict=True)
            name = f"Example {step.example.id}"
            lines.append((rich_text.styled(name, f"color:{colours().accent}"), False))
        if step.rule or not step.example:
            lines.append((rich_text.muted(step.how), False))
        if step.hidden:
            lines.append((rich_text.muted(f"rests on {step.hidden:,} more, not drawn"), False))
        card = Card(step, lines, self.font())
        card.dashed = not (step.rule or step.example)
        card.child_cards = [self._card(parent) for parent in step.parents]
        return card

    def _open(self) -> None:
        if (step := self.node) and step.example:
            self._project.example_wanted.emit(step.example.id)
        elif step and step.rule:
            self._project.rule_wanted.emit(step.rule)


def _shortened(text: str) -> str:
    return rich_text.styled(rich_text.shortened(text, _LONGEST_SENTENCE))
