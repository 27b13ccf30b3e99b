"""Numba's dispatchers, made to compile less and to load faster."""

# Numba's classes have no annotations.
# mypy: allow-untyped-calls

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

from tmstudio.compiled import files  # before Numba, which it imports safely
from tmstudio.compiled.digest import function_digest, types_digest

# isort: split
from llvmlite.binding import parse_assembly
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.registry import CPUDispatcher
from numba.core.runtime.nrt import rtsys
from numba.core.types import unliteral

_OPTIONS = {"nopython": True, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


class Signature(NamedTuple):
    module: str
    function: str
    types: tuple[Any, ...]


used: dict[str, Signature] = {}
"""What this process has loaded or compiled, in order of need, by the name of its file."""


class Entry(CPUDispatcher):
    """For calls from Python. Its machine code, which is kept, holds that of all that it calls."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        super().__init__(function, targetoptions=_OPTIONS | options)
        self._cache = _CodeCache(function, _OPTIONS | options)


class Subroutine(CPUDispatcher):
    """For calls from other loops, which need no way in from Python."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        super().__init__(function, targetoptions=_OPTIONS | options | {"no_cpython_wrapper": True})

    def get_call_template(self, args: Any, kws: Any) -> Any:
        """Numba would compile the function again for each constant that it is called with."""
        plain = {name: unliteral(each) for name, each in kws.items()}
        return super().get_call_template([*map(unliteral, args)], plain)


class _CodeCache(NullCache):
    """Numba's own watches only one source file, by its path and time, and cannot be shipped."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        self._function, self._options = function, options
        self._name = f"{function.__module__.removeprefix('tmstudio.')}.{function.__name__}"

    @cached_property
    def _version(self) -> str:
        return f"{self._name}-{function_digest((self._options, self._function))}"

    def _file(self, types: Any) -> str:
        return f"{self._version}-{types_digest(types)}"

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        name = self._file(sig)
        used[name] = Signature(self._function.__module__, self._function.__name__, tuple(sig))
        for saved in filter(None, map(files.read, files.copies(name))):
            rtsys.initialize(target_context)  # the rest of the compiler would take 0.3 s to load
            return CompileResult._rebuild(target_context, *saved)
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        if cres.library.has_dynamic_globals:  # it holds addresses of this process
            return
        if saved := files.write(self._file(sig), _to_keep(cres)):
            for file in saved.parent.glob(f"{self._name}-*"):
                if not file.name.startswith(self._version):
                    with suppress(OSError):
                        file.unlink()


def _to_keep(cres: Any) -> tuple[Any, ...]:
    """Without what serves only to call it from other loops, which is the slowest part to load."""
    (name, kind, (code, _)), *rest, _ = cres._replace(type_annotation="")._reduce()
    wrapper = f'define void @"{cres.fndesc.llvm_cpython_wrapper_name}"() {{ ret void }}'
    return (name, kind, (code, parse_assembly(wrapper).as_bitcode())), *rest, ()
