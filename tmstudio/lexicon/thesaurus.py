"""Indexing a thesaurus by word, and finding a word's concepts through its glosses."""

import zlib
from collections.abc import Callable, Iterable, Sequence

from tmstudio.lexicon.dictionary import key_of
from tmstudio.text.entry import DictionaryEntry, Placing
from tmstudio.text.sentence import NOUNS, PartOfSpeech, fold

Concepts = tuple[int, int, int]
Place = tuple[int, int, int, int]
"""A part of speech, and a broad, a middle and a narrow concept."""

_GLOSSES_TRIED = 5


def concept_number(name: str) -> int:
    """A hash, so that thesauri can mix. It is never 0."""
    return zlib.crc32(name.encode()) + 1


def file_placings(placings: Iterable[Placing]) -> dict[str, list[Place]]:
    """Each word's places."""
    articles: dict[str, list[Place]] = {}
    for word, pos, concepts in placings:
        if key := key_of(word, spaced=True):
            broad, middle, narrow = map(concept_number, concepts)
            articles.setdefault(key, []).append((int(pos), broad, middle, narrow))
    return articles


def through_glosses(
    entries: Sequence[DictionaryEntry], places: Callable[[str], Sequence[Place]]
) -> Concepts | None:
    """The concepts of a noun's or verb's first gloss, or its head word, that `places` knows."""
    if not entries or entries[0].pos not in (*NOUNS, PartOfSpeech.VERB, PartOfSpeech.X):
        return None
    for entry in entries[:_GLOSSES_TRIED]:
        gloss = fold(entry.translation)
        pos = PartOfSpeech.NOUN if entry.pos in NOUNS else entry.pos
        head = gloss.partition(" of ")[0].split()[0 if pos == PartOfSpeech.VERB else -1]
        for word in dict.fromkeys((gloss, head)):
            for place in places(word):
                if pos in (place[0], PartOfSpeech.X) or place[0] == PartOfSpeech.X:
                    return place[1:]
    return None
