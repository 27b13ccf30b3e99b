"""A count for every row of an index, sliced into bits so that one instruction adds many rows.

A set of rows is an array of 64-bit blocks, with a bit for each row. A tally is a stack of such
sets: the first holds the rows whose count is odd, and each further one the next binary digit.
"""

import numpy as np

from tmstudio.compiled import compiled, inlined
from tmstudio.search.arrays import Array
from tmstudio.search.bits import lowest, size

_BLOCKS_AT_ONCE = 512  # so that the carries stay in the processor's nearest cache


def blocks_for(rows: int) -> int:
    return -(-rows // 64)


def row_set(is_member: Array) -> Array:
    blocks = np.zeros(blocks_for(len(is_member)), np.int64)
    packed = np.packbits(is_member, bitorder="little")
    blocks.view(np.uint8)[: len(packed)] = packed
    return blocks


def new_tally(rows: int, most: int) -> Array:
    return np.zeros((most.bit_length(), blocks_for(rows)), np.int64)


@compiled
def add_set(tally: Array, members: Array) -> None:
    """Count one for each of them. The set may be shorter than the tally."""
    carries = np.empty(_BLOCKS_AT_ONCE, np.int64)
    for start in range(0, len(members), _BLOCKS_AT_ONCE):
        part = members[start : start + _BLOCKS_AT_ONCE]
        for n in range(len(part)):
            carries[n] = part[n]
        for digit in range(len(tally)):
            blocks = tally[digit, start:]
            for n in range(len(part)):
                blocks[n], carries[n] = blocks[n] ^ carries[n], blocks[n] & carries[n]


@inlined
def add_rows(tally: Array, rows: Array, first: int, stop: int) -> None:
    """Count the rows of a sorted list, each at its mentions from `first` to before `stop`."""
    last, mention = -1, 0
    for row in rows:
        last, mention = row, mention + 1 if row == last else 0
        block, carry = np.uint32(row >> 6), ((first <= mention) & (mention < stop)) << (row & 63)
        for digit in range(len(tally)):
            tally[digit, block], carry = tally[digit, block] ^ carry, tally[digit, block] & carry


@compiled
def highest(tally: Array) -> int:
    leaders, count = np.full(tally.shape[1], -1, np.int64), 0
    for digit in range(len(tally) - 1, -1, -1):
        blocks, found = tally[digit], 0
        for n in range(len(blocks)):
            found |= leaders[n] & blocks[n]
        if found:
            count |= 1 << digit
            for n in range(len(blocks)):
                leaders[n] &= blocks[n]
    return count


@compiled
def rows_counted(tally: Array, count: int, among: Array) -> Array:
    """The members of a set that have just that count, in rising order."""
    members, total = among.copy(), 0
    for digit in range(len(tally)):
        blocks, flip = tally[digit], (count >> digit & 1) - 1
        for n in range(len(members)):
            members[n] &= blocks[n] ^ flip
    for n in range(len(members)):
        total += size(members[n])
    rows, filled = np.empty(total, np.int64), 0
    for n in range(len(members) if total else 0):
        block = members[n]
        while block:
            rows[filled], filled, block = n * 64 + lowest(block), filled + 1, block & block - 1
    return rows
