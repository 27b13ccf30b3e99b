import importlib
import shutil
import sys

import pytest

from tmstudio.compiled import dispatchers, files, plan
from tmstudio.compiled.target import target_name

LOOP = """
from {module} import {name} as Argument
from tmstudio.compiled import compiled

@compiled
def total(pair):
    return pair.first + pair.second
"""


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Write a release whose loop takes the class `module.name`, and import it afresh."""
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(files, "SHIPPED", tmp_path / "shipped")
    monkeypatch.setattr(dispatchers, "used", used := {})
    monkeypatch.setattr(plan, "used", used)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.syspath_prepend(tmp_path)

    def uninstall():
        for file in tmp_path.glob("*.py"):
            sys.modules.pop(file.stem, None)
            file.unlink()

    def install(module, name):
        uninstall()
        (tmp_path / f"{module}.py").write_text(
            f"import collections\n{name} = collections.namedtuple('{name}', 'first second')"
        )
        (tmp_path / "cached_loop.py").write_text(LOOP.format(module=module, name=name))
        importlib.invalidate_caches()
        return importlib.import_module("cached_loop")

    yield install
    uninstall()


def assert_compiles_and_caches(loop):
    assert loop.total(loop.Argument(1, 2)) == 3
    assert not loop.total.entry.stats.cache_hits
    importlib.reload(loop)
    assert loop.total(loop.Argument(1, 2)) == 3
    assert loop.total.entry.stats.cache_hits


@pytest.mark.parametrize("upgrade", [("old_types", "Renamed"), ("moved_types", "Old")])
def test_a_cache_that_names_a_lost_class_is_replaced(install, upgrade):
    assert_compiles_and_caches(install("old_types", "Old"))
    assert_compiles_and_caches(install(*upgrade))


@pytest.mark.parametrize("damage", [lambda b: b[:40], lambda b: b[:900] + b"?!" + b[902:]])
def test_damaged_code_is_replaced(install, tmp_path, damage):
    loop = install("old_types", "Old")
    assert_compiles_and_caches(loop)
    (file,) = tmp_path.rglob("cached_loop.total-*")
    file.write_bytes(damage(file.read_bytes()))
    assert_compiles_and_caches(importlib.reload(loop))


def test_a_loop_runs_where_no_folder_takes_its_code(install, tmp_path):
    (tmp_path / "cache").touch()
    (tmp_path / "shipped").touch()
    loop = install("old_types", "Old")
    assert loop.total(loop.Argument(1, 2)) == 3


@pytest.fixture
def shipped(install, tmp_path):
    """A loop whose code has been shipped, on a computer that has compiled nothing."""
    loop = install("old_types", "Old")
    loop.total(loop.Argument(1, 2))
    plan.save_plan()
    plan.copy_used(files.SHIPPED)
    shutil.rmtree(tmp_path / "cache")
    return importlib.reload(loop)


def test_shipped_code_needs_no_compiling(shipped, tmp_path):
    assert plan.unfinished_plan() is None
    assert shipped.total(shipped.Argument(1, 2)) == 3
    assert not (tmp_path / "cache").exists()


def test_another_targets_code_is_not_run_but_its_plan_is_compiled_once(shipped):
    (files.SHIPPED / target_name()).rename(files.SHIPPED / "another")
    found = plan.unfinished_plan()
    plan.compile_share(found, 1, 2)
    assert not shipped.total.entry.signatures
    plan.compile_share(found, 0, 2)
    assert shipped.total.entry.stats.cache_misses
    plan.finish(found)
    assert plan.unfinished_plan() is None
    loop = importlib.reload(shipped)
    assert loop.total(loop.Argument(1, 2)) == 3
    assert loop.total.entry.stats.cache_hits


PARTS = """
import collections, enum
import numpy as np
from tmstudio.compiled import compiled, inlined

Pair = collections.namedtuple("Pair", "first second")
Kind = enum.IntEnum("Kind", {"ONLY": 1})
DIRECT, DEEP, ATTRIBUTE, INNER, UNUSED = 1, 1, 1, 1, 1
TABLE = np.array([0] * 2000 + [1] + [0] * 2000)

@inlined
def innermost(x):
    return x + DEEP

@compiled
def helper(x, step=1):
    return innermost(x) + step + 100

@compiled
def unused(x):
    return x + 7
"""
WHOLE = """
import loop_parts
from loop_parts import DIRECT, INNER, TABLE, Kind, helper
from tmstudio.compiled import compiled

@compiled
def total(pair):
    constants = DIRECT + loop_parts.ATTRIBUTE + TABLE[2000] + Kind.ONLY.value
    return helper(pair.first) + constants + (lambda: INNER)()
"""


@pytest.fixture
def run(install, tmp_path):
    """Import a loop afresh with these parts. Gives its result, and whether it was cached."""

    def run(parts):
        for name, text in ("loop_parts", parts), ("whole_loop", WHOLE):
            sys.modules.pop(name, None)
            (tmp_path / f"{name}.py").write_text(text)
        importlib.invalidate_caches()
        loop = importlib.import_module("whole_loop")
        result = loop.total(loop.loop_parts.Pair(0, 1))
        return result, bool(loop.total.entry.stats.cache_hits)

    return run


def test_a_change_to_anything_that_a_loop_uses_compiles_it_again(run, tmp_path):
    changes = [
        ("= 1, 1, 1, 1, 1", "= 2, 1, 1, 1, 1"),
        ("= 2, 1, 1, 1, 1", "= 2, 2, 1, 1, 1"),
        ("= 2, 2, 1, 1, 1", "= 2, 2, 2, 1, 1"),
        ("= 2, 2, 2, 1, 1", "= 2, 2, 2, 2, 1"),
        ("+ [1] +", "+ [2] +"),
        ('"ONLY": 1', '"ONLY": 2'),
        ("step=1", "step=2"),
        ("+ 100", "+ 101"),
        ("first second", "second first"),
    ]
    parts = PARTS
    assert run(parts) == (107, False)
    for number, (old, new) in enumerate(changes, 1):
        parts = parts.replace(old, new)
        assert run(parts) == (107 + number, False), new
    versions = {file.name.split("-")[1] for file in tmp_path.rglob("whole_loop.total-*")}
    assert len(versions) == 1


def test_other_changes_keep_the_compiled_code(run):
    assert run(PARTS) == (107, False)
    edited = "# moved down\n" + PARTS.replace("+ 7", "+ 8").replace("1, 1\n", "1, 2\n")
    assert run(edited) == (107, True)
    assert run(edited.replace("@inlined", "@compiled")) == (107, False)


def test_a_loop_without_its_source_is_cached_as_in_the_application(install):
    source = "from tmstudio.compiled import compiled\n@compiled\ndef loop(): return STEP"
    outcomes = []
    for step in 1, 1, 2:
        module = {"__name__": __name__, "STEP": step}
        exec(compile(source, "absent.py", "exec"), module)
        outcomes.append((module["loop"](), bool(module["loop"].entry.stats.cache_hits)))
    assert outcomes == [(1, False), (1, True), (2, False)]
