"""Which model a memory has, and what has been fitted for the two of them."""

import shutil
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tmstudio.neural.folder import ModelFolder, Role
from tmstudio.neural.gate import DEFAULT_WEIGHTS
from tmstudio.neural.process import ModelProcess
from tmstudio.search.arrays import Array
from tmstudio.search.validation import count, shaped
from tmstudio.store.cache import Cache
from tmstudio.store.memory import Memory
from tmstudio.translate.neural.engine import CALIBRATION, NeuralEngine
from tmstudio.translate.reliability import Calibration
from tmstudio.workbench.memory.models import attached_path, keep_path


class Tuning(NamedTuple):
    gate: Array = DEFAULT_WEIGHTS
    calibration: Array = CALIBRATION
    rows: int = 0  # how many examples the memory had

    def added_to(self, calibration: Calibration) -> Calibration:
        return Calibration(calibration.coefficients | {NeuralEngine.name: self.calibration})


def model_path(memory: Memory) -> Path | None:
    return attached_path(memory, Role.TRANSLATION)


def keep_model(memory: Memory, folder: ModelFolder) -> None:
    """What was cached for any other model is deleted."""
    keep_path(memory, Role.TRANSLATION, folder.path)
    _delete_caches(memory, but=_name(folder))


def remove_model(memory: Memory) -> None:
    """The model's own folder is not touched."""
    keep_path(memory, Role.TRANSLATION, None)
    _delete_caches(memory)


def _name(folder: ModelFolder) -> str:
    return f"model-{folder.fingerprint}"


def _delete_caches(memory: Memory, but: str = "") -> None:
    for path in memory.cache_folder.glob("model-*"):
        if path.stem != but and path.suffix:
            Cache(memory, path.stem).delete()
        elif path.stem != but:
            shutil.rmtree(path, ignore_errors=True)


def model_process(memory: Memory, folder: ModelFolder) -> ModelProcess:
    languages = memory.languages
    return ModelProcess(folder, languages, memory.cache_folder / _name(folder))


def tuning_cache(memory: Memory, folder: ModelFolder) -> Cache:
    return Cache(memory, _name(folder))


def read_tuning(cache: Cache) -> Tuning:
    found = cache.read(
        lambda _, arrays: Tuning(
            shaped(arrays["gate"], np.float64, len(DEFAULT_WEIGHTS)),
            shaped(arrays["calibration"], np.float64, len(CALIBRATION)),
            count(arrays["rows"]),
        )
    )
    return found or Tuning()
