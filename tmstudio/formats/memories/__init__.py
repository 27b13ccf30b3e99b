"""Files of examples that memories exchange, alone, in pairs or packed."""

from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from tmstudio.atomic import replacing
from tmstudio.errors import InputError
from tmstudio.formats.memories.kinds import (
    READABLE,
    WRITABLE,
    Format,
    format_to_read,
    open_as_text,
    unknown_kind,
    writer_of,
)
from tmstudio.formats.memories.link_files import NO_PHARAOH_LINKS
from tmstudio.formats.memories.packed import PACKED, is_gzip, unpacked
from tmstudio.formats.memories.paired_lines import partners
from tmstudio.formats.memories.reading import Outline, ReadOptions, Skipped
from tmstudio.formats.memories.tables import tab_separated
from tmstudio.formats.trados_package import PACKAGE_SUFFIX, SDLTM_SUFFIX
from tmstudio.progress import Progress, silent
from tmstudio.text.context import Context
from tmstudio.text.example import Example

__all__ = [
    "READABLE",
    "WRITABLE",
    "Outline",
    "ReadOptions",
    "Skipped",
    "declared_languages",
    "outline_of",
    "paired",
    "read_examples",
    "read_pairs",
    "write_examples",
]

Input = tuple[Path, ReadOptions]

_UNKNOWN_KIND = "not a file of examples"
_ROWS_BETWEEN_REPORTS = 2000
_NOTHING_CHOSEN = ReadOptions()


def paired(files: Sequence[Path], options: ReadOptions) -> list[Input]:
    """How to read each file. Two such as `corpus.de` and `corpus.fr` are read as one."""
    return [
        (file, replace(options, partner=partner or options.partner))
        for file, partner in partners(files, options)
    ]


def read_examples(
    path: Path, options: ReadOptions, progress: Progress = silent
) -> Generator[Example | Skipped, None, None]:
    """Stream the file's examples, and what is passed over. A fault may be raised at any point."""
    with _parts(path, options) as (parts, others):
        if options.links_file and any(
            reading.partner or part.suffix.lower() in NO_PHARAOH_LINKS for part, reading, _ in parts
        ):
            raise InputError(path, "", "holds its own links or none, so it takes no links file")
        yield from (Skipped(other.name, _UNKNOWN_KIND) for other in others)
        for part, reading, format in parts:
            stage = f"Reading {part.name}"
            with format.open(part, reading) as file:
                for number, item in enumerate(format.read(file, reading)):
                    if number % _ROWS_BETWEEN_REPORTS == 0:
                        progress(stage, file.done if number else 0.0)
                    if isinstance(item, Skipped) and len(parts) > 1:
                        item = item._replace(place=f"{part.name}, {item.place}")
                    yield item if isinstance(item, Skipped) else _from_document(item, part.name)
            progress(stage, 1.0)


def _from_document(example: Example, name: str) -> Example:
    """With the file as the document of every context that names none."""
    contexts = tuple(
        each if each.document else each._replace(document=name) for each in example.contexts
    )
    kept = example.source, example.target, example.annotation, example.details
    return Example(*kept, contexts or _only_in(name))  # several times as fast as `replace`


@lru_cache(1)
def _only_in(document: str) -> tuple[Context, ...]:
    return (Context(document=document),)


def read_pairs(path: Path, options: ReadOptions) -> Iterator[Example]:
    """One example for every line of a tab-separated file, even one with an empty side."""
    with open_as_text(path, options) as file:
        yield from tab_separated.read_pairs(file, options)


def declared_languages(
    path: Path, options: ReadOptions = _NOTHING_CHOSEN
) -> tuple[str, str] | None:
    """The source and target languages, if the file itself settles them."""
    with (
        _parts(path, options) as ([(part, reading, format), *_], _),
        format.open(part, reading) as file,
    ):
        return format.languages(file)


def outline_of(path: Path, options: ReadOptions) -> Outline:
    """An archive is outlined by its first file."""
    with (
        _parts(path, options) as ([(part, reading, format), *_], _),
        format.open(part, reading) as file,
    ):
        return format.outline(file, reading)


def write_examples(
    path: Path, examples: Iterable[Example], source_language: str, target_language: str
) -> int:
    """Replace `path` by a file of these examples, or leave it alone. Returns how many."""
    write = writer_of(path)
    count = 0

    def counted() -> Iterator[Example]:
        nonlocal count
        for example in examples:
            count += 1
            yield example

    with replacing(path) as file:
        write(file, counted(), source_language, target_language)
    return count


@contextmanager
def _parts(
    path: Path, options: ReadOptions
) -> Iterator[tuple[list[tuple[Path, ReadOptions, Format]], list[Path]]]:
    """The file or what is packed in it, each with how to read it; and what cannot be read."""
    if options.partner or path.suffix.lower() not in (*PACKED, PACKAGE_SUFFIX):
        if not (format := format_to_read(path, options)):
            raise unknown_kind(path, READABLE, "read")
        yield [(path, options, format)], []
        return
    with unpacked(path) as files:
        if path.suffix.lower() == PACKAGE_SUFFIX:
            yield _memories_among(files, path, options), []
            return
        found = [(file, how, format_to_read(file, how)) for file, how in paired(files, options)]
        parts = [(file, how, format) for file, how, format in found if format]
        if not parts and is_gzip(path):
            raise unknown_kind(files[0], READABLE, "read")
        if not parts:
            raise InputError(path, "", "holds no file of a kind that examples can be read from")
        yield parts, [file for file, _, format in found if not format]


def _memories_among(
    files: Sequence[Path], package: Path, options: ReadOptions
) -> list[tuple[Path, ReadOptions, Format]]:
    """A Trados package has memories for each of its languages. Those that fit, or else one."""
    memories = [
        (file, options, format)
        for file in files
        if file.suffix.lower() == SDLTM_SUFFIX and (format := format_to_read(file, options))
    ]
    if not memories:
        raise InputError(package, "", "holds no Trados memory; open it as a job to translate it")
    asked = replace(options, sides=None)
    return [each for each in memories if outline_of(each[0], asked).sides] or memories[:1]
