"""Quality, calibration and speed of link prediction. DATA holds the links-* and talk-* folders."""

import re
from argparse import ArgumentParser
from dataclasses import replace
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter, process_time

import numpy as np

from tests.benchmarks.drafts import read_lines, tmstudio, write_lines
from tmstudio.formats.memories import ReadOptions
from tmstudio.links.predictor import Method
from tmstudio.links.review import review_rows
from tmstudio.store.memory import Memory
from tmstudio.text.example import Annotation, Example
from tmstudio.text.link import word_pairs
from tmstudio.workbench.learning.knowledge import Knowledge
from tmstudio.workbench.learning.stages import train
from tmstudio.workbench.learning.trainer import Trainer
from tmstudio.workbench.links.predicting import link_pairs
from tmstudio.workbench.memory.exchange import import_files

COUNTS = 0, 3, 10, 30, 60
SEEDS = 101, 102, 103


def marked(lines, marks):
    found = (re.findall(rf"(\d+)[{marks}](\d+)", line.split("\t")[-1]) for line in lines)
    return {(n, int(i), int(j)) for n, pairs in enumerate(found) for i, j in pairs}


def error_rate(gold, found):
    sure, possible = marked(gold, "-"), marked(gold, "-?")
    return 100 - 100 * (len(found & possible) + len(found & sure)) / (len(found) + len(sure))


def score(gold, found):
    sure, possible = marked(gold, "-"), marked(gold, "-?")
    right, recalled = 100 * len(found & possible), 100 * len(found & sure)
    return (
        f"AER {error_rate(gold, found):.1f}, "
        f"precision {right / max(len(found), 1):.1f}, recall {recalled / len(sure):.1f}"
    )


def judge(knowledge, dev, gold):
    """The AER, and the mean gap between confidence and share of sure links, in bins of ten."""
    opinions, sure = [knowledge.explain(example).predicted for example in dev], marked(gold, "-")
    found = {(n, *pair): c for n, pairs in enumerate(opinions) for pair, c in pairs.items()}
    stated, right = np.array([(c, link in sure) for link, c in found.items()]).T
    gaps = np.bincount((stated * 10).astype(int), stated - right)
    return error_rate(gold, set(found)), 100 * np.abs(gaps).sum() / len(found)


def found_in(linked):
    return {(n, *p) for n, e in enumerate(linked) for p in word_pairs(e.links, e.source, e.target)}


def eflomal(examples, last, scratch):
    """The peer's links for the `last` examples. It sees all the text, cut to stems, no links."""
    if not find_spec("eflomal"):
        print("eflomal is left out: it comes with the `benchmark` extra")
        return {}
    from eflomal import Aligner

    paths = scratch / "forward", scratch / "reverse"
    sources, targets = ([e.strings[side].lower() for e in examples] for side in (0, 1))
    Aligner(source_prefix_len=4, target_prefix_len=4).align(sources, targets, *map(str, paths))
    forward, reverse = (marked(read_lines(path)[-last:], "-") for path in paths)
    return {"forward": forward, "reverse": reverse, "intersection": forward & reverse}


def tokenized(source, target):
    return Example.of(source, target, Annotation.tokenized(source, target))


def unchecked(example):
    return replace(example, annotation=replace(example.annotation, links=(), checked=False))


def curve(memory, dev, gold, seed=None):
    """`judge` as examples are checked, the next ones chosen by the queue or at random."""
    knowledge, random = Knowledge.blank(memory), np.random.default_rng(seed)
    corpus, waiting = knowledge.corpus, {e.id: e for e in memory.examples if e.annotation.checked}
    texts = [*memory.examples, *(replace(e, id=100_000 + n) for n, e in enumerate(dev))]
    corpus.add([corpus.analyse(unchecked(example)) for example in texts])
    for before, count in pairwise((0, *COUNTS)):
        ids = random.permutation([*waiting]) if seed else corpus.roster.ids[review_rows(corpus)]
        chosen = [id for id in ids.tolist() if id in waiting][: count - before]
        corpus.add([corpus.analyse(waiting.pop(id)) for id in chosen])
        train(knowledge)
        if not seed:
            rows = np.flatnonzero(corpus.roster.alive & ~corpus.checked)
            corpus.replace_links(rows, knowledge.predictor.predict_rows(rows))
        yield judge(knowledge, dev, gold)


