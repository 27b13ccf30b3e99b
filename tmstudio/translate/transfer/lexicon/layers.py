"""The lexicon: a person's entries over the glossary, word pairs, the core and dictionaries."""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache

from tmstudio.translate.noun_phrases import NounPhrase
from tmstudio.translate.transfer.lexicon.choice import Filler, best_sense
from tmstudio.translate.transfer.lexicon.dictionary import DictionarySenses
from tmstudio.translate.transfer.lexicon.entries import Entries, core_entries
from tmstudio.translate.transfer.lexicon.glossary import GlossarySenses
from tmstudio.translate.transfer.lexicon.notation import read_entries
from tmstudio.translate.transfer.lexicon.noun_phrases import PhrasePatterns
from tmstudio.translate.transfer.lexicon.sense import Argument, Layer, LexicalEntry, LexicalSense
from tmstudio.translate.transfer.lexicon.usages import Usages
from tmstudio.translate.transfer.lexicon.word_pairs import CorpusSenses

OWN_ENTRIES = "your entries"  # their name in origins and errors

_CACHED_WORDS = 20_000


class Lexicon:
    """Look-ups are cached, so make a new lexicon when a layer changes."""

    def __init__(
        self,
        own_entries: str = "",
        glossary: GlossarySenses | None = None,
        pairs: CorpusSenses | None = None,
        dictionary: DictionarySenses | None = None,
        phrases: PhrasePatterns | None = None,
        usages: Usages | None = None,
    ) -> None:
        """Raises `InputError` at a mistake in `own_entries`."""
        self._own, self._core = Entries(read_entries(own_entries, OWN_ENTRIES)), core_entries()
        self._glossary, self._pairs = glossary, pairs
        self._dictionary, self._phrases = dictionary, phrases
        self.usages = usages
        self._layered = lru_cache(_CACHED_WORDS)(self._layer)

    def senses(self, lemma: str, reading: str = "", pos: str = "") -> list[LexicalSense]:
        """The word's senses, best first. `pos` (a part of speech or COUNTER) only orders them."""
        senses = self._layered(lemma, reading) if lemma.strip() else []
        return sorted(senses, key=lambda sense: _misfit(sense, pos.upper()))

    def choose(self, senses: Sequence[LexicalSense], arguments: Iterable[Argument]) -> LexicalSense:
        """The one of `senses`, which must not be empty, that fits these arguments best.

        The subject field is that of the first argument to have one.
        """
        fillers, field = [], ""
        for particle, lemma, codes in arguments:
            noun = next(iter(self.senses(lemma, pos="NOUN")), LexicalSense("", ""))
            spellings = {lemma, *self._core.spellings(lemma)}
            fillers.append(Filler(particle, spellings, codes or noun.codes))
            field = field or noun.field
        return best_sense(senses, fillers, field)

    def noun_phrase(self, n1: str, particle: str, n2: str) -> str | None:
        """The pattern of close examples, such as "B of A", "A's B" or "A B", where A is `n1`."""
        example = self._phrases and self._phrases.closest(NounPhrase(n1, particle, n2))
        return example.pattern if example else None

    def entries(self) -> list[LexicalEntry]:
        """The person's own entries, then the core's."""
        return self._own.all + self._core.all

    def _layer(self, lemma: str, reading: str) -> list[LexicalSense]:
        senses = self._core.senses(lemma, reading)
        if self._dictionary:
            senses += self._dictionary.senses(lemma)
        for layer in (self._pairs, self._glossary):
            senses = layer.over(lemma, senses) if layer else senses
        distinct: dict[object, LexicalSense] = {}
        for sense in self._own.senses(lemma, reading) + senses:
            conditions = tuple(sense.frame.items()) if sense.is_conditional else ()
            distinct.setdefault((sense.english, sense.pos, conditions), sense)
        return list(distinct.values())


def _misfit(sense: LexicalSense, pos: str) -> tuple[bool, ...]:
    """A sort key. Parser and lexicon often class a word differently, so few clashes count."""
    clashes = (pos == "VERB" and sense.pos not in ("VERB", "ADJ")) or (
        pos in ("NOUN", "PROPN") and sense.pos == "VERB"
    )
    return (
        clashes or (pos == "COUNTER" and sense.pos != pos),
        sense.is_conditional,
        sense.layer > Layer.GLOSSARY,
        sense.layer == Layer.DICTIONARY,
        sense.pos != pos,
    )


@cache
def core_lexicon() -> Lexicon:
    return Lexicon()
