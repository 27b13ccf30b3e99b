"""The difference between two wordings, down to a tag or a kind of space."""

from functools import lru_cache

import regex
from rapidfuzz.distance import LCSseq

from tmstudio.text.scripts import UNSPACED
from tmstudio.workbench.drafting.suggestion import WordChange

_PIECE = regex.compile(rf"(?V1)[\w--[{UNSPACED}\p{{Tibetan}}]]+|\X")


def exact_changes(old: str, new: str) -> list[WordChange]:
    """The `old` parts add up to the old text, and the `new` parts to the new."""
    before, after = _PIECE.findall(old), _PIECE.findall(new)
    found: list[WordChange] = []
    for edit in LCSseq.opcodes(before, after):
        was = "".join(before[edit.src_start : edit.src_end])
        now = "".join(after[edit.dest_start : edit.dest_end])
        while was != now and found and _runs_on(found):
            last = found.pop()
            was, now = last.old + was, last.new + now
        found.append(WordChange(was, now))
    return found


def _runs_on(changes: list[WordChange]) -> bool:
    """Changes that only a space parts are easier to read as one."""
    last = changes[-1]
    return last.old != last.new or (last.old == " " and len(changes) > 1)


@lru_cache(4096)
def merged(old: str, one: str, other: str) -> str | None:
    """The text with the changes that led from it to `one` and to `other`, unless they touch."""
    text, position, is_first = "", 0, True
    for start, end, new in sorted({*_replacements(old, one), *_replacements(old, other)}):
        if not is_first and (start < position or not old[position:start].strip()):
            return None
        text, position, is_first = text + old[position:start] + new, end, False
    return text + old[position:]


def _replacements(old: str, new: str) -> list[tuple[int, int, str]]:
    found, start = [], 0
    for change in exact_changes(old, new):
        if change.old != change.new:
            found.append((start, start + len(change.old), change.new))
        start += len(change.old)
    return found
