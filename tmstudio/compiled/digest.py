"""Names for machine code. They change with anything that went into it, in whichever file."""

import hashlib
import sys
from collections.abc import Iterator
from enum import EnumType
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np


def digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:12]


def function_digest(function: Any) -> str:
    """Of a function with the functions and constants that it uses."""
    return digest([*_ingredients(function, set())])


def types_digest(types: Any) -> str:
    """Of Numba types, with the fields of named tuples, which Numba does not compare."""
    return digest([*map(_layout, types)])


def _layout(argument: Any) -> object:
    members = getattr(argument, "types", ())
    return (
        str(argument),
        getattr(argument, "fields", ()) if members else (),
        [*map(_layout, members)],
    )


def _ingredients(value: Any, seen: set[int], names: tuple[str, ...] = ()) -> Iterator[object]:
    """All that compiling takes from a value, as plain values that are equal in every process.

    Of a module, only the attributes in `names` count. No source file is needed.
    """
    if isinstance(getattr(value, "py_func", None), FunctionType):
        yield from value.options.items()
        yield from _ingredients(value.py_func, seen)
    elif isinstance(value, FunctionType):
        yield value.__qualname__
        if id(value) not in seen:
            seen.add(id(value))
            names = _names(value.__code__)
            used = [value.__globals__[name] for name in names if name in value.__globals__]
            enclosed = [cell.cell_contents for cell in value.__closure__ or ()]
            yield from _ingredients((value.__code__, value.__defaults__, *enclosed), seen, names)
            yield from _ingredients(used, seen, names)
    elif isinstance(value, CodeType):
        yield value.co_code, value.co_exceptiontable, value.co_names, value.co_varnames
        yield from _ingredients(value.co_consts, seen)
    elif isinstance(value, ModuleType):
        yield value.__name__
        if value.__name__.partition(".")[0] not in {"numba", "numpy", *sys.stdlib_module_names}:
            for name in filter(vars(value).__contains__, names):
                others = tuple(other for other in names if other != name)  # so that circles end
                yield from _ingredients(vars(value)[name], seen, others)
    elif isinstance(value, tuple | list):
        yield len(value), getattr(value, "_fields", ())
        for item in value:
            yield from _ingredients(item, seen, names)
    elif isinstance(value, np.ndarray):
        yield value.dtype, value.shape, value.tobytes()
    elif isinstance(value, frozenset):
        yield sorted(map(repr, value))
    elif isinstance(value, EnumType):
        yield list(value.__members__.items())
    elif isinstance(value, type):
        yield value, getattr(value, "_fields", ()), getattr(value, "_field_defaults", ())
    else:  # of a function in C the name, since its `repr` may hold an address
        yield getattr(value, "__qualname__", value)


def _names(code: CodeType) -> tuple[str, ...]:
    """The globals and attributes that the code names, in its comprehensions too."""
    inner = (name for each in code.co_consts if isinstance(each, CodeType) for name in _names(each))
    return tuple(dict.fromkeys((*code.co_names, *inner)))
