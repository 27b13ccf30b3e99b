"""Leaving out what the application never uses, and making the rest smaller without loss."""

import lzma
import pickle
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path, PurePath
from typing import Any

from contents import Entry

# Other modules import these only for features that tmstudio does not use.
UNUSED_MODULES = [
    *(f"lxml.{name}" for name in ("html", "isoschematron", "objectify", "sax")),
    *(f"PySide6.{name}" for name in ("QtDBus", "QtNetwork", "QtTest")),
    *(f"scipy.{name}" for name in ("integrate", "interpolate", "ndimage", "signal", "stats")),
    "pydoc_data",
    "readline",  # and it is under the GPL
    "ssl",
    "tkinter",
]
_UNUSED_FILES = [
    "translations/*.qm",  # the window is in English
    "*virtualkeyboard*",  # and, unlike the rest of Qt, it is under the GPL
    "opengl32sw.dll",
    "tmstudio-*.dist-info/[!m]*",  # all but METADATA, since they name the builder's folders
    *(f"imageformats/*q{name}.*" for name in ("icns", "tga", "tiff", "wbmp", "webp")),
    # For devices without a desktop
    *(f"platforms/libq{name}.so" for name in ("eglfs", "linuxfb", "minimalegl", "vk*", "vnc")),
    *(f"plugins/{name}/*" for name in ("egldeviceintegrations", "generic")),
    # Numba's threads for parallel loops
    *(f"numba/np/ufunc/{name}pool.*" for name in ("omp", "tbb")),
]
_ONE_LANGUAGES_MODELS = "sudachidict_core/resources/system.dic", "gruut_lang_fr/pos/model.crf"
_USES_THE_DESKTOPS_LIBRARIES = "platformthemes/libqgtk3.so"


def pruned(entries: list[Entry]) -> list[Entry]:
    """Without the unused files, and the libraries that only they load."""
    from PyInstaller.depend.bindepend import get_imports

    loads = {
        entry: {_file_name(name) for name, _ in get_imports(entry.source)}
        for entry in entries
        if entry.is_native
    }
    kept = [entry for entry in entries if not _matches(entry, *_UNUSED_FILES)]
    while True:
        users = [each for each in kept if not _matches(each, _USES_THE_DESKTOPS_LIBRARIES)]
        orphans = set().union(*loads.values()).difference(*(loads.get(each, ()) for each in users))
        rest = [entry for entry in kept if _file_name(entry.name) not in orphans]
        if rest == kept:
            return kept
        kept = rest


def shrunk(entry: Entry, work: Path) -> Entry:
    """The entry for a smaller file that serves as well, which is written under `work`."""
    source, smaller = Path(entry.source), work / entry.name
    smaller.parent.mkdir(parents=True, exist_ok=True)
    if _matches(entry, *_ONE_LANGUAGES_MODELS):  # `package_file` unpacks them on first use
        entry = entry._replace(name=f"{entry.name}.xz")
        smaller.write_bytes(_compress(source.read_bytes()))
    elif _matches(entry, "babel/locale-data/*.dat"):
        smaller.write_bytes(packed_pickle(source.read_bytes()))
    elif not (entry.is_native and sys.platform == "linux" and _strip(source, smaller)):
        return entry
    return entry._replace(source=str(smaller))


def packed_pickle(pickled: bytes) -> bytes:
    """A pickle that unpacks itself as it loads, so that its reader needs no change."""
    return pickle.dumps(_Call(pickle.loads, _Call(lzma.decompress, _compress(pickled))))


class _Call:
    def __init__(self, function: Callable[[Any], Any], argument: object) -> None:
        self._call = function, (argument,)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._call


def _compress(content: bytes) -> bytes:
    return lzma.compress(content, preset=1)  # higher ones take minutes, for a tenth less


def _strip(source: Path, stripped: Path) -> bool:
    """Whether the library loads without its symbols. `strip` spoils some that wheels patch."""
    commands = ["strip", "-o", stripped, source], ["ldd", stripped]
    return all(subprocess.run(each, capture_output=True).returncode == 0 for each in commands)


def _matches(entry: Entry, *patterns: str) -> bool:
    return any(map(PurePath(entry.name.lower()).match, patterns))


def _file_name(path: str) -> str:
    return PurePath(path).name.lower()
