"""Bulk learning: analyse new examples, train, and link. It resumes where it stopped."""

import time
from contextlib import closing, suppress
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from tmstudio.errors import InputError
from tmstudio.links.predictor import LinkPredictor
from tmstudio.links.similarity import MOST_READ
from tmstudio.progress import Progress, silent
from tmstudio.search.arrays import Array, Arrays, Ragged
from tmstudio.search.corpus import WORD_LINK, links_of
from tmstudio.search.validation import require, shaped, within
from tmstudio.store.cache import Cache
from tmstudio.store.examples import Revision
from tmstudio.store.memory import Memory
from tmstudio.text.example import LinkedExample
from tmstudio.translate.model import DraftingModel
from tmstudio.workbench.learning.encoder import EncoderKeeper, Reading
from tmstudio.workbench.learning.heap import release_freed_memory
from tmstudio.workbench.learning.knowledge import Knowledge
from tmstudio.workbench.learning.tagging import tag_and_add
from tmstudio.workbench.memory.concordance import LARGE
from tmstudio.workbench.memory.matching import Matcher
from tmstudio.workbench.memory.suspects import Suspects, record_for_learning

KNOWLEDGE, PREVIEW = "knowledge", "preview"
_PREVIEWED = 10_000
_UNFINISHED = "unfinished"
_FEWEST_LINKED_AT_ONCE, _MOST_PARTS_LINKED = 25_000, 20
_MATCHES_FOR_TUNING = 15  # enough to leave some when the examples being tried are held out
_SECONDS_BETWEEN_CHECKPOINTS = 20
_SECONDS_TO_READ = 60  # at a time, so that new checks and examples need not wait for hours


def load_knowledge(memory: Memory) -> Knowledge | None:
    """The cached knowledge or, while a long first learning runs, that of its preview."""
    for name in sorted((KNOWLEDGE, PREVIEW), key=lambda name: -Cache(memory, name).stamp()):
        if knowledge := _load(memory, name):
            knowledge.is_preview = name == PREVIEW
            knowledge.follow_suspects(Suspects(memory))
            return knowledge
    return None


def save_knowledge(memory: Memory, knowledge: Knowledge) -> None:
    Cache(memory, KNOWLEDGE).save(knowledge.revision, knowledge.to_arrays())
    for name in _UNFINISHED, PREVIEW:
        Cache(memory, name).delete()


def learn(memory: Memory, progress: Progress = silent) -> Knowledge:
    """Bring the memory's cached knowledge up to date, and return it."""
    knowledge = update_knowledge(memory, progress)
    save_knowledge(memory, knowledge)
    return knowledge


def learn_preview(memory: Memory, progress: Progress = silent) -> None:
    """Learn the freshest part of a large new memory, so that drafts need not wait for all of it."""
    if len(memory.examples) <= LARGE or _load(memory, PREVIEW):
        return
    if (earlier := _load(memory, KNOWLEDGE)) and earlier.trained_rows >= _PREVIEWED:
        return
    with memory.connection.reading():
        revision, ids = memory.examples.revision(), memory.examples.changed_since(Revision())
    knowledge = Knowledge.blank(memory)
    _LearningRun(memory, knowledge, revision, progress, resumable=False).run(ids[-_PREVIEWED:])
    with suppress(InputError):  # without it, drafts only come later
        Cache(memory, PREVIEW).save(revision, knowledge.to_arrays())


def update_knowledge(
    memory: Memory,
    progress: Progress = silent,
    encoder: EncoderKeeper | None = None,
    seconds_to_read: float = _SECONDS_TO_READ,
) -> Knowledge:
    """Like `learn`, but the result is not saved. What the encoder has no time for is left over."""
    knowledge, analysed, first_new, first_unlinked = _starting_point(memory)
    knowledge.follow_encoder(encoder or EncoderKeeper(memory))
    roster = knowledge.corpus.roster
    with memory.connection.reading():
        revision = memory.examples.revision()
        roster.remove(memory.examples.removed_since(knowledge.revision))
        roster.remove(memory.examples.changed_since(analysed))
        waiting = np.array(memory.examples.changed_since(knowledge.revision), np.int64)
    unanalysed = waiting[roster.rows(waiting) < 0].tolist()
    run = _LearningRun(memory, knowledge, revision, progress, first_new, first_unlinked)
    run.run(unanalysed, seconds_to_read)
    return knowledge