def print_curves(name, draws):
    for count, figures in zip(COUNTS, zip(*draws, strict=True), strict=True):
        rates, errors = np.array(figures).T
        spread = f"{rates.mean():.1f} (worst {rates.max():.1f})"
        print(f"{name}, {count} checked: AER {spread}, calibration {errors.mean():.1f}", flush=True)


def quality(folder, scratch):
    gold, path = read_lines(folder / "dev.tsv"), scratch / "memory.tmstudio"
    dev = [tokenized(*line.split("\t")[:2]) for line in gold]
    options = ReadOptions(*folder.name.split("-")[1:], True)
    import_files(path, sorted(folder.glob("*linked.tsv")), options)
    with Memory(path) as memory:
        trainer = Trainer(memory)
        trainer.learn()
        for method in Method:
            print(folder.name, method, score(gold, found_in(link_pairs(memory, dev, method))))
        for name, found in eflomal([*memory.examples, *dev], len(dev), scratch).items():
            print(folder.name, "eflomal", name, score(gold, found))
        knowledge, start = trainer.knowledge, process_time()
        rate, error = judge(knowledge, dev, gold)
        print(folder.name, f"one new pair: {(process_time() - start) / len(dev) * 1000:.0f} ms")
        print(folder.name, f"as new pairs: AER {rate:.1f}, calibration {error:.1f}")
        corpus = knowledge.corpus
        corpus.add([corpus.analyse(replace(e, id=100_000 + n)) for n, e in enumerate(dev)])
        train(knowledge)
        print(folder.name, f"once learned: calibration {judge(knowledge, dev, gold)[1]:.1f}")
        print_curves(f"{folder.name} queue order", [curve(memory, dev, gold)])
        print_curves(f"{folder.name} random order", [curve(memory, dev, gold, n) for n in SEEDS])


def other_field(data, scratch):
    """The starter's links as the only checked ones, scored on an encyclopedia's sentences."""
    files = sorted((data / "links-ja-en").glob("*.tsv"))
    rows = [line.split("\t") for file in files for line in read_lines(file)]
    gold = [re.sub(r"(\d+)([-?])(\d+)", r"\3\2\1", links) for _, _, links in rows]
    dev = [tokenized(english, japanese) for japanese, english, _ in rows]
    manual = write_lines(
        scratch / "manual.tsv", read_lines(data / "manual-en-ja/memory.tsv")[:2000]
    )
    starter, path = Path(__file__).parents[2] / "corpora/en-ja.linked", scratch / "memory.tmstudio"
    import_files(path, [starter, manual], ReadOptions("en", "ja"))
    with Memory(path) as memory:
        trainer = Trainer(memory)
        trainer.learn()
        for method in Method.COMBINED, Method.STATISTICS:
            print(
                "other-field",
                method,
                score(gold, found_in(link_pairs(memory, dev, method))),
            )
        print_curves("other-field", [curve(memory, dev, gold, seed) for seed in SEEDS])


def speed(folder, scratch):
    (_, source, target), path = folder.name.split("-"), scratch / "memory.tmstudio"
    cost = tmstudio("import", path, folder / "memory.tsv", "--source", source, "--target", target)
    with Memory(path) as memory:
        knowledge, start = Trainer(memory).knowledge, perf_counter()
        knowledge.review_order()
        print(folder.name, cost, f"review order: {perf_counter() - start:.2f} s")


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument(
        "--sets",
        nargs="+",
        default=["links-ja-en", "links-en-fr", "links-en-hu", "other-field", "talk-en-ja"],
    )
    arguments = parser.parse_args()
    for name in arguments.sets:
        with TemporaryDirectory() as scratch:
            if name.startswith("links"):
                quality(arguments.data / name, Path(scratch))
            elif name == "other-field":
                other_field(arguments.data, Path(scratch))
            else:
                speed(arguments.data / name, Path(scratch))
