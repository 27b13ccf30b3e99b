"""What planted faults do to drafts, and what is won back by weighing or removing the suspects.

FOLDER holds memory.tsv and dev.tsv. FOREIGN is a memory.tsv whose targets are in a third language.
"""

from argparse import ArgumentParser
from contextlib import nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time
from unittest.mock import patch

from sacrebleu.metrics import CHRF

from tests.benchmarks.drafts import read_lines
from tests.benchmarks.rubbish import planted
from tmstudio.text.example import Example
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.workbench.drafting.drafter import Drafter
from tmstudio.workbench.drafting.segment import draft_segment
from tmstudio.workbench.memory.cleaning import suspects_of
from tmstudio.workbench.memory.exchange import create_memory
from tmstudio.workbench.memory.remedies import apply, removal

TREATMENTS = "ignored", "weighed", "removed"
MOST_SPOILED = 100


def rows_of(path):
    return [tuple(line.split("\t")[:2]) for line in read_lines(path)]


def chrf(drafter, rows):
    best = (next(draft_segment(drafter, TaggedText(source)), None) for source, _ in rows)
    drafts = [each.draft.text if each else "" for each in best]
    return CHRF().corpus_score(drafts, [[target for _, target in rows]]).score


def measure(rows, languages, treatment, tests):
    unscanned = patch("tmstudio.cleaning.scan.scan_corpus", lambda *_: [])
    with (
        TemporaryDirectory() as scratch,
        create_memory(Path(scratch, "m.tmstudio"), *languages) as memory,
        unscanned if treatment == "ignored" else nullcontext(),
    ):
        memory.examples.add_all(Example.of(*row) for row in rows)
        if treatment == "removed":
            apply(memory, removal(memory, suspects_of(memory)))
        drafter, start = Drafter.of(memory), process_time()
        drafter.prepare("best")
        seconds, suspect = process_time() - start, drafter.learned.knowledge.corpus.suspect.sum()
        scores = (f"{name} {chrf(drafter, some):.2f}" for name, some in tests.items() if some)
        size = f"{len(memory.examples)} examples, {suspect} weigh less, learned in {seconds:.1f} s"
        return f"{size}; chrF: {', '.join(scores)}"


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("foreign", type=Path, metavar="FOREIGN")
    parser.add_argument("--shares", type=float, nargs="+", default=[0, 0.05])
    parser.add_argument("--treatments", choices=TREATMENTS, nargs="+", default=TREATMENTS)
    options = parser.parse_args()
    clean, dev = (rows_of(options.folder / name) for name in ("memory.tsv", "dev.tsv"))
    foreign = [target for _, target in rows_of(options.foreign)]
    for share in options.shares:
        dirty, _ = planted(clean, foreign, share)
        spoiled = [old for old, new in zip(clean, dirty, strict=False) if old != new]
        tests = {"new sentences": dev, "spoiled ones": spoiled[:MOST_SPOILED]}
        for treatment in options.treatments:
            found = measure(dirty, options.folder.name.split("-")[-2:], treatment, tests)
            print(f"{share:.0%} faults, suspects {treatment}: {found}", flush=True)
