"""The bulk work behind drafts: tag what is new, train, and link. It resumes where it stopped."""

import time
from contextlib import suppress
from functools import partial

import numpy as np

from tmstudio.errors import InputError
from tmstudio.links.predictor import LinkPredictor
from tmstudio.progress import Progress, silent
from tmstudio.search.arrays import Array, Ragged
from tmstudio.search.corpus import WORD_LINK, links_of
from tmstudio.store.cache import Cache
from tmstudio.store.examples import Revision
from tmstudio.store.memory import Memory
from tmstudio.text.example import LinkedExample
from tmstudio.translate.skill import Skill
from tmstudio.workbench.knowledge import Knowledge
from tmstudio.workbench.matching import Matcher

KNOWLEDGE = "knowledge"
_UNFINISHED = "unfinished"
_BATCH = 500
_MATCHES_FOR_TUNING = 15  # enough to leave some when the examples being tried are set aside
_SECONDS_BETWEEN_CHECKPOINTS = 20


def load_knowledge(memory: Memory) -> Knowledge | None:
    cached = Cache(memory, KNOWLEDGE).load()
    return cached and Knowledge.from_arrays(*cached, memory)


def save_knowledge(memory: Memory, knowledge: Knowledge) -> None:
    Cache(memory, KNOWLEDGE).save(knowledge.revision, knowledge.to_arrays())
    Cache(memory, _UNFINISHED).delete()


def learn(memory: Memory, progress: Progress = silent) -> Knowledge:
    """Bring the memory's cached knowledge up to date, and return it."""
    knowledge = study(memory, progress)
    save_knowledge(memory, knowledge)
    return knowledge


def study(memory: Memory, progress: Progress = silent) -> Knowledge:
    """Like `learn`, but the result is not saved."""
    knowledge, first_new, tagged = _starting_point(memory)
    knowledge.follow_glossary(memory)
    corpus = knowledge.corpus
    with memory.connection.reading():
        revision = memory.examples.revision()
        corpus.roster.remove(memory.examples.removed_since(knowledge.revision))
        corpus.roster.remove(memory.examples.changed_since(tagged))
        waiting = memory.examples.changed_since(knowledge.revision)
    done = set(corpus.roster.ids[corpus.roster.alive].tolist())
    waiting = [id for id in waiting if id not in done]

    saved = time.monotonic()
    for start in range(0, len(waiting), _BATCH):
        progress("Tagging words", start / len(waiting))
        ids = waiting[start : start + _BATCH]
        examples = memory.examples.get_many(ids)
        corpus.add([corpus.analyse(examples[id]) for id in ids if id in examples])
        pause = _SECONDS_BETWEEN_CHECKPOINTS * (1 + len(corpus) / 200_000)
        if time.monotonic() - saved > pause:
            _checkpoint(memory, knowledge, first_new, revision)
            saved = time.monotonic()

    if knowledge.is_outgrown():
        train(knowledge, progress)
        first_new = 0
    unchecked = np.flatnonzero(corpus.roster.alive & ~corpus.checked)
    rows = unchecked[unchecked >= first_new]
    corpus.replace_links(rows, knowledge.predictor.predict_rows(rows, progress))
    _restore_stored_links(memory, knowledge, rows)
    alive = np.flatnonzero(corpus.roster.alive)
    if knowledge.skill and first_new:
        knowledge.skill.habits.add(corpus, alive[alive >= first_new])
    else:
        matches = partial(Matcher(memory).find, top=_MATCHES_FOR_TUNING, minimum=1)
        knowledge.skill = Skill.learn(corpus, alive, matches, knowledge.skill, progress)
    knowledge.revision = revision
    return knowledge


def train(knowledge: Knowledge, progress: Progress = silent) -> None:
    corpus = knowledge.corpus
    corpus.source.induce_classes()
    corpus.target.induce_classes()
    terms = knowledge.predictor.terms
    knowledge.predictor = LinkPredictor.train(corpus, progress)
    knowledge.predictor.terms = terms
    knowledge.trained_rows = len(corpus)


def _starting_point(memory: Memory) -> tuple[Knowledge, int, Revision]:
    """The knowledge so far, the first row that still needs links, and when those were tagged."""
    if unfinished := Cache(memory, _UNFINISHED).load():
        tagged, arrays = unfinished
        first_new, *revision = arrays["resume"].tolist()
        return Knowledge.from_arrays(Revision(*revision), arrays, memory), first_new, tagged
    knowledge = load_knowledge(memory) or Knowledge.blank(memory)
    return knowledge, len(knowledge.corpus), knowledge.revision


def _checkpoint(memory: Memory, knowledge: Knowledge, first_new: int, tagged: Revision) -> None:
    resume = np.array([first_new, *knowledge.revision], np.int64)
    with suppress(InputError):  # without it, an interruption only costs time
        Cache(memory, _UNFINISHED).save(tagged, {**knowledge.to_arrays(), "resume": resume})


def _restore_stored_links(memory: Memory, knowledge: Knowledge, rows: Array) -> None:
    """In examples that are linked only in part, predictions fill in around the stored links."""
    corpus = knowledge.corpus
    some = rows[np.isin(corpus.roster.ids[rows], memory.examples.partly_linked())]
    if not len(some):
        return
    stored = memory.examples.get_many(corpus.roster.ids[some].tolist())
    merged = []
    for row in some.tolist():
        example = stored.get(id := int(corpus.roster.ids[row]))
        sides = corpus.source.sentence(row), corpus.target.sentence(row)
        linked = LinkedExample(id, *sides, example.annotation.links if example else (), False)
        merged.append(links_of(knowledge.fill_in(linked)).tolist())
    corpus.replace_links(some, Ragged.of(merged, WORD_LINK))
