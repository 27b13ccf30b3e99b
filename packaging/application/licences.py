"""One file with the licences of all that the stand-alone application holds."""

import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distributions
from itertools import filterfalse
from pathlib import Path, PurePath

from contents import ROOT, Entry
from packaging.utils import canonicalize_name

_LICENCE_FILE = re.compile(r"(?i)(licen[cs]e|copying|notice|legal)(?!.*\.(py[ci]?|so|pyd)$)")
_LICENCE_CHAPTER = re.compile(r"(?ims)^## [^\n]*licen[cs]e.*?(?=^## |\Z)")
# Python's licence on Windows covers these.
_MICROSOFT_RUNTIME = re.compile(r"(?i)api-ms-win|concrt|msvcp|ucrtbase|vc(amp|corlib|omp|runtime)")
_DEBIAN_TEXTS = Path("/usr/share/common-licenses")
_SUPPLEMENTS = Path(__file__).with_name("licence-texts") / "index.toml"


def licences(entries: Iterable[Entry]) -> str:
    """Traces each file to its owner. Stops the build if one has no licence text."""
    sections = dict(_sections([entry for entry in entries if entry.is_file]))
    if lacking := [title for title, text in sections.items() if not text.strip()]:
        raise SystemExit(f"No licence text for {'; '.join(lacking)}. Add each to {_SUPPLEMENTS}")
    rule = "=" * 79
    return "".join(
        f"{rule}\n{title}\n{rule}\n\n{text.strip()}\n\n" for title, text in sections.items()
    )


def package_licence(package: Distribution) -> str:
    """Its terms and what its description says of them, or "" if it has no text of the terms."""
    files = (Path(file.locate()) for file in package.files or [] if _LICENCE_FILE.search(str(file)))
    texts = dict.fromkeys(filter(None, [_supplement(package.name), *map(_read, files)]))
    about = package.metadata
    classifiers = [c for c in about.get_all("Classifier", []) if c.startswith("License ::")]
    named = about.get_all("License-Expression") or classifiers or about.get_all("License", [])
    pages = about.get_all("Home-page", []) + about.get_all("Project-URL", [])
    heading = "\n".join([*(f"Licence: {name.split(' :: ')[-1]}" for name in named), *pages])
    chapters = _LICENCE_CHAPTER.findall(about.get("Description", ""))  # these credit its data
    return "\n\n".join([heading, *chapters, *texts]) if texts else ""


def _sections(entries: list[Entry]) -> Iterator[tuple[str, str]]:
    yield f"Python {platform.python_version()}", _python_licence()
    unowned = {_real(entry.source): entry for entry in entries}
    for package in sorted(distributions(), key=lambda each: each.name.lower()):
        files = (_real(file.locate()) for file in package.files or [])
        own = [unowned.pop(file) for file in files if file in unowned]
        if own and package.name != "tmstudio":
            title, text = f"{package.name} {package.version}", package_licence(package)
            yield title, text
            for name in _unmentioned_libraries(own, title + text):
                yield f"{name} in {title}", ""
    for path in sorted(filterfalse(_is_ours_or_pythons, unowned)):
        if owner := _debian_package(path):
            yield owner, _read(Path("/usr/share/doc", owner, "copyright"))
        else:
            yield path.name, _supplement(path.name)
    for path in sorted(_DEBIAN_TEXTS.glob("*")):  # Debian's copyright files refer to these
        if not path.is_symlink():
            yield str(path), _read(path)


def _unmentioned_libraries(entries: list[Entry], text: str) -> Iterator[str]:
    """A wheel may carry other people's libraries, which its own licence does not cover."""
    for path in (PurePath(entry.name) for entry in entries if entry.kind == "BINARY"):
        stem = re.split(r"[-.\d]", path.name.lower().removeprefix("lib"))[0]
        covered = "plugins" in path.parts or _MICROSOFT_RUNTIME.match(path.name)
        if not covered and stem not in text.lower():
            yield path.name


def _python_licence() -> str:
    folders = sysconfig.get_path("stdlib"), sys.base_prefix
    return next((_read(path) for each in folders for path in Path(each).glob("LICENSE*.txt")), "")


def _is_ours_or_pythons(path: Path) -> bool:
    python = sys.base_prefix if sys.platform == "win32" else sysconfig.get_path("stdlib")
    homes = _real(ROOT), _real(python)
    return bool(
        (any(map(path.is_relative_to, homes)) and "site-packages" not in path.parts)
        or path.name.startswith(("libpython", "Python"))
        or _MICROSOFT_RUNTIME.match(path.name)
    )


def _debian_package(path: Path) -> str:
    if not shutil.which("dpkg-query"):
        return ""
    names = path, str(path).removeprefix("/usr")  # /lib is a link to /usr/lib
    found = subprocess.run(["dpkg-query", "--search", *names], capture_output=True, text=True)
    return found.stdout.partition(":")[0]


def _supplement(name: str) -> str:
    index = tomllib.loads(_read(_SUPPLEMENTS))
    listed = index.get(name) or index.get(canonicalize_name(name))
    if not listed:
        return ""
    texts = (_SUPPLEMENTS.with_name(file).read_text(encoding="utf-8") for file in listed["texts"])
    return "\n\n".join([listed.get("note", ""), *texts]).strip()


def _real(path: str | os.PathLike[str]) -> Path:
    return Path(path).resolve()


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""
