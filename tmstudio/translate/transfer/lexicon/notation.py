"""Reading entries, which docs/transfer-notation.md describes.

[verb | が subject subject]
引く ひく = catch | を object object 風邪
"""

import re
import unicodedata
from dataclasses import replace
from difflib import get_close_matches

from tmstudio.errors import InputError
from tmstudio.translate.transfer.lexicon.categories import (
    CASES,
    CODES,
    PARTS_OF_SPEECH,
    with_broader,
)
from tmstudio.translate.transfer.lexicon.sense import (
    ANY_WORD,
    Layer,
    LexicalEntry,
    LexicalSense,
    Slot,
)

MOST_LINES = 100_000
LONGEST_LINE = 1000

MARKS = (
    *("uncountable", "plural", "definite", "no-article", "adverbial", "stative", "resultative"),
    *("takes-ing", "takes-to", "takes-that", "question", "negative", "demonstrative"),
    *("quantifier", "frequency", "degree", "sentential", "silent", "title", "reflexive"),
)
SETTINGS = ("field", "person", "number", "gender", "preposition", "tense", "negated")
_VALUES = {
    "person": ("1", "2", "3"),
    "number": ("singular", "plural"),
    "gender": ("male", "female"),
    "tense": ("past", "future"),
}

_COMMENT = re.compile(r"(^|\s)#(\s.*|$)|^#.*")
_REALISATION = re.compile(r"[a-z]+(_[a-z]+)*")


class _EntryError(Exception):
    pass


def read_entries(text: str, file: str, layer: Layer = Layer.OWN) -> list[LexicalEntry]:
    """Raises `InputError` at the first mistake. `file` is the name to show for the text."""
    lines = re.split(r"\r\n?|\n", text.removeprefix("\ufeff"))
    if len(lines) > MOST_LINES:
        raise InputError(file, "", f"has more than {MOST_LINES:,} lines")
    entries, heading, shared = [], "", LexicalSense("", "", layer=layer)
    for number, written in enumerate(lines, 1):
        try:
            if len(written) > LONGEST_LINE:
                raise _EntryError(f"is longer than {LONGEST_LINE:,} characters")
            # A Japanese keyboard types ＝, ｜ and wide spaces.
            line = _COMMENT.sub("", unicodedata.normalize("NFKC", written)).strip()
            if line.startswith("["):
                if not line.endswith("]"):
                    raise _EntryError("has a heading that does not end with ]")
                heading = line
                shared = _described(LexicalSense("", "", layer=layer), line[1:-1].split("|"))
            elif line:
                spellings, sense = _entry(line, shared)
                source = "the core lexicon, " if layer == Layer.CORE else ""
                sense = replace(sense, origin=f"{source}{file}, line {number}")
                entries.append(LexicalEntry(spellings, sense, file, number, written, heading))
        except _EntryError as mistake:
            raise InputError(file, f"line {number}", str(mistake)) from None
    return entries


def _entry(line: str, shared: LexicalSense) -> tuple[tuple[str, ...], LexicalSense]:
    head, *parts = line.split("|")
    japanese, _, english = head.partition("=")
    if not (japanese.strip() and english.strip()):
        raise _EntryError("is not an entry, which reads: 猫 ねこ = cat | noun animal")
    sense = _described(replace(shared, english=" ".join(english.split())), parts)
    if not sense.pos:
        raise _EntryError("names no part of speech; add one, such as | noun")
    return tuple(japanese.split()), sense


def _described(sense: LexicalSense, parts: list[str]) -> LexicalSense:
    pos, codes, frame, features = sense.pos, list[str](), dict(sense.frame), dict(sense.features)
    for words in filter(None, map(str.split, parts)):
        if not words[0].isascii():
            frame[words[0]] = _slot(*words)
            continue
        for word in map(str.lower, words):
            name, is_set, value = word.partition("=")
            if is_set:
                features[_one_of(name, SETTINGS, "setting")] = value.replace("_", " ")
                _one_of(value, _VALUES.get(name, (value,)), f"value of {name}")
            elif word.upper() in PARTS_OF_SPEECH:
                pos = word.upper()
            elif word in CODES:
                codes.append(word)
            else:
                known = (*MARKS, *CODES, *map(str.lower, PARTS_OF_SPEECH))
                features[_one_of(word, known, "part of speech, code or mark")] = "yes"
    field, all_codes = features.pop("field", sense.field), sense.codes | with_broader(codes)
    return replace(sense, pos=pos, codes=all_codes, field=field, frame=frame, features=features)


def _slot(particle: str, *words: str) -> Slot:
    if len(words) < 2 or not _REALISATION.fullmatch(words[1].lower()):
        raise _EntryError(f"needs a case and its English after {particle}, as in: に goal to")
    case, realisation, *needs = map(str.lower, words)
    lemmas = frozenset(word for word in needs if word == ANY_WORD or not word.isascii())
    codes = frozenset(_one_of(word, tuple(CODES), "code") for word in needs if word not in lemmas)
    return Slot(_one_of(case, CASES, "case"), realisation.replace("_", " "), codes, lemmas)


def _one_of(word: str, known: tuple[str, ...], kind: str) -> str:
    if word in known:
        return word
    hint = "".join(f"; did you mean “{near}”?" for near in get_close_matches(word, known, 1))
    raise _EntryError(f"“{word}” is not a {kind}{hint}")
