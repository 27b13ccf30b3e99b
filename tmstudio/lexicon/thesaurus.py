"""Filing a thesaurus by word, and choosing among a word's places in it."""

import zlib
from collections.abc import Callable, Iterable, Sequence

from tmstudio.text.entry import Entry, Placing
from tmstudio.text.sentence import Tag, fold

Concepts = tuple[int, int, int]
Place = tuple[int, int, int, int]
"""A part of speech, and a broad, a middle and a narrow concept."""

_GLOSSES_TRIED = 5
_NOUNS = (Tag.NOUN, Tag.PROPN)


def file_placings(placings: Iterable[Placing]) -> dict[str, list[Place]]:
    """A concept's number comes from its name alone, so two thesauri do not clash."""
    articles: dict[str, list[Place]] = {}
    for word, tag, concepts in placings:
        if key := " ".join(fold(word).split()):
            broad, middle, narrow = (zlib.crc32(name.encode()) + 1 for name in concepts)
            articles.setdefault(key, []).append((int(tag), broad, middle, narrow))
    return articles


def through_glosses(
    entries: Sequence[Entry], places: Callable[[str], Sequence[Place]]
) -> Concepts | None:
    """The concepts of a noun's or verb's best gloss that the thesaurus has, or has the head of."""
    if not entries or entries[0].tag not in (*_NOUNS, Tag.VERB, Tag.X):
        return None
    for entry in entries[:_GLOSSES_TRIED]:
        gloss, tag = fold(entry.translation), Tag.NOUN if entry.tag in _NOUNS else entry.tag
        head = gloss.partition(" of ")[0].split()[0 if tag == Tag.VERB else -1]
        for word in dict.fromkeys((gloss, head)):
            for place in places(word):
                if tag in (place[0], Tag.X) or place[0] == Tag.X:
                    return place[1:]
    return None
