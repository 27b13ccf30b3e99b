"""How a memory's translators put a polite Japanese sentence that has no subject."""

from collections import Counter
from enum import StrEnum
from typing import NamedTuple

import regex

from tmstudio.search.corpus import Corpus
from tmstudio.text.analysers.lemmas import lemma_of
from tmstudio.translate.transfer.lexicon.newest import NewestExamples
from tmstudio.translate.transfer.lexicon.verbs import is_verb

_MOST_EXAMPLES = 2000
_FOR_A_VERB, _FOR_ANY_VERB = 2, 3  # the fewest examples that count
_CLEAR_SHARE = 0.75  # of the examples, for the whole memory to be of one kind

_ACTIVE_POLITE = regex.compile(r"(?<!でき|出来|てい|でい|あり|なり|[かがさたなばまらわ]れ)ます$")
_SUBJECT = regex.compile(r"(?<![にで]|場合|とき|また)は|(?<!な)が(?!ら)")
_FIRST_PERSON = regex.compile(r"(?:I|i|We|we)\b")
# "To save it, ..." or "In the list, ...", and an adverb, before the main clause.
_LEAD_IN = regex.compile(
    r"(?:(?:to|if|when|in|on|for|from|under|after|before)\b[^,.]*, )?"
    r"(?:(?:please|then|now|next|first|\w+(?<!p)ly),? )?",
    regex.IGNORECASE,
)
_FIRST_WORD = regex.compile(r"(?:\w+-)?(\w+)")


class Usage(StrEnum):
    INSTRUCTION = "instruction"  # "Open the file."
    DESCRIPTION = "description"  # "Opens the file."
    SPEECH = "speech"  # "I open the file."


class _Use(NamedTuple):
    opening: str  # the Japanese, to the end of the verb's stem
    usage: Usage


class Usages:
    def __init__(self, corpus: Corpus) -> None:
        self._corpus = corpus
        self._newest = NewestExamples(corpus, "ます", _MOST_EXAMPLES, self._read)

    def of_verb(self, stem: str) -> Usage | None:
        """The usage of most examples that end in this verb, given as it stands before ます."""
        stem = stem.removesuffix("し")
        uses = Counter(use.usage for use in self._uses() if stem and use.opening.endswith(stem))
        for usage, count in uses.most_common(1):
            if count >= _FOR_A_VERB and 2 * count > uses.total():
                return usage
        return None

    def is_manual(self) -> bool | None:
        """Whether the examples are from manuals or from talk; None if that is not clear."""
        spoken = Counter(use.usage == Usage.SPEECH for use in self._uses())
        for is_speech, count in spoken.most_common(1):
            if count >= max(_FOR_ANY_VERB, _CLEAR_SHARE * spoken.total()):
                return not is_speech
        return None

    def _uses(self) -> list[_Use]:
        self._newest.refresh()
        return [use for use in self._newest.by_row.values() if use]

    def _read(self, row: int) -> _Use | None:
        """The usage in an example's first sentence alone, since later ones may not pair off."""
        japanese = regex.split("[。．：！]|[.:!]$", self._corpus.source.text(row))[0].strip()
        if not _ACTIVE_POLITE.search(japanese) or _SUBJECT.search(japanese):
            return None
        usage = _usage(self._corpus.target.text(row).strip())
        return _Use(japanese.removesuffix("ます").removesuffix("し"), usage) if usage else None


def _usage(english: str) -> Usage | None:
    main = _LEAD_IN.sub("", english, count=1)
    if _FIRST_PERSON.match(main):
        return Usage.SPEECH
    if not (first := _FIRST_WORD.match(main)) or main.endswith("?"):
        return None
    word = first[1].lower()
    if word.endswith("s") and (lemma := lemma_of(word, "en")) != word:
        return Usage.DESCRIPTION if is_verb(lemma) and lemma != "be" else None
    return Usage.INSTRUCTION if is_verb(word) and word != "thank" else None
