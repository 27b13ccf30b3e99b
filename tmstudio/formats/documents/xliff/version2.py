"""XLIFF 2.x: each <segment> of a <unit> has its own source, target and state."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from tmstudio.formats.documents.original import Edit
from tmstudio.formats.documents.unit import Translation, Unit, Verbatim
from tmstudio.formats.documents.xliff.content import Content
from tmstudio.formats.documents.xliff.inline import Spans
from tmstudio.formats.documents.xliff.notes import (
    AUTHOR,
    comment_of,
    joined,
    marks_in,
    notes_of,
    unwritten,
)
from tmstudio.formats.documents.xliff.repeats import with_distinct_ids
from tmstudio.formats.documents.xliff.scope import Scope, new_target, unstated
from tmstudio.formats.documents.xliff.targets import Part, Target, Writing, gap_between, new_targets
from tmstudio.formats.documents.xml_tree import XmlNode, as_markup, element, escaped
from tmstudio.formats.safe_xml import NOT_XML_CHARACTER
from tmstudio.text.segment import State


class UnitElement:
    def __init__(self, node: XmlNode, scope: Scope) -> None:
        self._node = node
        data = {
            each.get("id"): each.text
            for holder in node.children("originalData")
            for each in holder.children("data")
        }
        self.parts: list[Part] = []
        spans: Spans = {}
        for child in node.children("segment", "ignorable"):
            source, target = scope.source_of(child), child.child("target")
            content = Content(scope.path, source, target, data, spans, scope.locks(child))
            spans = content.spans_after
            is_offered = child.name == "segment" and content.source.has_text
            unit = _unit(child, content, scope) if is_offered else None
            self.parts.append(Part(child, source, target, content, content.locked, unit))

    def edits(self, translations: Mapping[XmlNode, Translation], writing: Writing) -> list[Edit]:
        targets = new_targets(self.parts, translations, writing.carried, self._escaped)
        spaced = self._space(targets, writing)
        edits = list(self._noted(translations))
        for part in self.parts:
            edits += _edits(part, targets[part.node], part.node in spaced)
        return edits

    def _space(self, targets: dict[XmlNode, Target], writing: Writing) -> set[XmlNode]:
        """Fit the space between sentences to their language. Returns the parts that gained some."""
        spaced: set[XmlNode] = set()
        if any(part.target and part.target.get("order") for part in self.parts):
            return spaced
        offered = [place for place, part in enumerate(self.parts) if part.unit]
        for start, end in pairwise(offered):
            first, *between, second = self.parts[start : end + 1]
            if len(between) > 1 or any(part.content.source.text.codes for part in between):
                continue
            old = "".join(part.source.text for part in between)
            before, after = targets[first.node], targets[second.node]
            gap = gap_between(before, old, after, writing.languages)
            if gap is None or gap == old:
                continue
            if between:
                if not between[0].target or between[0].target.inner in ("", old):
                    targets[between[0].node] = targets[between[0].node]._replace(markup=gap)
            elif before.markup is not None:
                targets[first.node] = before._replace(markup=before.markup + gap)
                spaced.add(first.node)
            else:
                targets[second.node] = after._replace(markup=f"{gap}{after.markup}")
                spaced.add(second.node)
        return spaced

    def _noted(self, translations: Mapping[XmlNode, Translation]) -> Iterator[Edit]:
        prefix, given = self._node.prefix, (each.note for each in translations.values())
        notes = "".join(
            element(f"{prefix}note", {"category": AUTHOR}, as_markup(note))
            for note in unwritten(given, notes_of(self._node))
        )
        holder = next(
            (each for each in self._node.children("notes") if each.prefix == prefix), None
        )
        if notes and holder:
            yield holder.appended(notes)
        elif notes:
            first = self._node.child("originalData") or self.parts[0].node
            yield first.start, first.start, element(f"{prefix}notes", {}, notes) + first.indent

    def _escaped(self, text: str) -> str:
        return NOT_XML_CHARACTER.sub(
            lambda each: f'<{self._node.prefix}cp hex="{ord(each[0]):04X}"/>', escaped(text)
        )


def _unit(segment: XmlNode, content: Content, scope: Scope) -> Unit:
    state = unstated(content.source.text, content.target)
    if said := segment.get("state"):
        begun = State.DRAFTED if state == State.DRAFTED else State.EDITED
        state = begun if said == "initial" else State.CONFIRMED
    return Unit(
        content.source.text,
        splits=False,
        target=content.target,
        state=state if content.target else State.NEW,
        locked=content.locked,
        note=joined([scope.note, *map(comment_of, marks_in(segment))]),
        languages=scope.languages,
        context=scope.context,
        takes_note=True,
    )


def _edits(part: Part, new: Target, is_spaced: bool) -> Iterator[Edit]:
    if new.state and part.node.name == "segment":
        state = "translated" if new.state == State.CONFIRMED else "initial"
        yield from part.node.changed({"state": state, "subState": None})
    if new.markup is None:
        return
    markup = with_distinct_ids(new.markup) if isinstance(new.text, Verbatim) else new.markup
    attributes = {"xml:space": "preserve"} if is_spaced else {}
    if not part.target:
        yield new_target(part.source, markup, attributes)
    elif markup or not part.unit or part.target.get("order"):
        if "xml:space" in part.source.attributes and "xml:space" not in part.target.attributes:
            attributes.setdefault("xml:space", part.source.get("xml:space"))
        yield part.target.filled(markup, attributes)
    else:  # an empty target would be merged as a translation
        yield part.target.start - len(part.target.indent), part.target.end, ""
