"""Numba, set to make machine code that runs on other computers of the same kind."""

# mypy: allow-untyped-calls

import os
import platform
import sys
from contextlib import chdir, nullcontext, suppress
from functools import cache
from typing import Any

from tmstudio.bundled import RESOURCES
from tmstudio.compiled.digest import digest

# Numba reads settings from the current folder, when imported and again before it compiles.
# They can name a cache there, which would be unpickled and run.
with chdir(RESOURCES) if os.path.lexists(".numba_config.yaml") else nullcontext():
    import llvmlite.binding
    import numba
    from numba.core import config, serialize
    from numba.core.registry import cpu_target
config._config_fname = ""

__all__ = ["serialize", "settings", "target_name"]

_X86_64_V3 = "avx", "avx2", "bmi", "bmi2", "f16c", "fma", "lzcnt", "movbe"
settings: Any = config  # its names are made at run time


def _common_processor() -> str:
    with suppress(RuntimeError):  # not every system tells
        if all(map(llvmlite.binding.get_host_cpu_features().get, _X86_64_V3)):
            return "x86-64-v3"
    return "generic"


if settings.CPU_NAME is None and settings.CPU_FEATURES is None and settings.ENABLE_AVX:
    settings.CPU_NAME, settings.CPU_FEATURES = _common_processor(), ""


@cache
def target_name() -> str:
    """It is the same wherever the same machine code runs."""
    _, *processor = cpu_target.target_context.codegen().magic_tuple()
    options = settings.USING_SVML, settings.BOUNDSCHECK, int(settings.OPT)
    kind = digest((platform.machine().lower(), processor, options, numba.__version__))
    return f"{sys.platform}-py{sys.version_info.major}{sys.version_info.minor}-{kind[:6]}"
