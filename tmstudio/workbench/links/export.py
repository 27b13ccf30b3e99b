"""Writing examples as tokenized text with Pharaoh links."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from tmstudio.atomic import refuse_to_overwrite
from tmstudio.formats.memories.link_files import LinkRow, write_link_rows
from tmstudio.formats.pharaoh import format_pairs
from tmstudio.links.agreement import LinkSet
from tmstudio.progress import Progress, silent
from tmstudio.search.corpus import Corpus
from tmstudio.store.memory import Memory
from tmstudio.text.analysers import analyser_for
from tmstudio.text.counting import counted
from tmstudio.text.example import Example
from tmstudio.text.sentence import Cut, PartOfSpeech, Sentence, Token
from tmstudio.workbench.learning.trainer import Trainer


@dataclass(frozen=True, slots=True)
class LinkExport:
    links_file: Path | None = None  # without one, the links are a third column
    count_from: int = 0
    predicted: bool = False  # examples that are not checked get predicted links, not none
    only_checked: bool = False  # examples that are not checked are left out


class LinksWritten(NamedTuple):
    examples: int
    checked: int
    predicted: int

    def __str__(self) -> str:
        predicted = f" and {self.predicted:,} with predicted ones" * bool(self.predicted)
        return (
            f"Wrote {counted(self.examples, 'example')}, "
            f"{self.checked:,} with checked links{predicted}."
        )


def export_links(
    memory: Memory, out: Path, options: LinkExport, progress: Progress = silent
) -> LinksWritten:
    """Write the examples as tokenized text with Pharaoh links."""
    for path in filter(None, (out, options.links_file)):
        refuse_to_overwrite(path, memory.path)
    counts: Counter[str] = Counter()

    def rows() -> Iterator[LinkRow]:
        corpus = None
        if options.predicted:
            trainer = Trainer(memory)
            trainer.learn(progress)
            corpus = trainer.knowledge.corpus
        total = max(1, len(memory.examples))
        for number, example in enumerate(memory.examples):
            progress("Writing links", number / total)
            checked = example.annotation.checked
            if checked or not options.only_checked:
                row = _link_row(memory, example, corpus, options.count_from)
                counts["checked" if checked else "predicted" if row.links else "bare"] += 1
                yield row

    write_link_rows(out, rows(), options.links_file)
    return LinksWritten(counts.total(), counts["checked"], counts["predicted"])


def _link_row(memory: Memory, example: Example, corpus: Corpus | None, first: int) -> LinkRow:
    """Partly checked links are written only with predictions: import takes links as checked."""
    annotation = example.annotation
    row = None if corpus is None or annotation.checked else corpus.roster.row(example.id)
    if corpus is None or row is None:
        source = _tokenized(example.source.plain, annotation.source_cuts, memory.source_language)
        target = _tokenized(example.target.plain, annotation.target_cuts, memory.target_language)
        sure, possible = LinkSet.of(annotation.links if annotation.checked else (), source, target)
    else:
        source, target = corpus.source.sentence(row), corpus.target.sentence(row)
        possible = LinkSet.of(annotation.links, source, target).possible
        sure = frozenset(corpus.pairs(row)) - possible
    sources, targets = ([token.text for token in side.tokens] for side in (source, target))
    return LinkRow(sources, targets, format_pairs(sure, possible, first))


def _tokenized(text: str, cuts: Sequence[Cut], language: str) -> Sentence:
    spans = [(cut.start, cut.end) for cut in cuts] or analyser_for(language).split(text)
    return Sentence(text, tuple(Token(text[a:b], a, b, PartOfSpeech.X, "") for a, b in spans))


def export_memory_links(
    path: Path, out: Path, options: LinkExport, progress: Progress
) -> LinksWritten:
    with Memory(path) as memory:
        return export_links(memory, out, options, progress)
