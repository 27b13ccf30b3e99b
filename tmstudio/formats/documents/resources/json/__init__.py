"""JSON resources: nested keys and arrays, i18next, ARB, and records such as Chrome's messages."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from tmstudio.formats.documents.codes import Piece, markup_of
from tmstudio.formats.documents.original import Edit, Original
from tmstudio.formats.documents.plurals import CATEGORIES
from tmstudio.formats.documents.resources.json.escapes import Escapes
from tmstudio.formats.documents.resources.json.syntax import Value, parse_json
from tmstudio.formats.documents.resources.strings import MAX_KEY, Item, Plural, String, Strings
from tmstudio.formats.documents.resources.text import with_html
from tmstudio.formats.documents.unit import Languages
from tmstudio.text.languages import UNDETERMINED

_FIELDS = re.compile(
    r"\{\{\{[^{}]{1,200}\}\}\}|\{\{[^{}]{1,200}\}\}"  # i18next, Angular and Mustache
    r"|\$t\((?:[^()]|\([^()]{0,200}\)){1,200}\)"  # i18next's other string
    r"|(?<!\w)@(?:\.[a-z]+)?:(?:\([\w.-]+\)|[\w-]+(?:\.[\w-]+)*)"  # Vue's
    r"|(?<!\$)\$(?:[A-Za-z_][\w@]*\$|[1-9](?![\d]|[.,]\d))"  # Chrome and MediaWiki
    r"|(?<![^\s(\"']):[A-Za-z]\w++(?!:)"  # Laravel
    r"|\b__[A-Za-z]\w{0,60}__\b"
)
_PLURAL_KEY = re.compile(rf"(|.*?(_ordinal)?_)({'|'.join(CATEGORIES)})", re.DOTALL)
_ABOUT_THE_FILE = re.compile(r"\$schema|@metadata|@@.*|//.*|_+comment_*", re.DOTALL)
_RECORD_TEXTS = "message", "defaultMessage", "string"
_RECORD_NOTES = "description", "meaning", "context", "developer_comment", "comment"
_RECORD_KEYS = {
    *_RECORD_TEXTS, *_RECORD_NOTES, "id", "placeholders", "character_limit", "file", "start", "end",
}  # fmt: skip
_LONE_DOLLAR = re.compile(r"(\$\$|\$[A-Za-z_][\w@]*\$|\$[1-9])|\$")


def parse(path: Path, content: bytes, language: str, target: str) -> Strings:
    original = Original(path, content, language)
    file = _File(path, original.text)
    entries, languages = list(file.entries()), Languages(language, target)
    return Strings(original, entries, languages, _FIELDS, file.syntax, file.marked_as(target))


class _File:
    def __init__(self, path: Path, text: str) -> None:
        self._data = text.encode()
        self._root, self._escapes = parse_json(path, self._data), Escapes(text)
        self._locale = self._root.get("@@locale")
        self._is_arb = path.suffix.lower() == ".arb" or bool(self._locale)
        self._is_chrome = path.name.lower() == "messages.json" and self._has_records(strict=False)
        # Flutter reads apostrophes as quotes only if it is told to, and then they come in twos.
        self.syntax = ("icu" if "''" in text else "arb") if self._is_arb else ""

    def entries(self) -> Iterator[String | Plural]:
        if self._is_arb:
            return self._arb()
        if self._is_chrome or self._has_records(strict=True):
            return self._records()
        return self._inside(self._root, "")

    def marked_as(self, language: str) -> list[Edit]:
        if not self._locale or language in ("", UNDETERMINED):
            return []
        locale = self._escapes.quoted(language.replace("-", "_"))
        return [(self._locale.start, self._locale.end, locale)]

    def _has_records(self, *, strict: bool) -> bool:
        """Whether each entry is one text with remarks on it. If `strict`, only known remarks."""
        return all(
            sum(each.key in _RECORD_TEXTS and each.text is not None for each in entry.members) == 1
            and not (strict and {each.key for each in entry.members} - _RECORD_KEYS)
            for entry in _content(self._root)
        ) and bool(self._root.members)

    def _records(self) -> Iterator[String]:
        for number, entry in enumerate(_content(self._root)):
            value = next(v for v in entry.members if v.key in _RECORD_TEXTS and v.text is not None)
            key = entry.key or entry.text_of("id") or f"[{number}]"
            yield self._string(value, key, [*entry.comments, *_remarks(entry)])

    def _arb(self) -> Iterator[String]:
        about = {each.key[1:]: each for each in self._root.members if each.key.startswith("@")}
        for value in self._root.members:
            if value.text is not None and not value.key.startswith("@"):
                remarks = _remarks(about[value.key]) if value.key in about else ()
                yield self._string(value, value.key, list(remarks))

    def _inside(self, parent: Value, path: str) -> Iterator[String | Plural]:
        plurals = _plurals_in(parent)
        for number, value in enumerate(parent.members):
            key = _joined(path, value.key) if value.name else f"{path}[{number}]"[-MAX_KEY:]
            if value in plurals:
                if plurals[value]["other"] is value:
                    yield self._plural(plurals[value], path)
            elif not _ABOUT_THE_FILE.fullmatch(value.key):
                yield from self._inside(value, key)
                if value.text is not None:
                    yield self._string(value, key)

    def _plural(self, forms: dict[str, Value], path: str) -> Plural:
        other = forms["other"]
        assert other.name
        stem = other.key.removesuffix("other")
        key = _joined(path, stem.removesuffix("_")) if stem else path
        colon = self._data[other.name.end : other.start].decode()
        before = self._data[max(0, other.name.start - 200) : other.name.start]
        indent = before[len(before.rstrip()) :].decode()

        def entry(category: str, value: str) -> str:
            return f"{self._escapes.quoted(stem + category)}{colon}{value},{indent}"

        items = {
            category: Item(self._string(value, key), value.name.start, value.end)
            for category, value in forms.items()
            if value.name
        }
        return Plural(key, items, entry, ordinal=stem.endswith("_ordinal_"))

    def _string(self, value: Value, key: str, remarks: Sequence[str] = ()) -> String:
        note = "\n".join(filter(None, (*remarks, *value.comments)))
        pieces = with_html([value.text or ""])
        return String(key[-MAX_KEY:], value.start, value.end, value.line, pieces, self._spell, note)

    def _spell(self, pieces: Sequence[Piece]) -> str:
        return self._escapes.quoted(markup_of(pieces, self._typed))

    def _typed(self, text: str) -> str:
        return _LONE_DOLLAR.sub(lambda sign: sign[1] or "$$", text) if self._is_chrome else text


def _content(root: Value) -> Iterator[Value]:
    return (each for each in root.members if not _ABOUT_THE_FILE.fullmatch(each.key))


def _joined(path: str, key: str) -> str:
    return (f"{path}.{key}" if path else key)[-MAX_KEY:]


def _remarks(record: Value) -> Iterator[str]:
    yield from map(record.text_of, _RECORD_NOTES)
    placeholders = record.get("placeholders")
    for each in placeholders.members if placeholders else ():
        if example := each.text_of("example"):
            yield f"Example of {each.key}: {example}"


def _plurals_in(parent: Value) -> dict[Value, dict[str, Value]]:
    """For each member that is a form of a plural, all of its forms."""
    groups: defaultdict[str, dict[str, Value]] = defaultdict(dict)
    for value in parent.members:
        if value.text is not None and (key := _PLURAL_KEY.fullmatch(value.key)):
            groups[key[1]][key[3]] = value
    # A lone "gender_other" is none, and nor is "other" among the choices of a menu.
    return {
        value: forms
        for stem, forms in groups.items()
        if "other" in forms
        and (stem or len(forms) == len(parent.members))
        and ("one" in forms or (stem and re.search(r"\{\s*count\b", forms["other"].text or "")))
        for value in forms.values()
    }
