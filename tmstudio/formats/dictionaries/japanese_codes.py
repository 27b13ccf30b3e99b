"""The codes with which EDICT and JMdict mark parts of speech and usage."""

import re
from functools import lru_cache

from tmstudio.text.entry import COMMON, ORDINARY, RARE, Sense
from tmstudio.text.sentence import Tag

_TAGS = {
    Tag.PROPN: "n-pr",
    Tag.NOUN: "n|n-.*|ctr",
    Tag.VERB: r"v[1245].*|v[knrz]|vs-.|v-unspec",
    Tag.AUX: "aux.*|cop.*",
    Tag.DET: "adj-pn",
    Tag.ADJ: "adj.*",
    Tag.ADV: "adv|adv-to",
    Tag.PRON: "pn",
    Tag.ADP: "prt",
    Tag.PART: "pref|suf",
    Tag.CCONJ: "conj",
    Tag.NUM: "num",
    Tag.INTJ: "int",
    Tag.X: "exp|unc|vs|vt|vi",
}
_GRAMMAR = re.compile("|".join(f"(?P<{tag.name}>{codes})" for tag, codes in _TAGS.items()))
_UNUSUAL = frozenset(
    re.findall(r"\S+", "arch obs obsc rare dated ok oK ik iK io rK rk sK sk vulg derog sl X")
)


@lru_cache(10_000)
def is_grammar(code: str) -> bool:
    return bool(_GRAMMAR.fullmatch(code))


@lru_cache(10_000)
def _tag(marks: tuple[str, ...]) -> Tag:
    tags = (Tag[str(found.lastgroup)] for mark in marks if (found := _GRAMMAR.fullmatch(mark)))
    return next(filter(None, tags), Tag.X)


def japanese_sense(
    written: tuple[str, ...],
    readings: tuple[str, ...],
    glosses: list[str],
    marks: tuple[str, ...],
    is_common: bool,
    place: int,
) -> Sense:
    """Readings are spellings too, of words that are common or usually written in kana (`uk`)."""
    if "uk" in marks or not written:
        spellings = readings[:1] + written + readings[1:]
    else:
        spellings = written + readings[:1] if is_common else written
    commonness = COMMON if is_common else ORDINARY
    if not _UNUSUAL.isdisjoint(marks):
        commonness = RARE
    return Sense(spellings, glosses, _tag(marks), marks, commonness, place)
