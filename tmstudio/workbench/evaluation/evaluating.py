"""Trying every engine: on examples held out of the memory (a jackknife), or on a file's."""

import time
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np

from tmstudio.errors import InputError
from tmstudio.formats.memories import ReadOptions, Skipped, read_examples
from tmstudio.progress import Progress, silent
from tmstudio.search.arrays import Array
from tmstudio.search.corpus import Corpus
from tmstudio.store.memory import Memory
from tmstudio.text.context import NO_CONTEXT
from tmstudio.text.example import Example
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.text.rule import RuleKind
from tmstudio.translate.chrf import chrf
from tmstudio.translate.neural.engine import NeuralEngine
from tmstudio.translate.registry import BEST
from tmstudio.workbench.drafting.drafter import Drafter
from tmstudio.workbench.drafting.segment import draft_segment
from tmstudio.workbench.evaluation.held_out import TrainingSet, example_at
from tmstudio.workbench.evaluation.results import Case, Evaluation, Round, keep_evaluation
from tmstudio.workbench.learning.trainer import Trainer
from tmstudio.workbench.memory.exchange import Skips
from tmstudio.workbench.memory.matching import Matcher

FEWEST_EXAMPLES = 10

# These bound a jackknife's work, whatever the size of the memory.
_MOST_HELD, _MOST_HELD_WORDS, _LONGEST_HELD = 150, 1500, 80
_MOST_WORDS_LEARNED = 400_000  # of both languages
_ROUNDS, _SHRINKING, _SMALLEST_ROUND = 4, 3, 10
_SECONDS = 90  # of processor time, after which no further round begins


def evaluate(
    path: Path, file: Path | None, engines: Sequence[str] = (), progress: Progress = silent
) -> Evaluation:
    """Try `engines`, or all, on the examples of `file` or by a jackknife. No example changes."""
    with Memory(path) as memory:
        if len(memory.examples) < (fewest := 1 if file else FEWEST_EXAMPLES):
            cause = f"has too few examples to test; it needs {fewest} or more"
            raise InputError(path, "", cause)
        drafter = Drafter(memory, Matcher(memory), Trainer(memory))
        engines = engines or drafter.engines
        if file:
            evaluation = _on_file(drafter, file, engines, progress)
        else:
            # A translation model would take hours over a jackknife's segments.
            engines = [each for each in engines if each != NeuralEngine.name] or [BEST]
            evaluation = _jackknife(drafter, engines, progress)
        keep_evaluation(memory, drafter.learned.knowledge.revision, evaluation)
        return evaluation


def _on_file(
    drafter: Drafter, file: Path, engines: Sequence[str], progress: Progress
) -> Evaluation:
    memory, report, examples = drafter.memory, Skips(), []
    options = ReadOptions(*memory.languages)
    for item in read_examples(file, options, progress):
        if isinstance(item, Skipped):
            report.note(file, item)
        else:
            examples.append(item)
    notes = report.lines()
    if not examples:
        raise InputError(file, "", " ".join(["holds no examples.", *notes]))
    drafter.prepare(BEST, progress)
    if known := sum(
        bool(drafter.matcher.find(example.source, 1, 100, NO_CONTEXT)) for example in examples
    ):
        notes.append(f"The memory has an exact match for {known:,}.")
    rounds = [_round(drafter, examples, engines, progress)]
    return Evaluation(rounds, len(memory.examples), time.time(), file.name, notes)


def _jackknife(drafter: Drafter, engines: Sequence[str], progress: Progress) -> Evaluation:
    drafter.learned.learn(progress, rules=False)
    start, whole = time.process_time(), drafter.learned.knowledge
    held, rest = hold_out(whole.corpus)
    if not len(held) or not len(rest):
        cause = f"needs more different examples of at most {_LONGEST_HELD} words to test"
        raise InputError(drafter.memory.path, "", cause)
    examples = [example_at(whole.corpus, row) for row in held.tolist()]
    smaller = (len(rest) // _SHRINKING**n for n in range(1, _ROUNDS))
    sizes = [len(rest), *(size for size in smaller if size >= _SMALLEST_ROUND)]
    rounds: list[Round] = []
    tuned = None  # only the largest round tunes
    for number, size in enumerate(sizes):
        report = partial(_in_round, progress, f"Test {number + 1} of {len(sizes)}")
        training = TrainingSet(whole, np.sort(rest[:size]), tuned)
        tried = Drafter(drafter.memory, training, training)
        tried.model.is_wanted = False
        tried.prepare(BEST, report)
        tuned = training.knowledge.model
        rounds.insert(0, _round(tried, examples, engines, report))
        if time.process_time() - start > _SECONDS:
            break
    notes = ["There was no time for smaller sizes."] * (len(rounds) < len(sizes))
    return Evaluation(rounds, int(whole.corpus.roster.alive.sum()), time.time(), notes=notes)


def _in_round(progress: Progress, title: str, stage: str, done: float) -> None:
    progress(f"{title}: {stage.lower()}", done)


def hold_out(corpus: Corpus) -> tuple[Array, Array]:
    """The rows to draft, and in random order those to learn from. No source is on both sides."""
    rows = np.random.default_rng(0).permutation(np.flatnonzero(corpus.roster.alive))
    words, lengths = corpus.source.words, corpus.source.words.lengths
    held = rows[(lengths[rows] > 0) & (lengths[rows] <= _LONGEST_HELD)]
    held = held[: min(_MOST_HELD, len(rows) // 5)]
    held = held[lengths[held].cumsum() <= _MOST_HELD_WORDS]
    hidden, sizes = {words[row].tobytes() for row in held}, lengths + corpus.target.words.lengths
    rest = rows[~np.isin(rows, held)]
    rest = rest[sizes[rest].cumsum() <= _MOST_WORDS_LEARNED]
    return held, rest[np.array([words[row].tobytes() not in hidden for row in rest], bool)]


def _round(
    drafter: Drafter, examples: Sequence[Example], engines: Sequence[str], progress: Progress
) -> Round:
    cases = []
    for done, example in enumerate(examples):
        progress("Drafting", done / len(examples))
        cases += [_case(drafter, example, engine) for engine in engines]
    rules = {
        k.value: len(drafter.learned.rules.listing(k).numbers)
        for k in (RuleKind.SENTENCE, RuleKind.PARTIAL)
    }
    return Round(int(drafter.learned.knowledge.corpus.roster.alive.sum()), rules, cases)


def _case(drafter: Drafter, example: Example, engine: str) -> Case:
    source, reference = example.strings
    draft = next(
        (best.draft for best in draft_segment(drafter, TaggedText(source), engine=engine)), None
    )
    text, reliability = (draft.text, float(draft.reliability)) if draft else ("", 0.0)
    nodes = draft.derivation.walk() if draft else ()
    id = example.id or next((int(node.evidence.example) for node in nodes if node.evidence), 0)
    words = len(drafter.learned.knowledge.corpus.source.analyser.split(source))
    return Case(engine, source, text, reference, reliability, chrf(text, reference), id, words)
