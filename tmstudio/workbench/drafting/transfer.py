"""A memory's transfer engine: whether it can have one, and the one that is up to date."""

from collections.abc import Callable
from functools import cache, lru_cache
from threading import Thread
from typing import Any, TypeVar, cast

from tmstudio.errors import InputError, UserError
from tmstudio.store.additions import Addition
from tmstudio.store.memory import Memory
from tmstudio.translate.aiding import TransferAid, suits_transfer
from tmstudio.translate.draft import Request
from tmstudio.translate.transfer.engine import Grammar, TransferEngine, is_installed, load_grammar
from tmstudio.translate.transfer.lexicon import Lexicon, core_lexicon
from tmstudio.translate.transfer.lexicon.dictionary import DictionarySenses
from tmstudio.translate.transfer.lexicon.glossary import GlossarySenses
from tmstudio.translate.transfer.lexicon.noun_phrases import PhrasePatterns
from tmstudio.translate.transfer.lexicon.usages import Usages
from tmstudio.translate.transfer.lexicon.word_pairs import CorpusSenses
from tmstudio.workbench.learning.knowledge import Knowledge
from tmstudio.workbench.terminology.reference import Reference

HOW_TO_INSTALL = (
    "The built-in grammar, which drafts without examples, needs a Japanese parser that is not"
    ' installed. Install tmstudio with its extra, as in pip install "tmstudio[transfer]", and start'
    " it again. The stand-alone application leaves it out because of its licence."
)

_Layer = TypeVar("_Layer")
_grammar = lru_cache(2)(load_grammar)


@cache
def _loader() -> Thread:
    """The parser takes seconds to load, and is loaded once for all memories."""
    thread = Thread(target=_load, daemon=True)
    thread.start()
    return thread


def _load() -> None:
    TransferEngine(core_lexicon(), load_grammar()).drafts(Request("猫が走った。"))


class TransferKeeper:
    def __init__(
        self, memory: Memory, knowledge: Callable[[], Knowledge], reference: Reference
    ) -> None:
        self._memory, self._knowledge, self._reference = memory, knowledge, reference
        self._layers: dict[object, tuple[object, object]] = {}
        self.suits = suits_transfer(*memory.languages)
        self.is_available = self.suits and is_installed()
        self._loading: Thread | None = None
        self._aid: TransferAid | None = None

    def load_in_background(self) -> None:
        """Start loading the parser. Until that is done, `aid` is None."""
        if self.is_available:
            self._loading = _loader()

    @property
    def is_loading(self) -> bool:
        return self._loading is not None and self._loading.is_alive()

    def wait(self) -> None:
        if self._loading:
            self._loading.join()

    def require(self) -> None:
        if not self.suits:
            cause = "is not from Japanese to English, the only languages of the engine transfer"
            raise InputError(self._memory.path, "", cause)
        if not self.is_available:
            raise UserError(HOW_TO_INSTALL)

    @property
    def grammar(self) -> Grammar:
        return _grammar(self._memory.additions.in_force(Addition.RULES))

    @property
    def lexicon(self) -> Lexicon:
        """The same object until the memory changes. A faulty entry raises `InputError`."""
        knowledge, reference, kept = self._knowledge(), self._reference, self._kept
        corpus, thesaurus = knowledge.corpus, reference.thesaurus
        return kept(
            Lexicon,
            self._memory.additions.in_force(Addition.ENTRIES),
            kept(GlossarySenses, reference.terms),
            kept(CorpusSenses, corpus),
            kept(DictionarySenses, reference.entries, thesaurus, stamp=self._memory.books.stamp()),
            kept(PhrasePatterns, corpus, thesaurus, stamp=knowledge.trained_rows),
            kept(Usages, corpus),
            stamp=(knowledge.revision, knowledge.trained_rows),
        )

    def _kept(self, make: Callable[..., _Layer], *arguments: Any, stamp: object = None) -> _Layer:
        """`make(*arguments)`, made again only when they or the stamp change."""
        if make not in self._layers or self._layers[make][0] != (arguments, stamp):
            self._layers[make] = (arguments, stamp), make(*arguments)
        return cast(_Layer, self._layers[make][1])

    @property
    def aid(self) -> TransferAid | None:
        if not self.is_available or self.is_loading:
            return None
        lexicon, grammar, last = self.lexicon, self.grammar, self._aid and self._aid.engine
        if not (last and last.lexicon is lexicon and last.grammar is grammar):
            self._aid = TransferAid(TransferEngine(lexicon, grammar))
        return self._aid
