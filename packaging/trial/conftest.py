import os
import subprocess
from pathlib import Path

import pytest


def pytest_addoption(parser):
    parser.addoption("--program", type=Path, help="the installed command tmstudio")
    parser.addoption("--archives", type=Path, help="a folder with one wheel and one sdist")


class Program:
    """The command, as a new user runs it in a folder of their own."""

    def __init__(self, path: Path, home: Path, folder: Path) -> None:
        self.path, self.home, self.folder = path.absolute(), home, folder
        self.environment = {
            "PATH": os.defpath,
            "HOME": str(home),
            "LANG": "C.UTF-8",
            "TMSTUDIO_HOME": str(home / "tmstudio"),
            "NUMBA_CACHE_DIR": str(folder / "compiled"),
        }

    def __call__(self, *words: str) -> str:
        done = subprocess.run(
            [self.path, *words],
            cwd=self.folder,
            env=self.environment,
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == 0 and "Traceback" not in done.stderr, done.stderr
        return done.stdout

    def write(self, name: str, *lines: str) -> str:
        (self.folder / name).write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
        return name


@pytest.fixture(scope="session")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("home")


@pytest.fixture
def tmstudio(pytestconfig, home, tmp_path):
    return Program(pytestconfig.getoption("program"), home, tmp_path)
