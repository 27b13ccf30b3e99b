"""The order of learning: GA-ILMT gives the first rules, and RCL chains on until none is new."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import count

import numpy as np

from tmstudio.parallel import in_parallel, slices
from tmstudio.progress import Progress, silent
from tmstudio.rules.chain.abstraction import abstract_rules
from tmstudio.rules.chain.chaining import partial_rules, sentence_rules
from tmstudio.rules.chain.crossover import crossings
from tmstudio.rules.chain.induction import PartnerIndex
from tmstudio.rules.chain.instances import CROSSED, EXAMPLE, HOW, OUTER, PAIR, RULE, blank
from tmstudio.rules.chain.linked_lists import members
from tmstudio.rules.chain.rule_base import RuleBase
from tmstudio.search.arrays import Array
from tmstudio.search.hashing import NONE

MOST_EXAMPLES = 50_000  # of more that are waiting, only the newest are learned from
_BATCH, _PAIRS_OF_A_THREAD = 2000, 250
_INSTANCES_PER_EXAMPLE = 50
_REVISITED_PER_WORD = 40
_MOST_REVISITED = 2000
_STAGE = "Learning rules"


@dataclass(frozen=True, slots=True)
class LearningOptions:
    links: bool = True  # drop rules that word links contradict; off, it is as published
    chaining: bool = True  # off, it is GA-ILMT alone
    crossover: bool = True


class Learner:
    def __init__(self, base: RuleBase, method: LearningOptions, entered: Array) -> None:
        self._base, self._training, self._method = base, base.training, method
        self._entered = entered
        self._partners: PartnerIndex | None = None  # not needed for drafting, so built late

    @property
    def entered(self) -> Array:
        return self._partners.entered.values if self._partners else self._entered

    def learn(self, stop: int, progress: Progress = silent) -> None:
        """Learn from the corpus rows before `stop` that are not yet taken in."""
        base, training = self._base, self._training
        self._pass_over_oldest(stop)
        mark, first_pair, start = (
            len(base.instances),
            len(training.splices),
            len(training.pair_of),
        )
        base.make_room(_INSTANCES_PER_EXAMPLE * (stop - start))
        for row in range(start, stop, _BATCH):
            progress(_STAGE, 0.4 * (row - start) / (stop - start))
            examples = training.add_examples(min(stop, row + _BATCH))
            rows = training.splices["head"][examples].tolist() if self._method.crossover else []
            offspring = [
                c for row in rows for c in crossings(training.corpus, row, training.linked)
            ]
            self._induce(self._enter(examples, EXAMPLE))
            self._induce(self._enter(training.add_crossings(offspring), CROSSED))
        if stop - start > _BATCH:  # the index is large, and quickly built again
            self._entered, self._partners = self.entered, None
        self._chain(self._examples_since(mark), mark, first_pair, progress)

    def _pass_over_oldest(self, stop: int) -> None:
        training, start = self._training, len(self._training.pair_of)
        waiting = np.flatnonzero(training.corpus.trusted[start:])
        if len(waiting) > MOST_EXAMPLES:
            training.pass_over(min(start + int(waiting[-MOST_EXAMPLES]), stop))

    def withdraw(self) -> None:
        """Drop the rules of examples that are gone, and relearn those that others still give."""
        base = self._base
        losers, mark = base.withdraw(), len(base.instances)
        by_pair = base.known.by_pair
        self._induce(np.array([members(by_pair, pair)[0] for pair in losers.tolist()], np.int32))
        self._chain(losers, mark, 0, silent)

    def _enter(self, pairs: Array, how: int) -> Array:
        found = blank(len(pairs))
        found[:, PAIR], found[:, HOW] = pairs, how
        return self._base.add(found)

    def _induce(self, numbers: Array) -> None:
        """Compare these sentence rules with others, and then the rules that this gives."""
        base, arrays = self._base, self._training.arrays
        while len(numbers):
            self._partners = self._partners or PartnerIndex(arrays, base.instances, self._entered)
            numbers = base.add(self._partners.compare(arrays, base.instances, numbers))
            new = base.instances[numbers]
            if self._method.chaining:
                base.add(sentence_rules(new[new[:, OUTER] != 0]))
            numbers = numbers[(new[:, OUTER] == 0) & (base.first[new[:, RULE]] == numbers)]

    def _chain(self, pairs: Array, mark: int, old_pairs: int, progress: Progress) -> None:
        """Run RCL on these examples, and on old ones that share words, until no rule is new."""
        if not self._method.chaining:
            return
        base, arrays = self._base, self._training.arrays
        given, limit, gainers = pairs, len(pairs) + _MOST_REVISITED, pairs
        for sweep in count():
            if old_pairs and len(pairs) < limit:
                more = np.setdiff1d(self._alike(gainers), pairs)
                pairs = np.concatenate((pairs, more[: limit - len(pairs)]))
            before = len(base.instances)
            for done, batch in _batches(pairs):
                progress(_STAGE, 0.8 - 0.4 * (1 - done / 2) / 2**sweep)
                parts = base.add(_shared_out(partial(partial_rules, arrays, base.known), batch))
                base.add(sentence_rules(base.instances[parts]))
            if not len(gainers := self._examples_since(before)):
                break
        for done, batch in _batches(np.union1d(given, self._examples_since(mark))):
            progress(_STAGE, 0.8 + 0.2 * done)
            base.add(_shared_out(partial(abstract_rules, arrays, base.known), batch))

    def _examples_since(self, mark: int) -> Array:
        pairs = np.unique(self._base.instances[mark:, PAIR])
        return np.asarray(pairs[self._training.is_example(pairs)])

    def _alike(self, pairs: Array) -> Array:
        """For each source word of these examples, the latest others that hold it."""
        training, corpus = self._training, self._training.corpus
        words = np.unique(corpus.source.words.take(training.splices["head"][pairs]).values).tolist()
        latest = [corpus.source.postings.freshest(word, _REVISITED_PER_WORD) for word in words]
        rows = np.concatenate([np.empty(0, np.int32), *latest])
        rows = rows[(rows < len(training.pair_of)) & corpus.trusted[rows]]
        found = training.pair_of[rows]
        return np.asarray(found[found != NONE])


def _shared_out(find: Callable[[Array], Array], pairs: Array) -> Array:
    parts = (pairs[part] for part in slices(0, len(pairs), _PAIRS_OF_A_THREAD))
    return np.concatenate([*in_parallel(find, parts)])


def _batches(pairs: Array) -> Iterator[tuple[float, Array]]:
    for start in range(0, len(pairs), _BATCH):
        yield start / len(pairs), pairs[start : start + _BATCH].astype(np.int32)
