"""Running a grammar over a tree."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from tmstudio.translate.transfer.language.rules import Action, GrammarRule, Pattern, Subgrammar
from tmstudio.translate.transfer.language.syntax import REFERENCE
from tmstudio.translate.transfer.language.tree import Snapshot, Tree

Bindings = dict[str, Tree]
_CHANGES_PER_NODE = 80
_MATCHES_PER_NODE = 20_000
_DEEPEST = 120
_LONGEST_VALUE = 2_000


class Runaway(Exception):
    """Rewriting exceeded a limit on steps or size. The message names the last rule tried."""


@dataclass(frozen=True, slots=True)
class Rewrite:
    rule: str
    file: str
    line: int
    tree: Snapshot  # after the change


class Rewriter:
    """Rewrites one tree in place, within a number of steps that grows with its size."""

    def __init__(
        self,
        top: Tree,
        procedures: Mapping[str, Callable[[Tree], None]],
        is_known: Callable[[str], bool],
        tracing: bool = False,
    ) -> None:
        self._top, self._procedures, self._is_known = top, procedures, is_known
        self._nodes = list(top.walk())
        self._changes_left = _CHANGES_PER_NODE * len(self._nodes)
        self._matches_left = _MATCHES_PER_NODE * len(self._nodes)
        self._tracing = tracing
        self._settled: set[tuple[Tree, str]] = set()  # set by the user's rules, so others keep off
        self.changes: list[Rewrite] = []
        self._rule = ""  # the one being tried

    def run(self, subgrammar: Subgrammar) -> None:
        if subgrammar.repeated:
            while sum(self._exhaust(subgrammar, node) for node in self._nodes):
                pass
            return
        for rule in subgrammar.rules:
            for node in self._nodes:
                if _fits(rule.pattern, node, {}):
                    done: set[tuple[Tree, ...]] = set()
                    while self._apply(rule, node, done):
                        pass

    def _exhaust(self, subgrammar: Subgrammar, node: Tree) -> int:
        """Apply the first rule that fits until none does, and count the changes."""
        changes = 0
        while any(
            self._apply(rule, node, set())
            for rule in subgrammar.rules
            if _fits(rule.pattern, node, {})
        ):
            changes += 1
        return changes

    def _apply(self, rule: GrammarRule, node: Tree, done: set[tuple[Tree, ...]]) -> bool:
        """Apply the rule to the first match that is not `done`, if there is one."""
        if node.parent is None and node is not self._top:  # an earlier change removed it
            return False
        self._rule = rule.name
        for bound in self._matches(rule.pattern, node, {}):
            if (key := tuple(bound.values())) in done:
                continue
            if rule.known and not self._is_known(_expand(rule.known, bound)):
                continue
            done.add(key)
            self._changes_left -= 1
            for action in rule.actions:
                self._act(action, bound, rule)
            if self._changes_left < 0:
                raise Runaway(self._rule)
            if self._tracing:
                self.changes.append(Rewrite(rule.name, rule.file, rule.line, self._top.snapshot()))
            return True
        return False

    def _matches(self, pattern: Pattern, node: Tree, bound: Bindings) -> Iterator[Bindings]:
        self._matches_left -= 1
        if self._matches_left < 0:
            raise Runaway(self._rule)
        if not _fits(pattern, node, bound):
            return
        bound = {**bound, pattern.variable or str(len(bound)): node}
        for whole in self._match_children(pattern.children, node, bound):
            others = [child for child in node.children if child not in whole.values()]
            if not any(
                next(self._matches(forbidden, child, whole), None)
                for forbidden in pattern.forbidden
                for child in others
            ):
                yield whole

    def _match_children(
        self, patterns: tuple[Pattern, ...], node: Tree, bound: Bindings
    ) -> Iterator[Bindings]:
        if not patterns:
            yield bound
            return
        for child in node.children:
            if _fits(patterns[0], child, bound) and child not in bound.values():
                for more in self._matches(patterns[0], child, bound):
                    yield from self._match_children(patterns[1:], node, more)

    def _act(self, action: Action, bound: Bindings, rule: GrammarRule) -> None:
        if action.verb in self._procedures:
            self._procedures[action.verb](bound[action.node])
            return
        values = {name: _expand(value, bound) for name, value in action.values}
        if any(len(value) > _LONGEST_VALUE for value in values.values()):
            raise Runaway(self._rule)
        if action.verb in ("set", "swap"):
            node = bound[action.node]
            for name, value in values.items():
                if action.words:
                    old = f" {node[name]} "
                    found = action.words.search(old)
                    value = f"{old[: found.start()]} {value}{old[found.end() :]}" if found else old
                elif rule.own:
                    self._settled.add((node, name))
                if rule.own or (node, name) not in self._settled:
                    node.attributes[name] = " ".join(value.split())
            return
        if action.verb == "add":
            bound[action.node] = Tree({name: value.strip() for name, value in values.items()})
        node = bound[action.node]
        other = node.parent if action.verb == "drop" else bound[action.other]
        if other is None or self._top not in other.lineage():
            return
        if action.verb in ("drop", "merge"):
            other.absorb(node)
        else:
            other.adopt(node)
            if len(list(other.lineage())) > _DEEPEST:
                raise Runaway(self._rule)
        self._nodes = list(self._top.walk())


def _fits(pattern: Pattern, node: Tree, bound: Bindings) -> bool:
    for condition in pattern.conditions:
        value = node.attributes.get(condition.attribute, "")
        if condition.attribute == "adjacent":
            holds = node.is_adjacent()
        elif condition.expression:
            holds = condition.expression.search(f" {value} ") is not None
        elif condition.same_as:
            variable, attribute = condition.same_as
            holds = value == bound.get(variable, node)[attribute]
        else:
            holds = bool(value)
        if holds != condition.wanted:
            return False
    return True


def _expand(value: str, bound: Bindings) -> str:
    if "$" not in value:
        return value
    return REFERENCE.sub(lambda reference: bound[reference[1]][reference[2]], value)
