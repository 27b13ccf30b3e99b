"""This checkout's speed beside another's, in one run and through the public interfaces alone.

python -m tests.benchmarks.speed DATA OTHER

OTHER is what PYTHONPATH must hold to run the other: its checkout, and any packages that only it
needs. The two take turns, after a small job that has each compile its loops. It needs Linux.
"""

import json
import os
import subprocess
import sys
import time
from argparse import ArgumentParser
from contextlib import suppress
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory

from sacrebleu.metrics import CHRF

from tests.benchmarks.drafts import read_lines, write_lines

ROOT = Path(__file__).parents[2]
STARTS = 5
DRAFTING = """
import json, sys, time, tmstudio
with tmstudio.open_memory(sys.argv[1]) as memory:
    sources, times = open(sys.argv[2], encoding="utf-8").read().splitlines(), []
    memory.draft(" ".join(reversed(sources[0].split())))
    for source in sources:
        start = time.perf_counter()
        memory.draft(source)
        times.append(1000 * (time.perf_counter() - start))
json.dump(times, open(sys.argv[3], "w"))
"""


def resident(process):
    """In megabytes, with all its children."""
    with suppress(OSError):
        pages = int(Path(f"/proc/{process}/statm").read_text().split()[1])
        lists = Path(f"/proc/{process}/task").glob("*/children")
        children = [child for each in lists for child in each.read_text().split()]
        return pages * os.sysconf("SC_PAGE_SIZE") / 2**20 + sum(map(resident, children))
    return 0


class Checkout:
    def __init__(self, path, scratch):
        scratch.mkdir()
        self._scratch, self._memory = scratch, scratch / "memory.tmstudio"
        self._environment = os.environ | {"PYTHONPATH": path, "TMSTUDIO_HOME": str(scratch)}
        self._environment.pop("PYTHONDONTWRITEBYTECODE", None)

    def python(self, *arguments):
        """Seconds of wall time and of processor time, and the peak of memory."""
        command, start = [sys.executable, *map(str, arguments)], time.perf_counter()
        process = subprocess.Popen(
            command, env=self._environment, cwd=self._scratch, stdout=subprocess.DEVNULL
        )
        peak = 0
        while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
            peak = max(peak, resident(process.pid))
            time.sleep(0.02)
        _, process.returncode, usage = ended
        if process.returncode:
            sys.exit(f"{command} failed")
        return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak

    def tmstudio(self, *arguments):
        return self.python("-m", "tmstudio", *arguments)

    def learn(self, examples, source, target):
        wall, processor, peak = self.tmstudio(
            "import", self._memory, examples, "--source", source, "--target", target
        )
        return {"import, s": wall, "import, s of processor": processor, "import, MB": peak}

    def translate(self, sources):
        lines, out = write_lines(self._scratch / "in.txt", sources), self._scratch / "out.txt"
        return self.tmstudio("translate", self._memory, lines, "--lines", "-o", out), out

    def start(self, rows):
        times = [self.translate([row[0]])[0][0] for row in rows[:STARTS]]
        return {"start to first draft, s": median(times)}

    def draft(self, rows):
        lines = write_lines(self._scratch / "in.txt", [row[0] for row in rows])
        self.python("-c", DRAFTING, self._memory, lines, out := self._scratch / "times.json")
        times = json.loads(out.read_text())
        return {"draft, median ms": median(times), "draft, 95% ms": quantiles(times, n=20)[-1]}

    def document(self, rows):
        (wall, processor, _), out = self.translate([row[0] for row in rows])
        score = CHRF().corpus_score(read_lines(out), [[row[1] for row in rows]]).score
        return {"document, s": wall, "document, s of processor": processor, "chrF": score}


def compare(folder, paths, scratch):
    examples, (_, *languages) = folder.resolve() / "memory.tsv", folder.name.split("-")
    rows = [line.split("\t") for line in read_lines(folder / "dev.tsv")]
    few = write_lines(scratch / "few.tsv", read_lines(examples)[:300])
    for name, path in paths.items():
        warming = Checkout(path, scratch / f"warming {name}")
        warming.learn(few, *languages)
        warming.translate([row[0] for row in rows[:10]])
    both = [Checkout(path, scratch / name) for name, path in paths.items()]
    print(f"{folder.name:<28}{'other':>9}{'this':>9}{'ratio':>9}")
    for step, arguments in (
        (Checkout.learn, (examples, *languages)),
        (Checkout.start, (rows,)),
        (Checkout.draft, (rows,)),
        (Checkout.document, (rows,)),
    ):
        theirs, ours = (step(each, *arguments) for each in both)
        for title, before in theirs.items():
            now = ours[title]
            print(f"{title:<28}{before:9.2f}{now:9.2f}{before / now:9.2f}", flush=True)


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("other", metavar="OTHER")
    parser.add_argument("--sets", nargs="+", default=["manual-en-fr"])
    options = parser.parse_args()
    other = os.pathsep.join(str(Path(each).resolve()) for each in options.other.split(os.pathsep))
    for name in options.sets:
        with TemporaryDirectory() as scratch:
            compare(options.data / name, {"other": other, "this": str(ROOT)}, Path(scratch))
