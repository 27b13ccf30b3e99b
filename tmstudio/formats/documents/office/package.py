"""A document's archive as parts that refer to each other, with the changes made to them."""

import posixpath
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from tmstudio.errors import InputError
from tmstudio.formats.archive import Archive
from tmstudio.formats.documents.office.parts import parse_part, part_bytes
from tmstudio.formats.safe_xml import Element, local_name

# What each kind of file is called, by the root of its main part.
KINDS = {
    "document": "a Word document",
    "presentation": "a PowerPoint presentation",
    "workbook": "an Excel workbook",
}


class Relation(NamedTuple):
    id: str
    kind: str  # the last word of its type, which strict and transitional files share: "slide"
    name: str


class Package:
    def __init__(self, archive: Archive) -> None:
        self.archive, self.path = archive, archive.path
        self.changes: dict[str, bytes] = {}
        self._relations: dict[str, dict[str, Relation]] = {}

    def read(self, name: str) -> bytes:
        return self.changes.get(name) or self.archive.read(name)

    def part(self, name: str) -> Element:
        """A tree of its own for each caller."""
        return parse_part(self.path, name, self.read(name))

    def sound_part(self, name: str) -> Element | None:
        """For a part that a translation can do without: None if it is damaged."""
        try:
            return self.part(name)
        except InputError:
            return None

    def edit(self, name: str, change: Callable[[Element], object]) -> None:
        """A part that is damaged, or that `change` leaves as it was, keeps its bytes."""
        if (root := self.sound_part(name)) is not None:
            before = part_bytes(root)
            change(root)
            if (after := part_bytes(root)) != before:
                self.changes[name] = after

    def main(self, root: str) -> str:
        """The name of the main part. The file is refused unless that has this `root`."""
        names = [each.name for each in self._listed("").values() if each.kind == "officeDocument"]
        if not names:
            found = "an OpenDocument file" if "mimetype" in self.archive else "a zip archive"
        elif names[0].endswith(".bin"):
            found = "a binary workbook (.xlsb)"
        elif (name := local_name(self.part(names[0]))) != root:
            found = KINDS.get(name, "another kind of Office file")
        else:
            return names[0]
        raise InputError(self.path, "", f"is {found}, not {KINDS[root]}")

    def relations(self, source: str, *kinds: str) -> list[Relation]:
        """The relations to parts that exist, in the order of their numbers."""
        listed = self._listed(source).values()
        found = [each for each in listed if each.kind in kinds and each.name in self.archive]
        return sorted(found, key=lambda each: (len(each.name), each.name))

    def related(self, source: str, *kinds: str) -> list[str]:
        return [each.name for each in self.relations(source, *kinds)]

    def target(self, source: str, id: str) -> str:
        """The part that `source` refers to under this id, and cannot do without."""
        if id not in self._listed(source):
            raise InputError(
                self.path, source, "is damaged: it refers to a part that is not listed"
            )
        return self._listed(source)[id].name

    def _listed(self, source: str) -> dict[str, Relation]:
        if source not in self._relations:
            self._relations[source] = {each.id: each for each in self._read_relations(source)}
        return self._relations[source]

    def _read_relations(self, source: str) -> Iterator[Relation]:
        folder, file = posixpath.split(source)
        listing = posixpath.join(folder, "_rels", f"{file}.rels")
        for each in self.part(listing).iter("{*}Relationship") if listing in self.archive else ():
            if each.get("TargetMode") != "External":
                target = posixpath.join("/", folder, each.get("Target", "").replace("\\", "/"))
                name = posixpath.normpath(target).lstrip("/")
                name = name if name in self.archive else _unquoted(name)
                yield Relation(each.get("Id", name), each.get("Type", "").split("/")[-1], name)


def relation_id(element: Element) -> str:
    """Its r:id, in either namespace."""
    return next((str(v) for name, v in element.items() if str(name).endswith("ships}id")), "")


def _unquoted(name: str) -> str:
    def decoded(match: re.Match[str]) -> str:
        return bytes.fromhex(match[0].replace("%", "")).decode(errors="replace")

    return re.sub("(%[0-9A-Fa-f]{2})+", decoded, name)
