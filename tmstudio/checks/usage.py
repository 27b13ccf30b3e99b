"""Whether translators translate a word, or keep it as it is."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple, TypeVar

from tmstudio.bundled import RESOURCES
from tmstudio.checks.finding import SegmentPair
from tmstudio.checks.prose import running_words, words_in
from tmstudio.text.languages import base_language
from tmstudio.text.sentence import fold

_Translation = TypeVar("_Translation")
_MOST_READ = 20


class Usage(NamedTuple):
    """In how many translations by people a word is found."""

    translated: int = 0  # in the source alone
    kept: int = 0  # on both sides
    native: int = 0  # in the target alone

    @property
    def share_kept(self) -> float:
        return self.kept / (self.kept + self.translated + 1)


def times_kept(
    word: str,
    translations: Sequence[_Translation],
    texts: Callable[[_Translation], tuple[str, str]],
) -> int:
    """How many of the translations, which all have the word on both sides, keep it as a word.

    Neither "--draw" nor the name "Draw" speaks for "draw". The last few stand for all.
    """
    sample, folded = translations[-_MOST_READ:], fold(word)
    found = sum(
        any(fold(each) == folded and (each.islower() or not word.islower()) for each in running)
        for running in (_running(*texts(translation)) for translation in sample)
    )
    return round(found * len(translations) / (len(sample) or 1))


@lru_cache(1 << 12)
def _running(source: str, target: str) -> tuple[str, ...]:
    """The target's running words that the source spells too."""
    held, pair = fold(source), SegmentPair(source, target, "", "")
    return tuple(word for word in words_in(running_words(pair).target) if fold(word) in held)


def customary_usage(word: str, language: str) -> Usage:
    """How translators of software use the word, if it is an English one that they often meet."""
    return _customs().get(fold(word), Usage()) if base_language(language) == "en" else Usage()


@cache
def _customs() -> dict[str, Usage]:
    lines = (RESOURCES / "english_usage.tsv").read_text("utf-8").splitlines()
    rows = (line.split("\t") for line in lines if not line.startswith("#"))
    return {word: Usage(int(translated), int(kept)) for word, translated, kept in rows}
