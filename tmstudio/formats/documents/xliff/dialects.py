"""Where XLIFF 1.2, Trados, memoQ and Phrase each keep a segment's state, lock and notes."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC, datetime
from uuid import uuid4

from tmstudio.formats.documents.original import Edit
from tmstudio.formats.documents.xliff.notes import AUTHOR
from tmstudio.formats.documents.xliff.targets import Target
from tmstudio.formats.documents.xml_tree import XmlNode, as_markup, element
from tmstudio.formats.safe_xml import is_true
from tmstudio.text.context import Context, parse_date
from tmstudio.text.origin import OriginKind
from tmstudio.text.segment import State

# A note must come before any element of another namespace.
_BEFORE_NOTES = ("source", "seg-source", "target", "context-group", "count-group", "note")
_TRADOS_DATE = "%m/%d/%Y %H:%M:%S"
_TRADOS_ORIGINS = {
    OriginKind.CONTEXT: "tm",
    OriginKind.EXACT: "tm",
    OriginKind.FUZZY: "tm",
    OriginKind.DRAFT: "mt",
    OriginKind.REPETITION: "auto-propagated",
    OriginKind.SOURCE: "source",
}
_TRADOS_CONFIRMED = ("Translated", "ApprovedTranslation", "ApprovedSignOff")


class Standard:
    """One state for the whole unit, on its target."""

    splits = True

    def __init__(self, unit: XmlNode) -> None:
        self.unit = unit
        target = unit.child("target")
        self._state = target.get("state") if target else ""

    def state(self, mid: str) -> State | None:
        """The state of a segment that has a target; None if the file does not say."""
        approved = self.unit.get("approved")
        if approved == "yes" or self._state in ("translated", "signed-off", "final"):
            return State.CONFIRMED
        if self._state in ("new", "needs-translation"):
            return State.DRAFTED
        return State.EDITED if self._state or approved else None

    def locked(self, mid: str) -> bool:
        return any(self.unit.get(name) in ("locked", "true") for name in ("mq:locked", "m:locked"))

    def percent(self, mid: str) -> int:
        """How alike the match was that the segment was filled in with, or 0."""
        return _percent(self.unit.get("mq:percent"))

    def signed(self, mid: str, context: Context) -> Context:
        """The context, with who last changed the segment and when, if the file says."""
        return context

    def target_attributes(self, confirmed: bool) -> dict[str, str | None]:
        state = "translated" if confirmed else "needs-review-translation"
        return {"state": state, "state-qualifier": None}

    def edits(self, changed: Mapping[str, Target], confirmed: bool) -> list[Edit]:
        """For the segments that changed, by mid; `confirmed` if all of the unit now is."""
        if "approved" not in self.unit.attributes:
            return []
        return self.unit.changed({"approved": "yes" if confirmed else "no"})

    def noted(self, notes: Sequence[str]) -> list[Edit]:
        prefix = self.unit.prefix
        own = [each for each in self.unit.children(*_BEFORE_NOTES) if each.prefix == prefix]
        last = own[-1] if own else [*self.unit.children(*_BEFORE_NOTES)][-1]
        return [
            last.followed(element(f"{prefix}note", {"from": AUTHOR}, as_markup(n))) for n in notes
        ]


class Sdl(Standard):
    """A state for each segment, in <sdl:seg-defs>."""

    splits = False

    def __init__(self, unit: XmlNode, definitions: XmlNode) -> None:
        super().__init__(unit)
        self._segments = {seg.get("id"): seg for seg in definitions.children("seg")}

    def _segment(self, mid: str) -> XmlNode | None:
        """Halves of a split segment are "1 a" here and "1_x0020_a" in their mid."""
        return self._segments.get(mid) or self._segments.get(mid.replace("_x0020_", " "))

    def state(self, mid: str) -> State | None:
        segment = self._segment(mid)
        level = segment.get("conf") if segment else ""
        if level in _TRADOS_CONFIRMED:
            return State.CONFIRMED
        return State.DRAFTED if segment and segment.get("origin") == "source" else State.EDITED

    def locked(self, mid: str) -> bool:
        segment = self._segment(mid)
        return segment is not None and is_true(segment.get("locked"))

    def percent(self, mid: str) -> int:
        segment = self._segment(mid)
        return _percent(segment.get("percent")) if segment else 0

    def signed(self, mid: str, context: Context) -> Context:
        segment = self._segment(mid)
        values = (
            {each.get("key"): each.text for each in segment.children("value")} if segment else {}
        )
        date = parse_date(values.get("modified_on", ""), _TRADOS_DATE)
        return context._replace(
            date=date or context.date, author=values.get("last_modified_by", "")
        )

    def target_attributes(self, confirmed: bool) -> dict[str, str | None]:
        return {}

    def edits(self, changed: Mapping[str, Target], confirmed: bool) -> list[Edit]:
        edits = []
        for mid, new in changed.items():
            if segment := self._segment(mid):
                level = "Translated" if new.state == State.CONFIRMED else "Draft"
                # A match that is only confirmed stays the match that the client sent.
                origin = {} if new.markup is None else _trados_origin(new)
                edits += segment.changed({"conf": level if new.text else None, **origin})
                edits += _signed_anew(segment) if origin else ()
        return edits


def _percent(stated: str) -> int:
    """Reads "85", "85.5" or "85%". Some tools count a match in context as over 100."""
    digits = re.match(r"\s*(\d{1,3})", stated)
    return min(int(digits[1]), 100) if digits else 0


def _trados_origin(new: Target) -> dict[str, str | None]:
    stale = dict.fromkeys(("origin", "origin-system", "percent", "text-match", "struct-match"))
    if not new.text:
        return stale
    origin = _TRADOS_ORIGINS.get(new.origin.kind, "interactive")
    system = "tmstudio" if origin in ("tm", "mt") else None
    percent = str(new.origin.percent) if origin == "tm" else None
    return stale | {"origin": origin, "origin-system": system, "percent": percent}


def _signed_anew(segment: XmlNode) -> Iterator[Edit]:
    """New text must not go under the name and date of whoever changed it last."""
    now = {"last_modified_by": AUTHOR, "modified_on": f"{datetime.now(UTC):{_TRADOS_DATE}}"}
    for value in segment.children("value"):
        if value.get("key") in now:
            yield value.filled(now[value.get("key")], {})


def is_finished_in_trados(segment: XmlNode) -> bool:
    """Whether an <sdl:seg> leaves the translator nothing to do."""
    return segment.get("conf") in _TRADOS_CONFIRMED or is_true(segment.get("locked"))


class MemoQ(Standard):
    """One state for the unit, in mq:status."""

    splits = False

    def state(self, mid: str) -> State | None:
        status = self.unit.get("mq:status")
        if status.endswith("Confirmed") or status == "Proofread":
            return State.CONFIRMED
        filled_in = ("NotStarted", "PreTranslated", "MachineTranslated", "AssembledFromFragments")
        return State.DRAFTED if status in filled_in else State.EDITED

    def signed(self, mid: str, context: Context) -> Context:
        date = parse_date(self.unit.get("mq:lastchangedtimestamp"))
        return context._replace(
            date=date or context.date, author=self.unit.get("mq:lastchanginguser")
        )

    def target_attributes(self, confirmed: bool) -> dict[str, str | None]:
        return super().target_attributes(confirmed) if self._state else {}

    def edits(self, changed: Mapping[str, Target], confirmed: bool) -> list[Edit]:
        states = {new.state for new in changed.values()}
        status = "PreTranslated" if states == {State.DRAFTED} else "PartiallyEdited"
        return self.unit.changed({"mq:status": "ManuallyConfirmed" if confirmed else status})

    def noted(self, notes: Sequence[str]) -> list[Edit]:
        time = f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}"
        about = {"creatoruser": AUTHOR, "time": time, "deleted": "false", "category": "0"}
        about |= {"appliesto": "Row", "origin": "User"}
        markup = "".join(
            element("mq:comment", {"id": str(uuid4()), **about}, as_markup(note)) for note in notes
        )
        if comments := self.unit.child("comments"):
            return [comments.appended(markup)]
        return [self.unit.appended(element("mq:comments", {}, markup))]


class Phrase(Standard):
    """m:confirmed is the step of the workflow at which the unit was confirmed, or 0."""

    splits = False

    def __init__(self, unit: XmlNode, level: str) -> None:
        super().__init__(unit)
        self._level = level

    def state(self, mid: str) -> State | None:
        return State.EDITED if self.unit.get("m:confirmed") in ("0", "false") else State.CONFIRMED

    def target_attributes(self, confirmed: bool) -> dict[str, str | None]:
        return super().target_attributes(confirmed) if self._state else {}

    def edits(self, changed: Mapping[str, Target], confirmed: bool) -> list[Edit]:
        return self.unit.changed({"m:confirmed": self._level if confirmed else "0"})


def dialect_of(unit: XmlNode, root: XmlNode) -> Standard:
    if definitions := unit.child("seg-defs"):
        return Sdl(unit, definitions)
    if "m:confirmed" in unit.attributes:
        return Phrase(unit, root.get("m:level", "1"))
    return MemoQ(unit) if "mq:status" in unit.attributes else Standard(unit)
