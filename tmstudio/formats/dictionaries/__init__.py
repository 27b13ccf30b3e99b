"""Dictionaries and thesauri, recognised by their content."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from tmstudio.errors import InputError
from tmstudio.formats.dictionaries import (
    dictd,
    edict,
    hierarchy,
    jmdict,
    tab_separated,
    tei,
    wordnet,
)
from tmstudio.formats.dictionaries.reading import (
    SENSES_BETWEEN_REPORTS,
    DictionaryFile,
    ThesaurusFile,
    unpacked,
)
from tmstudio.formats.encoding import TextFile, open_text
from tmstudio.formats.gzipped import is_gzipped
from tmstudio.formats.safe_xml import XML_DECLARATION
from tmstudio.progress import Progress, silent
from tmstudio.text.entry import Sense
from tmstudio.text.languages import LanguagePair

__all__ = ["DictionaryFile", "ThesaurusFile", "open_book"]

_KNOWN = "EDICT, JMdict, FreeDict, WordNet, a hierarchy, or a table of words and translations"


@contextmanager
def open_book(
    path: Path, languages: LanguagePair, progress: Progress = silent
) -> Iterator[DictionaryFile | ThesaurusFile]:
    """A dictionary or thesaurus, read as it is iterated. `languages` are the memory's."""
    if folder := wordnet.folder_of(path):
        yield wordnet.read(folder, progress)
    elif index := dictd.index_of(path):
        yield dictd.read(index, progress)
    else:
        with (
            _decompressed(path) as plain,
            open_text(plain, languages, None, XML_DECLARATION) as file,
        ):
            content = _recognise(file, languages)
            if isinstance(content, DictionaryFile):
                content = content._replace(senses=_reporting(content.senses, file, progress))
            yield content


def _recognise(file: TextFile, languages: LanguagePair) -> DictionaryFile | ThesaurusFile:
    head = next(file.chunks(), "")
    if not head.strip():
        raise InputError(file.path, "", "is empty")
    for format in (jmdict, tei, edict):
        if format.recognises(head):
            content: DictionaryFile = format.read(file, languages)
            return content
    if not head.lstrip().startswith(("<?xml", "<!")):
        if hierarchy.recognises(head):
            return hierarchy.read(file, languages)
        if any(separator in head for separator in "\t,;|"):
            return tab_separated.read(file, languages)
    raise InputError(file.path, "", f"is none of the known kinds: {_KNOWN}")


@contextmanager
def _decompressed(path: Path) -> Iterator[Path]:
    """The file, or an unpacked copy if it is gzipped. Errors name the original."""
    if not path.is_file() or not is_gzipped(path):
        yield path
        return
    with TemporaryDirectory() as folder:
        copy = Path(folder, path.stem)
        with copy.open("wb") as file:
            file.writelines(unpacked(path))
        try:
            yield copy
        except InputError as error:
            raise InputError(path, error.place, error.cause) from None


def _reporting(senses: Iterable[Sense], file: TextFile, progress: Progress) -> Iterator[Sense]:
    for number, sense in enumerate(senses):
        if number % SENSES_BETWEEN_REPORTS == 0:
            progress(f"Reading {file.path.name}", file.done)
        yield sense
