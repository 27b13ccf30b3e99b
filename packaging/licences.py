"""One file with the licences of all that the stand-alone application holds."""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator, Mapping, Sequence
from importlib.metadata import Distribution, distribution
from pathlib import Path

_LICENCE_FILE = re.compile(r"(?i)(licen[cs]e|copying|notice|legal)(?!.*\.(py[ci]?|so|pyd)$)")
_DEBIAN_TEXTS = Path("/usr/share/common-licenses")

Section = tuple[str, str]  # a title and its text


def write_licences(
    folder: Path, packages: Mapping[str, Distribution], libraries: Sequence[str]
) -> Path:
    launcher = distribution("pyinstaller")
    sections = [_python(), *map(_package, [*packages.values(), launcher]), *_debian(libraries)]
    path = folder / "THIRD-PARTY-LICENCES.txt"
    rule = "=" * 79
    path.write_text(
        "".join(f"{rule}\n{title}\n{rule}\n\n{text.strip()}\n\n" for title, text in sections),
        encoding="utf-8",
    )
    return path


def _python() -> Section:
    places = (
        Path(folder, "LICENSE.txt") for folder in (sysconfig.get_path("stdlib"), sys.base_prefix)
    )
    text = next((_read(path) for path in places if path.is_file()), "Licence: PSF-2.0")
    return f"Python {platform.python_version()}", text


def _package(package: Distribution) -> Section:
    about = package.metadata
    classifiers = [c for c in about.get_all("Classifier", []) if c.startswith("License ::")]
    named = about.get_all("License-Expression") or classifiers or about.get_all("License", [])
    pages = about.get_all("Home-page", []) + about.get_all("Project-URL", [])
    texts = [
        _read(Path(file.locate()))
        for file in package.files or []
        if _LICENCE_FILE.search(str(file))
    ]
    if not texts:
        print(f"{package.name} names its licence but comes without the text", file=sys.stderr)
    heading = "\n".join([*(f"Licence: {name.split(' :: ')[-1]}" for name in named), *pages])
    return f"{package.name} {package.version}", "\n\n".join([heading, *dict.fromkeys(texts)])


def _debian(libraries: Sequence[str]) -> Iterator[Section]:
    """Those of the system's libraries, and the texts that they and Qt refer to."""
    names = [f"*/{Path(path).name}" for path in libraries if path.startswith(("/lib", "/usr/lib"))]
    if not (names and shutil.which("dpkg-query")):
        return
    owners = subprocess.run(["dpkg-query", "--search", *names], capture_output=True, text=True)
    for name in sorted({line.partition(":")[0] for line in owners.stdout.splitlines()}):
        if (path := Path("/usr/share/doc", name, "copyright")).is_file():
            yield name, _read(path)
        else:
            print(f"{name} is installed without its copyright file", file=sys.stderr)
    for path in sorted(_DEBIAN_TEXTS.glob("*")):
        if not path.is_symlink():
            yield str(path), _read(path)


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")
