"""A memory's sentence and partial rules, as engines and the browser read them."""

import zlib
from collections.abc import Callable
from dataclasses import astuple
from functools import cache
from itertools import compress
from typing import NamedTuple, Self

import numpy as np

from tmstudio.progress import Progress, silent
from tmstudio.rules.chain import instances as at
from tmstudio.rules.chain.feedback import USABLE, RuleFeedback, key_of
from tmstudio.rules.chain.learner import Learner, LearningOptions
from tmstudio.rules.chain.linked_lists import members
from tmstudio.rules.chain.matching import fitting_sources, holding
from tmstudio.rules.chain.rule_base import RuleBase
from tmstudio.rules.chain.training_pairs import TrainingPairs
from tmstudio.rules.shelf import Origin, RuleListing
from tmstudio.search.arrays import Array, Arrays, nest, part
from tmstudio.search.corpus import SOURCE, TARGET, Corpus
from tmstudio.search.hashing import NONE
from tmstudio.search.validation import require, shaped, within
from tmstudio.text.rule import Part, Rule, RuleKind
from tmstudio.text.sentence import Span, fold

WITH_LINKS = LearningOptions()
_DEEPEST_ORIGIN = 40
_HOW = {
    at.EXAMPLE: "An example, as it stands",
    at.CROSSED: "Made up of the start of one example and the end of another",
    at.DIFFERENT: "The one part in which these two differ",
    at.COMMON: "What these two have in common",
    at.EXTRACTED: "What stands in the example where the sentence rule has its variable",
    at.REPLACED: "The example with a variable in the place of each known part",
}


class Fit(NamedTuple):
    """The rules of one source part, and the words of a sentence that its variables stand for."""

    source: int
    variables: tuple[Span, ...]


class RuleChoice(NamedTuple):
    number: int
    correctness: float
    share: float  # of the evidence for all translations of its source part


