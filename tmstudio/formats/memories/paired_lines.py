"""Two files, one for each language, whose lines translate each other."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice, zip_longest
from pathlib import Path
from typing import NamedTuple

from tmstudio.errors import InputError
from tmstudio.formats.encoding import TextFile, open_text
from tmstudio.formats.memories.packed import inner_name, is_gzip, unpacked
from tmstudio.formats.memories.reading import (
    Outline,
    ReadOptions,
    Skipped,
    check_length,
    empty_side,
)
from tmstudio.formats.memories.sides import languages_fault, order_of
from tmstudio.text.counting import counted
from tmstudio.text.example import NO_ANNOTATION, Annotation, Example
from tmstudio.text.languages import LANGUAGES, base_language, tidy_tag

# corpus.de, corpus.de.txt, corpus_pt-BR.txt, de.txt
_NAME = re.compile(
    r"(.*)\.([a-z]{2,3}(?:[-_][a-z]{2})?)(?<!\.txt)|(|.*?[-_. ])([a-z]{2,3}(?:[-_][a-z]{2})?)\.txt"
)
_LINES_TO_PEEK = 20


class FilePair(NamedTuple):
    first: TextFile
    second: TextFile

    @property
    def done(self) -> float:
        return self.first.done

    @property
    def held(self) -> tuple[str, str]:
        return named(self.first.path)[1], named(self.second.path)[1]


def named(path: Path) -> tuple[str, str]:
    """The file's name without its language, and that language if there is one."""
    match = _NAME.fullmatch(inner_name(path).lower())
    language = tidy_tag(match[2] or match[4]) if match else ""
    if not match or base_language(language) not in LANGUAGES:
        return path.name, ""
    return match[1] or match[3] or "", language


def partners(files: Sequence[Path], options: ReadOptions) -> list[tuple[Path, Path | None]]:
    """Each file with its partner, which then has no entry of its own."""
    groups = defaultdict(list)
    for file in files:
        stem, language = named(file)
        if language:
            groups[file.parent, stem].append(file)
    wanted = {base_language(code or "") for code in options.languages}
    pairs = {}
    for group in groups.values():
        if len(group) > 2:
            group = [file for file in group if base_language(named(file)[1]) in wanted]
        if len(group) == 2 and not all(map(_is_table, group)):
            pairs[group[0]] = group[1]
    return [(file, pairs.get(file)) for file in files if file not in pairs.values()]


def _is_table(path: Path) -> bool:
    if path.suffix.lower() != ".txt":
        return False
    with open_text(path) as file:
        lines = list(islice(file.lines(), _LINES_TO_PEEK))
    return 2 * sum("\t" in line.strip() for line in lines) > len(lines)


@contextmanager
def open_pair(path: Path, options: ReadOptions) -> Iterator[FilePair]:
    assert options.partner
    with _open(path, options) as first, _open(options.partner, options) as second:
        yield FilePair(first, second)


@contextmanager
def _open(path: Path, options: ReadOptions) -> Iterator[TextFile]:
    expected = [named(path)[1]] if named(path)[1] else options.languages
    if is_gzip(path):
        with unpacked(path) as [plain], open_text(plain, expected, options.encoding) as file:
            yield file
    else:
        with open_text(path, expected, options.encoding) as file:
            yield file


def languages(pair: FilePair) -> tuple[str, str] | None:
    return pair.held if all(pair.held) else None


def outline(pair: FilePair, options: ReadOptions) -> Outline:
    names = [file.path.name for file in pair]
    return Outline(names, order_of(pair.held, options), pair.first.encoding)


def read(pair: FilePair, options: ReadOptions) -> Iterator[Example | Skipped]:
    if not (order := order_of(pair.held, options)):
        raise InputError(pair.first.path, "", languages_fault(pair.held, options))
    _check_lengths(pair)
    sources, targets = (pair[side] for side in order)
    for number, lines in enumerate(zip_longest(sources.lines(), targets.lines(), fillvalue=""), 1):
        source, target = (line.strip() for line in lines)
        check_length(sources.path, number, source, "")
        check_length(targets.path, number, "", target)
        annotation = Annotation.tokenized(source, target) if options.tokenized else NO_ANNOTATION
        if source or target:
            example = Example.of(source, target, annotation)
            yield empty_side(number, source, target) or example


def _check_lengths(pair: FilePair) -> None:
    """One lost line would pair all those after it wrongly. Empty ones at the end do not count."""
    totals, filled = [0, 0], [0, 0]
    for side, file in enumerate(pair):
        for totals[side], line in enumerate(file.lines(), 1):
            filled[side] = totals[side] if line.strip() else filled[side]
    if totals[0] != totals[1] and filled[0] != filled[1]:
        cause = (
            f"has {counted(filled[0], 'line')}, but {pair.second.path.name} has "
            f"{filled[1]:,}; align texts that do not match line for line"
        )
        raise InputError(pair.first.path, "", cause)
