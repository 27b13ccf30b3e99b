"""The one way loops are compiled with Numba."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Compile on first call, keep the machine code on disk, and let other threads run meanwhile.

    The code is kept beside the source or, failing that, in the user's cache folder.
    """
    if getattr(sys, "frozen", False):
        # Numba files the code by its source's path. The stand-alone application has only
        # relative ones, so it would compile anew in every folder that it is started from.
        place = Path(sys.executable, f"{function.__module__}.py")
        function.__code__ = function.__code__.replace(co_filename=str(place))
    try:
        return cast(Function, njit(cache=True, nogil=True, error_model="numpy")(function))
    except RuntimeError:  # there is no folder that Numba may write to
        return cast(Function, njit(nogil=True, error_model="numpy")(function))
