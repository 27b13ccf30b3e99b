"""Cutting a paragraph into sentences."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import regex

from tmstudio.text.languages import base_language
from tmstudio.text.scripts import UNSPACED
from tmstudio.text.segmentation.rules import Rules, Srx
from tmstudio.text.segmentation.stops import sentence_ends
from tmstudio.text.segmentation.usage import Usage
from tmstudio.text.sentence import Span

__all__ = ["Splitter", "split_sentences"]


class Splitter:
    """One language's rules, with what a user has added and what a memory shows."""

    def __init__(
        self,
        language: str,
        abbreviations: Iterable[str] = (),
        srx: Srx | None = None,
        usage: Usage | None = None,
    ) -> None:
        self._language = base_language(language)
        self._abbreviations = _pattern_of(abbreviations)
        self._rules = Rules(srx.name, srx.rules_of(language)) if srx else None
        self._usage = usage or Usage((), language)

    def sentences(self, paragraph: str, with_notes: str | None = None) -> list[Span]:
        """The sentences, trimmed. Together they hold every character but the space between them.

        `with_notes` is the paragraph with `notes.RAISED` in the place of each raised mark.
        """
        built_in = sentence_ends(with_notes or paragraph, self._language, self._usage.hold_of)
        ends: Iterable[int] = built_in
        if self._rules:
            ends = self._rules.ends(paragraph, () if self._rules.has_breaks else built_in)
        held = set(self._held(paragraph))
        spans = []
        for start, end in pairwise([0, *(end for end in ends if end not in held), len(paragraph)]):
            sentence = paragraph[start:end]
            if sentence.strip():
                spans.append((end - len(sentence.lstrip()), start + len(sentence.rstrip())))
        return spans

    def _held(self, paragraph: str) -> Iterator[int]:
        """The places inside a user's abbreviation and after it, where SRX may break too."""
        if self._abbreviations:
            for match in self._abbreviations.finditer(paragraph):
                yield from range(match.start() + 1, match.end() + 1)


def split_sentences(paragraph: str, language: str) -> list[Span]:
    """By the built-in rules alone."""
    return Splitter(language).sentences(paragraph)


def _pattern_of(abbreviations: Iterable[str]) -> regex.Pattern[str] | None:
    """Each may gain a first capital or be all in capitals, with or without inner spaces."""
    spellings = set()
    for each in abbreviations:
        word = " ".join(each.split())
        for case in (word, word[:1].upper() + word[1:], word.upper()):
            for space in ("", " ", "\u00a0", "\u202f"):
                spellings.add(regex.sub(r"\. ?(?=.)", f".{space}", case))
    if not spellings:
        return None
    return regex.compile(rf"(?V1)(?:(?<!\w)|(?<=\d|{UNSPACED}))\L<words>\s*", words=spellings)
