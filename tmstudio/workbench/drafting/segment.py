"""Drafting one segment. The window, the command line and the API all come through here."""

from collections.abc import Iterator, Mapping
from functools import cache, partial

from tmstudio.text.analysers import analyser_for
from tmstudio.text.context import NO_CONTEXT, Context
from tmstudio.text.markup.placeholders import with_placeholders
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.text.sentence import Span
from tmstudio.translate.draft import Draft, Match, Option, Request
from tmstudio.translate.match import MatchEngine, best_first, is_copy, match_draft
from tmstudio.translate.neural.engine import NeuralEngine
from tmstudio.translate.numbers import has_figures
from tmstudio.translate.numbers.substitution import wording_around_numbers
from tmstudio.translate.placement import copy_of, place_codes
from tmstudio.translate.registry import BEST
from tmstudio.workbench.drafting.drafter import Drafter
from tmstudio.workbench.drafting.suggestion import Suggestion, changes
from tmstudio.workbench.memory.examples import check_length

_BOUND_BY_EXACT_MATCHES = BEST, MatchEngine.name, NeuralEngine.name
_MATCHES = 5
_WEAKEST_GUIDE = 50  # percent; a match below it says little about where codes go


def draft_segment(
    drafter: Drafter,
    segment: TaggedText,
    context: Context = NO_CONTEXT,
    engine: str = BEST,
    choices: Mapping[Span, Option] | None = None,
) -> Iterator[Suggestion]:
    """The suggestions for a segment, the best first. Each is worked out only when asked for.

    Their nodes have options only if there are `choices`, though these may be empty.
    """
    drafter.require(engine)
    check_length(segment.plain)
    source = with_placeholders(segment)

    matches = _matches(drafter, source, context)
    copies = [m for m in matches if is_copy(m, source) and engine in _BOUND_BY_EXACT_MATCHES]
    for match in copies:
        yield _suggestion(drafter, segment, source, match_draft(source.plain, match), match)

    guide = next((match for match in matches if match.score >= _WEAKEST_GUIDE), None)
    corrected = {
        m.example.target.plain for m in matches if m.same_words and m.example.is_superseded
    }
    for draft in drafter.drafts(engine, Request(source.plain, matches, choices)):
        is_match = draft.engine == MatchEngine.name
        if draft.match not in copies if is_match else draft.text not in corrected:
            yield _suggestion(drafter, segment, source, draft, draft.match or guide)


def first_suggestion(
    drafter: Drafter, segment: TaggedText, context: Context, engine: str, least: int
) -> Suggestion | None:
    """The best of `least` percent or more."""
    found = draft_segment(drafter, segment, context, engine)
    return next((each for each in found if each.percent >= least), None)


def draft_ahead(drafter: Drafter, segment: TaggedText, context: Context) -> None:
    """Set the model to work on a coming segment, unless that has an exact match."""
    if not drafter.model.is_available:
        return
    source = with_placeholders(segment)
    matches = _matches(drafter, source, context)
    if not any(is_copy(match, source) for match in matches):
        drafter.draft_ahead(Request(source.plain, matches))


def first_match(
    drafter: Drafter, segment: TaggedText, context: Context, least: int
) -> Match | None:
    """The match that `draft_segment` offers first, if that scores `least` percent or more.

    It is many times quicker, since it seldom needs a second match, and places no codes.
    """
    source = with_placeholders(segment)
    # Only a match with just other numbers can come before one that scores more.
    top = _MATCHES if has_figures(source.plain) else 1
    matches = _matches(drafter, source, context, top, least)
    if copy := next((match for match in matches if is_copy(match, source)), None):
        return copy
    wording = cache(partial(wording_around_numbers, language=drafter.memory.source_language))
    rivals = [m for m in matches[1:] if wording(m.example.source.plain) == wording(source.plain)]
    if not rivals:
        return next(iter(matches), None)
    drafts = drafter.drafts(MatchEngine.name, Request(source.plain, [matches[0], *rivals]))
    return next((draft.match for draft in drafts), None)


def _matches(
    drafter: Drafter, source: TaggedText, context: Context, top: int = _MATCHES, least: int = 1
) -> list[Match]:
    matches = drafter.matcher.find(source, top, least, context)
    if drafter.consulted:
        matches += drafter.consulted.matches(source, top, least, context)
        matches = best_first(matches, source, context)
    return matches


def _suggestion(
    drafter: Drafter, segment: TaggedText, source: TaggedText, draft: Draft, guide: Match | None
) -> Suggestion:
    """The draft with its codes. `source` is the segment with its placeholders as codes too."""
    memory = drafter.memory
    if guide and guide.score == 100 and draft.text == guide.example.target.plain:
        target = copy_of(guide, source)
    else:
        analysers = analyser_for(memory.source_language), analyser_for(memory.target_language)
        example, learned = guide.example if guide else None, drafter.learned
        target = place_codes(source, draft, example, analysers, lambda e: learned.knowledge.link(e))
    near = draft.match.example.source.plain if draft.match else ""
    differences = changes(near, source.plain, memory.source_language) if near else ()
    return Suggestion(draft.reworded(target.plain), target.limited_to(segment), differences)
