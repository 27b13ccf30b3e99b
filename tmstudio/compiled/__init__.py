"""The one way loops are compiled with Numba."""

import os
from collections.abc import Callable
from functools import cached_property, update_wrapper
from importlib import import_module
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

if os.path.lexists(".numba_config.yaml"):  # avoiding it takes a change of folder, unsafe in threads
    import_module("tmstudio.compiled.target")


def compiled(function: Function) -> Function:
    """Run as machine code, which is kept on disk, and let other threads run meanwhile."""
    return cast(Function, Loop(function))


def inlined(function: Function) -> Function:
    """Like `compiled`, for a loop that makes no array. It counts no references, so is faster."""
    return cast(Function, Loop(function, _nrt=False, forceinline=True))


class Loop:
    """Stands for a compiled function, so that Numba is not imported before one is called."""

    def __init__(self, function: Callable[..., Any], **options: bool) -> None:
        update_wrapper(self, function)
        self.py_func, self.options = function, options

    def __call__(self, *arguments: object, **named: object) -> Any:
        return self.entry(*arguments, **named)

    @cached_property
    def entry(self) -> Any:
        """What Python calls."""
        from tmstudio.compiled.dispatchers import Entry

        return Entry(self.py_func, self.options)

    @cached_property
    def _subroutine(self) -> Any:
        from tmstudio.compiled.dispatchers import Subroutine

        return Subroutine(self.py_func, self.options)

    @property
    def _numba_type_(self) -> Any:
        """What Numba sees when another loop calls this one."""
        return self._subroutine._numba_type_
