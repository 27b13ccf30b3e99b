"""What the translator is offered for one segment: drafts, and matches with their differences."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from tmstudio.text.analysers import analyser_for
from tmstudio.text.sentence import Span
from tmstudio.translate.draft import Draft, Match, Option
from tmstudio.translate.match import MatchEngine, match_draft
from tmstudio.translate.repair import Repair
from tmstudio.workbench.studio import Studio

GOOD_ENOUGH = 0.3  # the reliability below which a draft is offered but not filled in
_WEAKEST_MATCH = 40
_DRAFTS_BEFORE_THE_BEST_MATCH = 1


class Change(NamedTuple):
    """A stretch of an example's source, and what the segment has there. They may be equal."""

    old: str
    new: str


@dataclass(frozen=True, slots=True)
class Suggestion:
    draft: Draft
    match: Match | None = None
    changes: tuple[Change, ...] = ()

    @property
    def is_good(self) -> bool:
        return self.draft.reliability >= GOOD_ENOUGH


def changes(old: str, new: str, language: str) -> tuple[Change, ...]:
    """Word by word. The `new` parts add up to the new text, less some spaces."""
    split = analyser_for(language).split
    before, after = split(old), split(new)
    words = [[text[a:b] for a, b in spans] for text, spans in ((old, before), (new, after))]
    found: list[Change] = []
    for edit in Levenshtein.opcodes(*words):
        gone, come = before[edit.src_start : edit.src_end], after[edit.dest_start : edit.dest_end]
        text, spans = (new, come) if come else (old, gone)
        if found and text[: spans[0][0]][-1:].isspace():
            found.append(Change(" ", " "))
        was, now = (t[s[0][0] : s[-1][1]] if s else "" for t, s in ((old, gone), (new, come)))
        found.append(Change(now if edit.tag == "equal" else was, now))
    return tuple(found)


def suggest_matches(studio: Studio, source: str) -> list[Suggestion]:
    language = studio.memory.source_language
    return [
        Suggestion(
            match_draft(source, match), match, changes(match.example.source, source, language)
        )
        for match in studio.matches(source, minimum=_WEAKEST_MATCH)
    ]


def suggest(studio: Studio, source: str, choices: Mapping[Span, Option]) -> list[Suggestion]:
    """The most reliable first, except that the best match is never far down."""
    matches = {
        item.match.example.id: item for item in suggest_matches(studio, source) if item.match
    }
    if not studio.can_draft():
        return list(matches.values())
    texts = {item.draft.text for item in matches.values() if item.draft.reliability == 1}
    found = []
    for draft in studio.drafts(source, choices=choices):
        evidence = draft.derivation.evidence
        near = matches.get(evidence.example) if evidence else None
        if draft.engine == MatchEngine.name:
            found += [replace(near, draft=draft)] if near else []
        elif draft.text not in texts or choices:
            texts.add(draft.text)
            found.append(
                Suggestion(
                    draft, None, near.changes if near and draft.engine == Repair.name else ()
                )
            )
    place = next((n for n, item in enumerate(found) if item.match), 0)
    if place > _DRAFTS_BEFORE_THE_BEST_MATCH:
        found.insert(_DRAFTS_BEFORE_THE_BEST_MATCH, found.pop(place))
    return found
