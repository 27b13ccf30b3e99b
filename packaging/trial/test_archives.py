"""The sdist holds what git tracks. The wheel holds the program, its data and its machine code."""

import subprocess
import tarfile
from pathlib import Path
from zipfile import ZipFile

import pytest


def tracked(*paths):
    listed = subprocess.check_output(
        ["git", "ls-tree", "-rz", "--name-only", "HEAD", *paths],
        cwd=Path(__file__).parents[2],
        encoding="utf-8",
    )
    return set(listed.split("\0")[:-1])


@pytest.fixture
def archives(pytestconfig):
    return pytestconfig.getoption("archives")


def test_the_sdist(archives):
    (path,) = archives.glob("*.tar.gz")
    with tarfile.open(path) as sdist:
        names = {name.partition("/")[2] for name in sdist.getnames()}
    assert names == {*tracked(), "PKG-INFO"}


def test_the_wheel(archives):
    (path,) = archives.glob("*-py3-none-any.whl")
    with ZipFile(path) as wheel:
        names = {name for name in wheel.namelist() if ".dist-info/" not in name}
    machine_code = {name for name in names if name.startswith("tmstudio/machine_code/")}
    data = {f"tmstudio/{name}" for name in tracked("README.md", "corpora", "docs", "resources")}
    assert machine_code
    assert names - machine_code == tracked("tmstudio") | data
