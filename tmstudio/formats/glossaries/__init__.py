"""Glossary files. A file's extension chooses its format."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import BinaryIO, NamedTuple

from tmstudio.atomic import replacing
from tmstudio.errors import InputError
from tmstudio.formats.glossaries import tables, tbx
from tmstudio.formats.memories.reading import Skipped
from tmstudio.text.languages import LanguagePair
from tmstudio.text.term import Term


class _Format(NamedTuple):
    extensions: tuple[str, ...]
    read: Callable[[Path, LanguagePair], Iterator[Term | Skipped]]
    write: Callable[[BinaryIO, Sequence[Term], LanguagePair], None] | None = None


_FORMATS = {
    "TBX termbase": _Format((".tbx",), tbx.read, tbx.write),
    "Excel workbook": _Format((".xlsx",), tables.read_workbook, tables.write_workbook),
    "CSV spreadsheet": _Format((".csv",), tables.read_text, tables.write_csv),
    "Tab-separated glossary": _Format((".tsv", ".tab", ".txt", ".utf8"), tables.read_text),
}
READABLE = {name: format.extensions for name, format in _FORMATS.items()}
WRITABLE = {name: format.extensions for name, format in _FORMATS.items() if format.write}


def read_terms(path: Path, languages: LanguagePair) -> Iterator[Term | Skipped]:
    return _format_of(path, READABLE, "read").read(path, languages)


def write_terms(path: Path, terms: Sequence[Term], languages: LanguagePair) -> None:
    """Replace `path` by a file of these terms, or leave it alone."""
    write = _format_of(path, WRITABLE, "written").write
    assert write
    with replacing(path) as file:
        write(file, terms, languages)


def _format_of(path: Path, choices: dict[str, tuple[str, ...]], verb: str) -> _Format:
    for name, extensions in choices.items():
        if path.suffix.lower() in extensions:
            return _FORMATS[name]
    known = ", ".join(extension for extensions in choices.values() for extension in extensions)
    raise InputError(path, "", f"cannot be {verb} as a glossary; the known kinds are {known}")
