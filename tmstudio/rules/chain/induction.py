"""GA-ILMT's induction: two examples or rules that differ in one part give three rules."""

import numpy as np

from tmstudio.compiled import compiled
from tmstudio.parallel import in_parallel, slices
from tmstudio.rules.chain.instances import (
    COMMON,
    DIFFERENT,
    HOLES,
    HOW,
    MOST_VARIABLES,
    OUTER,
    PAIR,
    PARENTS,
    RULE,
    WITHDRAWN,
    blank,
    digest,
    is_allowed,
    pack,
    spell,
)
from tmstudio.rules.chain.linked_lists import LinkedLists
from tmstudio.rules.chain.training_pairs import PairArrays
from tmstudio.search.arrays import Array, Column
from tmstudio.search.corpus import SOURCE, TARGET
from tmstudio.search.hashing import NONE, KeyNumbers

_END_LENGTHS = 5, 3, 2, 1
_ENDS = 2 * len(_END_LENGTHS)
_TRIED_PER_END = 12
_MOST_PARTNERS = 4
_COMPARED_AT_ONCE = 250


class PartnerIndex:
    """Sentence rules by their first and last words, to find those that may differ in one part."""

    def __init__(self, arrays: PairArrays, instances: Array, entered: Array) -> None:
        self.entered = Column.empty(np.int32)
        self._ends, self._lists = KeyNumbers(), LinkedLists()
        self._enter(arrays, instances, entered)

    def _enter(self, arrays: PairArrays, instances: Array, numbers: Array) -> None:
        keys = np.empty((len(numbers), _ENDS), np.int64)
        _end_keys(arrays, instances[numbers], keys)
        self.entered.extend(numbers)
        self._lists.add(self._ends.add(keys.ravel()))

    def compare(self, arrays: PairArrays, instances: Array, numbers: Array) -> Array:
        """Index these instances, and return the rules from comparing each with earlier ones."""
        first = len(self.entered)
        self._enter(arrays, instances, numbers)
        entered, earlier = self.entered.values, self._lists.arrays.earlier

        def compared(part: slice) -> Array:
            found = np.empty(((part.stop - part.start) * _MOST_PARTNERS * 2, 3), np.int32)
            size = _compare(arrays, instances, entered[: part.stop], earlier, part.start, found)
            return found[:size]

        parts = slices(first, len(entered), _COMPARED_AT_ONCE)
        ours, theirs, cuts = np.concatenate([*in_parallel(compared, parts)]).T
        different = blank(len(cuts))
        different[:, PAIR] = instances[ours, PAIR]
        different[:, PARENTS] = instances[ours, RULE]
        different[:, PARENTS + 1] = instances[theirs, RULE]
        common = different.copy()
        different[:, HOW], different[:, OUTER] = DIFFERENT, cuts
        holes = np.column_stack((instances[ours, HOLES : PARENTS - 1], cuts))
        order = np.argsort(np.where(holes == 0, np.iinfo(np.int32).max, holes))
        common[:, HOW], common[:, HOLES:PARENTS] = COMMON, np.take_along_axis(holes, order, 1)
        return np.concatenate((different, common))


@compiled
def _end_keys(arrays: PairArrays, instances: Array, keys: Array) -> None:
    for n in range(len(instances)):
        symbols = spell(arrays, instances[n], SOURCE)[0]
        for k, length in enumerate(_END_LENGTHS):
            keys[n, 2 * k] = digest(2 * k + 1 << 40, symbols[:length])
            keys[n, 2 * k + 1] = digest(2 * k + 2 << 40, symbols[-length - 1 :])


@compiled
def _difference(
    ours: tuple[Array, Array], theirs: tuple[Array, Array], side: int
) -> tuple[int, int, int, int]:
    """Where the one different part stands in each spelling; zeros unless there is just one."""
    (a, at_a), (b, at_b) = ours, theirs
    shortest, head, tail = min(len(a), len(b)), 0, 0
    while head < shortest and a[head] == b[head]:
        head += 1
    while head + tail < shortest and a[-1 - tail] == b[-1 - tail]:
        tail += 1
    if head + tail == shortest:
        return 0, 0, 0, 0
    for x in a[head : len(a) - tail]:
        for y in b[head : len(b) - tail]:
            if x == y or x < 0 or y < 0:
                return 0, 0, 0, 0
    if side == SOURCE and ((head and a[head - 1] < 0) or (tail and a[-tail] < 0)):
        return 0, 0, 0, 0  # the new variable would adjoin an old one
    return at_a[head], at_a[-1 - tail] + 1, at_b[head], at_b[-1 - tail] + 1


@compiled
def _compare(
    arrays: PairArrays, instances: Array, entered: Array, earlier: Array, first: int, found: Array
) -> int:
    size = 0
    for entry in range(first, len(entered)):
        ours, start = instances[entered[entry]], size
        if ours[HOLES + MOST_VARIABLES - 1]:
            continue
        our_source = spell(arrays, ours, SOURCE)
        for end in range(_ENDS):
            item = entry * _ENDS + end
            for _ in range(_TRIED_PER_END):
                item = earlier[item]
                if item == NONE or size - start == 2 * _MOST_PARTNERS:
                    break
                other = entered[item // _ENDS]
                theirs = instances[other]
                seen = theirs[HOW] == WITHDRAWN
                for n in range(start, size):
                    seen |= found[n, 0] == other
                if seen:
                    continue
                source = _difference(our_source, spell(arrays, theirs, SOURCE), SOURCE)
                if not source[1]:
                    continue
                target = _difference(
                    spell(arrays, ours, TARGET), spell(arrays, theirs, TARGET), TARGET
                )
                our_cut = pack(source[0], source[1], target[0], target[1])
                their_cut = pack(source[2], source[3], target[2], target[3])
                if is_allowed(arrays, ours[PAIR], our_cut) and is_allowed(
                    arrays, theirs[PAIR], their_cut
                ):
                    found[size, 0], found[size, 1], found[size, 2] = entered[entry], other, our_cut
                    size += 1
                    found[size, 0], found[size, 1], found[size, 2] = (
                        other,
                        entered[entry],
                        their_cut,
                    )
                    size += 1
    return size
