"""A thesaurus in plain text: an indented outline, or lines of `broad > narrow > word, word`."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise

from tmstudio.errors import InputError
from tmstudio.formats.dictionaries.reading import ThesaurusFile
from tmstudio.formats.encoding import TextFile
from tmstudio.text.entry import Placing
from tmstudio.text.languages import LanguagePair
from tmstudio.text.sentence import PartOfSpeech, fold

MAX_DEPTH = 50

_WORD_BREAK = re.compile("[,;、，]")


def recognises(head: str) -> bool:
    lines = [line.rstrip() for line in head.splitlines() if _is_content(line)]
    if 2 * sum("\t" in line.strip() for line in lines) >= len(lines):
        return False
    return 2 * sum(">" in line or line[0].isspace() for line in lines) >= len(lines)


def read(file: TextFile, languages: LanguagePair) -> ThesaurusFile:
    return ThesaurusFile(file.path.name, languages[0], _placings(file))


def _is_content(line: str) -> bool:
    return bool(line.strip()) and not line.lstrip().startswith("#")


def _placings(file: TextFile) -> Iterator[Placing]:
    """Each word with its concepts. Words are on the lines with nothing indented below them."""
    lines = (
        (number, len(wide := line.expandtabs(4)) - len(wide.lstrip()), line)
        for number, line in enumerate(file.lines(), 1)
        if _is_content(line)
    )
    above: list[tuple[int, str]] = []
    for (number, indent, line), (_, next_indent, _) in pairwise(chain(lines, [(0, 0, "")])):
        above = [(depth, name) for depth, name in above if depth < indent]
        above += [(indent, fold(name.strip())) for name in line.split(">") if name.strip()]
        if len(above) > MAX_DEPTH:
            raise InputError(file.path, f"line {number}", f"is more than {MAX_DEPTH} levels deep")
        if next_indent <= indent and len(above) > 1:
            *path, words = (name for _, name in above)
            concepts = path[0], ">".join(path[: len(path) // 2 + 1]), ">".join(path)
            for word in _WORD_BREAK.split(words):
                yield Placing(word, PartOfSpeech.X, concepts)
