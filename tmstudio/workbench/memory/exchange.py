"""Creating a memory, and moving examples in and out of it."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from tmstudio.atomic import refuse_to_overwrite
from tmstudio.errors import InputError, UserError
from tmstudio.formats.memories import (
    ReadOptions,
    Skipped,
    declared_languages,
    paired,
    read_examples,
    write_examples,
)
from tmstudio.progress import Progress, silent
from tmstudio.store.examples import Added
from tmstudio.store.memory import Memory
from tmstudio.text.counting import counted
from tmstudio.text.example import Example
from tmstudio.text.languages import base_language, normalise_language
from tmstudio.workbench.memory.matching import Matcher

_PLACES_NAMED = 3


@dataclass
class Skips:
    counts: Counter[str] = field(default_factory=Counter)  # by reason
    places: dict[str, list[str]] = field(default_factory=dict)  # the first few for each reason

    def note(self, file: Path, skipped: Skipped) -> None:
        self.counts[skipped.reason] += 1
        if self.counts[skipped.reason] <= _PLACES_NAMED:
            self.places.setdefault(skipped.reason, []).append(f"{file.name}, {skipped.place}")

    def lines(self) -> list[str]:
        return [
            f"Skipped {count:,}: {reason} ({'; '.join(self.places[reason])}"
            f"{'; …' if count > _PLACES_NAMED else ''})."
            for reason, count in self.counts.items()
        ]


@dataclass
class ImportReport:
    added: Added = field(default_factory=lambda: Added(0, 0, 0))
    skips: Skips = field(default_factory=Skips)

    def __str__(self) -> str:
        new, annotated, duplicates = self.added
        lines = [f"Added {counted(new, 'example')}."]
        if annotated:
            lines.append(f"Added links to {annotated:,} already in the memory.")
        if duplicates:
            lines.append(f"Skipped {duplicates:,}: already in the memory.")
        return "\n".join(lines + self.skips.lines())


def create_memory(path: Path, source_language: str, target_language: str) -> Memory:
    source, target = normalise_language(source_language), normalise_language(target_language)
    if source == target:
        raise UserError(f"The source and the target language are both {source}.")
    return Memory.create(path, source, target)


def import_chosen(
    path: Path, chosen: Mapping[Path, ReadOptions], progress: Progress
) -> ImportReport:
    """Import files, each with the options that were chosen in its preview."""
    return import_files(path, list(chosen), ReadOptions(), progress, chosen=chosen)


def import_files(
    path: Path,
    files: Sequence[Path],
    options: ReadOptions,
    progress: Progress = silent,
    *,
    chosen: Mapping[Path, ReadOptions] | None = None,
) -> ImportReport:
    """Add the examples of all the files, or of none. Matching works as soon as it returns.

    The memory at `path` is created if need be, and then removed again if the import fails.
    The files in `chosen` are read as it says, and the rest as `options` does.
    """
    if options.links_file and len(files) > 1:
        raise InputError(options.links_file, "", "can give the links of one file only")
    inputs = [(file, (chosen or {}).get(file, reading)) for file, reading in paired(files, options)]
    created = not path.exists()
    memory = create_memory(path, *_languages(*inputs[0])) if created else Memory(path)
    with memory:
        try:
            report = _add(memory, inputs, options, progress)
        except BaseException:
            if created and not len(memory.examples):
                memory.close()
                path.unlink()
            raise
        Matcher(memory).prepare(progress)
    return report


def _languages(file: Path, options: ReadOptions) -> tuple[str, str]:
    source, target = options.source_language, options.target_language
    if not (source and target) and (declared := declared_languages(file, options)):
        named = {base_language(normalise_language(code)) for code in (source, target) if code}
        others = [code for code in declared if base_language(code) not in named]
        if len(others) == 2 - len(named):
            source, target = source or others[0], target or others[-1]
    if not (source and target):
        raise InputError(file, "", "does not settle its two languages; give --source and --target")
    return source, target


def _add(
    memory: Memory,
    inputs: Sequence[tuple[Path, ReadOptions]],
    options: ReadOptions,
    progress: Progress,
) -> ImportReport:
    source, target = memory.languages
    for asked, held in ((options.source_language, source), (options.target_language, target)):
        if asked and base_language(normalise_language(asked)) != base_language(held):
            raise InputError(
                memory.path, "", f"translates {source} to {target}; {asked} does not fit"
            )
    report = ImportReport()

    def examples() -> Iterator[Example]:
        for file, reading in inputs:
            found = False
            reading = replace(reading, source_language=source, target_language=target)
            for item in read_examples(file, reading, progress):
                if isinstance(item, Skipped):
                    report.skips.note(file, item)
                else:
                    found = True
                    yield item
            if not found:
                raise InputError(file, "", " ".join(["holds no examples.", *report.skips.lines()]))

    report.added = memory.examples.add_all(examples())
    return report


def export_examples(memory: Memory, out: Path) -> int:
    """Superseded examples stay behind, since any tool would offer them as exact matches again."""
    refuse_to_overwrite(out, memory.path)
    current = (example for example in memory.examples if not example.is_superseded)
    return write_examples(out, current, *memory.languages)


def export_memory(path: Path, out: Path, progress: Progress) -> int:
    with Memory(path) as memory:
        return export_examples(memory, out)
