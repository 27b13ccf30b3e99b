"""The documents of a memory: opening, revising and saving them."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from tmstudio.errors import InputError
from tmstudio.formats.documents import parse_document, read_content
from tmstudio.formats.documents.unit import ParsedDocument
from tmstudio.progress import Progress, silent
from tmstudio.store.memory import Memory
from tmstudio.text.languages import base_language, language_name
from tmstudio.text.segment import Document, Segment, State
from tmstudio.workbench.documents.revisions import Version, carry_over, have_same_paragraphs
from tmstudio.workbench.documents.segmenting import Segmenter, segmented

_EARLIER = " (earlier version)"


class LoadedDocument(NamedTuple):
    """A file that has been cut into segments, and is not yet in a memory."""

    path: Path
    name: str
    content: bytes
    version: Version
    warning: str


class Share(NamedTuple):
    """How many unlocked segments are confirmed, and of how many."""

    done: int = 0
    total: int = 0

    @property
    def percent(self) -> int:
        return self.done * 100 // self.total if self.total else 100


def other_languages(path: Path, parsed: ParsedDocument, source: str, target: str) -> str:
    """A warning if the file says that it is in other languages than these."""
    for declared in dict.fromkeys(unit.languages for unit in parsed.units):
        for side, theirs, ours in zip(("from", "into"), declared, (source, target), strict=True):
            if theirs and base_language(theirs) != base_language(ours):
                return (
                    f"{path.name} is to be translated {side} {language_name(theirs)}, "
                    f"but this memory translates {side} {language_name(ours)}."
                )
    return ""


def read_document(memory: Memory, path: Path, progress: Progress = silent) -> LoadedDocument:
    progress(f"Reading {path.name}", 0)
    document = load_document(memory, path, read_content(path), progress)
    if not document.version.segments:
        raise InputError(path, "", "has no text to translate")
    return document


def load_document(
    memory: Memory,
    path: Path,
    content: bytes,
    progress: Progress = silent,
    segmenter: Segmenter | None = None,
) -> LoadedDocument:
    source, target = memory.languages
    parsed = parse_document(path, content, source, target)
    version = segmented(path, parsed, source, segmenter or Segmenter(memory), progress)
    warning = other_languages(path, parsed, source, target)
    return LoadedDocument(path.resolve(), path.name, content, version, warning)


def parse_stored(memory: Memory, document: Document) -> ParsedDocument:
    content = memory.documents.content(document.id)
    return parse_document(file_name(document), content, *memory.languages)


def reread(
    memory: Memory, document: Document, parsed: ParsedDocument, segmenter: Segmenter | None = None
) -> LoadedDocument | None:
    """The stored file as it is read now, if an earlier release found other paragraphs in it."""
    path = file_name(document)
    version = segmented(path, parsed, memory.source_language, segmenter or Segmenter(memory))
    if have_same_paragraphs(stored_version(memory, document.id), version):
        return None
    return LoadedDocument(path, path.name, memory.documents.content(document.id), version, "")


def add_document(
    memory: Memory, reading: LoadedDocument, revises: int = 0, job: int = 0
) -> Document:
    """Add the file to the memory, or to a `job` in it, or return to the work on it.

    If the file has changed, or `revises` another document, unchanged segments keep their
    translations. The earlier version stays as long as it holds anything typed that the new lacks.
    """
    path, name, content, version, _ = reading
    documents, place = memory.documents, str(path)
    with memory.connection.writing():
        # One job does not take a file from another, as when a folder and its parent are opened.
        same_place = (each for each in documents.at(place) if not (job and each.job))
        earlier = documents.get(revises) or next(same_place, None)
        if earlier is None:
            return documents.add(name, place, content, *version, job)
        if earlier.job and not job:
            job, name = earlier.job, str(PurePosixPath(earlier.name).with_suffix(path.suffix))
        old = stored_version(memory, earlier.id)
        if documents.content(earlier.id) == content and have_same_paragraphs(old, version):
            documents.move(same := replace(earlier, name=name, path=place, job=job))
            documents.visit(same.id, same.position)
            return same
        segments, is_needed = carry_over(old, version)
        document = documents.add(name, place, content, version.paragraphs, segments, job)
        if is_needed:
            documents.move(replace(earlier, name=f"{earlier.name}{_EARLIER}", path="", job=0))
        else:
            documents.remove(earlier.id)
        return document


def file_name(document: Document) -> Path:
    """The document's file name, whose extension tells its format."""
    return Path(document.path or document.name.replace(_EARLIER, ""))


def open_document(memory: Memory, path: Path) -> Document:
    return add_document(memory, read_document(memory, path))


def list_documents(memory: Memory) -> list[Document]:
    """The memory's documents, the one opened last first."""
    return memory.documents.all()


def progress_of(memory: Memory) -> dict[int, Share]:
    """How far each stored document has come, by its number."""
    return {id: Share(*counts) for id, counts in memory.documents.progress().items()}


def confirmed_share(segments: Iterable[Segment]) -> Share:
    states = [segment.state for segment in segments if not segment.locked]
    return Share(states.count(State.CONFIRMED), len(states))


def stored_version(memory: Memory, document: int) -> Version:
    return Version(memory.documents.paragraphs(document), memory.documents.segments(document))


def save_work(memory: Memory, document: Document, segments: Iterable[Segment]) -> None:
    """Store the changed segments, and the translator's position."""
    with memory.connection.writing():
        memory.documents.save(*segments)
        memory.documents.visit(document.id, document.position)
