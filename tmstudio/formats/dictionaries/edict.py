"""EDICT and EDICT2: `written;… [reading;…] /(codes) gloss/gloss/(P)/` on each line."""

import re
from collections.abc import Iterator
from functools import lru_cache

from tmstudio.errors import InputError
from tmstudio.formats.dictionaries.japanese_codes import is_grammar, japanese_sense
from tmstudio.formats.dictionaries.reading import DictionaryFile, without_remarks
from tmstudio.formats.encoding import TextFile
from tmstudio.text.entry import Sense
from tmstudio.text.languages import LanguagePair

_LINE = re.compile(r"([^\s\[/]+) +(?:\[([^\]]*)\] *)?/(.*)")
_LEADING = re.compile(r"(?:(?:\([\w,:-]+\)|\{[\w, -]+\}|\((?:See|ant:) [^ ]*\)|\([^()]* only\)) )+")
_CODES = re.compile(r"[({]([A-Za-z\d,:-]+)[)}]")
_TITLE = "？？？"


def recognises(head: str) -> bool:
    lines = [line.strip() for line in head.splitlines() if line.strip()][:20]
    entries = [line for line in lines if line.endswith("/") and _LINE.match(line)]
    return 2 * len(entries) >= len(lines) > 0 and not "".join(entries).isascii()


def read(file: TextFile, _: LanguagePair) -> DictionaryFile:
    name = "EDICT" if file.path.name.lower() == "edict" else file.path.name
    return DictionaryFile(name, ("ja", "en"), _senses(file))


def _senses(file: TextFile) -> Iterator[Sense]:
    for number, line in enumerate(file.lines(), 1):
        line = line.strip()
        if not line or line.startswith((_TITLE, "#")):
            continue
        if not (found := _LINE.match(line)):
            cause = "is not an EDICT entry, which reads: word [reading] /gloss/gloss/"
            raise InputError(file.path, f"line {number}", cause)
        written, readings, is_common = _forms(found[1]), _forms(found[2]), "(P)" in line
        for place, (marks, glosses) in enumerate(_meanings(found[3])):
            yield japanese_sense(written, readings, glosses, marks, is_common, place)


def _forms(text: str | None) -> tuple[str, ...]:
    if not text:
        return ()
    return tuple((without_remarks(text) if "(" in text else text).split(";"))


def _meanings(text: str) -> list[tuple[tuple[str, ...], list[str]]]:
    meanings: list[tuple[tuple[str, ...], list[str]]] = []
    for gloss in text.split("/"):
        if not gloss or gloss == "(P)" or gloss.startswith("EntL"):
            continue
        if gloss[0] in "({" and (leading := _LEADING.match(gloss)):
            grammar, usage, is_numbered = _codes(leading[0])
            if grammar or is_numbered or not meanings:
                if meanings and not grammar:
                    grammar = tuple(filter(is_grammar, meanings[-1][0]))
                meanings.append((grammar + usage, []))
            gloss = gloss[leading.end() :]
        elif not meanings:
            meanings.append(((), []))
        meanings[-1][1].append(without_remarks(gloss) if "(" in gloss else gloss)
    return meanings


@lru_cache(20_000)
def _codes(text: str) -> tuple[tuple[str, ...], tuple[str, ...], bool]:
    """The grammar codes, the usage codes, and whether there is a sense number."""
    codes = [code.rstrip(":") for group in _CODES.findall(text) for code in group.split(",")]
    usage = tuple(code for code in codes if not is_grammar(code) and not code.isdigit())
    return tuple(filter(is_grammar, codes)), usage, any(map(str.isdigit, codes))