@dataclass
class _LearningRun:
    memory: Memory
    knowledge: Knowledge
    revision: Revision  # the one that the knowledge is being brought up to
    progress: Progress
    first_new: int = 0  # the first row that drafting has not learned from
    first_unlinked: int = 0
    resumable: bool = True
    saved: float = field(default_factory=time.monotonic)

    def run(self, unanalysed: list[int], seconds_to_read: float = 0) -> None:
        self.knowledge.follow_glossary(self.memory)
        self._analyse(unanalysed)
        if self.knowledge.is_outgrown():
            self._scan()
            release_freed_memory()
            train(self.knowledge, self.progress)
            release_freed_memory()
            self.first_new = self.first_unlinked = 0
            self._checkpoint()
        self._read(seconds_to_read)
        self._link()
        self.knowledge.follow_suspects(Suspects(self.memory))
        release_freed_memory()
        self._learn_drafting()
        release_freed_memory()
        self.knowledge.revision = self.revision

    def _analyse(self, waiting: list[int]) -> None:
        if waiting:
            self.progress("Tagging words", 0)
        with closing(tag_and_add(self.memory, self.knowledge.corpus, waiting)) as shares:
            for done in shares:
                self._checkpoint()
                self.progress("Tagging words", done)

    def _read(self, seconds: float) -> None:
        """Rows that the encoder reads are linked anew. Drafting follows when it has read all."""
        knowledge, corpus, first = (
            self.knowledge,
            self.knowledge.corpus,
            self.knowledge.reading.rows,
        )
        if not (knowledge.encoder and knowledge.predictor.encoder):
            return
        seconds *= 1 + len(corpus) / 50_000  # since linking and saving take longer too
        stop = knowledge.encoder.read_on(corpus, first, seconds, self.progress)
        knowledge.reading = knowledge.reading._replace(rows=stop, left=len(corpus) - stop)
        self.first_unlinked = min(self.first_unlinked, max(first, len(corpus) - MOST_READ))
        if first < self.first_new and stop == len(corpus):
            self.first_new = 0

    def _scan(self) -> None:
        from tmstudio.cleaning.scan import scan_corpus  # slow to import, and not for drafts

        def progress(_: str, done: float) -> None:
            self.progress("Looking for suspect examples", done)

        found = scan_corpus(self.knowledge.corpus, progress)
        record_for_learning(self.memory, found, self.revision)

    def _link(self) -> None:
        corpus, predictor = self.knowledge.corpus, self.knowledge.predictor
        unchecked = np.flatnonzero(corpus.roster.alive & ~corpus.checked)
        waiting = unchecked[unchecked >= self.first_unlinked]
        # Storing a part's links copies those of all rows, so the number of parts is bounded.
        size = max(_FEWEST_LINKED_AT_ONCE, len(waiting) // _MOST_PARTS_LINKED + 1)
        for start in range(0, len(waiting), size):
            rows = waiting[start : start + size]
            progress = _share(self.progress, start / len(waiting), len(rows) / len(waiting))
            corpus.replace_links(rows, predictor.predict_rows(rows, progress))
            _restore_stored_links(self.memory, self.knowledge, rows)
            self.first_unlinked = int(rows[-1]) + 1
            self._checkpoint()

    def _learn_drafting(self) -> None:
        corpus, model = self.knowledge.corpus, self.knowledge.model
        alive = np.flatnonzero(corpus.roster.alive)
        if model and self.first_new:
            model.models.add(corpus, alive[(alive >= self.first_new) & ~corpus.suspect[alive]])
        else:
            matches = partial(Matcher(self.memory).find, top=_MATCHES_FOR_TUNING, minimum=1)
            self.knowledge.model = DraftingModel.learn(corpus, alive, matches, model, self.progress)

    def _checkpoint(self) -> None:
        pause = _SECONDS_BETWEEN_CHECKPOINTS * (1 + len(self.knowledge.corpus) / 200_000)
        if not self.resumable or time.monotonic() - self.saved <= pause:
            return
        resume = np.array([self.first_new, self.first_unlinked, *self.knowledge.revision], np.int64)
        arrays = {**self.knowledge.to_arrays(), "place": resume}
        with suppress(InputError):  # without it, an interruption only costs time
            Cache(self.memory, _UNFINISHED).save(self.revision, arrays)
        self.saved = time.monotonic()


def train(knowledge: Knowledge, progress: Progress = silent) -> None:
    corpus = knowledge.corpus
    corpus.source.induce_classes()
    corpus.target.induce_classes()
    terms = knowledge.predictor.terms
    stamp = (knowledge.encoder and knowledge.encoder.stamp) or 0
    knowledge.predictor = LinkPredictor.train(
        corpus, progress, knowledge.encoder if stamp else None
    )
    if stamp != knowledge.reading.stamp:
        knowledge.reading = Reading(stamp)
    knowledge.predictor.terms = terms
    knowledge.trained_rows = len(corpus)


def _load(memory: Memory, name: str) -> Knowledge | None:
    return Cache(memory, name).read(partial(Knowledge.from_arrays, memory=memory))


def _starting_point(memory: Memory) -> tuple[Knowledge, Revision, int, int]:
    """The knowledge so far, the revision analysed, and the first new and first unlinked rows."""

    def resume(analysed: Revision, arrays: Arrays) -> tuple[Knowledge, Revision, int, int]:
        place = within(shaped(arrays["place"], np.int64, 4), 0)
        first_new, first_unlinked, *revision = place.tolist()
        knowledge = Knowledge.from_arrays(Revision(*revision), arrays, memory)
        require(max(first_new, first_unlinked) <= len(knowledge.corpus))
        require(
            knowledge.revision <= analysed and memory.examples.descends_from(knowledge.revision)
        )
        return knowledge, analysed, first_new, first_unlinked

    if unfinished := Cache(memory, _UNFINISHED).read(resume):
        return unfinished
    knowledge = _load(memory, KNOWLEDGE) or Knowledge.blank(memory)
    return knowledge, knowledge.revision, len(knowledge.corpus), len(knowledge.corpus)


def _share(progress: Progress, before: float, share: float) -> Progress:
    return lambda stage, done: progress(stage, before + share * done)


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
