"""The learned rules, each with its instances and the rules that those were derived from."""

import numpy as np

from tmstudio.compiled import compiled
from tmstudio.parallel import in_parallel, slices
from tmstudio.rules.chain.chaining import RuleArrays, context_keys
from tmstudio.rules.chain.feedback import USABLE, RuleFeedback
from tmstudio.rules.chain.instances import (
    DEGREE,
    HOLES,
    HOW,
    OUTER,
    PAIR,
    PARENTS,
    RULE,
    WIDTH,
    WITHDRAWN,
    check_instances,
    describe,
)
from tmstudio.rules.chain.linked_lists import LinkedLists, ListArrays, grow
from tmstudio.rules.chain.training_pairs import TrainingPairs
from tmstudio.search.arrays import Array, Arrays, Column
from tmstudio.search.hashing import NONE, KeyNumbers
from tmstudio.search.validation import require, shaped, within

_WEIGHT_OF_LINKS = 0.75  # in a new rule's correctness; the rest is inherited
_DESCRIBED_AT_ONCE = 3000


class RuleBase:
    def __init__(self, training: TrainingPairs, feedback: RuleFeedback) -> None:
        self.training, self.feedback = training, feedback
        self.rules, self.sources, self._contexts = KeyNumbers(), KeyNumbers(), KeyNumbers()
        self.by_source, self._by_pair = LinkedLists(), LinkedLists()
        self._instances, self._context_rules = Column.empty(np.int32), Column.empty(np.int32)
        self._source, self._first = Column.empty(np.int32), Column.empty(np.int32)
        self._support, self._degree = Column.empty(np.int32), Column.empty(np.int32)

    @property
    def instances(self) -> Array:
        return self._instances.values.reshape(-1, WIDTH)

    @property
    def first(self) -> Array:
        """Each rule's oldest instance that is not withdrawn, or NONE if all are."""
        return self._first.values

    @property
    def support(self) -> Array:
        return self._support.values

    @property
    def known(self) -> RuleArrays:
        return RuleArrays(
            self.instances, self._by_pair.arrays, self.rules.slots, self.first,
            self.sources.slots, self._contexts.slots, self._context_rules.values,
        )  # fmt: skip

    def source_of(self, rule: int) -> int:
        return int(self._source.values[rule])

    def correctness(self, rules: Array) -> Array:
        learned = self._degree.values[rules] / 1000
        return self.feedback.correctness(self.rules.keys[rules], learned, self.support[rules])

    def make_room(self, instances: int) -> None:
        """For so many more, so that the largest array is not copied again and again."""
        self._instances.make_room(instances * WIDTH)

    def add(self, found: Array) -> Array:
        """Enter those of these instances that are new, and return their numbers."""
        keys, soundness = np.empty((len(found), 2), np.int64), np.empty(len(found))
        arrays, parts = self.training.arrays, slices(0, len(found), _DESCRIBED_AT_ONCE)
        list(in_parallel(lambda at: describe(arrays, found[at], keys[at], soundness[at]), parts))
        found[:, DEGREE] = np.round(1000 * self._inherited(found, soundness))
        known = len(self.rules)
        found[:, RULE] = rules = self.rules.add(keys[:, 1].copy())
        numbers, at = np.unique(rules, return_index=True)
        self._source.extend(sources := self.sources.add(keys[at[numbers >= known], 0]))
        self.by_source.add(sources)

        _, at = np.unique(found[:, PAIR].astype(np.int64) << 32 | rules, return_index=True)
        found = found[np.sort(at)]
        fresh = np.ones(len(found), bool)
        _drop_repeats(self.instances, self._by_pair.arrays, found, fresh)
        found, first = found[fresh], len(self.instances)
        self._instances.extend(found.ravel())
        self._by_pair.add(found[:, PAIR])
        self._tally(first, np.ones(len(found), bool), self.training.is_example(found[:, PAIR]))
        self._index_contexts(found)
        return np.arange(first, len(self.instances), dtype=np.int32)

    def _inherited(self, found: Array, soundness: Array) -> Array:
        """A new rule's correctness: that of its worst parent, adjusted by how well it is linked."""
        parents = found[:, PARENTS:]
        degrees = np.ones(parents.shape)
        degrees[parents != NONE] = self.correctness(parents[parents != NONE])
        inherited: Array = degrees.min(axis=1)
        if self.training.linked:
            vouched = USABLE + (1 - USABLE) * soundness
            inherited += (inherited >= USABLE) * _WEIGHT_OF_LINKS * (vouched - inherited)
        crossed = ~self.training.is_example(found[:, PAIR])
        inherited[crossed] = np.minimum(inherited[crossed], USABLE)
        return inherited

    def _tally(self, start: int, alive: Array, real: Array) -> None:
        for column, value in (self._first, NONE), (self._support, 0), (self._degree, 0):
            grow(column, len(self.rules), value)
        _tally(self.instances, start, alive, real, self.first, self.support, self._degree.values)

    def _index_contexts(self, instances: Array) -> None:
        """Note the words around each lone variable; RCL extracts partial rules between them."""
        single = (instances[:, HOLES] != 0) & (instances[:, HOLES + 1] == 0)
        instances = instances[
            single & (instances[:, OUTER] == 0) & (instances[:, HOW] != WITHDRAWN)
        ]
        instances = instances[instances[:, DEGREE] >= 1000 * USABLE]
        keys = np.empty(len(instances), np.int64)
        context_keys(self.training.arrays, instances, keys)
        contexts, at = np.unique(self._contexts.add(keys), return_index=True)
        grow(self._context_rules, len(self._contexts), NONE)
        vacant = self._context_rules.values[contexts] == NONE
        self._context_rules.values[contexts[vacant]] = instances[at[vacant], RULE]

    def withdraw(self) -> Array:
        """Withdraw what rests on removed or suspect examples. Returns pairs that lost a rule."""
        alive = np.logical_and(*self.training.of_rows(self.training.corpus.trusted))
        real = self.training.is_example(np.arange(len(alive)))
        pairs, stood = self.instances[:, PAIR], self.instances[:, HOW] != WITHDRAWN
        self.first[:], self.support[:], self._degree.values[:] = NONE, 0, 0
        self._tally(0, alive[pairs], real[pairs])
        context_rules = self._context_rules.values
        if (lost := (context_rules != NONE) & (self.first[context_rules] == NONE)).any():
            context_rules[lost] = NONE
            self._index_contexts(self.instances)
        losers = np.unique(pairs[stood & (self.instances[:, HOW] == WITHDRAWN)])
        return np.asarray(losers[(alive & real)[losers]])

    def to_arrays(self) -> Arrays:
        return {
            "instances": self._instances.values,
            "rules": self.rules.keys,
            "sources": self.sources.keys,
            "source": self._source.values,
            "contexts": self._contexts.keys,
            "context_rules": self._context_rules.values,
        }

    def restore(self, arrays: Arrays) -> None:
        self.rules, self.sources = KeyNumbers(arrays["rules"]), KeyNumbers(arrays["sources"])
        self._contexts, rules = KeyNumbers(arrays["contexts"]), len(self.rules)
        self._instances = Column(shaped(arrays["instances"], np.int32, None))
        check_instances(self.instances, self.training.arrays, rules)
        source = within(shaped(arrays["source"], np.int32, rules), 0, len(self.sources))
        require(np.bincount(source, minlength=len(self.sources)).all())
        context_rules = shaped(arrays["context_rules"], np.int32, len(self._contexts))
        self._source, self._context_rules = (
            Column(source),
            Column(within(context_rules, NONE, rules)),
        )
        pairs = self.instances[:, PAIR]
        self.by_source, self._by_pair = LinkedLists(self._source.values), LinkedLists(pairs)
        real = self.training.is_example(np.arange(len(self.training.splices)))
        self._tally(0, np.ones(len(pairs), bool), real[pairs])


@compiled
def _drop_repeats(instances: Array, by_pair: ListArrays, found: Array, fresh: Array) -> None:
    for n in range(len(found)):
        pair = found[n, PAIR]
        old = by_pair.newest[pair] if pair < len(by_pair.newest) else NONE
        while old != NONE and fresh[n]:
            fresh[n] = instances[old, RULE] != found[n, RULE] or instances[old, HOW] == WITHDRAWN
            old = by_pair.earlier[old]


@compiled
def _tally(
    instances: Array, start: int, alive: Array, real: Array,
    first: Array, support: Array, degree: Array,
) -> None:  # fmt: skip
    """Count instances in the order they were learned, so that no rule can rest on itself."""
    for n in range(len(alive)):
        instance = instances[start + n]
        stands = alive[n] and instance[HOW] != WITHDRAWN
        for parent in instance[PARENTS:]:
            stands = stands and (parent == NONE or first[parent] != NONE)
        if not stands:
            instance[HOW] = WITHDRAWN
            continue
        rule = instance[RULE]
        if first[rule] == NONE:
            first[rule] = start + n
        support[rule] += real[n]
        degree[rule] = max(degree[rule], instance[DEGREE])
