"""What goes into the stand-alone application, whatever else is installed beside it."""

import sys
import tomllib
from importlib.metadata import Distribution, distribution, packages_distributions
from pathlib import Path
from typing import NamedTuple

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


class Entry(NamedTuple):
    """A bundled file, as PyInstaller lists them."""

    name: str  # its place in the application
    source: str
    kind: str  # such as DATA, SYMLINK, EXTENSION for a Python module, or BINARY for another library

    @property
    def is_file(self) -> bool:
        return self.kind != "SYMLINK" and self.source != "-"  # the source of a namespace package

    @property
    def is_native(self) -> bool:
        return self.kind in ("BINARY", "EXTENSION")


def own_modules() -> list[str]:
    """All of them: PyInstaller cannot follow commands and formats, which are imported by name."""
    paths = (path.relative_to(ROOT).with_suffix("") for path in ROOT.glob("tmstudio/**/*.py"))
    names = (".".join(path.parts) for path in paths if path.name != "__main__")
    return sorted(name.removesuffix(".__init__") for name in names)


def dependencies() -> dict[str, Distribution]:
    """By name, what tmstudio needs without its extras, and what those need."""
    found: dict[str, Distribution] = {}
    waiting = list(PROJECT["dependencies"])
    while waiting:
        needed = Requirement(waiting.pop())
        name = canonicalize_name(needed.name)
        if name not in found and (not needed.marker or needed.marker.evaluate({"extra": ""})):
            found[name] = distribution(name)
            waiting += found[name].requires or []
    return dict(sorted(found.items()))


def foreign_modules(needed: dict[str, Distribution]) -> list[str]:
    """Those of every other installed package, such as the GPL peers of the tests."""
    return sorted(
        module
        for module, packages in packages_distributions().items()
        if module.isidentifier()
        and module not in {"tmstudio", *sys.stdlib_module_names}
        and needed.keys().isdisjoint(map(canonicalize_name, packages))
    )
