"""Putting a segment's inline tags into a draft, around the words that translate the tagged ones."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

import regex
from rapidfuzz.distance import Levenshtein

from tmstudio.text.example import LinkedExample
from tmstudio.text.inline import Placed, Role, mended, partner, role_of, tags_in, with_tags
from tmstudio.text.link import word_pairs
from tmstudio.text.sentence import Sentence, Span, fold
from tmstudio.translate.draft import Draft

Tie = tuple[Span, Span]
"""Words of the source, and their counterpart in the draft."""

_WORD = regex.compile(r"\w")
_FINAL_PUNCTUATION = regex.compile(r"(?r)[\p{P}\s]*\Z")


def place_tags(
    source: str, draft: Draft, words: Sentence, linked: LinkedExample, spaced: bool
) -> str:
    """`words` is the draft's source. `linked` links that source, or one like it, to its text."""
    ties = list(_within_nodes(draft, list(_links(words, linked))))
    tags = tags_in(source)
    offsets = {each: offset for offset, each in tags}
    placed: dict[str, Placed] = {}
    rooms: list[tuple[Span, list[Span]]] = [((0, len(draft.text)), [])]  # open pairs, and within
    for offset, each in tags:
        room, taken = rooms[-1]
        if role_of(each) == Role.SINGLE or partner(each) not in offsets:
            at = min(max(_point(draft, offset, ties), room[0]), room[1])
            placed[each] = Placed(at, _padded(each, draft, offset, at) if spaced else each)
        elif role_of(each) == Role.OPENING:
            span = _counterpart(draft, (offset, offsets[partner(each)]), ties, room, taken)
            placed[each] = Placed(span[0], each)
            taken.append(span)
            rooms.append((span, []))
        elif len(rooms) > 1:
            placed[each] = Placed(rooms.pop()[0][1], each)
    return mended(source, with_tags(draft.text, _closers_first(placed)))


def _closers_first(placed: dict[str, Placed]) -> list[Placed]:
    """Where pairs that changed places touch, one must end before the other begins."""

    def ends_words(each: str) -> bool:
        opening = placed.get(partner(each), placed[each])
        return role_of(each) == Role.CLOSING and opening.offset < placed[each].offset

    return [placed[each] for each in sorted(placed, key=lambda each: not ends_words(each))]


def _links(words: Sentence, linked: LinkedExample) -> Iterator[Tie]:
    """The example's links. A word that stands in the place of another takes over its links."""
    ours, theirs = ([fold(token.text) for token in each.tokens] for each in (words, linked.source))
    stand_ins: dict[int, Sequence[int]] = {}
    for edit in Levenshtein.opcodes(theirs, ours):
        for n, i in enumerate(range(edit.src_start, edit.src_end)):
            stand_ins[i] = range(edit.dest_start, edit.dest_end)[n : n + 1]
    pairs = word_pairs(linked.links, linked.source, linked.target)
    ties = {(word, j) for i, j in pairs for word in stand_ins[i]}
    targets = [fold(token.text) for token in linked.target.tokens]
    for word, text in enumerate(ours):  # a name or a number is its own translation
        if _WORD.match(text) and len(text) > 2 and ours.count(text) == targets.count(text) == 1:
            j = targets.index(text)
            ties = {tie for tie in ties if tie[0] != word and tie[1] != j} | {(word, j)}
    for word, j in sorted(ties):
        yield words.span(word, word + 1), linked.target.span(j, j + 1)


def _within_nodes(draft: Draft, links: Sequence[Tie]) -> Iterator[Tie]:
    """The derivation says which parts belong together, and the links which words within a part."""
    for node in draft.derivation.walk():
        inside = [
            (here, there)
            for here, there in links
            if _touches(here, node.own_source) and _touches(there, node.own_target)
        ]
        is_all = node is draft.derivation and not node.children
        yield from inside if inside or is_all else product(node.own_source, node.own_target)


def _touches(span: Span, others: Iterable[Span]) -> bool:
    return any(span[0] < end and start < span[1] for start, end in others)


def _counterpart(
    draft: Draft, span: Span, ties: Sequence[Tie], room: Span, taken: Sequence[Span]
) -> Span:
    """The stretch with most words tied to `span` and fewest tied elsewhere; empty if none is."""
    if not _WORD.search(draft.source[: span[0]] + draft.source[span[1] :]) and not taken:
        stop = room[1] if span[1] == len(draft.source) else _last_word_end(draft.text)
        return room[0], max(room[0], min(stop, room[1]))
    tied: dict[Span, bool] = dict.fromkeys(taken, False)
    for here, there in ties:
        if room[0] <= there[0] and there[1] <= room[1] and not _touches(there, taken):
            tied[there] = tied.get(there, False) or _touches(here, [span])
    point = min(max(_point(draft, span[0], ties), room[0]), room[1])
    best, most, start, run = (point, point), 0.0, 0, 0.0
    for there in sorted(tied):
        if run <= 0:
            start, run = there[0], 0
        run = 0 if there in taken else run + (there[1] - there[0]) * (1 if tied[there] else -1)
        if run > most:
            best, most = (start, there[1]), run
    return best


def _last_word_end(text: str) -> int:
    found = _FINAL_PUNCTUATION.search(text)
    return found.start() if found else len(text)


def _point(draft: Draft, offset: int, ties: Sequence[Tie]) -> int:
    """A lone tag follows the word it clings to, or else goes before the next word's counterpart."""
    before, after = draft.source[:offset], draft.source[offset:]
    if not before.strip():
        return 0
    if not after.strip():
        return len(draft.text)
    if not _WORD.search(after):
        return _last_word_end(draft.text)
    if before[-1] == after[0] == " " and draft.source.count("  ") == draft.text.count("  "):
        gaps = [match.start() + 1 for match in regex.finditer("  ", draft.text)]
        return gaps[min(before.count("  "), len(gaps) - 1)]  # left by the example's placeholders
    left = max((tie for tie in ties if tie[0][0] < offset), default=None)
    right = min((tie for tie in ties if tie[0][0] >= offset), default=None)
    if left and not (right and before[-1].isspace()):
        return left[1][1]
    return right[1][0] if right else len(draft.text)


def _padded(tag: str, draft: Draft, offset: int, at: int) -> str:
    """A placeholder that stands as a word in the source does so in the draft."""
    before, after = draft.source[:offset][-1:], draft.source[offset:][:1]
    if role_of(tag) != Role.SINGLE or before.strip() or _WORD.match(after):
        return tag
    left, right = _WORD.match(draft.text[:at][-1:]), _WORD.match(draft.text[at:])
    return " " * bool(left) + tag + " " * bool(right)
