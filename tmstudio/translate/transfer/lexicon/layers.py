"""The lexicon: a person's entries, the glossary, the memory's word pairs, the core, dictionaries."""

import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache, lru_cache

from tmstudio.bundled import RESOURCES
from tmstudio.translate.noun_phrases import NounPhrase, PhraseExample
from tmstudio.translate.transfer.lexicon.categories import CODES, with_broader
from tmstudio.translate.transfer.lexicon.choice import Filler, best_sense
from tmstudio.translate.transfer.lexicon.notation import read_entries
from tmstudio.translate.transfer.lexicon.sense import Argument, Layer, LexicalEntry, Sense

Source = Callable[[str], Sequence[Sense]]
"""The senses of a lemma, best first."""

_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ") + 1)}


class Entries:
    """Written entries, found by any of their spellings."""

    def __init__(self, entries: Iterable[LexicalEntry] = ()) -> None:
        self.all = list(entries)
        self._filed: dict[str, list[LexicalEntry]] = {}
        for entry in self.all:
            for spelling in entry.spellings:
                self._filed.setdefault(spelling, []).append(entry)

    def find(self, lemma: str, reading: str = "") -> list[LexicalEntry]:
        lemma, reading = unicodedata.normalize("NFKC", lemma), reading.translate(_HIRAGANA)
        found = self._filed.get(lemma) or self._filed.get(lemma.translate(_HIRAGANA), [])
        return sorted(
            found,
            key=lambda e: (
                e.sense.is_conditional,
                reading not in e.spellings,
                e.spellings[0] != lemma,
            ),
        )


class Lexicon:
    def __init__(self, core: Entries, own: Entries | None = None) -> None:
        self._core, self._own = core, own or Entries()

    def senses(self, lemma: str, reading: str = "", pos: str = "") -> list[Sense]:
        """Best first. `pos`, a Universal Dependencies tag or COUNTER, orders but drops nothing."""
        found = [e.sense for layer in (self._own, self._core) for e in layer.find(lemma, reading)]
        return sorted(found, key=lambda sense: sense.pos != pos.upper())

    def choose(
        self, senses: Sequence[Sense], arguments: Iterable[Argument] = (), field: str = ""
    ) -> Sense:
        """The one of `senses`, which must not be empty, that fits these arguments best."""
        fillers = [
            Filler(p, {lemma}, codes or next((s.codes for s in self.senses(lemma)), ()))
            for p, lemma, codes in arguments
        ]
        return best_sense(senses, fillers, field)

    def noun_phrase(self, n1: str, particle: str, n2: str) -> str | None:
        """The pattern of close examples, such as "B of A", "A's B" or "A B", where A is `n1`."""
        return None

    def entries(self) -> list[LexicalEntry]:
        """All that are written out, a person's own first."""
        return self._own.all + self._core.all


@cache
def core_entries() -> Entries:
    files = sorted((RESOURCES / "transfer" / "lexicon").glob("*.txt"))
    return Entries(e for f in files for e in read_entries(f.read_text("utf-8"), f.name, Layer.CORE))


@cache
def core_lexicon() -> Lexicon:
    return Lexicon(core_entries())
