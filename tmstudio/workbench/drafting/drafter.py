"""Gathering from an open memory what the engines read."""

from collections.abc import Iterator
from typing import Protocol, Self

from tmstudio.errors import UserError
from tmstudio.progress import Progress, silent
from tmstudio.rules.chain.book import RuleBook
from tmstudio.search.meaning import Meanings, Thesaurus
from tmstudio.store.memory import Memory
from tmstudio.text.context import Context
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.translate.completion import next_words
from tmstudio.translate.consulted import with_consulted
from tmstudio.translate.division.engine import Division
from tmstudio.translate.division.resources import Resources
from tmstudio.translate.draft import Draft, Match, Request
from tmstudio.translate.model import DraftingModel
from tmstudio.translate.neural.engine import brief_model
from tmstudio.translate.ranking import ranked_drafts
from tmstudio.translate.registry import BEST, ENGINES, Materials, Need, needs_of
from tmstudio.translate.reliability import Calibration
from tmstudio.workbench.drafting.model.keeper import ModelKeeper
from tmstudio.workbench.drafting.searches import Searches
from tmstudio.workbench.drafting.transfer import TransferKeeper
from tmstudio.workbench.learning.consulted import ConsultedModel, ConsultedTrainers
from tmstudio.workbench.learning.knowledge import Knowledge
from tmstudio.workbench.learning.trainer import Trainer
from tmstudio.workbench.memory.consulting import Consulted
from tmstudio.workbench.memory.matching import Matcher
from tmstudio.workbench.terminology.reference import Reference


class MatchFinder(Protocol):
    def find(
        self, source: TaggedText, top: int, minimum: float, context: Context
    ) -> list[Match]: ...

    def prepare(self, progress: Progress) -> None: ...


class LearnedModels(Protocol):
    @property
    def knowledge(self) -> Knowledge: ...

    @property
    def rules(self) -> RuleBook: ...

    def is_ready(self) -> bool: ...

    def learn(self, progress: Progress = silent, *, rules: bool = True) -> None: ...


