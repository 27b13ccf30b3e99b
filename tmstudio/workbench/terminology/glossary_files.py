"""Moving terms in and out of a memory's glossary."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from tmstudio.atomic import refuse_to_overwrite
from tmstudio.errors import InputError
from tmstudio.formats.glossaries import READABLE, WRITABLE, read_terms, write_terms
from tmstudio.formats.memories import Skipped
from tmstudio.progress import Progress
from tmstudio.store.memory import Memory
from tmstudio.text.counting import counted
from tmstudio.text.term import Term
from tmstudio.workbench.memory.exchange import Skips

KINDS = READABLE
EXPORT_KINDS = WRITABLE


@dataclass
class GlossaryReport:
    added: list[Term]  # as stored, so removing them undoes the import
    known: int
    skips: Skips

    def __str__(self) -> str:
        count = len(self.added)
        lines = [f"Added {counted(count, 'term')} to the glossary."]
        if self.known:
            lines.append(f"Skipped {self.known:,}: already in the glossary.")
        return "\n".join(lines + self.skips.lines())


def import_glossary(memory: Memory, *paths: Path) -> GlossaryReport:
    """Add the terms of all the files, or of none. A pair that is already there stays as it is."""
    terms: list[Term] = []
    skips = Skips()
    for path in paths:
        before = len(terms)
        for item in read_terms(path, memory.languages):
            if isinstance(item, Skipped):
                skips.note(path, item)
            else:
                terms.append(item)
        if len(terms) == before:
            raise InputError(path, "", " ".join(["holds no terms.", *skips.lines()]))
    added = memory.glossary.swap([], terms)
    return GlossaryReport(added, len(terms) - len(added), skips)


def export_glossary(memory: Memory, path: Path) -> int:
    """Returns how many terms were written."""
    refuse_to_overwrite(path, memory.path)
    terms = memory.glossary.all()
    write_terms(path, terms, memory.languages)
    return len(terms)


def import_terms(path: Path, files: Sequence[Path], progress: Progress) -> GlossaryReport:
    with Memory(path) as memory:
        return import_glossary(memory, *files)


def export_terms(path: Path, out: Path, progress: Progress) -> int:
    with Memory(path) as memory:
        return export_glossary(memory, out)
