"""Making a model ready for a memory: its examples' decoder states, the gate, and reliability."""

from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from tmstudio.neural.folder import ModelFolder
from tmstudio.neural.process import ModelProcess
from tmstudio.progress import Progress
from tmstudio.search.arrays import Array
from tmstudio.search.corpus import Corpus
from tmstudio.store.memory import Memory
from tmstudio.text.sentence import fold
from tmstudio.translate.chrf import f_score, overlaps
from tmstudio.translate.corpus_models import CorpusModels
from tmstudio.translate.division.engine import Division
from tmstudio.translate.division.segment_search import SegmentSearch
from tmstudio.translate.draft import Request
from tmstudio.translate.model import held_out
from tmstudio.translate.neural.consulting import consult
from tmstudio.translate.neural.engine import NeuralAid, NeuralEngine, brief_model
from tmstudio.translate.reliability import Calibration, Gauge
from tmstudio.workbench.drafting.model.attachment import (
    Tuning,
    keep_model,
    model_process,
    read_tuning,
    tuning_cache,
)
from tmstudio.workbench.learning.knowledge import Knowledge
from tmstudio.workbench.learning.trainer import Trainer

MOST_PREPARED = 50_000  # the newest examples; any other gets its states when a sentence needs it
_SHARD = 100  # examples, and so the most work that cancelling loses
_FEWEST_TO_TUNE_ON = 200
_REHEARSALS, _TRIALS = 150, 30


def attach_model(path: Path, model: Path, progress: Progress) -> str:
    """Attach the model in that folder to the memory at `path`, and say so in a sentence.

    It is attached as soon as it has loaded. If the rest is cancelled, the same call resumes it.
    """
    with Memory(path) as memory:
        folder = ModelFolder(model)
        folder.path = model.resolve()
        with closing(model_process(memory, folder)) as process:
            progress("Loading the model", 0)
            process.start()
            keep_model(memory, folder)
            trainer = Trainer(memory)
            trainer.learn(progress, rules=False)
            knowledge, cache = trainer.knowledge, tuning_cache(memory, folder)
            rows = np.flatnonzero(knowledge.corpus.roster.alive)[-MOST_PREPARED:]
            _work_out_states(process, knowledge.corpus, rows, progress)
            if len(rows) >= max(_FEWEST_TO_TUNE_ON, 1.5 * read_tuning(cache).rows):
                tuning = _tuned(process, knowledge, rows, progress)
                cache.save(
                    knowledge.revision, {k: np.array(v) for k, v in tuning._asdict().items()}
                )
    return f"Attached {folder.path.name} ({folder.layout}), led by {len(rows):,} examples."


def _work_out_states(
    process: ModelProcess, corpus: Corpus, rows: Array, progress: Progress
) -> None:
    rows = rows[np.argsort(corpus.target.words.lengths[rows], kind="stable")]
    work = np.cumsum(corpus.target.words.lengths[rows] + 1)
    for start in range(0, len(rows), _SHARD):
        progress("Preparing the model", work[start] / work[-1])
        shard = rows[start : start + _SHARD].tolist()
        process.prepare([(corpus.source.text(row), corpus.target.text(row)) for row in shard])


def _tuned(process: ModelProcess, knowledge: Knowledge, rows: Array, progress: Progress) -> Tuning:
    """On examples that are drafted as if the memory lacked them."""
    corpus, model = knowledge.corpus, knowledge.model
    assert model
    held = held_out(corpus, rows)[:_REHEARSALS]
    rest, eligible = np.setdiff1d(rows, held), np.zeros(len(corpus), bool)
    eligible[rest] = True
    blind = replace(model, models=CorpusModels.learn(corpus, rest, progress))
    resources, known = blind.resources(corpus, eligible), {*map(corpus.source.text, rest.tolist())}
    pairs = [(corpus.source.text(row), corpus.target.text(row)) for row in held.tolist()]
    pairs = [(source, target) for source, target in pairs if source not in known]
    tried = pairs[:: max(1, len(pairs) // _TRIALS)][:_TRIALS]

    for done, (source, target) in enumerate(pairs):
        progress("Fitting the model to the memory", done / len(pairs))
        briefs = brief_model(SegmentSearch(resources, source))
        if len(briefs) == 1:
            process.rehearse(briefs[0].question, target)
    gate = process.fit()

    ask, trials = partial(process.translate, weights=gate), []
    aid = NeuralAid(lambda briefs: [consult(brief, ask) for brief in briefs], knowledge.link)
    for done, (source, target) in enumerate(tried):
        progress("Trying the model's drafts", done / len(tried))
        search, request = SegmentSearch(resources, source), Request(source)
        if drafts := [
            *Division(search).drafts(request),
            *NeuralEngine(search, aid).drafts(request),
        ]:
            scores = f_score(overlaps([fold(draft.text) for draft in drafts], [fold(target)]))
            trials.append((Gauge(search).read(drafts), drafts, scores))
    fitted = Calibration.fit(trials, Tuning().added_to(model.calibration))
    return Tuning(np.array(gate), fitted.coefficients[NeuralEngine.name], len(rows))
