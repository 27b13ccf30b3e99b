"""Cost and quality of sentence and partial rules. docs/benchmarks.md defines the effective rate.

DATA holds talk-en-ja/memory.tsv and talk-en-ja/dev.tsv.
"""

import resource
import sys
from argparse import ArgumentParser
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter, process_time

from sacrebleu.metrics import CHRF

from tests.benchmarks.drafts import read_lines, tmstudio, write_lines
from tests.workbench.drafting import drafts_of
from tmstudio.rules.chain.book import RuleBook
from tmstudio.rules.chain.learner import LearningOptions
from tmstudio.store.memory import Memory
from tmstudio.text.example import Example
from tmstudio.text.rule import RuleKind
from tmstudio.translate.draft import Request
from tmstudio.translate.rules.engine import RuleEngine
from tmstudio.workbench.drafting.drafter import Drafter
from tmstudio.workbench.learning.feedback import await_feedback

METHODS = {
    "rcl+links": LearningOptions(),
    "ga+links": LearningOptions(chaining=False),
    "rcl": LearningOptions(links=False),
    "ga": LearningOptions(links=False, chaining=False),
}
EFFECTIVE_CHRF = 50


def is_effective(draft, reference):
    text = draft.text
    for start, end in sorted(draft.untranslated, reverse=True):
        text = text[:start] + text[end:]
    return CHRF().sentence_score(text, [reference]).score >= EFFECTIVE_CHRF


def quality(book, dev, nearest):
    offers = [RuleEngine(book).drafts(Request(source)) for source, _ in dev]
    texts = [drafts[0].text if drafts else "" for drafts in offers]
    drafted = [n for n, drafts in enumerate(offers) if drafts]
    effective = sum(any(is_effective(d, dev[n][1]) for d in offers[n]) for n in drafted)

    def chrf(texts, rows):
        return CHRF().corpus_score([texts[n] for n in rows], [[dev[n][1] for n in rows]]).score

    if not drafted:
        return "no drafts"
    return (
        f"drafts {len(drafted) / len(dev):.0%} at chrF {chrf(texts, drafted):.1f} "
        f"(nearest match {chrf(nearest, drafted):.1f}), chrF {chrf(texts, range(len(dev))):.1f} "
        f"over all, effective {effective / len(dev):.1%}"
    )


def learned(corpus, method):
    RuleBook(corpus, method).learn(stop=min(len(corpus), 300))  # loads the compiled loops
    book, wall, processor = RuleBook(corpus, method), perf_counter(), process_time()
    book.learn()
    cost = f"{perf_counter() - wall:.1f} s ({process_time() - processor:.2f} s of processor)"
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak /= 2**20 if sys.platform == "darwin" else 2**10
    sentence, partial = (
        len(book.listing(kind).numbers) for kind in (RuleKind.SENTENCE, RuleKind.PARTIAL)
    )
    return book, f"{sentence:,} + {partial:,} rules in {cost}, peak so far {peak:.0f} MB"


def corrections(drafter, dev):
    """Seconds to take in a confirmed segment with its feedback, and then its deletion."""
    memory, seconds, ids = drafter.memory, {"confirm": [], "delete": []}, []

    def catch_up(change):
        start = perf_counter()
        assert drafter.learned.rules.rows == len(drafter.learned.knowledge.corpus)
        seconds[change].append(1000 * (perf_counter() - start))

    for source, target in dev[:40]:
        ids.append(memory.examples.put(Example.of(source, target)))
        await_feedback(memory, ids[-1])
        catch_up("confirm")
    for id in ids:
        memory.examples.delete([id])
        catch_up("delete")
    return "; ".join(
        f"{change}: first {ms[0]:.0f} ms, then median {median(ms[1:]):.0f}, most {max(ms[1:]):.0f}"
        for change, ms in seconds.items()
    )


def measure(folder, size, methods, scratch):
    path = scratch / f"{size}.tmstudio"
    if not path.exists():
        examples = write_lines(scratch / "memory.tsv", read_lines(folder / "memory.tsv")[:size])
        tmstudio("import", path, examples, "--source", "en", "--target", "ja")
    dev = [line.split("\t") for line in read_lines(folder / "dev.tsv")]
    with Memory(path) as memory:
        drafter = Drafter.of(memory)
        nearest = [next((d.text for d in drafts_of(drafter, s, "match")), "") for s, _ in dev]
        for name in methods:
            book, cost = learned(drafter.learned.knowledge.corpus, METHODS[name])
            print(f"{size} {name}: {cost}; {quality(book, dev, nearest)}", flush=True)
            del book
        drafter.learned.learn()
        print(f"{size} {corrections(drafter, dev)}", flush=True)


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("--sizes", nargs="+", type=int, default=[1759, 5000, 50000])
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=list(METHODS))
    parser.add_argument("--keep", type=Path, help="a folder to keep the memories in between runs")
    options = parser.parse_args()
    with TemporaryDirectory() as scratch:
        for size in options.sizes:
            folder = options.data / "talk-en-ja"
            measure(folder, size, options.methods, options.keep or Path(scratch))
