"""Word links in the Pharaoh notation: `0-0 1-2` are sure, `3?4` or `3p4` is possible."""

import re
from collections.abc import Iterable

from tmstudio.text.link import Pair

_LINK = re.compile(r"([0-9]{1,9})([-?pP])([0-9]{1,9})")


def parse_pairs(
    text: str, source_words: int, target_words: int, first: int = 0
) -> tuple[set[Pair], set[Pair]]:
    """The sure pairs and the merely possible ones, from 0, where `text` counts from `first`.

    Raises ValueError with a cause fit to show.
    """
    sure: set[Pair] = set()
    possible: set[Pair] = set()
    for item in text.split():
        match = _LINK.fullmatch(item)
        if not match:
            raise ValueError(f"“{item[:40]}” is not a link such as 0-1 or 2?3")
        i, j = int(match[1]) - first, int(match[3]) - first
        for side, index, count in (("source", i, source_words), ("target", j, target_words)):
            if not 0 <= index < count:
                raise ValueError(
                    f"the link {item} is out of range: "
                    f"the {side} words are numbered {first} to {first + count - 1}"
                )
        (sure if match[2] == "-" else possible).add((i, j))
    return sure, possible - sure


def format_pairs(sure: Iterable[Pair], possible: Iterable[Pair] = (), first: int = 0) -> str:
    marks = dict.fromkeys(possible, "?") | dict.fromkeys(sure, "-")
    return " ".join(f"{i + first}{mark}{j + first}" for (i, j), mark in sorted(marks.items()))
