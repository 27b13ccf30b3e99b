"""Trados project packages, and the return packages that answer them.

A package is a zip file: a project file, and a folder of SDLXLIFF files for each language.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from tmstudio.errors import InputError
from tmstudio.formats.archive import Archive
from tmstudio.formats.documents.original import Edit
from tmstudio.formats.documents.xliff.dialects import is_finished_in_trados
from tmstudio.formats.documents.xml_tree import XmlNode, read_xml
from tmstudio.text.languages import is_variety, tidy_tag

PACKAGE_SUFFIX = ".sdlppx"
RETURN_SUFFIX = ".sdlrpx"
SDLTM_SUFFIX = ".sdltm"

_CLIMBS = re.compile(r"^/|^\w:|(?:^|/)\.\.(?:/|$)")


class TradosPackage:
    """`files` are those to translate into `target`, by their names in the package.

    Given no target, it takes the first that the package has.
    """

    def __init__(self, path: Path, content: bytes, source: str, target: str) -> None:
        self._archive = Archive(path, content, "a Trados package")
        self._names = {_checked(path, name).lower(): _slashed(name) for name in self._archive.names}
        self._project_name = self._find_project()
        project = self._archive.read(self._project_name)
        self._original, self._project = read_xml(path / self._project_name, project, source)
        self._listed = dict(self._language_files())
        self._languages = self._languages_by_name()
        self._source = self._source_language()
        self._target = self._choose(source, target)
        unlisted = set(self._languages) - set(self._listed.values())
        work = unlisted | {self._listed.get(file) for file in self._translatable()}
        names = [
            name
            for name, language in self._languages.items()
            if language == self._target and name in work and name.lower().endswith(".sdlxliff")
        ]
        self.files: Mapping[str, bytes] = _Members(self._archive, names)

    @property
    def languages(self) -> tuple[str, str]:
        return self._source, self._target

    @property
    def has_memories(self) -> bool:
        return any(name.endswith(SDLTM_SUFFIX) for name in self._names)

    def returned(self, translated: Mapping[str, bytes]) -> bytes:
        """The return package. A file that is not among the `translated` goes back as it came."""
        members = {}
        for name, language in self._languages.items():
            # Untouched files of other languages would overwrite other translators' work.
            if language in (self._source, self._target):
                with suppress(InputError):  # named as damaged when the job was read
                    members[name] = translated.get(name) or self._archive.read(name)
        edits = self._project_edits(members, {name for name in members if name in translated})
        output = BytesIO()
        with ZipFile(output, "w", ZIP_DEFLATED) as package:
            package.writestr(self._project_name, self._original.with_utf8_edits(edits))
            for name, content in members.items():
                package.writestr(name, content)
        return output.getvalue()

    def _find_project(self) -> str:
        projects = [name for name in self._names.values() if name.lower().endswith(".sdlproj")]
        if not projects:
            cause = "is not a Trados package: it has no project file (.sdlproj)"
            raise InputError(self._archive.path, "", cause)
        return min(projects, key=lambda name: name.count("/"))

    def _language_files(self) -> Iterator[tuple[XmlNode, str]]:
        """The name of each one's latest version. Those merged into another have none."""
        folder = self._project_name[: self._project_name.rfind("/") + 1]
        for file in self._project.descendants("LanguageFile"):
            versions = [v for v in file.descendants("FileVersion") if v.get("PhysicalPath")]
            if versions:
                name = folder + _checked(self._archive.path, versions[-1].get("PhysicalPath"))
                if name in self._archive or file.get("MergeState") != "Merged":
                    yield file, self._names.get(name.lower(), name)

    def _translatable(self) -> Iterator[XmlNode]:
        for file in self._project.descendants("ProjectFile"):
            if file.get("Role", "Translatable") == "Translatable":
                yield from file.descendants("LanguageFile")

    def _languages_by_name(self) -> dict[str, str]:
        """As the project lists them or, if it lists none, as their folders are named."""
        if self._listed:
            return {name: tidy_tag(file.get("LanguageCode")) for file, name in self._listed.items()}
        return {
            name: tidy_tag(name.partition("/")[0])
            for name in self._names.values()
            if "/" in name and name.lower().endswith(".sdlxliff")
        }

    def _source_language(self) -> str:
        stated = self._project.child("SourceLanguageCode")
        directions = self._project.descendants("LanguageDirection")
        sources = (direction.get("SourceLanguageCode") for direction in directions)
        return tidy_tag(stated.text if stated else next(sources, ""))

    def _choose(self, source: str, target: str) -> str:
        targets = sorted(set(self._languages.values()) - {self._source})
        if not targets:
            raise InputError(self._archive.path, "", "holds no file to translate")
        if not target:
            return targets[0]
        wanted = tidy_tag(target)
        fitting = [wanted] if wanted in targets else [t for t in targets if is_variety(t, wanted)]
        holds = f"it goes from {self._source or source} into {', '.join(targets)}"
        if not fitting or not is_variety(self._source or source, tidy_tag(source)):
            cause = f"has no files from {source} to {target}; {holds}"
        elif len(fitting) > 1:
            cause = f"needs a memory into {' or '.join(fitting)}, not just {target}; {holds}"
        else:
            return fitting[0]
        raise InputError(self._archive.path, "", cause)

    def _project_edits(self, members: Mapping[str, bytes], changed: set[str]) -> Iterator[Edit]:
        now = f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%S.%f}0Z"
        yield from self._project.changed({"PackageType": "ReturnPackage", "PackageCreatedAt": now})
        yield from map(_removal, self._project.children("TermbaseConfiguration"))
        absent, finished = set(), set()
        for file, name in self._listed.items():
            if name not in members:
                absent.add(file.get("Guid"))
                yield _removal(file)
            elif name in changed:
                # By the new time, Trados knows that its statistics of the file are out of date.
                stamp = {"Size": str(len(members[name])), "FileTimeStamp": now}
                yield from [*file.descendants("FileVersion")][-1].changed(stamp)
                if self._is_finished(name, members[name]):
                    finished.add(file.get("Guid"))
        yield from map(_removal, self._project.descendants("AutomaticTask"))
        for task in self._project.descendants("ManualTask"):
            yield from _task_edits(task, absent, finished, now)

    def _is_finished(self, name: str, content: bytes) -> bool:
        _, root = read_xml(self._archive.path / name, content, "")
        segments = list(root.descendants("seg"))
        return bool(segments) and all(map(is_finished_in_trados, segments))


