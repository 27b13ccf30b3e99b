"""The notes that a file has for the translator, and those that the translator adds."""

from collections.abc import Iterable, Iterator

from tmstudio.formats.documents.xliff.inline import is_comment
from tmstudio.formats.documents.xml_tree import XmlNode

AUTHOR = "translator"


def notes_of(node: XmlNode) -> Iterator[str]:
    for holder in (node, *node.children("notes", "context-group", "comments")):
        notes = holder.children("note", "context", "comment")
        yield from (note.text for note in notes if note.get("deleted") != "true")


def marks_in(*sides: XmlNode | None) -> Iterator[XmlNode]:
    return (mark for side in sides if side for mark in side.descendants("mrk", "sm"))


def comment_of(mark: XmlNode) -> str:
    return mark.get("comment") or (mark.get("value") if is_comment(mark) else "")


def joined(notes: Iterable[str]) -> str:
    """Each once: memoQ repeats its comments as notes."""
    return "\n".join(dict.fromkeys(filter(None, map(str.strip, notes))))


def unwritten(notes: Iterable[str], written: Iterable[str]) -> Iterator[str]:
    """The notes that say something new."""
    known: set[str] | None = None
    for note in filter(None, map(str.strip, notes)):
        if known is None:
            known = {line for each in written for line in _lines(each)}
        if not known >= _lines(note):
            known |= _lines(note)
            yield note


def _lines(note: str) -> set[str]:
    return {" ".join(line.split()) for line in note.splitlines()} - {""}
