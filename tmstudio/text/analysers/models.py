"""What the taggers share: finding and loading a model, and mapping its labels."""

import lzma
import shutil
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from importlib.resources import files
from pathlib import Path
from threading import Lock
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from tmstudio.atomic import replacing
from tmstudio.errors import InputError
from tmstudio.home import home_folder
from tmstudio.text.sentence import PartOfSpeech

Array = NDArray[Any]
Model = TypeVar("Model")


def loaded_once(load: Callable[[], Model]) -> Callable[[], Model]:
    """Calls `load` on first use and never again, however many threads ask."""
    lock, cached = Lock(), cache(load)

    def model() -> Model:
        with lock:
            return cached()

    return model


def joined_scores(scores: Iterable[bytes]) -> Array:
    """Words' scores are cached as the bytes of floats, which join far quicker than arrays."""
    return np.frombuffer(bytearray().join(scores), np.float64)


def package_file(package: str, name: str) -> str:
    """The absolute path of a package's data. Given a bare name, taggers try the current folder."""
    path = Path(str(files(package) / name)).absolute()
    packed = path.with_name(f"{path.name}.xz")  # as the stand-alone application holds large files
    return str(_unpacked(packed) if packed.exists() else path)


def _unpacked(packed: Path) -> Path:
    """The user's own copy, which is made on first use and replaces that of any other release."""
    folder = home_folder() / "unpacked" / packed.stem
    path = folder / str(packed.stat().st_size)
    if path.exists():
        return path
    folder.mkdir(parents=True, exist_ok=True)
    try:
        with lzma.open(packed) as content, replacing(path) as copy:
            shutil.copyfileobj(content, copy)
    except (lzma.LZMAError, EOFError) as error:
        raise InputError(packed, "", "is damaged; install tmstudio again") from error
    except InputError:
        if not path.exists():  # or else another process was quicker
            raise
    for other in set(folder.iterdir()) - {path}:
        with suppress(OSError):  # Windows keeps a file that is in use
            other.unlink()
    return path


def pos_table(**labels: str) -> dict[str, PartOfSpeech]:
    """Turns NOUN="NN1 NN2" into a table from each label to its part of speech."""
    return {label: PartOfSpeech[name] for name, group in labels.items() for label in group.split()}
