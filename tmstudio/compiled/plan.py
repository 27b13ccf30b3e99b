"""The signatures that a job needs, in order. Unlike machine code, they hold on every computer."""

import shutil
from importlib import import_module
from pathlib import Path

from tmstudio.compiled import files
from tmstudio.compiled.digest import digest
from tmstudio.compiled.dispatchers import used
from tmstudio.compiled.target import target_name

_PLAN = "plan"


def save_plan() -> None:
    """Of all that this process has needed so far."""
    files.write(_PLAN, used)


def unfinished_plan() -> Path | None:
    """The plan that was shipped, if its machine code is another target's and we lack our own."""
    if (files.SHIPPED / target_name() / _PLAN).is_file():
        return None
    plan = next(files.SHIPPED.glob(f"*/{_PLAN}"), None)
    return None if plan is None or any(files.copies(_receipt(plan))) else plan


def compile_share(plan: Path, share: int, shares: int) -> None:
    """It works from the end, to meet the job itself, which compiles what it needs next."""
    for module, function, types in [*(files.read(plan) or {}).values()][::-1][share::shares]:
        getattr(import_module(module), function).entry.compile(types)


def finish(plan: Path) -> None:
    files.write(_receipt(plan), None)


def copy_used(folder: Path) -> None:
    """Copy the plan and this process's machine code, as they are to be shipped."""
    (folder := folder / target_name()).mkdir(parents=True, exist_ok=True)
    for name in _PLAN, *used:
        if file := next(files.copies(name), None):
            shutil.copyfile(file, folder / name)


def _receipt(plan: Path) -> str:
    return f"finished-{digest(plan.read_bytes())}"