class RuleBook:
    def __init__(self, corpus: Corpus, method: LearningOptions = WITH_LINKS) -> None:
        self.corpus, self.method = corpus, method
        self.standing = RuleFeedback(corpus)
        self._texts = TrainingPairs(corpus, method.links)
        self._base = RuleBase(self._texts, self.standing)
        self._learner = Learner(self._base, method, np.empty(0, np.int32))
        self._living = 0  # how many of the rows taken in were trusted when last seen

    @property
    def rows(self) -> int:
        """How many of the corpus's rows have been taken in."""
        return len(self._texts.pair_of)

    def learn(self, progress: Progress = silent, stop: int | None = None) -> None:
        """Follow the corpus: withdraw what has lost its examples, and learn from the new rows."""
        alive = self.corpus.trusted
        if np.count_nonzero(alive[: self.rows]) != self._living:
            self._learner.withdraw()
        if (stop := len(alive) if stop is None else stop) > self.rows:
            self._learner.learn(stop, progress)
        self._living = int(np.count_nonzero(alive[: self.rows]))

    def fits(self, words: Array, kind: RuleKind) -> Callable[[Span], list[Fit]]:
        """The source parts that fit a sentence, by the words they cover."""
        found = fitting_sources(self._base.sources.slots, words, kind == RuleKind.SENTENCE)

        def covering(span: Span) -> list[Fit]:
            own = found[(found[:, 1] == span[0]) & (found[:, 2] == span[1])].tolist()
            return [
                Fit(fit[0], tuple(compress(zip(fit[3::2], fit[4::2], strict=True), fit[4::2])))
                for fit in own
            ]

        return covering

    def choices(self, source: int, top: int) -> list[RuleChoice]:
        """The usable rules with this source part, the likeliest first."""
        base = self._base
        rules = members(base.by_source.arrays, source)[::-1]  # of equals, the newest wins
        rules = rules[base.first[rules] != NONE]
        correctness = base.correctness(rules)
        weights = (base.support[rules] + 0.1) * correctness**4
        shares = weights / (weights.sum() + 0.5)
        return [
            RuleChoice(int(rules[n]), float(correctness[n]), float(shares[n]))
            for n in np.argsort(-shares * (correctness >= USABLE), kind="stable")[:top]
            if correctness[n] >= USABLE
        ]

    def share(self, number: int) -> float:
        base = self._base
        rivals = members(base.by_source.arrays, base.source_of(number))
        total = base.support[rivals[base.first[rivals] != NONE]].sum()
        return float(base.support[number] / total) if total else 0.0

    def places(self, number: int, side: int) -> list[tuple[int, int]]:
        """The corpus row and the position of each word of one part of the rule."""
        instance = self._instance(number)
        symbols, positions = at.spell(self._texts.arrays, instance, side)
        pair = int(instance[at.PAIR])
        return [
            self._texts.corpus_position(pair, side, place)
            for place in positions[symbols >= 0].tolist()
        ]

    def listing(self, kind: RuleKind, words: str = "") -> RuleListing:
        base = self._base
        numbers = np.flatnonzero(
            (base.first != NONE) & (kind in (RuleKind.SENTENCE, RuleKind.PARTIAL))
        )
        partial = base.instances[base.first[numbers], at.OUTER] != 0
        numbers = numbers[partial == (kind == RuleKind.PARTIAL)]
        for word in words.split():
            numbers = np.union1d(*(self._holding(numbers, side, word) for side in (SOURCE, TARGET)))
        uses = self.standing.uses(base.rules.keys[numbers])
        return RuleListing(numbers, base.correctness(numbers), base.support[numbers], uses)

    def _holding(self, numbers: Array, side: int, typed: str) -> Array:
        base, words = self._base, self.corpus.sides[side]
        whole = words.vocabulary.code(fold(typed)) != NONE
        for word in [typed] if whole else [typed[a:b] for a, b in words.analyser.split(typed)]:
            code, rows = words.vocabulary.code(fold(word)), np.zeros(len(self.corpus), bool)
            rows[words.postings[code]] = True
            pairs = np.logical_or(*self._texts.of_rows(rows))
            numbers = numbers[pairs[base.instances[base.first[numbers], at.PAIR]]]
            held = holding(self._texts.arrays, base.instances, base.first[numbers], side, code)
            numbers = numbers[held]
        return numbers

    def rule(self, number: int) -> Rule:
        instance = self._instance(number)
        kind = RuleKind.PARTIAL if instance[at.OUTER] else RuleKind.SENTENCE
        return Rule(kind, self._part(instance, SOURCE), self._part(instance, TARGET))

    def _part(self, instance: Array, side: int) -> Part:
        words = self.corpus.sides[side].vocabulary.words
        symbols = at.spell(self._texts.arrays, instance, side)[0].tolist()
        return tuple(words[s] if s >= 0 else at.FIRST_VARIABLE - s for s in symbols)

    def _instance(self, number: int) -> Array:
        """The rule's oldest instance. A rule that was listed can be read after its withdrawal."""
        instances, first = self._base.instances, self._base.first[number]
        instance: Array = instances[
            first if first != NONE else np.argmax(instances[:, at.RULE] == number)
        ]
        return instance

    def number(self, rule: Rule) -> int | None:
        if (key := key_of(rule, self.corpus)) is None:
            return None
        number = int(self._base.rules.find(np.array([key]))[0])
        return number if number != NONE and self._base.first[number] != NONE else None

    def origin(self, number: int) -> Origin:
        @cache
        def trace(number: int, depth: int) -> Origin:
            instance = self._instance(number)
            how, splice = int(instance[at.HOW]), self._texts.splices[instance[at.PAIR]]
            if how == at.WITHDRAWN:
                return Origin("What it rested on is gone", self.rule(number))
            ids = self.corpus.roster.ids[[splice["head"], splice["tail"]]].tolist()
            examples = [Origin("Example", example=id) for id in dict.fromkeys(ids)]
            if how == at.EXAMPLE and depth:
                return examples[0]
            rules = [rule for rule in instance[at.PARENTS :].tolist() if rule != NONE]
            parents = [trace(rule, depth + 1) for rule in rules if depth < _DEEPEST_ORIGIN]
            if how not in (at.DIFFERENT, at.COMMON) or not parents:
                parents += examples
            return Origin(_HOW[how], self.rule(number), parents=tuple(parents))

        return trace(number, 0)

    def to_arrays(self) -> Arrays:
        state = [
            self.rows,
            _fingerprint(self.corpus, self.rows),
            self._living,
            *astuple(self.method),
        ]
        parts = nest(pairs=self._texts.to_arrays(), base=self._base.to_arrays())
        return parts | {"state": np.array(state, np.int64), "entered": self._learner.entered}

    @classmethod
    def from_arrays(cls, arrays: Arrays, corpus: Corpus) -> Self | None:
        """None unless the corpus begins with the rows that the rules were learned from."""
        rows, fingerprint, living, *method = within(
            shaped(arrays["state"], np.int64, None), 0
        ).tolist()
        require(living <= rows and len(method) == len(astuple(WITH_LINKS)) and max(method) <= 1)
        if rows > len(corpus) or fingerprint != _fingerprint(corpus, rows):
            return None
        book = cls(corpus, LearningOptions(*map(bool, method)))
        book._texts.restore(part(arrays, "pairs"), rows)
        book._base.restore(part(arrays, "base"))
        entered = within(shaped(arrays["entered"], np.int32, None), 0, len(book._base.instances))
        book._learner, book._living = Learner(book._base, book.method, entered), living
        return book


def _fingerprint(corpus: Corpus, rows: int) -> int:
    checksum = zlib.crc32(corpus.roster.ids[:rows].data)
    for words in corpus.source.words, corpus.target.words:
        checksum = zlib.crc32(words.values[: words.offsets[rows]].data, checksum)
    return checksum
