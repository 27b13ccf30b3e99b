"""The window."""

import sys

import PySide6  # noqa: F401

# PySide would read the source of every module imported from now on, to see whether it might ask
# for `__feature__`. None does.
if _features := sys.modules.get("shibokensupport.feature"):
    vars(_features)["_mod_uses_pyside"] = lambda module: False
