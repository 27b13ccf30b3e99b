"""Where machine code is kept: a folder for each target, and in it a file for each signature."""

# mypy: allow-untyped-calls

import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from tmstudio.atomic import replacing
from tmstudio.compiled.target import serialize, settings, target_name
from tmstudio.errors import InputError

SHIPPED = Path(__file__).parents[1] / "machine_code"


def roots() -> list[Path]:
    """The folders that hold those of the targets. New code goes to the first that takes it."""
    if settings.CACHE_DIR:
        return [Path(settings.CACHE_DIR, "tmstudio"), SHIPPED]
    return [SHIPPED, user_cache_path("tmstudio", appauthor=False) / SHIPPED.name]


def copies(name: str) -> Iterator[Path]:
    return filter(Path.is_file, (root / target_name() / name for root in roots()))


def read(file: Path) -> Any:
    """None if it is damaged, or names a class that is gone."""
    try:
        return serialize.loads(zlib.decompress(file.read_bytes()))
    except Exception:  # unpickling can raise anything
        return None


def write(name: str, value: object) -> Path | None:
    """Returns the file. Where no folder takes it, the code is only compiled again next time."""
    content = zlib.compress(serialize.dumps(value))
    for root in roots():
        path = root / target_name() / name
        with suppress(OSError, InputError):
            path.parent.mkdir(parents=True, exist_ok=True)
            with replacing(path) as file:
                file.write(content)
            return path
    return None
