"""From combined rules to a draft, in the spelling of the examples that the rules came from."""

from dataclasses import replace
from functools import cache
from itertools import groupby

from tmstudio.rules.chain.book import RuleBook
from tmstudio.search.corpus import SOURCE, TARGET
from tmstudio.text.rule import Rule
from tmstudio.text.sentence import Sentence
from tmstudio.translate.draft import Basis, Evidence, Node
from tmstudio.translate.lifting import excerpt, follow_case, keep_source, lift
from tmstudio.translate.plan import Step, Word, write_out
from tmstudio.translate.rules.combining import Use


class RuleRealiser:
    def __init__(self, book: RuleBook, source: Sentence) -> None:
        self._book, self._corpus, self._source = book, book.corpus, source
        self._excerpts = cache(self._read)
        self._rules: dict[Step, Rule] = {}

    def write(self, use: Use) -> tuple[str, Node]:
        """The text and its derivation. Words outside the rule's span are left as they are."""
        plan, (first, stop), size = self._step(use), use.span, len(self._source)
        if stop - first < size:
            before = [keep_source(self._source, 0, first)] if first else []
            after = [keep_source(self._source, stop, size)] if stop < size else []
            plan = Step(Basis.SEQUENCE, 0, size, [*before, plan, *after])
        text, root = write_out(plan, self._source, self._corpus.target.language)
        return text, self._with_rules(root, plan)

    def _with_rules(self, node: Node, step: Step) -> Node:
        children = tuple(map(self._with_rules, node.children, step.children))
        return replace(node, children=children, rule=self._rules.get(step))

    def _step(self, use: Use) -> Step:
        if use.rule is None:
            return keep_source(self._source, *use.span)
        if isinstance(use.rule, Rule):
            rule, number = use.rule, self._book.number(use.rule)
        else:
            rule, number = self._book.rule(use.rule), use.rule
        step = Step(Basis.PATTERN if use.fillers else Basis.PHRASE, *use.span)
        self._rules[step] = rule
        fillers = dict(use.fillers)
        words = iter(self._spell(rule) if number is None else self._lift(number, use, step))
        step.parts = [
            self._step(fillers[item]) if isinstance(item, int) else next(words)
            for item in rule.target
        ]
        return step

    def _lift(self, number: int, use: Use, step: Step) -> list[Word]:
        """The rule's target words, from its example, which becomes the step's evidence."""
        (row, example, ours), *_ = self._excerpts(number, SOURCE)
        pieces = self._excerpts(number, TARGET)
        words = [
            word for _, each, places in pieces for word in lift(each, places, self._corpus.target)
        ]
        theirs = (each.span(p, p + 1) for at, each, places in pieces if at == row for p in places)
        first_own = next((f.span[1] for _, f in use.fillers if f.span[0] == step.first), step.first)
        follow_case(words, self._source, first_own, example, ours[0], self._corpus.target)
        step.evidence = Evidence(
            int(self._corpus.roster.ids[row]),
            tuple(example.span(p, p + 1) for p in ours),
            tuple(theirs),
            use.choice.correctness,
            f"It taught this rule, which is rated {use.choice.correctness:.0%} correct.",
        )
        return words

    def _read(self, number: int, side: int) -> list[tuple[int, Sentence, list[int]]]:
        """One part of a rule, as an excerpt from each row that it has words of."""
        return [
            (row, *excerpt(self._corpus.sides[side], row, [p for _, p in places]))
            for row, places in groupby(self._book.places(number, side), key=lambda place: place[0])
        ]

    def _spell(self, rule: Rule) -> list[Word]:
        """A rule's words are folded, so each is spelled as the latest example spells it."""
        side, words = self._corpus.target, []
        for item in rule.target:
            if isinstance(item, str):
                code = side.vocabulary.code(item)
                if rows := side.postings[code][-1:].tolist():
                    position = side.words[rows[0]].tolist().index(code)
                    words += lift(*excerpt(side, rows[0], [position]), side)
                else:
                    words.append(Word(item))
        return words
