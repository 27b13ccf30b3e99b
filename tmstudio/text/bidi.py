"""Which characters of a paragraph run right to left, by the Unicode Bidirectional Algorithm.

The rules named here are those of UAX #9. Only directions are resolved; reordering is left to the
program that shows the text.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache

_MAX_BRACKETS = 63  # BD16
_ISOLATES = {"LRI", "RLI", "FSI"}
_EMBEDDINGS = {"LRE", "RLE", "LRO", "RLO"}
# One letter for each class, so that the rules can be regular expressions. "n" is any neutral.
_LETTERS = {"L": "L", "R": "R", "AL": "A", "EN": "1", "AN": "2", "ES": "+", "ET": "%", "CS": ","}
_LETTERS |= {"NSM": "m", "": "L"}
_CROSSED = {"\u298d": "\u2990", "\u298f": "\u298e"}


def right_to_left(text: str, base: bool) -> list[bool]:
    """Whether each character runs right to left. `base` is the paragraph's direction.

    A number counts as right to left unless it follows left-to-right text: its digits keep their
    order either way, but it takes its place among the words as a right-to-left word does.
    """
    classes = [unicodedata.bidirectional(character) for character in text]
    found: list[bool | None] = [None] * len(text)
    for indices, direction, is_forced in _sequences(classes, base):
        letters = "".join(_LETTERS.get(classes[index], "n") for index in indices)
        edge = "R" if direction else "L"
        if is_forced:
            letters = edge * len(indices)
        strong = _bracketed(_weak(letters, edge), "".join(text[n] for n in indices), edge)
        for index, letter in zip(indices, _neutral(strong, edge), strict=True):
            found[index] = letter == "R"
    for gap in re.finditer(" *+\t| ++", text):
        if gap[0].endswith("\t"):  # L1
            found[gap.start() : gap.end()] = [base] * len(gap[0])
    directions: list[bool] = []
    for each in found:
        directions.append((directions[-1] if directions else base) if each is None else each)
    return directions


def _sequences(classes: list[str], base: bool) -> Iterator[tuple[list[int], bool, bool]]:
    """The characters at each level, its direction, and whether that is an override.

    An embedding is taken for an isolate, which the text around it sees as a neutral.
    """
    levels: list[tuple[list[int], str]] = [([], "RLI" if base else "LRI")]

    def closed() -> tuple[list[int], bool, bool]:
        indices, opener = levels.pop()
        if opener == "FSI":
            opener = next((classes[n] for n in indices if classes[n] in ("L", "R", "AL")), "L")
        return indices, not opener.startswith("L"), opener.endswith("O")

    for index, name in enumerate(classes):
        if name in ("PDI", "PDF") and len(levels) > 1:
            yield closed()
        if name != "BN":  # X9
            levels[-1][0].append(index)
        if name in _ISOLATES or name in _EMBEDDINGS:
            levels.append(([], name))
    while levels:
        yield closed()


def _weak(letters: str, edge: str) -> str:
    """W1 to W7, which leave L, R and neutrals. Numbers that are not L act as R from then on."""
    text = re.sub("(.)m+", lambda match: match[1] * len(match[0]), edge + letters)
    text = re.sub("A[^LR]*", lambda match: match[0].replace("1", "2"), text)
    text = re.sub("(?<=2),(?=2)", "2", re.sub("(?<=1)[+,](?=1)", "1", text))
    text = re.sub("[%1]+", lambda match: "1" * len(match[0]) if "1" in match[0] else match[0], text)
    text = re.sub("L[^RA]*", lambda match: match[0].replace("1", "L"), text)
    return text[1:].translate(str.maketrans("A12+%,", "RRRnnn"))


def _bracketed(letters: str, text: str, edge: str) -> str:
    """N0: both brackets of a pair take one direction."""
    found, opposite = list(letters), "L" if edge == "R" else "R"
    context, position = edge, 0
    for start, end in sorted(_bracket_pairs(letters, text)):
        context = next((each for each in reversed(found[position:start]) if each != "n"), context)
        position, inside = start, letters[start:end]
        if edge in inside or opposite in inside:
            for index in start, end:
                found[index] = direction = edge if edge in inside else context
                while (index := index + 1) < len(text) and unicodedata.combining(text[index]):
                    found[index] = direction
    return "".join(found)


def _bracket_pairs(letters: str, text: str) -> Iterator[tuple[int, int]]:
    opened: list[tuple[str, int]] = []
    for index, character in enumerate(text):
        if letters[index] != "n" or not unicodedata.mirrored(character):
            continue
        if closing := _closing(character):
            if len(opened) == _MAX_BRACKETS:
                return
            opened.append((closing, index))
        elif any(character == closing for closing, _ in opened):
            while (last := opened.pop())[0] != character:
                pass
            yield last[1], index


@cache
def _closing(bracket: str) -> str:
    """The other half of an opening bracket, which Unicode puts one or two places after it."""
    if unicodedata.category(bracket) != "Ps":
        return ""
    following = (chr(ord(bracket) + step) for step in (1, 2))
    found = next((each for each in following if unicodedata.category(each) == "Pe"), "")
    return _CROSSED.get(bracket, found)


def _neutral(letters: str, edge: str) -> str:
    """N1 and N2."""
    text = edge + letters + edge

    def direction(match: re.Match[str]) -> str:
        before, after = text[match.start() - 1], text[match.end()]
        return (before if before == after else edge) * len(match[0])

    return re.sub("n+", direction, text)[1:-1]
