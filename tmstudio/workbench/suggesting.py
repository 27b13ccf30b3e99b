"""What the translator is offered for one segment: drafts, and matches with their differences."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from tmstudio.text.analysers import analyser_for
from tmstudio.text.sentence import Span
from tmstudio.translate.draft import Draft, Match, Option
from tmstudio.translate.match import MatchEngine, match_draft
from tmstudio.workbench.studio import Studio

GOOD_ENOUGH = 0.25  # the reliability below which a draft is offered but not filled in
_WEAKEST_MATCH = 40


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
    """Exact matches, then drafts, then the other matches."""
    matches = suggest_matches(studio, source)
    exact = [item for item in matches if item.match and item.match.score == 100]
    texts = {item.draft.text for item in exact}
    drafts = []
    for draft in studio.drafts(source, choices=choices) if studio.can_draft() else ():
        if draft.engine != MatchEngine.name and (draft.text not in texts or choices):
            texts.add(draft.text)
            drafts.append(Suggestion(draft))
    return [*exact, *drafts, *matches[len(exact) :]]
