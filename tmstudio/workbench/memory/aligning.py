"""Aligning a document with its existing translation, and keeping the result."""

from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from tmstudio.errors import InputError
from tmstudio.formats.documents import lines_of, parse_document, read_content
from tmstudio.formats.memories.sides import find_sides
from tmstudio.progress import Progress, silent
from tmstudio.store.memory import Memory
from tmstudio.text.context import between
from tmstudio.text.example import Example
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.text.markup.twins import twinned_by_content
from tmstudio.text.paragraphs import cut, parts_of
from tmstudio.text.segmentation import Splitter
from tmstudio.text.sentence import MAX_SEGMENT_LENGTH, OVER_THE_LIMIT
from tmstudio.workbench.memory.aligned_rows import Row
from tmstudio.workbench.memory.segmentation import splitter_of

if TYPE_CHECKING:  # slow to import, and the window starts without it
    from tmstudio.links.sentences import Bead, Sentences

MAX_SENTENCES = 50_000
_EXAMPLES_CONSULTED = 20_000


class SentenceAlignment(NamedTuple):
    source: Sequence[TaggedText]  # sentences
    target: Sequence[TaggedText]
    beads: list["Bead"]

    def rows(self) -> list[Row]:
        def side(sentences: Sequence[TaggedText], span: range) -> tuple[TaggedText, ...]:
            return tuple(filter(None, sentences[span.start : span.stop]))

        rows = (
            Row((side(self.source, s), side(self.target, t)), sure) for s, t, sure in self.beads
        )
        return [row for row in rows if any(row.sides)]


def align_files(
    files: Sequence[Path],
    languages: tuple[str, str],
    memory: Path | None = None,
    progress: Progress = silent,
    *,
    lines: bool = False,
) -> SentenceAlignment:
    """Pair the sentences of two files. With `lines`, each line of them is one sentence."""
    from tmstudio.links.sentences import align

    progress("Reading", 0.0)
    with Memory(memory) if memory else nullcontext() as opened:
        splitters, known = list(map(Splitter, languages)), []
        if opened:
            sides = _sides(opened, languages)
            splitters = [splitter_of(opened, side) for side in sides]
            known = _known_pairs(opened, sides)
        (source, first), (target, second) = (
            _read(*side, lines) for side in zip(files, languages, splitters, strict=True)
        )
    return SentenceAlignment(source, target, align(first, second, known, progress))


def _read(
    path: Path, language: str, splitter: Splitter, lines: bool
) -> tuple[list[TaggedText], "Sentences"]:
    """A file's sentences twice: with their codes, and as the aligner reads them."""
    from tmstudio.links.sentences import Sentences

    sentences, ends = [], []
    if lines:
        sentences = [TaggedText(line) for line in lines_of(path, language)]
    else:
        for unit in parse_document(path, read_content(path), language).units:
            sentences += parts_of(unit.source, cut(unit.source, splitter if unit.splits else None))
            ends.append(len(sentences) - 1)
    if not any(sentences):
        raise InputError(path, "", "has no text to align")
    if len(sentences) > MAX_SENTENCES:
        raise InputError(path, "", f"has more than the limit of {MAX_SENTENCES:,} sentences")
    for number, sentence in enumerate(sentences, 1):
        if len(sentence.plain) > MAX_SEGMENT_LENGTH:
            raise InputError(path, f"{'line' if lines else 'sentence'} {number}", OVER_THE_LIMIT)
    return sentences, Sentences([each.plain for each in sentences], language, ends)


def _sides(memory: Memory, languages: tuple[str, str]) -> tuple[int, int]:
    held = memory.languages
    if not (sides := find_sides(held, *languages)):
        cause = f"translates {held[0]} to {held[1]}, not {languages[0]} to {languages[1]}"
        raise InputError(memory.path, "", cause)
    return sides


def _known_pairs(memory: Memory, sides: tuple[int, int]) -> list[tuple[str, str]]:
    pairs = [(term.source, term.target) for term in memory.glossary.all() if not term.forbidden]
    pairs += [
        (e.source.plain, e.target.plain) for e in islice(memory.examples, _EXAMPLES_CONSULTED)
    ]
    return [(pair[sides[0]], pair[sides[1]]) for pair in pairs]


def examples_of(rows: Iterable[Row], languages: tuple[str, str], origin: Path) -> list[Example]:
    """An example for each row that has both sides, with its codes paired."""
    examples = []
    pairs = [(row.text(0, languages[0]), row.text(1, languages[1])) for row in rows]
    sources = [source.plain for source, _ in pairs]
    for place, (source, target) in enumerate(pairs):
        if max(len(source.plain), len(target.plain)) > MAX_SEGMENT_LENGTH:
            raise InputError(origin, f"row {place + 1}", OVER_THE_LIMIT)
        if source and target:
            context = between(sources, place)._replace(document=origin.name)
            examples.append(
                Example.of(source, twinned_by_content(source, target), contexts=(context,))
            )
    return examples
