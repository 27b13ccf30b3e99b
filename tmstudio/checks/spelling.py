"""Spelling by a Hunspell dictionary: a .dic file with an .aff file beside it."""

import os
import unicodedata
import warnings
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import islice
from pathlib import Path

import regex

from tmstudio.checks.finding import Check, Finding, SegmentPair, quoted
from tmstudio.errors import InputError
from tmstudio.text.languages import base_language
from tmstudio.text.markup.placeholders import without_placeholders
from tmstudio.text.sentence import fold

MOST_BYTES = 50_000_000
_LONGEST_WORD = 60
_MOST_CORRECTIONS = 5
_WORD = regex.compile(
    r"(?<![\w@/\\]|\w\.)[\p{L}\p{M}]++(?:['’-][\p{L}\p{M}]++)*+(?![\w@/\\]|[.:]\S*\w)"
)
_CAMEL = regex.compile(r"\p{Ll}\p{Lu}")
_GARBLED = regex.compile(r"[\x00\p{Cs}]")
_FOLDERS = (
    "~/.local/share/hunspell",
    "~/Library/Spelling",
    "/usr/share/hunspell",
    "/usr/share/myspell",
    "/usr/share/myspell/dicts",
    "/usr/local/share/hunspell",
    "/Library/Spelling",
)
_LIBREOFFICE = (
    "/Applications/LibreOffice.app/Contents/Resources/extensions",
    "C:/Program Files/LibreOffice/share/extensions",
)


def installed_dictionary(language: str) -> Path | None:
    """The dictionary of the language's own region if there is one, and otherwise of another."""
    folders = [
        Path(f).expanduser() for f in (*os.getenv("DICPATH", "").split(os.pathsep), *_FOLDERS) if f
    ]
    folders += [folder for place in _LIBREOFFICE for folder in sorted(Path(place).glob("dict-*"))]
    base = base_language(language)
    found = [
        path
        for folder in folders
        for path in sorted(folder.glob("*.dic"))
        if base_language(path.stem) == base and path.with_suffix(".aff").is_file()
    ]
    names = language.lower().replace("-", "_"), base, f"{base}_{base}", f"{base}_us"
    named = (path for name in names for path in found if path.stem.lower() == name)
    return next(named, found[0] if found else None)


class Speller:
    def __init__(self, path: Path) -> None:
        from spylls.hunspell import Dictionary, readers  # slow to import, and often not needed

        files = path.with_suffix(".aff"), path.with_suffix(".dic")
        for file in files:
            if not file.is_file():
                raise InputError(file, "", "is missing; a dictionary is a .dic and an .aff file")
            if file.stat().st_size > MOST_BYTES:
                raise InputError(file, "", f"is over the limit of {MOST_BYTES // 10**6} MB")
        try:
            with warnings.catch_warnings(action="ignore"):  # about its own patterns and open files
                affixes, context = readers.read_aff(readers.FileReader(str(files[0])))
                lines = readers.FileReader(str(files[1]), encoding=context.encoding)
                words = readers.read_dic(lines, aff=affixes, context=context)
                self._dictionary = Dictionary(affixes, words)
        except Exception as error:  # the reader has no error of its own
            raise InputError(path, "", f"is not a Hunspell dictionary ({error})") from error
        if not words.words:
            raise InputError(files[1], "", "has no words")
        garbled = sum(bool(_GARBLED.search(word.stem)) for word in words.words)
        if garbled > len(words.words) / 100:  # published dictionaries have a few stray bytes
            cause = f"is not in {context.encoding}, which {files[0].name} says it is; save it so"
            raise InputError(files[1], "", cause)
        self.knows = lru_cache(100_000)(self._knows)

    def _knows(self, word: str) -> bool:
        word = unicodedata.normalize("NFC", word)
        return any(map(self._dictionary.lookup, {word, word.replace("’", "'")}))

    def corrections(self, word: str) -> list[str]:
        return list(islice(self._dictionary.suggest(word), _MOST_CORRECTIONS))


def check_spelling(
    pair: SegmentPair, speller: Speller, accepted: Collection[str]
) -> Iterator[Finding]:
    """Passes abbreviations, names in code, and the source's names. `accepted` words are folded."""
    names = {word for word in regex.findall(r"\w+", pair.source) if not word.islower()}
    for match in _WORD.finditer(without_placeholders(pair.target)):
        word = match[0]
        last = regex.split("['’]", word)[-1]  # after an elision, as in "d'Alice"
        if (
            len(word) > _LONGEST_WORD
            or last.isupper()
            or _CAMEL.search(word)
            or names & {last, word}
        ):
            continue
        if fold(word) not in accepted and fold(last) not in accepted and not speller.knows(word):
            message = f"{quoted(word)} is not in the dictionary"
            yield Finding(Check.SPELLING, message, target=(match.span(),), word=word)
