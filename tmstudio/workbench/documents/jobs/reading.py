"""Reading a document, a folder or a Trados package, without storing it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from tmstudio.errors import InputError, OtherKindError
from tmstudio.formats.documents import DOCUMENT_SUFFIXES, read_content
from tmstudio.formats.trados_package import PACKAGE_SUFFIX, TradosPackage
from tmstudio.progress import Progress, silent
from tmstudio.store.memory import Memory
from tmstudio.text.job import Job
from tmstudio.workbench.documents.files import LoadedDocument, load_document, read_document
from tmstudio.workbench.documents.jobs.folder import file_names, name_order
from tmstudio.workbench.documents.segmenting import Segmenter

MAX_JOB_BYTES = 2**30  # of its documents


@dataclass
class LoadedJob:
    path: Path
    package: bytes = b""  # the file, if the job came as one
    documents: list[LoadedDocument] = field(default_factory=list)
    others: list[str] = field(default_factory=list)  # files with nothing that we can translate
    unreadable: list[InputError] = field(default_factory=list)
    has_memories: bool = False  # the package carries some

    @property
    def outline(self) -> Job:
        """The job without its documents, which have no numbers until they are stored."""
        place, unreadable = self.path.resolve(), tuple(map(self._name_and_why, self.unreadable))
        return Job(place.name, str(place), others=tuple(self.others), unreadable=unreadable)

    def _name_and_why(self, error: InputError) -> tuple[str, str]:
        name = Path(error.file)
        name = name.relative_to(self.path) if name.is_relative_to(self.path) else name
        why = f"{error.place}: {error.cause}" if error.place else error.cause
        return name.as_posix().encode(errors="replace").decode(), why


def is_package(path: Path) -> bool:
    return path.suffix.lower() == PACKAGE_SUFFIX


def is_job(path: Path) -> bool:
    """Whether the path holds several documents, not one."""
    return is_package(path) or path.is_dir()


def read_job(memory: Memory, path: Path, progress: Progress = silent) -> LoadedJob:
    """A file that cannot be read does not stop the rest. It is an error if none can be."""
    if not is_job(path):
        return LoadedJob(path, documents=[read_document(memory, path, progress)])
    if path.is_dir():
        job = LoadedJob(path)
        names = file_names(path, job.unreadable.append)
        files = {name: partial(read_content, path / name) for name in names}
    else:
        job = LoadedJob(path, read_content(path))
        package = open_package(memory, path, job.package)
        members, job.has_memories = package.files, package.has_memories
        files = {
            name: partial(members.__getitem__, name) for name in sorted(members, key=name_order)
        }
    _load(memory, job, files, progress)
    if not job.documents:
        causes = "; ".join(map(str, job.unreadable[:3]))
        raise InputError(path, "", f"holds no document to translate{f' ({causes})' * bool(causes)}")
    return job


def open_package(memory: Memory, path: Path, content: bytes) -> TradosPackage:
    return TradosPackage(path, content, *memory.languages)


def _load(
    memory: Memory, job: LoadedJob, files: Mapping[str, Callable[[], bytes]], progress: Progress
) -> None:
    size, segmenter = 0, Segmenter(memory)
    for number, (name, read) in enumerate(files.items()):
        progress("Reading the files", number / len(files))
        path = job.path / name
        try:
            document = None
            if path.suffix.lower() in DOCUMENT_SUFFIXES and (content := read()):
                size += len(content)
                document = load_document(memory, path, content, segmenter=segmenter)
        except OtherKindError:
            document = None
        except InputError as error:
            job.unreadable.append(error)
            continue
        if size > MAX_JOB_BYTES:
            cause = f"holds more than the limit of {MAX_JOB_BYTES // 2**20:,} MB of documents"
            raise InputError(job.path, "", cause)
        if document and document.version.segments:
            job.documents.append(document._replace(name=name))
        else:
            job.others.append(name)
