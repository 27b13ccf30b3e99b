"""Getting started: the sample memories, and the languages of a first file."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from tmstudio.atomic import make_folder
from tmstudio.bundled import CORPORA
from tmstudio.errors import UserError
from tmstudio.formats.documents import read_content
from tmstudio.formats.memories import ReadOptions, declared_languages
from tmstudio.formats.trados_package import TradosPackage
from tmstudio.store.memory import SUFFIX, Memory
from tmstudio.text.languages import language_name, normalise_language
from tmstudio.workbench.documents.files import open_document
from tmstudio.workbench.documents.jobs.reading import is_package
from tmstudio.workbench.memory.exchange import import_files


class Starter(NamedTuple):
    source_language: str
    target_language: str

    @property
    def title(self) -> str:
        return f"{language_name(self.source_language)} to {language_name(self.target_language)}"

    @property
    def examples(self) -> Path:
        return CORPORA / f"{'-'.join(self)}.linked"

    @property
    def document(self) -> Path:
        return CORPORA / f"{'-'.join(self)}.sample.txt"


STARTERS = (Starter("fr", "ja"), Starter("en", "ja"))


def install_starter(starter: Starter, folder: Path) -> Path:
    """The user's own copy of a starter, with its sample document. An existing copy is kept."""
    path = folder / f"Sample {'-'.join(starter)}{SUFFIX}"
    if not _is_filled(path):
        make_folder(folder)
        import_files(path, [starter.examples], ReadOptions(*starter))
        with Memory(path) as memory:
            open_document(memory, starter.document)
    return path


def languages_in(files: Sequence[Path]) -> tuple[str, str] | None:
    """The source and target of the first of the files that names them."""
    for file in files:
        with suppress(UserError):  # opening the file will say what is wrong with it
            if is_package(file):
                found: Sequence[str] = TradosPackage(file, read_content(file), "", "").languages
            else:
                found = declared_languages(file, ReadOptions()) or ()
            if len(found) >= 2:
                return normalise_language(found[0]), normalise_language(found[1])
    return None


def _is_filled(path: Path) -> bool:
    """Whether the memory exists and has had examples. An interrupted start leaves it blank."""
    if not path.exists():
        return False
    with Memory(path) as memory:
        return memory.examples.revision().number > 0
