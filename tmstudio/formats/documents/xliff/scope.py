"""Finding the units, with what the files and groups around them say."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from tmstudio.errors import InputError
from tmstudio.formats.documents.original import Edit
from tmstudio.formats.documents.unit import LONGEST_SHARED_NOTE, Languages
from tmstudio.formats.documents.xliff.notes import joined, notes_of
from tmstudio.formats.documents.xml_tree import XmlNode, element
from tmstudio.text.context import NO_CONTEXT, Context, parse_date
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.text.segment import State


class Scope(NamedTuple):
    path: Path
    languages: Languages
    locked: bool = False
    note: str = ""
    context: Context = NO_CONTEXT

    def inside(self, node: XmlNode) -> "Scope":
        key = node.get("resname") or node.get("name")
        note = joined([self.note[:LONGEST_SHARED_NOTE], key, *notes_of(node)])
        context = self.context._replace(key=key) if key else self.context
        if node.name == "file":
            context = context._replace(date=parse_date(node.get("date")))
        return self._replace(locked=self.locks(node), note=note, context=context)

    def locks(self, node: XmlNode) -> bool:
        return {"yes": False, "no": True}.get(node.get("translate"), self.locked)

    def source_of(self, node: XmlNode) -> XmlNode:
        if source := node.child("source"):
            return source
        raise InputError(self.path, f"line {node.line}", f"has a <{node.name}> without a <source>")


def units_in(parent: XmlNode, scope: Scope) -> Iterator[tuple[XmlNode, Scope]]:
    scope = scope.inside(parent)
    for node in parent.children("body", "group", "bin-unit", "trans-unit", "unit"):
        if node.name in ("trans-unit", "unit"):
            yield node, scope.inside(node)
        else:
            yield from units_in(node, scope)


def unstated(source: TaggedText, target: TaggedText) -> State:
    """Many tools fill a target with a copy of its source, and give no states."""
    return State.DRAFTED if source.marked == target.marked else State.CONFIRMED


def new_target(after: XmlNode, markup: str, attributes: Mapping[str, str | None]) -> Edit:
    attributes = {"xml:space": after.attributes.get("xml:space"), **attributes}
    return after.followed(element(f"{after.prefix}target", attributes, markup))
