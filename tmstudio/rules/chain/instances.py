"""An instance is a rule as it stands in one sentence pair, written as a row of integers.

A cut is a stretch of the source with a stretch of the target, packed into one integer; cuts sort
by where they start in the source. An instance is its OUTER cut (0 for the whole pair, which makes
it a sentence rule) with a variable in the place of each of its HOLES.
"""

import numpy as np

from tmstudio.compiled import compiled, inlined
from tmstudio.rules.chain.training_pairs import LONGEST_SENTENCE, PairArrays
from tmstudio.search.arrays import Array
from tmstudio.search.corpus import SOURCE, TARGET
from tmstudio.search.hashing import NONE, mix
from tmstudio.search.validation import require

MOST_VARIABLES = 3
LONGEST_PART = 8, 12  # words of a cut's source and target

# Columns. PARENTS are the rules it was learned from, and DEGREE is its correctness in thousandths.
PAIR, HOW, RULE, DEGREE, OUTER, HOLES, PARENTS, WIDTH = 0, 1, 2, 3, 4, 5, 8, 11

# How it was learned.
WITHDRAWN, EXAMPLE, CROSSED, DIFFERENT, COMMON, EXTRACTED, RECOGNISED, REPLACED = range(8)

SENTENCE_SEED, PARTIAL_SEED, TARGET_SEED, CONTEXT_SEED = 1 << 40, 2 << 40, 3 << 40, 4 << 40
FIRST_VARIABLE = -2  # as a symbol; the next is -3. Words are their codes, and -1 if unknown.
EDGE = -9


def blank(count: int) -> Array:
    instances = np.zeros((count, WIDTH), np.int32)
    instances[:, PARENTS:] = NONE
    return instances


def check_instances(instances: Array, arrays: PairArrays, rules: int) -> None:
    """Raises unless they name only these pairs and so many rules, and cut inside the pairs."""
    is_named = np.zeros(len(arrays.bodies) // 2, bool)
    require(_are_sound(instances, arrays.bodies, rules, is_named) and is_named.all())


@inlined
def _are_sound(instances: Array, bodies: Array, rules: int, is_named: Array) -> bool:
    for instance in instances:
        pair = instance[PAIR]
        if not 0 <= pair < len(is_named):
            return False
        is_named[pair] = True
        sound = WITHDRAWN <= instance[HOW] <= REPLACED
        sound &= 0 <= instance[RULE] < rules and 0 <= instance[DEGREE] <= 1000
        for column in range(PARENTS, WIDTH):
            sound &= NONE <= instance[column] < rules
        for column in range(OUTER, PARENTS):
            for side in range(2 if instance[column] else 0):
                first, stop = stretch(instance[column], side)
                sound &= 0 <= first < stop <= bodies[2 * pair + side]
        if not sound:
            return False
    return True


@compiled
def pack(first: int, stop: int, target_first: int, target_stop: int) -> int:
    return first << 24 | stop << 16 | target_first << 8 | target_stop


@compiled
def stretch(cut: int, side: int) -> tuple[int, int]:
    half = cut >> 16 if side == SOURCE else cut & 0xFFFF
    return half >> 8, half & 0xFF


@compiled
def sentence(arrays: PairArrays, pair: int, side: int) -> Array:
    return arrays.words[arrays.offsets[2 * pair + side] : arrays.offsets[2 * pair + side + 1]]


@compiled
def links_of(arrays: PairArrays, pair: int) -> Array:
    return arrays.links[arrays.link_offsets[pair] : arrays.link_offsets[pair + 1]]


@compiled
def spell(arrays: PairArrays, instance: Array, side: int) -> tuple[Array, Array]:
    """The symbols of one part of the rule, and where each stands in the sentence."""
    words = sentence(arrays, instance[PAIR], side)
    at, end = stretch(instance[OUTER], side) if instance[OUTER] else (0, len(words))
    symbols, positions, size = np.empty(end - at, np.int32), np.empty(end - at, np.int32), 0
    while at < end:
        hole, following, variable = end, end, NONE  # the next hole, and the word after it
        for number in range(MOST_VARIABLES):
            first, stop = stretch(instance[HOLES + number], side)
            if at <= first <= hole and first < min(stop, end):
                hole, following, variable = first, stop, number
        for place in range(at, hole):
            symbols[size], positions[size], size = words[place], place, size + 1
        if variable != NONE:
            symbols[size], positions[size], size = FIRST_VARIABLE - variable, hole, size + 1
        at = following
    return symbols[:size], positions[:size]


@compiled
def digest(seed: int, symbols: Array) -> int:
    for symbol in symbols:
        seed = mix(seed, symbol)
    return seed


@compiled
def rule_key(source_key: int, target: Array) -> int:
    return mix(source_key, digest(TARGET_SEED, target))


@compiled
def neighbours(arrays: PairArrays, pair: int, side: int, first: int, stop: int) -> tuple[int, int]:
    """The words that adjoin a stretch. Closing punctuation counts as the sentence's edge."""
    start = arrays.offsets[2 * pair + side]
    left = arrays.words[start + first - 1] if first else EDGE
    return left, arrays.words[start + stop] if stop < arrays.bodies[2 * pair + side] else EDGE


@compiled
def context_key(arrays: PairArrays, pair: int, cut: int) -> int:
    key = CONTEXT_SEED
    for side in range(2):
        first, stop = stretch(cut, side)
        left, right = neighbours(arrays, pair, side, first, stop)
        key = mix(mix(key, left), right)
    return key


@compiled
def is_allowed(arrays: PairArrays, pair: int, cut: int) -> bool:
    """Whether the cut is a proper part of the pair, and no link leaves it while one lies in it."""
    for side in range(2):
        first, stop = stretch(cut, side)
        body = arrays.bodies[2 * pair + side]
        if not 0 < stop - first <= LONGEST_PART[side] or stop > body or stop - first == body:
            return False
    if not arrays.linked:
        return True
    (first, stop), (target_first, target_stop) = stretch(cut, SOURCE), stretch(cut, TARGET)
    held = False
    for link in links_of(arrays, pair):
        inside = first <= link["source"] < stop
        if inside != (target_first <= link["target"] < target_stop):
            return False
        held |= inside
    return held


@compiled
def describe(arrays: PairArrays, instances: Array, keys: Array, soundness: Array) -> None:
    """Fill in the keys of each rule's source and of the rule, and how well its words are linked."""
    pair, surest = NONE, np.zeros((2, LONGEST_SENTENCE))  # of each word's links
    for n in range(len(instances)):
        if instances[n, PAIR] != pair:
            pair = instances[n, PAIR]
            surest.fill(0)
            for link in links_of(arrays, pair):
                source, target, confidence = link["source"], link["target"], link["confidence"]
                surest[SOURCE, source] = max(surest[SOURCE, source], confidence)
                surest[TARGET, target] = max(surest[TARGET, target], confidence)
        total, count = 0.0, 0
        for side in range(2):
            symbols, positions = spell(arrays, instances[n], side)
            if side == SOURCE:
                keys[n, 0] = digest(PARTIAL_SEED if instances[n, OUTER] else SENTENCE_SEED, symbols)
            else:
                keys[n, 1] = rule_key(keys[n, 0], symbols)
            for k in range(len(symbols)):
                if symbols[k] >= 0 and positions[k] < arrays.bodies[2 * pair + side]:
                    total, count = total + surest[side, positions[k]], count + 1
        soundness[n] = total / max(1, count)
