"""The ways in which rules combine to cover one sentence."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from math import inf, log

from tmstudio.rules.chain.book import Fit, RuleBook, RuleChoice
from tmstudio.rules.chain.placing import folded, placements
from tmstudio.text.rule import Rule, RuleKind
from tmstudio.text.sentence import Sentence, Span
from tmstudio.translate.lifting import is_invariant

_LONGEST_SLOT = 3  # words
_COST_OF_A_RULE = 0.5
_COST_OF_AN_UNKNOWN_WORD = 5.0
_PERSONS_CHOICE = RuleChoice(-1, 1.0, 1.0)  # for a rule that a person wrote or approved


@dataclass(frozen=True, slots=True)
class Use:
    """A rule applied to the words of `span`; without a rule, those words are left as they are."""

    span: Span
    cost: float  # grows with each doubtful rule and unknown word, here and in the fillers
    rule: Rule | int | None = None  # a learned rule is given by its number
    choice: RuleChoice = _PERSONS_CHOICE
    fillers: tuple[tuple[int, "Use"], ...] = ()  # by variable
    unknown: int = 0  # words left in slots


class RuleCombiner:
    def __init__(self, book: RuleBook, source: Sentence) -> None:
        self._book, self._source, self._words = book, source, folded(source)
        self._codes = book.corpus.source.encode(source).words
        self._fits = book.fits(self._codes, RuleKind.PARTIAL)
        self._is_word = [not is_invariant(source, word) for word in range(len(source))]
        self._choices = cache(book.choices)
        self._filler = cache(self._best_filler)
        self._trusted: dict[Span, list[tuple[Rule, dict[int, Span]]]] = {}
        for rule in book.standing.trusted:
            if rule.kind in (RuleKind.PARTIAL, RuleKind.WORD_PAIR):
                for span, variables in placements(rule.source, self._words, whole=False):
                    self._trusted.setdefault(span, []).append((rule, variables))

    def sentences(self, top: int) -> Iterator[Use]:
        """Every sentence rule that fits, and leaves only short stretches untranslated.

        The most concrete come first, and of equals the most correct.
        """
        whole = 0, len(self._source)
        trusted: defaultdict[int, list[Use]] = defaultdict(list)  # by the words in their variables
        learned: defaultdict[int, list[Fit]] = defaultdict(list)
        for rule in self._book.standing.trusted:
            for use in self.uses_of(rule) if rule.kind == RuleKind.SENTENCE else ():
                trusted[_width(filler.span for _, filler in use.fillers)].append(use)
        for fit in self._book.fits(self._codes, RuleKind.SENTENCE)(whole):
            learned[_width(fit.variables)].append(fit)
        for width in sorted({*trusted, *learned}):
            uses = [
                self._use(whole, choice.number, choice, dict(enumerate(fit.variables)))
                for fit in learned[width]
                if self._cost_of_filling(fit) < inf
                for choice in self._choices(fit.source, top)
            ]
            yield from sorted(trusted[width] + uses, key=lambda use: use.cost)

    def uses_of(self, rule: Rule) -> Iterator[Use]:
        for span, variables in placements(rule.source, self._words, rule.kind == RuleKind.SENTENCE):
            yield self._use(span, rule, _PERSONS_CHOICE, variables)

    def _use(
        self, span: Span, rule: Rule | int, choice: RuleChoice, variables: dict[int, Span]
    ) -> Use:
        fillers = tuple((variable, self._filler(words)) for variable, words in variables.items())
        cost = 0.0 if isinstance(rule, Rule) else _COST_OF_A_RULE - log(choice.share)
        cost += sum(filler.cost for _, filler in fillers)
        return Use(span, cost, rule, choice, fillers, sum(filler.unknown for _, filler in fillers))

    def _best_filler(self, span: Span) -> Use:
        unknown = sum(self._is_word[slice(*span)])
        slot = Use(span, _COST_OF_AN_UNKNOWN_WORD * unknown, unknown=unknown)
        if trusted := self._trusted.get(span):
            uses = (self._use(span, rule, _PERSONS_CHOICE, places) for rule, places in trusted)
            return min(uses, key=lambda use: use.cost)
        if not unknown:  # a number or placeholder is copied, unless a person's rule says otherwise
            return slot
        best, lowest = slot, inf
        for fit in self._fits(span):
            if _COST_OF_A_RULE + self._cost_of_filling(fit) >= lowest:
                continue
            for choice in self._choices(fit.source, 1):
                use = self._use(span, choice.number, choice, dict(enumerate(fit.variables)))
                if use.cost < lowest:
                    best, lowest = use, use.cost
        return best

    def _cost_of_filling(self, fit: Fit) -> float:
        """It is infinite if a long stretch would stay untranslated."""
        cost = 0.0
        for first, stop in fit.variables:
            filler = self._filler((first, stop))
            if filler.rule is None and stop - first > _LONGEST_SLOT:
                return inf
            cost += filler.cost
        return cost


def _width(spans: Iterable[Span]) -> int:
    return sum(stop - first for first, stop in spans)
