"""Files of examples that memories exchange. A file's extension chooses its format."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager
from pathlib import Path
from typing import BinaryIO, NamedTuple

from tmstudio.atomic import replacing
from tmstudio.errors import InputError
from tmstudio.formats.encoding import TextFile, open_binary, open_text
from tmstudio.formats.memories import comma_separated, linked, tab_separated, table, tmx
from tmstudio.formats.memories.link_files import OWN_LINKS, PHARAOH_SUFFIX
from tmstudio.formats.memories.reading import ReadOptions, Skipped
from tmstudio.formats.pharaoh import BARS
from tmstudio.formats.safe_xml import XML_DECLARATION
from tmstudio.progress import Progress, silent
from tmstudio.text.example import Example

__all__ = [
    "READABLE",
    "WRITABLE",
    "ReadOptions",
    "Skipped",
    "declared_languages",
    "read_examples",
    "read_pairs",
    "write_examples",
]


class _Format(NamedTuple):
    extensions: tuple[str, ...]
    read: Callable[[TextFile, ReadOptions], Iterator[Example | Skipped]]
    languages: Callable[[TextFile], tuple[str, str] | None]
    write: Callable[[BinaryIO, Iterable[Example], str, str], None] | None = None


_FORMATS = {
    "TMX translation memory": _Format((".tmx",), tmx.read, tmx.languages, tmx.write),
    "Tab-separated text": _Format(
        (".tsv", ".tab", ".txt"), tab_separated.read, table.languages, tab_separated.write
    ),
    "CSV spreadsheet": _Format(
        (".csv",), comma_separated.read, table.languages, comma_separated.write
    ),
    "Word links, Pharaoh": _Format((PHARAOH_SUFFIX,), tab_separated.read, table.languages),
    "Linked examples": _Format((".linked",), linked.read, linked.languages),
}
READABLE = {name: format.extensions for name, format in _FORMATS.items()}
WRITABLE = {name: format.extensions for name, format in _FORMATS.items() if format.write}

_ROWS_BETWEEN_REPORTS = 2000
_BYTES_TO_PEEK = 1 << 16


def read_examples(
    path: Path, options: ReadOptions, progress: Progress = silent
) -> Iterator[Example | Skipped]:
    """Stream the file's examples, and what is passed over. A fault may be raised at any point."""
    format = _readable_format(path)
    if options.links_file and path.suffix.lower() in OWN_LINKS:
        raise InputError(path, "", "holds its own links, so it takes no links file")
    stage = f"Reading {path.name}"
    with _open(path, options) as file:
        for number, item in enumerate(format.read(file, options)):
            if number % _ROWS_BETWEEN_REPORTS == 0:
                progress(stage, file.done if number else 0.0)
            yield item
    progress(stage, 1.0)


def read_pairs(path: Path, options: ReadOptions) -> Iterator[Example]:
    """One example for every line of a tab-separated file, even one with an empty side."""
    with _open(path, options) as file:
        yield from tab_separated.read_pairs(file, options)


def declared_languages(path: Path) -> tuple[str, str] | None:
    """The source and target languages, if the file itself settles them."""
    format = _readable_format(path)
    with _open(path, ReadOptions()) as file:
        return format.languages(file)


def write_examples(
    path: Path, examples: Iterable[Example], source_language: str, target_language: str
) -> int:
    """Replace `path` by a file of these examples, or leave it alone. Returns how many."""
    write = _format_of(path, WRITABLE, "written").write
    assert write
    count = 0

    def counted() -> Iterator[Example]:
        nonlocal count
        for example in examples:
            count += 1
            yield example

    with replacing(path) as file:
        write(file, counted(), source_language, target_language)
    return count


def _open(path: Path, options: ReadOptions) -> AbstractContextManager[TextFile]:
    languages = (options.source_language, options.target_language)
    return open_text(path, languages, options.encoding, XML_DECLARATION)


def _readable_format(path: Path) -> _Format:
    with open_binary(path) as file:  # a missing file or a folder is the fault to name first
        known = any(path.suffix.lower() in extensions for extensions in READABLE.values())
        # Aligners' files have no extension of their own: corpus.en-fr, test.src-tgt.
        if not known and path.is_file() and f" {BARS} ".encode() in file.read(_BYTES_TO_PEEK):
            return _FORMATS["Tab-separated text"]
        return _format_of(path, READABLE, "read")


def _format_of(path: Path, choices: dict[str, tuple[str, ...]], verb: str) -> _Format:
    for name, extensions in choices.items():
        if path.suffix.lower() in extensions:
            return _FORMATS[name]
    known = ", ".join(extension for extensions in choices.values() for extension in extensions)
    kind = f"{path.suffix} files" if path.suffix else "files without an extension"
    raise InputError(path, "", f"{kind} cannot be {verb} as examples; the known kinds are {known}")
