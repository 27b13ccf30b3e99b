"""Gettext catalogues and templates. What is written back passes `msgfmt --check`."""

import codecs
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

from tmstudio.formats.documents.original import Original, spliced
from tmstudio.formats.documents.po.entries import entries_of
from tmstudio.formats.documents.po.header import CHARSET, Header
from tmstudio.formats.documents.po.message import Message
from tmstudio.formats.documents.unit import Translation
from tmstudio.text.segment import State


class Catalogue:
    def __init__(self, path: Path, content: bytes, language: str, target: str = "") -> None:
        """`target` gives the plural forms of a template, which names no language itself."""
        self._original = Original(path, content, language, CHARSET)
        entries = list(entries_of(self._original))
        header = next((e for e in entries if not (e.get("msgid") or "msgctxt" in e.fields)), None)
        entries = [each for each in entries if each.get("msgid")]
        is_template = (path.suffix.lower() == ".pot" or (header and "fuzzy" in header.flags)) and (
            not any(each.get("msgstr[0]") for each in entries)
        )
        self._header, self._target = Header(header, bool(is_template)), target
        rule = self._header.rule_in(target)
        self._messages = [Message(each, self._header, rule) for each in entries]
        self.units = [unit for message in self._messages for unit in message.units]
        self.languages = self._header.languages

    def _shared_out(
        self, translations: Sequence[Translation | None]
    ) -> list[tuple[Message, list[Translation | None]]]:
        remaining = iter(translations)
        return [(each, list(islice(remaining, len(each.units)))) for each in self._messages]

    def objections(
        self, translations: Sequence[Translation | None], language: str
    ) -> Iterator[tuple[int, str]]:
        rule, number = self._header.rule_in(self._target or language), 0
        for message, own in self._shared_out(translations):
            states = {(new or unit).state for new, unit in zip(own, message.units, strict=True)}
            if states == {State.CONFIRMED} and (why := message.written(own, rule).objection):
                yield number, why
            number += len(own)

    def render(self, translations: Sequence[Translation | None], language: str) -> bytes:
        shares, newline = self._shared_out(translations), self._original.newline
        if not any(message.is_changed(own) for message, own in shares):
            return self._original.rewritten(self._original.text)
        language = self._target or language
        rule = self._header.rule_in(language)
        edits = self._header.edits(language, any(m.is_plural for m in self._messages), newline)
        edits += (edit for message, own in shares for edit in message.edits(own, rule, newline))
        text = spliced(self._original.text, edits)
        content = self._original.rewritten(text)
        if b"\0" in content:  # gettext reads neither UTF-16 nor a byte order mark
            content = self._original.as_utf8(text)
        return content.removeprefix(codecs.BOM_UTF8)


parse = Catalogue
