"""English word forms."""

import re
from functools import lru_cache

_PENN_LABELS = {
    "s": "VBZ",
    "past": "VBD",
    "participle": "VBN",
    "ing": "VBG",
    "plural": "NNS",
    "comparative": "JJR",
    "superlative": "JJS",
}
_ANALYTIC = {"comparative": "more", "superlative": "most"}
_NOUN_HEAD = re.compile(r"[A-Za-z]+(?= (?:of|in|for|to|on|old)\b|$)")
_FIRST_WORD = re.compile(r"^[A-Za-z]+")


@lru_cache(maxsize=4096)
def inflected(english: str, form: str) -> str:
    """The phrase with its head inflected to `form`, or unchanged if there is no such form."""
    head = (_NOUN_HEAD if form == "plural" else _FIRST_WORD).search(english)
    if form not in _PENN_LABELS or not head:
        return english
    from lemminflect import getInflection  # slow to import, and part of an extra

    forms = getInflection(head[0], _PENN_LABELS[form], inflect_oov=form not in _ANALYTIC)
    if forms:
        return english[: head.start()] + str(forms[0]) + english[head.end() :]
    return f"{_ANALYTIC[form]} {english}" if form in _ANALYTIC else english
