"""What SDLXLIFF keeps outside a unit: its comments, its tags, and its locked content."""

import re
from bisect import bisect_left
from collections import Counter
from datetime import UTC, datetime
from itertools import count
from uuid import uuid4

from tmstudio.formats.documents.original import Edit
from tmstudio.formats.documents.xliff.inline import LOCK_PREFIX
from tmstudio.formats.documents.xliff.notes import AUTHOR
from tmstudio.formats.documents.xml_tree import XmlNode, as_markup, element

NAMESPACE = "http://sdl.com/FileTypes/SdlXliff/1.0"

_XID = rf"""\sxid\s*=\s*["']({LOCK_PREFIX}[^"'<>]*+)["']"""
_REFERENCE = re.compile(rf"<(?:[\w.-]++:)?x(?=\s)[^<>]*?{_XID}[^<>]*+>")
_ID = re.compile(r"""\sid\s*=\s*["'][^"']*+["']""")
_LOCK_NUMBER = re.compile(rb"""["']locked(\d{1,9})["']""")


class Trados:
    def __init__(self, root: XmlNode) -> None:
        self.root = root
        self.made_the_file = "sdl:version" in root.attributes
        self.comments = {
            comment.get("id"): [each.text for each in comment.descendants("Comment")]
            for information in root.children("doc-info")
            for comment in information.descendants("cmt-def")
        }
        units = root.descendants("trans-unit") if LOCK_PREFIX.encode() in root.data else ()
        self.locks = {each.get("id"): each for each in units if is_lock(each)}
        self.locked_texts = {
            id: source.text for id, unit in self.locks.items() if (source := unit.child("source"))
        }
        self._files = [(file.end, _labels(file)) for file in root.children("file")]

    def labels_at(self, node: XmlNode) -> dict[str, str]:
        """What the tags of the node's file stand for, by id."""
        place = bisect_left(self._files, node.start, key=lambda file: file[0])
        return self._files[place][1] if place < len(self._files) else {}


def _labels(file: XmlNode) -> dict[str, str]:
    """A tag's formatting in words, and then its code in the original file."""
    if not (header := file.child("header")):
        return {}
    formats = {
        each.get("id"): list(filter(None, map(_in_words, each.children("value"))))
        for each in header.descendants("fmt-def")
    }
    labels = {}
    for tag in header.descendants("tag"):
        if code := tag.child("bpt") or tag.child("ph"):
            format = tag.child("fmt")
            words = formats.get(format.get("id"), []) if format else []
            native = code.text.strip() or code.get("name")
            labels[tag.get("id")] = ", ".join([*words, native]) if words else f"tag {native}"
    return labels


def _in_words(value: XmlNode) -> str:
    key, said = value.get("key").lower(), value.text.lower()
    if key in ("bold", "italic", "underline", "strikethrough"):
        return f"no {key}" if said in ("false", "none") else key
    return said if key == "textposition" and said != "normal" else ""


def is_lock(unit: XmlNode) -> bool:
    return unit.get("id").startswith(LOCK_PREFIX)


class TradosEdits:
    """The comments and locked texts that new targets refer to, gathered while they are written."""

    def __init__(self, file: Trados) -> None:
        self._root, self._locks = file.root, file.locks
        data = file.root.data if file.locks else b""
        self._uses = Counter(re.findall(_XID, data.decode()))
        self._numbers = count(max(map(int, _LOCK_NUMBER.findall(data)), default=0) + 1)
        self._edits: list[Edit] = []
        self._comments: list[str] = []

    def relocked(self, old: str, new: str) -> str:
        """`new`, fit to replace `old`: each use of locked content needs a unit of its own."""
        if not self._locks:
            return new
        spare = {match[1] for match in _REFERENCE.finditer(old) if self._uses[match[1]] == 1}

        def own(match: re.Match[str]) -> str:
            if match[1] in spare or match[1] not in self._locks:
                spare.discard(match[1])
                return match[0]
            unit, id = self._locks[match[1]], f"{LOCK_PREFIX}{uuid4()}"
            copy = unit.between(unit.start, unit.end).replace(match[1], id, 1)
            self._edits.append((unit.end, unit.end, copy))
            return _ID.sub(f' id="locked{next(self._numbers)}"', match[0].replace(match[1], id))

        new = _REFERENCE.sub(own, new)
        unused = (self._locks[id] for id in spare if id in self._locks)
        self._edits += [(unit.start, unit.end, "") for unit in unused]
        return new

    def commented(self, mark: XmlNode, markup: str, note: str) -> str:
        """The markup of a segment, as the range of a new comment."""
        id, date = str(uuid4()), datetime.now(UTC).isoformat(timespec="seconds")
        about = {"severity": "Low", "user": AUTHOR, "date": date, "version": "1.0"}
        comments = element("Comments", {}, element("Comment", about, as_markup(note)))
        information = self._root.child("doc-info")
        namespace = NAMESPACE if information and information.prefix else None
        self._comments.append(element("cmt-def", {"xmlns": namespace, "id": id}, comments))
        declared = None if "xmlns:sdl" in self._root.attributes else NAMESPACE
        attributes = {"xmlns:sdl": declared, "mtype": "x-sdl-comment", "sdl:cid": id}
        return element(f"{mark.prefix}mrk", attributes, markup)

    def edits(self) -> list[Edit]:
        if not self._comments:
            return self._edits
        markup, information = "".join(self._comments), self._root.child("doc-info")
        if information and (definitions := information.child("cmt-defs")):
            return [*self._edits, definitions.appended(markup)]
        markup = element(f"{information.prefix if information else ''}cmt-defs", {}, markup)
        if information:
            return [*self._edits, information.appended(markup)]
        start = self._root.inner_start
        return [*self._edits, (start, start, element("doc-info", {"xmlns": NAMESPACE}, markup))]