class Drafter:
    """The sources of one memory's drafts. Use it from one thread."""

    def __init__(
        self,
        memory: Memory,
        matcher: MatchFinder,
        learned: LearnedModels,
        consulted: Consulted | None = None,
    ) -> None:
        self.memory, self.matcher, self.learned = memory, matcher, learned
        self.consulted = consulted
        self.reference = Reference(memory, lambda: learned.knowledge.corpus.source)
        self.transfer = TransferKeeper(memory, lambda: learned.knowledge, self.reference)
        self.model = ModelKeeper(memory)
        self.others = ConsultedTrainers(memory) if consulted else None
        self._meanings: tuple[DraftingModel, Thesaurus | None, Meanings] | None = None
        self._last: Searches | None = None
        self._last_inputs: object = None

    @classmethod
    def of(cls, memory: Memory) -> Self:
        return cls(memory, Matcher(memory), Trainer(memory), Consulted(memory))

    @property
    def engines(self) -> list[str]:
        """The names of those that this memory can use."""
        lacking = Need.NOTHING if self.transfer.is_available else Need.TRANSFER
        lacking |= Need.NOTHING if self.model.is_available else Need.MODEL
        return [BEST, *(name for name, each in ENGINES.items() if not each.needs & lacking)]

    def require(self, engine: str) -> None:
        """Raises `UserError` unless the memory can use that engine."""
        if engine in ENGINES and Need.TRANSFER in needs_of(engine):
            self.transfer.require()
        elif engine in ENGINES and Need.MODEL in needs_of(engine):
            self.model.require()
        elif engine != BEST and engine not in ENGINES:
            names = ", ".join(self.engines)
            raise UserError(f"There is no engine {engine!r}; choose from {names}.")

    def prepare(self, engine: str, progress: Progress = silent) -> None:
        """Do now the indexing and learning that the engine's drafts would otherwise lack."""
        self.require(engine)
        self.matcher.prepare(progress)
        if needs := needs_of(engine):
            self.learned.learn(progress, rules=Need.RULES in needs)
        if self.others and Need.LINKS in needs:
            self.others.learn(progress)

    def state(self, engine: str) -> object:
        """Equal for two drafters of one memory if that engine drafts from the same in both."""
        needs, state = needs_of(engine), list[object]([self.memory.examples.revision()])
        if Need.LINKS in needs:
            knowledge = self.learned.knowledge
            state += len(knowledge.corpus), knowledge.trained_rows, knowledge.suspects_stamp
            state.append(knowledge.model and knowledge.model.weights.tolist())
            state += ((each.version, len(each.corpus)) for each in self._consulted_models())
        if Need.RULES in needs:
            state.append(self.learned.rules.rows)
        return state

    def drafts(self, engine: str, request: Request) -> Iterator[Draft]:
        """The ranked drafts of plain text, from whatever has been learned so far."""
        needs, learned = needs_of(engine), self.learned
        transfer = self.transfer.aid if Need.TRANSFER in needs else None
        languages = self.memory.languages
        if Need.LINKS not in needs or not learned.is_ready():
            materials = Materials(transfer=transfer, languages=languages)
            return ranked_drafts(engine, request, materials, Calibration())
        knowledge = learned.knowledge
        rules = (lambda: learned.rules) if Need.RULES in needs else None
        model = self.model.aid(knowledge) if Need.MODEL in needs else None
        searches = self._searches(request)
        search = searches.own if searches else None
        if model and searches:
            model = model._replace(consulted=searches.named)
        materials = Materials(knowledge.corpus, search, rules, transfer, languages, model)
        calibration = knowledge.model.calibration if knowledge.model else Calibration()
        drafts = ranked_drafts(engine, request, materials, self.model.added_to(calibration))
        if searches and engine in (BEST, Division.name):
            drafts = with_consulted(drafts, searches.consulted)
        if model and engine != BEST:
            drafts = iter([*drafts])  # drafts are lazy, and a failure shows only once they are made
            self.model.require()  # it may have failed just now
        return drafts

    def draft_ahead(self, request: Request) -> None:
        """Have the model start on a segment that will soon be asked for."""
        aid = self.learned.is_ready() and self.model.aid(self.learned.knowledge)
        if aid and (resources := self.resources()):
            searches = Searches(request, resources, self._consulted_models())
            self.model.work_ahead(brief_model(searches.own, searches.named))

    def next_words(self, source: str, typed: str) -> str:
        """How the translation might go on, if `source` is the segment that was drafted last."""
        if self._last is None or self._last.request.source != source:
            return ""
        analyser = self.learned.knowledge.corpus.target.analyser
        return next_words(typed, self._last.alternatives, analyser)

    def resources(self) -> Resources | None:
        """All that division's search reads. None until the memory has been learned."""
        knowledge, thesaurus = self.learned.knowledge, self.reference.thesaurus
        corpus, model = knowledge.corpus, knowledge.model
        if model is None:
            return None
        if not self._meanings or self._meanings[0] is not model or self._meanings[1] != thesaurus:
            self._meanings = model, thesaurus, Meanings(corpus.source, model.hierarchy, thesaurus)
        terms, aids = self.reference.terms, [*self.reference.aids]
        if transfer := self.transfer.aid:
            aids.append(transfer.offers)
        return Resources(
            corpus, corpus.roster.alive, model.models, model.weights, self._meanings[2], terms, aids
        )

    def _searches(self, request: Request) -> Searches | None:
        """Searched once for all the engines that are asked in turn for the same segment."""
        if (resources := self.resources()) is None:
            return None
        consulted, stamp = self._consulted_models(), self.memory.settings.change_stamp()
        versions = [each.version for each in consulted]
        scan = self.learned.knowledge.suspects_stamp
        inputs = request, stamp, scan, resources.meanings, resources.aids, versions
        if request.choices or inputs != self._last_inputs:
            self._last, self._last_inputs = Searches(request, resources, consulted), inputs
        return self._last

    def _consulted_models(self) -> list[ConsultedModel]:
        return self.others.models() if self.others else []