class _Members(Mapping[str, bytes]):
    """Unpacked when asked for, so that a damaged one does not stop the rest."""

    def __init__(self, archive: Archive, names: list[str]) -> None:
        self._archive, self._names = archive, dict.fromkeys(names)

    def __getitem__(self, name: str) -> bytes:
        if name not in self._names:
            raise KeyError(name)
        return self._archive.read(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


def _task_edits(task: XmlNode, absent: set[str], finished: set[str], now: str) -> Iterator[Edit]:
    """`absent` and `finished` are language files, by their Guid."""
    done = []
    for file in task.descendants("TaskFile", "OutputFile"):
        guid = file.get("LanguageFileGuid")
        if guid in absent:
            yield _removal(file)
        elif file.name == "TaskFile" and file.get("Purpose", "WorkFile") == "WorkFile":
            done.append(guid in finished)
            yield from file.changed({"Completed": "true"} if guid in finished else {})
    yield from map(_removal, task.descendants("Report"))
    if done and all(done):
        ended = {"Status": "Completed", "PercentComplete": "100", "CompletedAt": now}
        yield from task.changed(ended)


def _removal(node: XmlNode) -> Edit:
    return node.start - len(node.indent), node.end, ""


def _slashed(name: str) -> str:
    return name.replace("\\", "/")


def _checked(path: Path, name: str) -> str:
    if _CLIMBS.search(_slashed(name)):
        raise InputError(path, name, "leads out of the package")
    return _slashed(name)
