"""The first job after installing: a new user, and nothing compiled but what was shipped.

python -m tests.benchmarks.first_start DATA/small-en-fr [CASE]...

fits      the shipped machine code is this computer's
foreign   it is another's, so its plan is compiled on the spare cores
none      the wheel was built without it
"""

import compileall
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[2]


def install(folder, case):
    for name in "tmstudio", "resources", "corpora":
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("machine_code"))
    compileall.compile_dir(folder, quiet=1)
    code = folder / "tmstudio" / "machine_code"
    if case != "none":
        subprocess.run([sys.executable, "-m", "tmstudio", "compile", "-o", code], cwd=ROOT)
    if case == "foreign":
        next(code.iterdir()).rename(code / "another")


def first_job(data, folder):
    _, source, target = data.name.split("-")
    sentence = (data / "dev.tsv").read_text("utf-8").partition("\t")[0]
    (folder / "one.txt").write_text(sentence, "utf-8")
    own = {
        "PYTHONPATH": folder,
        "TMSTUDIO_HOME": folder / "home",
        "NUMBA_CACHE_DIR": folder / "new",
    }
    environment = os.environ | {name: str(path) for name, path in own.items()}
    languages, start = ("--source", source, "--target", target), time.perf_counter()
    for command, *words in (
        ("import", data / "memory.tsv", *languages, "--no-learn"),
        ("match", "one.txt"),
        ("translate", "one.txt", "--lines"),
    ):
        words = sys.executable, "-m", "tmstudio", command, "m.tmstudio", *words
        subprocess.run(words, cwd=folder, env=environment, stdout=subprocess.DEVNULL, check=True)
        print(f"  {command} ends after {time.perf_counter() - start:.1f} s", flush=True)
    print("  compiled:", len([*(folder / "new").rglob("*.*-*")]), "loops")


if __name__ == "__main__":
    for case in sys.argv[2:] or ("fits", "foreign", "none"):
        with TemporaryDirectory() as scratch:
            print(case, flush=True)
            install(Path(scratch), case)
            first_job(Path(sys.argv[1]).resolve(), Path(scratch))
