"""Cost of an import and quality of the drafts, both through the command line.

DATA holds one folder for each set, with a memory.tsv and a dev.tsv of source<TAB>target rows.
"""

import json
import os
import re
import subprocess
import sys
from argparse import ArgumentParser
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from timeit import timeit
from typing import NamedTuple

from numpy import mean, percentile
from sacrebleu.metrics import CHRF
from scipy.stats import spearmanr

from tests.workbench.drafting import drafts_of
from tmstudio.store.memory import Memory
from tmstudio.text.analysers import analyser_for
from tmstudio.text.sentence import PartOfSpeech
from tmstudio.workbench.drafting.drafter import Drafter

SETS = {  # folder, and how many of its examples
    "manual-en-fr": ("manual-en-fr", None),
    "talk-fr-ja-2500": ("talk-fr-ja", 2500),
    "talk-fr-ja": ("talk-fr-ja", None),
    "talk-en-ja": ("talk-en-ja", None),
    "manual-en-ja": ("manual-en-ja", None),
    "small-en-fr": ("small-en-fr", None),
    "small-en-de": ("small-en-de", None),
    "news-en-fr": ("news-en-fr", None),
}
# Anything between spaces with a digit, an inner capital or a sign in it, less its punctuation.
CODE = re.compile(r"\d|[a-z][A-Z]|\w[_.:(\\]\w|[=$<>@%#]")
STRAY = re.compile(r"^\w| [はがも] \w| を [^も-]| [にでへ] [がをにでへ] ")


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float
    megabytes: float

    def __str__(self):
        return "{:.0f} s ({:.0f} s of processor), {:.0f} MB".format(*self)


def tmstudio(*arguments):
    start = perf_counter()
    process = subprocess.Popen([sys.executable, "-m", "tmstudio", *map(str, arguments)], stdout=2)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"tmstudio {arguments[0]} failed")
    peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Cost(perf_counter() - start, usage.ru_utime + usage.ru_stime, peak)


def read_lines(path):
    return path.read_text("utf-8").removesuffix("\n").split("\n")


def write_lines(path, lines):
    path.write_text("".join(f"{line}\n" for line in lines), "utf-8")
    return path


def measure(name, data, engines, scratch):
    folder, size = SETS[name]
    _, source, target = folder.split("-")
    memory, out = scratch / "memory.tmstudio", scratch / "drafts.txt"
    examples = write_lines(scratch / "memory.tsv", read_lines(data / folder / "memory.tsv")[:size])
    cost = tmstudio("import", memory, examples, "--source", source, "--target", target)
    print(f"{name} import: {cost}", flush=True)

    rows = [line.split("\t") for line in read_lines(data / folder / "dev.tsv")]
    sources = write_lines(scratch / "sources.txt", [row[0] for row in rows])
    for engine in engines:
        flags = "--lines", "--json", "--engine", engine, "-o", out
        cost = tmstudio("translate", memory, sources, *flags)
        drafts, wanted = [json.loads(line) for line in read_lines(out)], [row[1] for row in rows]
        score = CHRF().corpus_score([draft["draft"] for draft in drafts], [wanted]).score
        texts, middle = [draft["draft"] for draft in drafts], len(rows) // 2
        halves = ", ".join(
            f"{label} half {CHRF().corpus_score(texts[half], [wanted[half]]).score:.1f}"
            for label, half in (("first", slice(middle)), ("second", slice(middle, None)))
        )
        each = [
            CHRF().sentence_score(d["draft"], [w]).score
            for d, w in zip(drafts, wanted, strict=True)
        ]
        claimed = [100 * draft["reliability"] for draft in drafts]
        print(
            f"{name} {engine}: chrF {score:.1f} ({halves}), "
            f"Spearman {spearmanr(claimed, each)[0]:.2f}, "
            f"reliability {mean(claimed):.1f} for a mean chrF of {mean(each):.1f}; {cost}",
            flush=True,
        )
        print(f"{name} {engine}: {faults(rows, texts, target)}", flush=True)
    print(name, latency(memory, [row[0] for row in rows]), flush=True)


def faults(rows, drafts, language):
    """Codes count only where the published translation has them as the source does."""
    whole = [
        code in draft
        for (source, wanted), draft in zip(rows, drafts, strict=True)
        for code in set(map(bare, source.split()))
        if CODE.search(code) and code in wanted
    ]
    found = f"{sum(whole)} of {len(whole)} codes and numbers whole"
    if language == "ja":
        ours, theirs = (sum(map(has_stray, texts)) for texts in (drafts, [row[1] for row in rows]))
        found += f", a stray particle in {ours} of {len(rows)} drafts and {theirs} translations"
    return found


def bare(word):
    word = word.strip(".,;:!?\"'").removeprefix("(")
    return word if "(" in word else word.rstrip(")")


def has_stray(text):
    """Whether a particle starts it, or two stand in an order that Japanese does not allow."""
    tokens = analyser_for("ja").analyse(text).tokens
    particles = [token.text if token.pos == PartOfSpeech.ADP else "-" for token in tokens]
    return bool(STRAY.search(" ".join(particles) + " "))


def latency(path, sources):
    """Of all that the window lists: for the sources, and cut and joined to 25 words and to 200."""
    words = re.sub(r"[.?!](?= )", "", " ".join(sources)).split()  # without stops, one sentence
    samples = {"the rows": sources[1:201]} | {
        f"{size} words": [" ".join(words[n * size :][:size]) for n in range(count)]
        for size, count in ((25, 40), (200, 3))
    }
    with Memory(path) as memory:
        drafter, found = Drafter.of(memory), []
        drafts_of(drafter, sources[0])
        for name, texts in samples.items():
            times = [timeit(partial(drafts_of, drafter, text), number=1) for text in texts]
            found.append(f"{name}: {1000 * percentile(times, 95):.0f} ms")
    return "at the 95th percentile, " + ", ".join(found)


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("--sets", nargs="+", choices=SETS, default=list(SETS))
    parser.add_argument("--engines", nargs="+", default=["best"])
    options = parser.parse_args()
    for name in options.sets:
        with TemporaryDirectory() as scratch:
            measure(name, options.data, options.engines, Path(scratch))
