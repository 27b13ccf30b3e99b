"""Contiguous groups of linked words, which division and rules work on.

As in the division paper's section 2, a link with a gap swallows what lies in the gap:
"ne … pas" with "masen" and "va" with "iki" become one link of "ne va pas" with "iki masen".
"""

from collections.abc import Mapping
from typing import NamedTuple

from tmstudio.text.link import Pair

_WIDEST_GUESSED_GAP = 2


class Group(NamedTuple):
    """Source words `first` to `stop` translate target words `target_first` to `target_stop`."""

    first: int
    stop: int
    target_first: int
    target_stop: int

    def overlaps(self, other: "Group") -> bool:
        return (self.first < other.stop and other.first < self.stop) or (
            self.target_first < other.target_stop and other.target_first < self.target_stop
        )

    def joined(self, other: "Group") -> "Group":
        return Group(
            min(self.first, other.first),
            max(self.stop, other.stop),
            min(self.target_first, other.target_first),
            max(self.target_stop, other.target_stop),
        )


def contiguous_groups(pairs: Mapping[Pair, float]) -> list[Group]:
    """In source order. A predicted link that would swallow much is taken for a mistake."""
    groups: list[Group] = []
    for (i, j), confidence in sorted(pairs.items(), key=lambda item: -item[1]):
        group, others, widest = Group(i, i + 1, j, j + 1), groups, 0
        while touched := [other for other in others if other.overlaps(group)]:
            others = [other for other in others if other not in touched]
            for other in touched:
                widest = max(widest, _size(other))
                group = group.joined(other)
        if confidence >= 1 or not widest or _size(group) - widest <= _WIDEST_GUESSED_GAP + 1:
            groups = [*others, group]
    return sorted(groups)


def _size(group: Group) -> int:
    return group.stop - group.first + group.target_stop - group.target_first
