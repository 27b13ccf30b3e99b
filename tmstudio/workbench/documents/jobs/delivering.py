"""Writing a whole job: into a folder of the same shape, or as a return package."""

import os
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path

from tmstudio.atomic import is_same_file, make_folder, refuse_to_overwrite, replacing
from tmstudio.errors import InputError
from tmstudio.formats.encoding import open_binary
from tmstudio.formats.trados_package import RETURN_SUFFIX
from tmstudio.progress import Progress, silent
from tmstudio.store.memory import Memory
from tmstudio.text.job import Job
from tmstudio.windows import name_fault
from tmstudio.workbench.documents.delivery import refuse_originals, rendered_document
from tmstudio.workbench.documents.jobs.folder import is_inside
from tmstudio.workbench.documents.jobs.reading import is_package, open_package
from tmstudio.workbench.documents.segmenting import Segmenter
from tmstudio.workbench.memory.trust import is_trusted


def check_destination(source: Path, out: Path) -> None:
    """Refuse an `out` that does not suit the job at `source`, which is not looked at."""
    if is_package(source):
        if out.suffix.lower() != RETURN_SUFFIX:
            raise InputError(
                out, "", f"is to be a return package, so end its name in {RETURN_SUFFIX}"
            )
    elif out.exists() and not out.is_dir():
        raise InputError(out, "", "is a file; a folder is delivered into a folder")
    elif out.resolve().is_relative_to(source):
        raise InputError(out, "", "is in the folder being translated; choose one outside it")


def write_package(
    memory: Memory, source: Path, package: bytes, translated: Mapping[str, bytes], out: Path
) -> None:
    refuse_to_overwrite(out, memory.path)
    content = open_package(memory, source, package).returned(translated)
    with replacing(out) as file:
        file.write(content)


def write_folder(
    memory: Memory, source: Path, translated: Mapping[str, bytes], others: Iterable[str], out: Path
) -> list[InputError]:
    """Write the translations, and copy the `others` from `source`. Returns what failed."""
    places, faults = {}, []
    for name in (*translated, *others):
        if cause := next(filter(None, map(name_fault, name.split("/"))), ""):
            faults.append(InputError(name, "", f"cannot be written: {cause}"))
        else:
            places[name] = out / name
    for place in places.values():
        if not is_inside(place, out):
            raise InputError(place, "", f"leads out of {out}, so nothing was written")
        if Path(os.path.realpath(place)).is_relative_to(source):
            raise InputError(place, "", "is among the files being read; choose another folder")
        refuse_to_overwrite(place, memory.path)
    first_names: dict[str, str] = {}
    for name, place in places.items():
        try:
            twin = first_names.setdefault(name.casefold(), name)
            if twin != name and is_same_file(place, places[twin]):
                raise InputError(name, "", f"would replace {twin}, since that disk ignores case")
            make_folder(place.parent)
            if name in translated:
                with replacing(place) as file:
                    file.write(translated[name])
            else:
                _copy(source, name, place)
        except InputError as error:
            faults.append(error)
    return faults


def _copy(source: Path, name: str, place: Path) -> None:
    if not is_inside(source / name, source):
        raise InputError(source / name, "", "leads out of its folder, so it was not copied")
    with open_binary(source / name) as original, replacing(place) as copy:
        shutil.copyfileobj(original, copy)


def files_in_the_way(job: Job, out: Path) -> list[str]:
    """The job's files that delivering into the folder would replace."""
    names = *(document.name for document in job.documents), *job.others
    return [name for name in names if is_inside(out / name, out) and (out / name).exists()]


def deliver(memory: Memory, job: Job, out: Path, progress: Progress = silent) -> list[InputError]:
    """Write a stored job. Returns a fault for each file that is missing from the delivery."""
    source = Path(job.path)
    check_destination(source, out)
    faults = [InputError(name, "", why) for name, why in job.unreadable]
    translated, segmenter = {}, Segmenter(memory)
    for number, document in enumerate(job.documents):
        progress("Writing the translations", number / len(job.documents))
        try:
            translated[document.name] = rendered_document(memory, document, segmenter)
        except InputError as error:
            faults.append(error)
    if is_package(source):
        write_package(memory, source, memory.jobs.package(job.id), translated, out)
        return faults
    refuse_originals(memory, *(out / name for name in translated))
    others = job.others if is_trusted(memory, source) else ()
    cause = "is not copied until you open its folder again on this computer"
    faults += [InputError(name, "", cause) for name in job.others if not others]
    return faults + write_folder(memory, source, translated, others, out)
