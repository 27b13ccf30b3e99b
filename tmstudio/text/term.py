"""An entry of the glossary."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Term:
    source: str
    target: str
    forbidden: bool = False  # this translation must not be used
    note: str = ""
    id: int = 0
