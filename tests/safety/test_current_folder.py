"""A client's folder may hold files of any name. None is taken for a model, a module or settings."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tmstudio.progress import silent
from tmstudio.workbench.tasks import Task

DATA = "morphmodel_en.pgz morphmodel_ger.pgz core system.dic sudachi.json char.def model.crf"
MODULES = "argparse pathlib random signal pickle socket threading selectors"
TAGGING = """
from tmstudio.text.analysers import analyser_for
for language, word in ("en", "garden"), ("de", "Garten"), ("fr", "Le jardin"), ("ja", "庭"):
    print(analyser_for(language).analyse(word).tokens[-1].pos.name)
"""
COMPILING = """
from tmstudio.search.hashing import mix
mix(1, 2)
from numba import config
print("stray" in config.CACHE_DIR)
"""


@pytest.fixture(autouse=True)
def client_folder(tmp_path, monkeypatch):
    for name in DATA.split():
        (tmp_path / name).write_text("not a model")
    for name in MODULES.split():
        (tmp_path / f"{name}.py").write_text("raise SystemExit('a stray module was imported')")
    (tmp_path / ".numba_config.yaml").write_text("cache_dir: stray")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONSAFEPATH", raising=False)
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[2]))


def python(*arguments):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.split()


def test_taggers_load_their_own_models():
    assert python("-P", "-c", TAGGING) == ["NOUN"] * 4


def test_numba_takes_no_settings_from_it():
    assert python("-P", "-c", COMPILING) == ["False"]  # without PyYAML, Numba would warn


def test_running_the_package_as_a_module_imports_nothing_from_it():
    Path("threading.py").unlink()  # later releases of Python 3.11 import it before any module runs
    assert python("-m", "tmstudio", "--version")[0] == "tmstudio"


def current_folder(progress):
    return Path.cwd()


def test_a_task_works_in_it_but_imports_nothing_from_it(tmp_path):
    assert Task(current_folder).run(silent) == tmp_path
    assert "PYTHONSAFEPATH" not in os.environ
