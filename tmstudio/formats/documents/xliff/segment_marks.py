"""XLIFF 1.2's <mrk mtype="seg">, and the space and codes that lie between two of them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from tmstudio.formats.documents.original import Edit, spliced
from tmstudio.formats.documents.unit import Languages
from tmstudio.formats.documents.xliff.inline import Spans, identity_of, is_deletion, translates
from tmstudio.formats.documents.xliff.targets import Part, Target, gap_between
from tmstudio.formats.documents.xml_tree import XmlNode

# Group 1 is all that parts two segments, but for the formatting that ends and begins there.
_GAP = re.compile(rb"(?:</(?:\w++:)?g>)*+((?:\s|\xe3\x80\x80)*+)(?:<(?:\w++:)?g\s[^<>]*+>)*+")


def segment_marks(parent: XmlNode | None, spans: Spans | None = None) -> dict[XmlNode, Spans]:
    """The marks of segments inside `parent`, each with the protection that it stands in."""
    marks: dict[XmlNode, Spans] = {}
    for node in parent.children("mrk", "g") if parent else ():
        if node.get("mtype") == "seg":
            marks[node] = spans or {}
        else:
            said = False if is_deletion(node) else translates(node)
            marks |= segment_marks(node, spans if said is None else {node: said})
    return marks


def segmented_target(
    source: XmlNode,
    target: XmlNode | None,
    parts: Sequence[Part],
    targets: Mapping[XmlNode, Target],
    languages: Languages,
) -> str:
    """The target's content. If segments are missing from it, it takes the source's layout."""
    missing = [p for p in parts if not p.target and targets[p.node].markup is not None]
    if target and not (missing and _follows_source(target, parts)):
        frame, marks = target, {part.node: part.target for part in parts if part.target}
    else:
        frame, marks = source, {part.node: part.source for part in parts}
    edits = list(_gaps(parts, marks, targets, languages))
    if frame is target:
        edits += _taken_in(frame, parts, targets)
    previous = None
    for part in parts:
        markup, mark = targets[part.node].markup, marks.get(part.node)
        if markup is None and part.target:
            new = part.target.between(part.target.start, part.target.end)
        else:
            new = (part.target or part.source).filled(markup or "", {})[2]
        if mark:
            edits.append((mark.start, mark.end, new))
        elif markup is not None:
            gap = _gap(previous.source, part.source) if previous else None
            edits.append((frame.inner_end, frame.inner_end, f"{gap[2] if gap else ''}{new}"))
        previous = part
    origin = frame.inner_start
    moved = [(start - origin, end - origin, new.encode()) for start, end, new in edits]
    return spliced(frame.data[origin : frame.inner_end], moved).decode()


def _follows_source(target: XmlNode, parts: Sequence[Part]) -> bool:
    """Whether it has the source's segments alone, in their order, and no text outside them."""
    marks = [part.target for part in parts if part.target]
    inside = "".join(mark.text for mark in marks)
    return marks == list(segment_marks(target)) and (
        not marks or "".join(target.text.split()) == "".join(inside.split())
    )


def _taken_in(
    target: XmlNode, parts: Sequence[Part], targets: Mapping[XmlNode, Target]
) -> Iterator[Edit]:
    """Trados may have put a segment's code beside it, where it must not stay as well."""
    inside = {code for mark in segment_marks(target) for code in mark.descendants("x", "ph")}
    if outside := [code for code in target.descendants("x", "ph") if code not in inside]:
        new = ((part.content, targets[part.node]) for part in parts)
        brought = {c for old, each in new if each.markup for c in old.brings(each.text)}
        yield from ((code.start, code.end, "") for code in outside if identity_of(code) in brought)


def _gaps(
    parts: Sequence[Part],
    marks: Mapping[XmlNode, XmlNode],
    targets: Mapping[XmlNode, Target],
    languages: Languages,
) -> Iterator[Edit]:
    for first, second in pairwise(parts):
        if first.node not in marks or second.node not in marks:
            continue
        old, given = _gap(marks[first.node], marks[second.node]), _gap(first.source, second.source)
        if old and given:
            gap = gap_between(
                targets[first.node], old[2] or given[2], targets[second.node], languages
            )
            if gap is not None and gap != old[2]:
                yield old[0], old[1], gap


def _gap(first: XmlNode, second: XmlNode) -> Edit | None:
    match = (
        _GAP.fullmatch(first.data, first.end, second.start) if first.end <= second.start else None
    )
    return (match.start(1), match.end(1), match[1].decode()) if match else None
