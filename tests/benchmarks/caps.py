"""What the caps on the examples that rules and link statistics learn from cost in quality.

No public set is large enough to reach them, so they are scaled down: a set of 20,000 stands for a
memory of a million when its caps are a fiftieth of the real ones. A small sample lacks far more
of a language's words than a large one, so this probably overstates the cost. The other bounds on
learning stay as they are, and no set reaches those.

DATA holds one folder for each set, with a memory.tsv and a dev.tsv of source<TAB>target rows.
"""

import shutil
from argparse import ArgumentParser
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from sacrebleu.metrics import CHRF

from tests.benchmarks.drafts import read_lines
from tmstudio import open_memory
from tmstudio.formats.memories import ReadOptions
from tmstudio.links.statistics import model
from tmstudio.rules.chain import learner
from tmstudio.store.cache import Cache
from tmstudio.store.memory import Memory
from tmstudio.workbench.learning.trainer import Trainer
from tmstudio.workbench.memory.exchange import import_files


def learn(path, rules_share, links_share):
    """With these shares of the examples as the caps. Returns all the links."""
    with Memory(path) as memory:
        size, trainer = len(memory.examples), Trainer(memory)
        with (
            patch.object(learner, "MOST_EXAMPLES", round(rules_share * size)),
            patch.object(model, "MOST_EXAMPLES", round(links_share * size)),
        ):
            trainer.learn()
        corpus = trainer.knowledge.corpus
        return {(row, *pair) for row in range(len(corpus)) for pair in corpus.pairs(row)}


def scores(path, rows):
    sources, wanted = zip(*rows, strict=True)
    with open_memory(path) as memory:
        for engine in "best", "rules":
            drafts = (memory.draft(source, engine=engine) for source in sources)
            texts = [draft.text if draft else "" for draft in drafts]
            yield f"{engine} {CHRF().corpus_score(texts, [wanted]).score:.1f}"


def measure(folder, sizes, path):
    rows = [line.split("\t") for line in read_lines(folder / "dev.tsv")]
    import_files(path, [folder / "memory.tsv"], ReadOptions(*folder.name.split("-")[1:]))
    uncapped = learn(path, 1, 1)

    def report(name, links):
        agreement = 200 * len(links & uncapped) / (len(links) + len(uncapped))
        figures = ", ".join(scores(path, rows))
        print(f"{folder.name}, {name}: chrF {figures}; links agree {agreement:.1f}%", flush=True)

    report("no caps", uncapped)
    for size in sizes:
        with Memory(path) as memory:
            Cache(memory, "rules").delete()
        report(f"the rules' cap as in {size:,}", learn(path, learner.MOST_EXAMPLES / size, 1))
    for size in sizes:
        shutil.rmtree(memory.cache_folder)
        shares = learner.MOST_EXAMPLES / size, model.MOST_EXAMPLES / size
        report(f"both caps as in {size:,}", learn(path, *shares))


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("--sets", nargs="+", default=["manual-en-fr", "talk-en-ja"])
    parser.add_argument("--sizes", nargs="+", type=int, default=[200_000, 1_000_000])
    arguments = parser.parse_args()
    for name in arguments.sets:
        with TemporaryDirectory() as scratch:
            measure(arguments.data / name, arguments.sizes, Path(scratch) / "memory.tmstudio")
