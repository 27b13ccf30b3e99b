"""XLIFF 1.2 and 2.x, with the dialects of Trados, memoQ and Phrase.

Only targets, states and notes are ever rewritten.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path

from tmstudio.errors import InputError
from tmstudio.formats.documents.original import Edit
from tmstudio.formats.documents.unit import Languages, Translation
from tmstudio.formats.documents.xliff.scope import Scope, units_in
from tmstudio.formats.documents.xliff.targets import Writing
from tmstudio.formats.documents.xliff.trados import Trados, TradosEdits, is_lock
from tmstudio.formats.documents.xliff.version1 import TransUnit
from tmstudio.formats.documents.xliff.version2 import UnitElement
from tmstudio.formats.documents.xml_tree import XmlNode, read_xml
from tmstudio.text.segment import State


class Xliff:
    def __init__(self, path: Path, content: bytes, language: str) -> None:
        self._original, root = read_xml(path, content, language)
        self._root = root
        if root.name != "xliff":
            cause = f"is not XLIFF: it begins with <{root.name}>, not <xliff>"
            raise InputError(path, f"line {root.line}", cause)
        self._is_version2 = root.get("version").startswith("2") or "srcLang" in root.attributes
        self._trados = Trados(root)
        self._files = {file: list(self._elements(file)) for file in root.children("file")}
        self._units = {
            part.node: part.unit
            for elements in self._files.values()
            for element in elements
            for part in element.parts
            if part.unit
        }
        self.units = list(self._units.values())
        self.languages = self.units[0].languages if self.units else self._languages(root)

    def _languages(self, file: XmlNode) -> Languages:
        if self._is_version2:
            return Languages(self._root.get("srcLang"), self._root.get("trgLang"))
        targets = (each.get("xml:lang") for each in file.descendants("target"))
        target = file.get("target-language") or next(targets, "")
        return Languages(file.get("source-language"), target)

    def _elements(self, file: XmlNode) -> Iterator[TransUnit | UnitElement]:
        for node, scope in units_in(file, Scope(self._original.path, self._languages(file))):
            if node.name == "unit":
                yield UnitElement(node, scope)
            elif not is_lock(node):
                yield TransUnit(node, scope, self._trados)

    def render(self, translations: Sequence[Translation | None], language: str) -> bytes:
        given = {
            node: new._replace(text=unit.target, state=unit.state) if unit.locked else new
            for (node, unit), new in zip(self._units.items(), translations, strict=True)
            if new
        }
        states = {
            new.state
            for node, new in given.items()
            for old in [self._units[node]]
            if new.text and (new.text.marked, new.state) != (old.target.marked, old.state)
        }
        carried = State.CONFIRMED if states == {State.CONFIRMED} else State.DRAFTED
        trados = TradosEdits(self._trados)
        edits: list[Edit] = []
        translated: dict[XmlNode, str] = {}
        for file, elements in self._files.items():
            source, target = self._languages(file)
            writing = Writing(
                Languages(source, target or language), carried if states else None, trados
            )
            for element in elements:
                own = {p.node: given[p.node] for p in element.parts if p.node in given}
                more = element.edits(own, writing)
                edits += more
                if more and states:
                    translated[self._root if self._is_version2 else file] = target or language
        attribute = "trgLang" if self._is_version2 else "target-language"
        for node, target in translated.items():
            if not node.get(attribute):
                edits += node.changed({attribute: target})
        return self._original.with_utf8_edits([*edits, *trados.edits()])


parse = Xliff
