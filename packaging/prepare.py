"""Makes this checkout's .venv, with the packages and machine code that tmstudio needs.

Arguments name extras of pyproject.toml. What is already there is not installed again.
"""

import os
import subprocess
import sys
import zlib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON, PIP = (
    ("Scripts/python.exe", "Scripts/pip.exe") if os.name == "nt" else ("bin/python", "bin/pip")
)


def run(*command: str | Path) -> None:
    """Standard input and output belong to the program that runs next."""
    # The hook would install the dependencies a second time, only to compile.
    environment = os.environ | {"HATCH_BUILD_NO_HOOKS": "true"}
    streams = {"stdin": subprocess.DEVNULL, "stdout": sys.stderr}
    if status := subprocess.call(command, cwd=ROOT, env=environment, **streams):
        sys.exit(status)


def prepare(extras: list[str]) -> None:
    if not (VENV / PIP).exists():
        run(sys.executable, "-m", "venv", VENV)

    # A stamp says for which folder and which pyproject.toml a set of packages was installed.
    state = b"%s %d" % (os.fsencode(ROOT), zlib.crc32((ROOT / "pyproject.toml").read_bytes()))
    stamps = [VENV / f"{part}.stamp" for part in ("tmstudio", *extras)]
    if not all(stamp.exists() and stamp.read_bytes() == state for stamp in stamps):
        print("Installing Python packages into .venv", file=sys.stderr, flush=True)
        install = "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable"
        run(VENV / PYTHON, *install, f".[{','.join(extras)}]" if extras else ".")
        # Python 3.11 on Windows would misread the checkout's path there, unless it is all ASCII.
        for pointer in VENV.glob("Lib/site-packages/*tmstudio*.pth"):
            pointer.write_bytes(b"../../..\n")
        for stamp in stamps:
            stamp.write_bytes(state)

    # The hot loops are compiled on first use. Done here, no first draft waits for it.
    if not (compiled := VENV / "compiled.stamp").exists():
        print("Compiling, which takes about a minute", file=sys.stderr, flush=True)
        run(VENV / PYTHON, "-m", "tmstudio", "compile")
        compiled.touch()


if __name__ == "__main__":
    prepare(sys.argv[1:])
