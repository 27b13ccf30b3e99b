"""A rule as people read, write and judge it.

Written down, a part is its words with spaces between, and @0, @1 and so on for its variables.
A backslash before @, a space or a backslash makes that character plain text.
"""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from enum import StrEnum

from tmstudio.errors import UserError
from tmstudio.text.sentence import fold

MAX_PART_LENGTH = 2000
MAX_VARIABLES = 10

_TO_ESCAPE = re.compile(r"[\\\s]|[@＠](?=\d)")
_ESCAPED = re.compile(r"\\([\\\s@＠])")
_ITEM = re.compile(r"[@＠](\d+)|((?:\\[\\\s@＠]|(?![@＠]\d)\S)+)")


class RuleKind(StrEnum):
    SENTENCE = "sentence"
    PARTIAL = "partial"
    ICL = "icl"
    WORD_PAIR = "word pair"


class Verdict(StrEnum):
    NONE = ""
    APPROVED = "approved"
    REJECTED = "rejected"
    WRITTEN = "written"  # by a person


Part = tuple[str | int, ...]
"""Folded words, and variables by their number. The two parts of a rule share their numbers."""


@dataclass(frozen=True, slots=True)
class Rule:
    """A rule has no id but its kind and words, so that a verdict on it outlives relearning."""

    kind: RuleKind
    source: Part
    target: Part


def written(part: Part) -> str:
    return " ".join(
        f"@{item}" if isinstance(item, int) else _TO_ESCAPE.sub(r"\\\g<0>", item) for item in part
    )


def read_part(
    text: str, split: Callable[[str], Sequence[str]], whole: Collection[str | int] = ()
) -> Part:
    """Parse a written part. Words in `whole` are not `split`, so that an edit leaves them be."""
    if len(text) > MAX_PART_LENGTH:
        raise UserError(f"A side of a rule can have at most {MAX_PART_LENGTH:,} characters.")
    items: list[str | int] = []
    for variable, chunk in _ITEM.findall(text):
        plain = _ESCAPED.sub(r"\1", chunk)
        if variable:
            items.append(int(variable))
        else:
            items += map(fold, [plain] if fold(plain) in whole else split(plain))
    return tuple(items)


def checked_rule(kind: RuleKind, source: Part, target: Part) -> Rule:
    """The rule with its variables numbered from 0 in source order. An invalid one raises."""
    ours, theirs = ([item for item in part if isinstance(item, int)] for part in (source, target))
    if not source or not target:
        raise UserError("A rule needs both a source and a translation.")
    if len(ours) == len(source):
        raise UserError("The source needs a word besides its variables.")
    if kind == RuleKind.WORD_PAIR and (ours or theirs):
        raise UserError("A word pair has no variables. For a plain @, write \\@.")
    if max(len(ours), len(theirs)) > MAX_VARIABLES:
        raise UserError(f"A rule can have at most {MAX_VARIABLES} variables.")
    for side, here, there in (("source", ours, theirs), ("translation", theirs, ours)):
        for number in here:
            if here.count(number) > 1:
                raise UserError(f"@{number} stands more than once in the {side}.")
            if number not in there:
                raise UserError(
                    f"@{number} is only in the {side}. Put it on both sides, "
                    f"or write \\@{number} for plain text."
                )
    if kind == RuleKind.ICL and not all(_has_one_variable_at_an_end(p) for p in (source, target)):
        raise UserError("A neighbour rule has one variable, before or after each side's words.")

    def renumbered(part: Part) -> Part:
        return tuple(ours.index(item) if isinstance(item, int) else item for item in part)

    return Rule(kind, renumbered(source), renumbered(target))


def _has_one_variable_at_an_end(part: Part) -> bool:
    places = [place for place, item in enumerate(part) if isinstance(item, int)]
    return len(part) > 1 and places in ([0], [len(part) - 1])
