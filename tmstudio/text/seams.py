"""Elision, contraction and a/an where two pieces of a draft meet.

Each `mend_` function takes the two pieces and the one after them, and returns the two corrected.
"""

import regex

from tmstudio.text.analysers.lemmas import lemma_of
from tmstudio.text.sentence import fold

_LAST_WORD = regex.compile(r"(?r)(?<![\w\-.%$])\p{L}+['’]?")
_FIRST_WORD = regex.compile(r"\w+")

_ENGLISH_VOWEL = regex.compile(
    r"(?![A-Z]{2}|[A-Z]\b)(?i:(?!uni(?![nmd])|u[bfkrstv][aeiou]|eu|ewe|onc?e\b)[aeiou]"
    r"|hour|honest|hono|heir)"
    r"|[AEFHILMNORSX](?:[A-Z]{0,2}|[B-DF-HJ-NP-TV-Z]+)\d*\b|[AEIO](?![a-z])|8|1[18]\b"
)
_BEFORE_NOT = {"can": "ca", "will": "wo", "shall": "sha"}
_WITHOUT_NOT = {short: full for full, short in _BEFORE_NOT.items()}

_FRENCH_VOWEL = regex.compile(
    r"(?!\p{Lu}\b(?<![AÀY])|A\b|(?i:onz|oui\b|ou\b|et\b|hui[t]|ha(?:ch|i[en]|ll|lt|m|n[cdgt]|r[cdin]"
    r"|s|ut|uss)|hâ|hé(?:ros|riss)|heurt|hi(?:bou|érarch)|ho(?:ck|ll|mard|n[gt]|rs|u)|hurl))"
    r"(?i:[aàâeéèêiîoôuœæh]|y\b|yeux)"
)
_BEFORE_VOWEL = {
    "le": "l'", "la": "l'", "de": "d'", "je": "j'", "me": "m'", "te": "t'", "se": "s'", "ne": "n'",
    "que": "qu'", "jusque": "jusqu'", "lorsque": "lorsqu'", "puisque": "puisqu'",
    "du": "de l'", "au": "à l'", "ce": "cet", "ma": "mon", "ta": "ton", "sa": "son",
}  # fmt: skip
_BEFORE_CONSONANT = {
    short: full for full, short in _BEFORE_VOWEL.items() if short.endswith("'")
} | {"l'": "le", "c'": "ce", "cet": "ce"}
_CONTRACTIONS = {
    "de le": "du", "de les": "des", "de des": "des", "de du": "du", "de lequel": "duquel",
    "de lesquels": "desquels", "de lesquelles": "desquelles", "à le": "au", "à les": "aux",
    "à lequel": "auquel", "à lesquels": "auxquels", "à lesquelles": "auxquelles",
}  # fmt: skip
_IRREGULAR_FUTURES = {"avoir", "envoyer", "faire", "recevoir", "revoir", "savoir", "tenir", "voir"}
_AFTER_CE = regex.compile(r"(?i)(?:est|étai(?:t|ent)|en)\b")
_AFTER_SI = regex.compile(r"(?i)ils?\b")
_FEMININE_ENDING = regex.compile(
    r"(?:(?<!ag|èm|ism|èg|èl|air|pl|dr|[iè]tr|br|yp|xt|yl|up|nd|mm|vr|èr(?<=[pf]r?èr))e|ion|té)$"
)


def indefinite_article(before: str) -> str:
    return "an" if _ENGLISH_VOWEL.match(before) else "a"


def mend_english(left: str, right: str, beyond: str) -> tuple[str, str]:
    """a + apple gives an apple, and will + n't gives won't."""
    last = _LAST_WORD.match(left)
    if not last:
        return left, right
    word = fold(last[0])
    if fold(right[:3]) == "n't":
        return _respell(last, _BEFORE_NOT.get(word, word)), right
    if word in ("a", "an") and (last[0] != "A" or not last.start()):
        first = _FIRST_WORD.match(right.lstrip("\"'“‘(") or beyond)
        if first and first[0].isascii():
            word = indefinite_article(first[0])
    return _respell(last, _WITHOUT_NOT.get(word, word) if last[0].islower() else word), right


def mend_french(left: str, right: str, beyond: str) -> tuple[str, str]:
    """le + école gives l'école, l' + table gives la table, and de + le gives du."""
    last, first = _LAST_WORD.match(left), _FIRST_WORD.match(right)
    if not last or not first:
        return left, right
    word = fold(last[0])
    if _FRENCH_VOWEL.match(right):
        if (word == "ce" and _AFTER_CE.match(right)) or (word == "si" and _AFTER_SI.match(right)):
            return _respell(last, word[0] + "'"), right
        if word == "ce" and first[0] in ("à", "auquel", "au"):  # the pronoun, not the article
            return left, right
        return _respell(last, _BEFORE_VOWEL.get(word, word)), right
    word = "la" if word == "l'" and _is_feminine(first[0]) else _BEFORE_CONSONANT.get(word, word)
    rest = right[first.end() :]
    contraction = _CONTRACTIONS.get(f"{word} {first[0]}")
    if contraction and rest[:1] in ("", " ") and not _starts_with_verb(rest.lstrip() or beyond):
        return _respell(last, contraction), rest.lstrip()
    if word == "le" and (preposition := _LAST_WORD.match(left[: last.start()].rstrip())):
        contraction = _CONTRACTIONS.get(f"{fold(preposition[0])} le")  # "de l'" before "garçon"
        if contraction and not _starts_with_verb(right):
            return _respell(preposition, contraction), right
    return _respell(last, word), right


def _respell(last: regex.Match[str], word: str) -> str:
    """The piece with its last word replaced by `word`, keeping any capital."""
    if word == fold(last[0]):
        return last.string
    return last.string[: last.start()] + (word.capitalize() if last[0][0].isupper() else word)


def _is_feminine(noun: str) -> bool:
    """A guess from the ending."""
    return bool(_FEMININE_ENDING.search(noun.lower()))


def _starts_with_verb(phrase: str) -> bool:
    """Before an infinitive "le" is a pronoun, which never contracts: "de le faire"."""
    first = _FIRST_WORD.match(phrase)
    if not first or not first[0].endswith(("er", "ir", "re")):
        return False
    future = first[0].removesuffix("e") + "ons"
    return first[0] in _IRREGULAR_FUTURES or lemma_of(future, "fr") == first[0]
