"""Following places in a text, and the codes that stand there, into a text that is much like it."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Hashable, Sequence
from itertools import pairwise

from rapidfuzz.distance import Indel, Levenshtein

from tmstudio.text.markup.tagged import Code, CodeKind, TaggedText
from tmstudio.text.markup.twins import find_twins, roles
from tmstudio.text.sentence import Span, fold

WordSplitter = Callable[[str], Sequence[Span]]


class OffsetMap:
    """Where the words of an old text begin and end in a new one, as far as that is certain."""

    def __init__(self, old: str, new: str, split: WordSplitter) -> None:
        self._words = before = split(old)
        after = split(new)
        self._starts: dict[int, int] = {len(old): len(new)}
        self._ends: dict[int, int] = {0: 0}
        self._length = len(old)
        words = ([fold(t[a:b]) for a, b in spans] for t, spans in ((old, before), (new, after)))
        blocks = [(0, 0, 0), *map(tuple, Indel.opcodes(*words).as_matching_blocks())]
        for (i, j, size), (next_i, next_j, _) in pairwise(blocks):
            kept = list(zip(before[i : i + size], after[j : j + size], strict=True))
            gone, come = before[i + size : next_i], after[j + size : next_j]
            swapped = list(zip(gone, come, strict=True)) if len(gone) == len(come) else []
            for (a, b), (c, d) in kept + swapped:
                self._starts[a], self._ends[b] = c, d
            for (a, b), (c, d) in kept:
                inside = dict(zip(range(a + 1, b), range(c + 1, d), strict=False))
                self._starts.update(inside)
                self._ends.update(inside)
            if gone and come:
                self._starts[gone[0][0]], self._ends[gone[-1][1]] = come[0][0], come[-1][1]

    def start(self, offset: int) -> int | None:
        """Where the text that follows `offset` now begins."""
        return self._starts.get(self.next_start(offset))

    def end(self, offset: int) -> int | None:
        """Where the text before `offset` now ends."""
        return self._ends.get(self.last_end(offset))

    def next_start(self, offset: int) -> int:
        """`offset`, moved forward over white space."""
        number = bisect_right(self._words, offset, key=lambda word: word[1])
        return max(offset, self._words[number][0]) if number < len(self._words) else self._length

    def last_end(self, offset: int) -> int:
        """`offset`, moved back over white space."""
        number = bisect_left(self._words, offset, key=lambda word: word[0])
        return min(offset, self._words[number - 1][1]) if number else 0


def span_mover(old: str, new: str) -> Callable[[Span], Span]:
    """For texts that differ in a few characters. A span takes in what replaces its own."""
    edits = Levenshtein.opcodes(old, new)
    blocks = [edit for edit in edits if edit.src_start < edit.src_end]
    starts = [edit.src_start for edit in blocks]

    def move(span: Span) -> Span:
        if span[0] >= len(old):
            return len(new), len(new)
        first, last = (
            blocks[bisect_right(starts, at) - 1] for at in (span[0], max(span[0], span[1] - 1))
        )
        start = min(first.dest_start + span[0] - first.src_start, first.dest_end)
        end = last.dest_end - (last.src_end - span[1]) * (last.tag == "equal")
        return start, max(start, end) if span[0] < span[1] else start

    return move


def codes_in_place(old: TaggedText, new: TaggedText, split: WordSplitter) -> dict[int, int]:
    """The new id of each code of `old` that `new` has in the same place among the words."""
    before, after = old.blanked, new.blanked
    moved, own = OffsetMap(before, after, split), OffsetMap(after, after, split)

    def names(text: TaggedText, places: OffsetMap) -> dict[int, list[Hashable]]:
        closings = {code.id: code for code in text.codes if code.kind == CodeKind.CLOSING}
        found: dict[int, list[Hashable]] = {}
        for code, is_pair in roles(text):
            start = places.start(code.offset)
            end = places.end(closings[code.id].offset if is_pair else code.offset)
            role = CodeKind.OPENING if is_pair else code.kind == CodeKind.LINE_BREAK, is_pair
            sides = [(start, end)] if is_pair else [(start, end), ("before", start), ("after", end)]
            found[code.id] = [None if None in side else (role, side) for side in sides]
        return found

    return find_twins(names(new, own), names(old, moved))


def counterparts(old: TaggedText, new: TaggedText, split: WordSplitter) -> dict[int, int]:
    """As `codes_in_place`, and then the placeholders that moved, by their spelling or order."""
    twins = codes_in_place(old, new, split)

    def rest(text: TaggedText, taken: set[int]) -> dict[int, list[Hashable]]:
        placeholders = (code for code in text.codes if code.kind == CodeKind.PLACEHOLDER)
        return {code.id: [code.content, True] for code in placeholders if code.id not in taken}

    return twins | find_twins(rest(new, set(twins.values())), rest(old, set(twins)))


def reworded(text: TaggedText, plain: str, split: WordSplitter) -> TaggedText:
    """The codes of `text`, in the same order, in what a person has made of its plain text.

    A placeholder or line break that was typed over is gone.
    """
    if plain == text.plain or not text.codes:
        return TaggedText(plain, text.codes)
    moved, codes, position = OffsetMap(text.plain, plain, split), list[Code](), 0
    for code in text.codes:
        places = [moved.start(code.offset), moved.end(code.offset)]
        follows = code.kind in (CodeKind.CLOSING, CodeKind.LINE_BREAK) or (
            code.kind == CodeKind.STANDALONE and moved.last_end(code.offset) == code.offset
        )
        known = [place for place in (places[::-1] if follows else places) if place is not None]
        offset = max([position, *known[:1]])
        if plain.startswith(code.text, offset) and (
            not code.text or len(known) > code.text.isspace()
        ):
            codes.append(code._replace(offset=offset))
            position = codes[-1].end
    return TaggedText(plain, tuple(codes))
