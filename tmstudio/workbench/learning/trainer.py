"""Keeping what was learned from a memory in step with its examples."""

from contextlib import suppress
from pathlib import Path

from tmstudio.errors import InputError
from tmstudio.progress import Progress, silent
from tmstudio.rules.chain.book import RuleBook
from tmstudio.store.cache import Cache
from tmstudio.store.memory import Memory
from tmstudio.workbench.learning.encoder import EncoderKeeper
from tmstudio.workbench.learning.heap import release_freed_memory
from tmstudio.workbench.learning.knowledge import Knowledge
from tmstudio.workbench.learning.loading import InBackground, Loader
from tmstudio.workbench.learning.rules import RuleKeeper
from tmstudio.workbench.learning.stages import (
    KNOWLEDGE,
    learn,
    learn_preview,
    save_knowledge,
    update_knowledge,
)
from tmstudio.workbench.memory.concordance import LARGE, Concordance
from tmstudio.workbench.memory.matching import Matcher
from tmstudio.workbench.memory.suspects import Suspects

_MOST_TAKEN_AT_ONCE = 200  # more changes than this wait for `learn`
_MOST_TAKEN_AT_FIRST = 600  # so that a small memory drafts before it has been learned


class Trainer:
    """Takes in small changes at once, and large ones in `learn`. Use it from one thread."""

    def __init__(
        self,
        memory: Memory,
        in_background: InBackground | None = None,
        encoder: EncoderKeeper | None = None,
    ) -> None:
        """A large memory's knowledge is loaded `in_background`, so matches do not wait for it."""
        self.memory, self.encoder = memory, encoder or EncoderKeeper(memory)
        self._cache = Cache(memory, KNOWLEDGE)
        self._knowledge: Knowledge | None = None
        self._rules = RuleKeeper(memory)
        self._suspects = Suspects(memory)
        self._loader = Loader(memory, in_background)
        self._taken_since_saved = 0

    @property
    def knowledge(self) -> Knowledge:
        """Up to date with every small change, such as a confirmed segment."""
        if loaded := self._loader.take(needed=self._knowledge is None):
            (self._knowledge, self._rules), self._taken_since_saved = loaded, 0
        knowledge = self._knowledge = self._knowledge or Knowledge.blank(self.memory)
        knowledge.follow_glossary(self.memory)
        knowledge.follow_encoder(self.encoder)
        examples, taken = self.memory.examples, []
        if examples.revision() != knowledge.revision:
            most = _MOST_TAKEN_AT_ONCE if knowledge.trained_rows else _MOST_TAKEN_AT_FIRST
            with self.memory.connection.reading():
                knowledge.corpus.roster.remove(examples.removed_since(knowledge.revision))
                changed = examples.changed_since(knowledge.revision)
                knowledge.corpus.roster.remove(changed)
                taken = changed[-most:] if len(changed) <= LARGE else []
                freshest = examples.get_many(taken)
                revision = examples.revision()
            knowledge.add([freshest[id] for id in taken])
            knowledge.revision = revision
            self._taken_since_saved += len(changed)
        knowledge.follow_suspects(self._suspects, taken)
        return knowledge

    @property
    def rules(self) -> RuleBook:
        """The sentence and partial rules, as up to date as `knowledge`."""
        knowledge = self.knowledge  # loading it replaces `_rules`
        return self._rules.current(knowledge)

    def is_ready(self) -> bool:
        """False until a memory too big to take in at once has been learned for the first time."""
        if self._knowledge is None and self._loader.is_loading(needed=True):
            return False
        return bool(self.knowledge.trained_rows) or self._taken_since_saved <= _MOST_TAKEN_AT_FIRST

    def needs_learning(self) -> bool:
        if self._loader.is_loading(needed=self._knowledge is None):
            return False
        return self.needs_linking() or self._needs_rules() or self._needs_reading()

    def needs_linking(self) -> bool:
        knowledge, behind = self.knowledge, self._taken_since_saved > _MOST_TAKEN_AT_ONCE
        is_unlearned = knowledge.model is None and len(knowledge.corpus) > 0
        return behind or knowledge.is_preview or is_unlearned or knowledge.is_outgrown()

    def _needs_reading(self) -> bool:
        knowledge = self.knowledge
        return bool(knowledge.predictor.encoder and knowledge.reading.left)

    def _needs_rules(self) -> bool:
        knowledge = self.knowledge  # loading it replaces `_rules`
        return self._rules.is_due(knowledge)

    def learn(self, progress: Progress = silent, *, rules: bool = True) -> None:
        """Do any bulk work that is due, here and now; without `rules`, only as far as links."""
        if not self._cache.stamp() or self.needs_linking():
            self._knowledge = update_knowledge(self.memory, progress, self.encoder)
            with suppress(InputError):  # without a cache it is only slower next time
                save_knowledge(self.memory, self._knowledge)
            self._loader.skip_saved()
            self._taken_since_saved = 0
        if rules and self._needs_rules():
            knowledge = self.knowledge
            self._rules.learn(knowledge, progress)


def learn_what_is_due(memory: Memory, progress: Progress) -> None:
    """`Trainer.learn` for a process that will not draft, which takes less memory."""
    trainer = Trainer(memory)
    trainer.learn(progress, rules=False)
    if RuleKeeper(memory).is_due(trainer.knowledge):
        _learn_rules_last(memory, trainer.knowledge, progress)


def _learn_rules_last(memory: Memory, knowledge: Knowledge, progress: Progress) -> None:
    knowledge.model = None  # it has been saved, and the rules need the room
    release_freed_memory()
    RuleKeeper(memory).learn(knowledge, progress)


def learn_memory(path: Path, progress: Progress) -> None:
    """Build all of a memory's indexes and models, for an open `Trainer` to load."""
    with Memory(path) as memory:
        Matcher(memory).save(progress)
        learn_preview(memory, progress)
        if len(memory.examples) > LARGE and Concordance(memory).is_far_behind():
            Concordance(memory).save(progress)
        _learn_rules_last(memory, learn(memory, progress), progress)
