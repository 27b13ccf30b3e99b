"""A resource file's strings as units, with the plural forms that the translation needs."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from tmstudio.formats.documents.codes import Coded, Piece, coded
from tmstudio.formats.documents.messageformat import is_message, shows_icu
from tmstudio.formats.documents.original import Edit, Original
from tmstudio.formats.documents.plurals import CATEGORIES, Form, categories_of
from tmstudio.formats.documents.resources.text import translated, with_fields
from tmstudio.formats.documents.unit import LONGEST_SHARED_NOTE, Languages, Translation, Unit
from tmstudio.text.context import Context
from tmstudio.text.languages import language_name
from tmstudio.text.markup.tagged import CodeKind

MAX_KEY = 500  # characters, of which the last are kept; every string inside repeats its parents'


class String(NamedTuple):
    """One string, whose value lies from `start` to `end` in the file's UTF-8."""

    key: str
    start: int
    end: int
    line: int
    pieces: Sequence[Piece]  # with its escapes undone
    spell: Callable[[Sequence[Piece]], str]  # the reverse
    note: str = ""


class Item(NamedTuple):
    """A form of a plural. Its entry, from `start` to `end`, holds its name and its string."""

    string: String
    start: int
    end: int


class Plural(NamedTuple):
    key: str
    items: Mapping[str, Item]  # by CLDR's category; there is always `other`
    entry: Callable[[str, str], str]  # for a new category and its value, to go before an item
    ordinal: bool = False
    sheds: bool = False  # it is to lose the items that only the source language uses


class _Slot(NamedTuple):
    string: String
    source: Coded
    plural: Plural | None = None
    category: str = ""


class Strings:
    """`fields` finds the format's own placeholders. `syntax` is that of its messages, if known.

    `also` is what else changes in a file that is translated.
    """

    def __init__(
        self,
        original: Original,
        entries: Sequence[String | Plural],
        languages: Languages,
        fields: re.Pattern[str],
        syntax: str = "",
        also: Sequence[Edit] = (),
    ) -> None:
        self._original, self._languages = original, languages
        self._fields, self._also = fields, also
        self._syntax = syntax or "icu" * any(shows_icu(_text(s)) for s in _strings(entries))
        self._slots: list[_Slot] = []
        self._shed: dict[int, list[Item]] = {}  # by the `id` of their plural
        self.units: list[Unit] = []
        for entry in entries:
            if isinstance(entry, Plural):
                self._add_plural(entry)
            elif (source := self._coded(entry)).has_text:
                self._add(_Slot(entry, source), entry, Context(entry.key))

    def _is_message(self, string: String) -> bool:
        return bool(self._syntax) and is_message(_text(string), self._syntax)

    def _coded(self, string: String) -> Coded:
        pieces = with_fields(string.pieces, self._fields, is_message=self._is_message(string))
        return coded(pieces, self._original.path, string.line)

    def _add(self, slot: _Slot, model: String, context: Context, form: str = "") -> None:
        """`model` is the string that the slot's source was made from."""
        note = "\n".join(filter(None, (context.key, form, slot.string.note[:LONGEST_SHARED_NOTE])))
        syntax = self._syntax if self._is_message(model) else "none"
        self._slots.append(slot)
        self.units.append(
            Unit(slot.source.text, splits=False, note=note, context=context, syntax=syntax)
        )

    def _add_plural(self, plural: Plural) -> None:
        ours, forms = (categories_of(each, ordinal=plural.ordinal) for each in self._languages)
        items, other = plural.items, plural.items["other"].string
        unused = (ours.keys() - forms.keys()) & items.keys() if forms else set()
        if not any(self._coded(item.string).has_text for item in items.values()):
            return
        self._shed[id(plural)] = [items[name] for name in unused if plural.sheds]
        for name in CATEGORIES:
            form = forms.get(name)
            if not (form or name in items) or (name in unused and plural.sheds):
                continue
            string = model = items[name].string if name in items else other
            # The Russian `one` is for 21 too, so "One file" is no model for it.
            if form and form.is_frequent and not _has_placeholder(self._coded(string)):
                model = other if _has_placeholder(self._coded(other)) else string
            if (source := self._coded(model)).text.plain.strip():
                rank = form.rank if form and not plural.ordinal else None
                context = Context(plural.key if rank is not None else f"{plural.key} {name}", rank)
                about = self._about(name, form, name in unused)
                self._add(_Slot(string, source, plural, name), model, context, about)

    def _about(self, category: str, form: Form | None, is_unused: bool) -> str:
        if form:
            return f"Plural form {category}, for {form.examples or 'fractions'}"
        language = language_name(self._languages.target)
        return f"Plural form {category}" + f", which {language} does not use" * is_unused

    def render(self, translations: Sequence[Translation | None], language: str) -> bytes:
        edits = list(self._edits(translations))
        edits += self._also if edits else ()
        return self._original.with_utf8_edits(edits)

    def _edits(self, translations: Sequence[Translation | None]) -> Iterator[Edit]:
        plurals: dict[int, tuple[Plural, dict[str, str | None]]] = {}
        for slot, new in zip(self._slots, translations, strict=True):
            string, source, plural, category = slot
            value = string.spell(translated(source, new.text)) if new and new.text else None
            if plural:
                plurals.setdefault(id(plural), (plural, {}))[1][category] = value
            elif new and value is not None and new.text != source.text:
                yield string.start, string.end, value
        for plural, values in plurals.values():
            if any(values.values()):
                yield from self._plural_edits(plural, values)

    def _plural_edits(self, plural: Plural, values: Mapping[str, str | None]) -> Iterator[Edit]:
        """Until a new form has a translation, that of `other` serves best."""
        items, other = plural.items, plural.items["other"].string
        for name, value in values.items():
            if name not in items:
                later = next(each for each in CATEGORIES[CATEGORIES.index(name) :] if each in items)
                value = value or values.get("other") or other.spell(other.pieces)
                yield items[later].start, items[later].start, plural.entry(name, value)
            elif value is not None:
                yield items[name].string.start, items[name].string.end, value
        yield from ((item.start, item.end, "") for item in self._shed[id(plural)])


def _strings(entries: Iterable[String | Plural]) -> Iterator[String]:
    for entry in entries:
        if isinstance(entry, Plural):
            yield from (item.string for item in entry.items.values())
        else:
            yield entry


def _text(string: String) -> str:
    return "".join(piece for piece in string.pieces if isinstance(piece, str))


def _has_placeholder(source: Coded) -> bool:
    return any(code.kind == CodeKind.PLACEHOLDER for code in source.text.codes)
