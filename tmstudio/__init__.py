"""An offline translation memory that knows which words translate which.

The names in `__all__` and the command line are public. Everything else is internal.
"""

import os
from importlib import import_module
from typing import TYPE_CHECKING

from tmstudio.errors import UserError

__all__ = [
    "Alignment",
    "Draft",
    "Imported",
    "Match",
    "TranslationMemory",
    "UserError",
    "create_memory",
    "open_memory",
]

# Our matrices are small. On a busy machine a pool of threads makes them many times slower.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

if TYPE_CHECKING:
    from tmstudio.api import (
        Alignment,
        Draft,
        Imported,
        Match,
        TranslationMemory,
        create_memory,
        open_memory,
    )
else:

    def __getattr__(name):
        """The engines take a second to import, so they wait until a name is used."""
        if name not in __all__:
            raise AttributeError(f"module 'tmstudio' has no attribute {name!r}")
        return getattr(import_module("tmstudio.api"), name)

    def __dir__():
        return __all__
