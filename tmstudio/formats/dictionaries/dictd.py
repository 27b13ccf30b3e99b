"""FreeDict as dictd serves it: an .index of offsets into the articles of a .dict or .dict.dz."""

import re
import string
from collections.abc import Iterator
from pathlib import Path

from tmstudio.errors import InputError
from tmstudio.formats.dictionaries.japanese_codes import PRIORITY_CODES
from tmstudio.formats.dictionaries.reading import (
    SENSES_BETWEEN_REPORTS,
    DictionaryFile,
    languages_named,
    pos_named,
    unpacked,
    without_remarks,
)
from tmstudio.formats.encoding import open_text
from tmstudio.formats.gzipped import is_gzipped
from tmstudio.progress import Progress
from tmstudio.text.entry import COMMON, ORDINARY, Sense
from tmstudio.text.sentence import PartOfSpeech

_SUFFIX = re.compile(r"\.(index|dict|dict\.dz)$")
_DIGITS = {
    digit: value
    for value, digit in enumerate(f"{string.ascii_uppercase}{string.ascii_lowercase}0123456789+/")
}
_INDEX_LINE = re.compile(r"([^\t]*)\t([A-Za-z0-9+/]{1,8})\t([A-Za-z0-9+/]{1,3})(\t.*)?")
_PRONUNCIATION = re.compile(r" /[^/]*/")
_SENSE_NUMBER = re.compile(r"^\d+\.(?: |$)", re.MULTILINE)
_NEXT_NUMBER = re.compile(r" \d+\.$")
_GRAMMAR = re.compile(r"<([^<>]*)>")
_FIELD = re.compile(r"\[([^\[\]]*?)\.?\]")
_COMMON = re.compile(rf"\[({'|'.join(PRIORITY_CODES)})\]")
_ASIDE = re.compile(r'\s+("|(Note|Synonyms?|Antonyms?|see|See also):)')
# The Japanese dictionaries print these notes with the glosses run on to them.
_RUN_ON_NOTE = re.compile(
    r"\s+Note: (word usually written using kana alone|abbreviation|colloquialism|derogatory"
    r"|archaism|obscure term|slang|idiomatic expression|yojijukugo|onomatopoeic or mimetic word"
    r"|\w+( or \w+)? \(\w+go\) language)"
)


def index_of(path: Path) -> Path | None:
    """The .index file, if `path` is either file of a dictd dictionary."""
    index = path.with_name(_SUFFIX.sub(".index", path.name)) if path.name else path
    if not _SUFFIX.search(path.name) or not path.is_file():
        return None
    if path.suffix == ".dz" and not index.is_file():
        raise InputError(path, "", f"needs {index.name} beside it")
    return index if index.is_file() else None


def read(index: Path, progress: Progress) -> DictionaryFile:
    if not (languages := languages_named(index.stem)):
        cause = "does not say its languages; name its files as in freedict-eng-fra.index"
        raise InputError(index, "", cause)
    return DictionaryFile(index.stem, languages, _senses(index, progress))


def _senses(index: Path, progress: Progress) -> Iterator[Sense]:
    beside = [index.with_suffix(suffix) for suffix in (".dict.dz", ".dict")]
    if not (path := next(filter(Path.is_file, beside), None)):
        raise InputError(index, "", f"needs {beside[0].name} beside it")
    articles = b"".join(unpacked(path)) if is_gzipped(path) else path.read_bytes()
    spans, reached = sorted(_article_spans(index, len(articles))), 0
    for number, (start, end) in enumerate(spans):
        if number % SENSES_BETWEEN_REPORTS == 0:
            progress(f"Reading {index.stem}", number / len(spans))
        if start >= reached:  # no text is read twice
            reached = end
            try:
                yield from _article(articles[start:end].decode())
            except UnicodeDecodeError:
                raise InputError(path, f"byte {start}", "is not valid UTF-8 text") from None


def _article_spans(index: Path, size: int) -> set[tuple[int, int]]:
    spans = set()
    with open_text(index) as file:
        for number, line in enumerate(file.lines(), 1):
            if not line.strip() or line.startswith(("00database", "00-database")):
                continue
            if not (found := _INDEX_LINE.fullmatch(line.rstrip())):
                raise InputError(index, f"line {number}", "is not a word, a place and a length")
            start = _number(found[2])
            if (end := start + _number(found[3])) > size:
                raise InputError(index, f"line {number}", "points past the end of the dictionary")
            spans.add((start, end))
    return spans


def _number(digits: str) -> int:
    number = 0
    for digit in digits:
        number = number * 64 + _DIGITS[digit]
    return number


def _article(text: str) -> Iterator[Sense]:
    """A sense's first line of plain text holds its glosses; definitions and examples follow."""
    head, _, body = text.strip().partition("\n")
    forms = _PRONUNCIATION.sub("", head.replace("/, ", "/\n")).split("\n")
    spellings = tuple(map(without_remarks, forms))
    commonness = COMMON if _COMMON.search(head) else ORDINARY
    grammar = " ".join(_GRAMMAR.findall(head))
    pos, marks = pos_named(grammar), tuple(re.findall(r"masc|fem|neut", grammar))
    for place, sense in enumerate(filter(str.strip, _SENSE_NUMBER.split(body))):
        sense_pos = PartOfSpeech.X
        for line in sense.split("\n"):
            line = _RUN_ON_NOTE.sub("", line) if "Note: " in line else line
            if _ASIDE.match(line):
                continue
            if glosses := without_remarks(_NEXT_NUMBER.sub("", line)):
                pos = sense_pos or pos or pos_named(" ".join(_GRAMMAR.findall(line)))
                fields = marks + tuple(_FIELD.findall(line))
                yield Sense(spellings, re.split("[,;] ", glosses), pos, fields, commonness, place)
                break
            sense_pos = sense_pos or pos_named(line)
