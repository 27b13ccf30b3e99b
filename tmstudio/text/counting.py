"""Counts in the program's own messages."""


def counted(number: int, noun: str) -> str:
    """Such as "1 term" or "1,200 terms"."""
    return f"{number:,} {noun}{'s' * (number != 1)}"
