"""An open memory with its engines: everything that matches, drafts and links."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from tmstudio.errors import InputError, UserError
from tmstudio.links.predictor import Method
from tmstudio.progress import Progress, silent
from tmstudio.rules.chain.book import RuleBook
from tmstudio.store.cache import Cache
from tmstudio.store.memory import Memory
from tmstudio.text.example import Example, LinkedExample
from tmstudio.text.rule import Rule
from tmstudio.text.sentence import MAX_SEGMENT_LENGTH, Span
from tmstudio.translate.division.greedy import GreedyDivision
from tmstudio.translate.draft import Draft, Engine, Match, Option, Request
from tmstudio.translate.match import MatchEngine
from tmstudio.translate.rules.engine import RuleEngine
from tmstudio.workbench.knowledge import Knowledge
from tmstudio.workbench.learning import KNOWLEDGE, load_knowledge, save_knowledge, study, train
from tmstudio.workbench.matching import Matcher
from tmstudio.workbench.rule_learning import RuleKeeper

BEST = "best"
ENGINES = (BEST, MatchEngine.name, GreedyDivision.name, RuleEngine.name)

_MOST_TAKEN_AT_ONCE = 200  # more changes than this wait for `learn`
_TRAINED_IN_A_MOMENT = 5000  # rows


class Studio:
    """Follows the memory as it changes. Use it from one thread at a time."""

    def __init__(self, memory: Memory) -> None:
        self.memory = memory
        self.matcher = Matcher(memory)
        self._cache = Cache(memory, KNOWLEDGE)
        self._knowledge: Knowledge | None = None
        self._rules = RuleKeeper(memory)
        self._stamp = 0
        self._taken_since_saved = 0

    @property
    def knowledge(self) -> Knowledge:
        """Up to date with every small change, such as a confirmed segment."""
        stamp = self._cache.stamp()
        if self._knowledge is None or stamp != self._stamp:
            self._stamp = stamp
            if loaded := load_knowledge(self.memory):
                self._knowledge, self._taken_since_saved = loaded, 0
        knowledge = self._knowledge = self._knowledge or Knowledge.blank(self.memory)
        knowledge.follow_glossary(self.memory)
        examples = self.memory.examples
        if examples.revision() != knowledge.revision:
            with self.memory.connection.reading():
                knowledge.corpus.roster.remove(examples.removed_since(knowledge.revision))
                changed = examples.changed_since(knowledge.revision)
                knowledge.corpus.roster.remove(changed)
                freshest = examples.get_many(changed[-_MOST_TAKEN_AT_ONCE:])
                revision = examples.revision()
            knowledge.add([freshest[id] for id in changed[-_MOST_TAKEN_AT_ONCE:]])
            knowledge.revision = revision
            self._taken_since_saved += len(changed)
        return knowledge

    @property
    def rules(self) -> RuleBook:
        """The shelf of sentence and partial rules, as up to date as `knowledge`."""
        return self._rules.current(self.knowledge)

    def try_rule(self, rule: Rule, source: str) -> Draft | None:
        """Apply any rule, with others to fill its variables. None if it does not fit."""
        _check_length(source)
        return RuleEngine(self.rules).try_rule(rule, source)

    def can_draft(self) -> bool:
        """False until a memory too big to take in at once has been learned for the first time."""
        return bool(self.knowledge.trained_rows) or self._taken_since_saved <= _MOST_TAKEN_AT_ONCE

    def needs_learning(self) -> bool:
        return self._needs_linking() or self._rules.is_due()

    def _needs_linking(self) -> bool:
        return self.knowledge.is_outgrown() or self._taken_since_saved > _MOST_TAKEN_AT_ONCE

    def learn(self, progress: Progress = silent, *, rules: bool = True) -> None:
        """Do any bulk work that is due, here and now; without `rules`, only as far as links."""
        if not self._cache.stamp() or self._needs_linking():
            self._learn_links(progress)
        if rules and (self._rules.is_due() or not self._rules.is_current(self.knowledge)):
            self._rules.learn(self.knowledge, progress)

    def _learn_links(self, progress: Progress) -> None:
        self._knowledge = study(self.memory, progress)
        with suppress(InputError):  # without a cache it is only slower next time
            save_knowledge(self.memory, self._knowledge)
        self._stamp, self._taken_since_saved = self._cache.stamp(), 0

    def prepare_matching(self, progress: Progress = silent) -> None:
        self.matcher.catch_up(progress)
        with suppress(InputError):  # without a cache it is only slower next time
            self.matcher.save()

    def matches(self, source: str, top: int = 5, minimum: float = 50) -> list[Match]:
        return self.matcher.find(source, top, minimum)

    def drafts(
        self, source: str, engine: str = BEST, choices: Mapping[Span, Option] | None = None
    ) -> list[Draft]:
        """One engine's drafts, or with `best` those of all; the most reliable first."""
        if engine not in ENGINES:
            raise UserError(f"There is no engine {engine!r}; choose from {', '.join(ENGINES)}.")
        _check_length(source)
        request = Request(source, self.matches(source, minimum=1), choices or {})
        drafts = [draft for found in self._engines(engine) for draft in found.drafts(request)]
        return sorted(drafts, key=lambda draft: -draft.reliability)

    def _engines(self, name: str) -> list[Engine]:
        makers: dict[str, Callable[[], Engine]] = {
            MatchEngine.name: MatchEngine,
            GreedyDivision.name: lambda: GreedyDivision(self.knowledge.corpus),
            RuleEngine.name: lambda: RuleEngine(self.rules),
        }
        return [make() for engine, make in makers.items() if name in (BEST, engine)]

    def link_pairs(
        self,
        pairs: Sequence[Example],
        method: Method = Method.COMBINED,
        progress: Progress = silent,
    ) -> list[LinkedExample]:
        """Link sentences that are not in the memory, learning from their text as well."""
        knowledge = self.knowledge
        corpus = knowledge.corpus
        if method != Method.ANALOGY and (
            knowledge.is_outgrown(len(pairs)) or len(corpus) < _TRAINED_IN_A_MOMENT
        ):
            self._knowledge = None  # it is about to hold text that the memory does not
            free = int(corpus.roster.ids.max(initial=0)) + 1
            corpus.add([corpus.analyse(replace(pair, id=free + n)) for n, pair in enumerate(pairs)])
            train(knowledge, progress)
        return [knowledge.link(pair, method) for pair in pairs]


def _check_length(source: str) -> None:
    if len(source) > MAX_SEGMENT_LENGTH:
        raise UserError(f"A segment can have at most {MAX_SEGMENT_LENGTH:,} characters.")
