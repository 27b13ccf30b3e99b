"""What one example says about dividing a sentence: the common segment, and the order around it."""

from dataclasses import dataclass
from enum import Enum
from itertools import groupby, pairwise

from tmstudio.links.groups import Group, contiguous_groups
from tmstudio.search.corpus import Corpus
from tmstudio.text.sentence import Sentence, Span, Tag

_ATTACHED_TAGS = frozenset({Tag.AUX, Tag.PART})


class Part(Enum):
    LEFT = "left"
    COMMON = "common"
    RIGHT = "right"


@dataclass(frozen=True, slots=True)
class Pattern:
    """Such as "(left) ha (right) desu": the sides, and the numbers of the example's target words."""

    items: tuple[Part | int, ...]
    dispersed: bool  # a side's translation lay in pieces, or the example has no such side


class Model:
    """An example, ready to be imitated."""

    def __init__(self, corpus: Corpus, row: int) -> None:
        self.id = int(corpus.roster.ids[row])
        self.checked = bool(corpus.checked[row])
        self.source: Sentence = corpus.source.sentence(row)
        self.target: Sentence = corpus.target.sentence(row)
        self.pairs = corpus.pairs(row)
        self.groups = contiguous_groups(self.pairs)
        self.linked = {j for g in self.groups for j in range(g.target_first, g.target_stop)}
        # A run of words without links is one unit too: it is common as a whole or not at all.
        edges = {0, len(self.source), *(edge for g in self.groups for edge in (g.first, g.stop))}
        self._units = list(pairwise(sorted(edges)))

    def groups_in(self, first: int, stop: int) -> list[Group]:
        return [group for group in self.groups if first <= group.first and group.stop <= stop]

    def counterpart(self, first: int, stop: int) -> Span | None:
        """The target words of these source words, (0, 0) if they have none, None if scattered."""
        inside = self.groups_in(first, stop)
        if not inside:
            return 0, 0
        low, high = min(g.target_first for g in inside), max(g.target_stop for g in inside)
        between = sum(low <= group.target_first < high for group in self.groups)
        return (low, high) if between == len(inside) else None

    def common_segment(self, first: int, stop: int, word: int) -> Span | None:
        """The longest run of whole units in these words that holds `word` and translates as one."""
        starts = [a for a, _ in self._units if first <= a <= word]
        ends = [b for _, b in self._units if word < b <= stop]
        for a, b in sorted(((a, b) for a in starts for b in ends), key=lambda s: s[0] - s[1]):
            if self.counterpart(a, b) is not None:
                return a, b
        return None

    def confidence(self, first: int, stop: int) -> float:
        """How well these source words are linked, from 0 to 1."""
        best = dict.fromkeys(range(first, stop), 1.0 if self.checked else 0.3)
        for (i, _), confidence in self.pairs.items():
            if i in best:
                best[i] = max(best[i], confidence)
        return sum(best.values()) / len(best)

    def pattern(self, first: int, stop: int, left: bool, right: bool) -> Pattern:
        """The order of the common segment's translation and of the sides that the input has."""

        def part_of(group: Group) -> Part:
            return (
                Part.LEFT
                if group.first < first
                else Part.COMMON
                if group.first < stop
                else Part.RIGHT
            )

        in_target_order = sorted(self.groups, key=lambda group: group.target_first)
        runs = [(part, list(groups)) for part, groups in groupby(in_target_order, part_of)]
        wanted = [Part.COMMON] + [Part.LEFT] * left + [Part.RIGHT] * right
        kept, dispersed = [], False
        for part in wanted:
            pieces = [n for n, run in enumerate(runs) if run[0] == part]
            dispersed |= len(pieces) != 1
            if pieces:
                kept.append(
                    min(pieces, key=lambda n: min(abs(g.first - first) for g in runs[n][1]))
                )
        kept.sort()

        items: list[Part | int] = []
        for place, n in enumerate(kept):
            part, groups = runs[n]
            low, high = groups[0].target_first, groups[-1].target_stop
            if place and kept[place - 1] == n - 1:
                items += range(runs[n - 1][1][-1].target_stop, low)
            items += range(low, high) if part == Part.COMMON else [part]
            if part == Part.COMMON and n + 1 not in kept:
                items += self._attached(high)
        if not left and not right and (first, stop) == (0, len(self.source)):
            items = list(range(len(self.target)))
        if left and Part.LEFT not in items:
            items.insert(0, Part.LEFT)
        if right and Part.RIGHT not in items:
            items.append(Part.RIGHT)
        return Pattern(tuple(items), dispersed)

    def _attached(self, position: int) -> range:
        """The unlinked endings and particles that hang on the word before `position`."""
        stop, tokens = position, self.target.tokens
        while stop < len(tokens) and stop not in self.linked and tokens[stop].tag in _ATTACHED_TAGS:
            if tokens[stop].start > tokens[stop - 1].end and not self.checked:
                break
            stop += 1
        return range(position, stop)
