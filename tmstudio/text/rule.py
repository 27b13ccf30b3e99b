"""A rule as people read, write and judge it."""

from dataclasses import dataclass
from enum import StrEnum


class Kind(StrEnum):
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
    """It is known by its words alone, so that a verdict on it outlives relearning."""

    kind: Kind
    source: Part
    target: Part
