"""Drafting many segments at once, to fill a document before work begins."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from tmstudio.progress import Progress
from tmstudio.store.memory import Memory
from tmstudio.text.context import Context
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.text.paragraphs import context_of
from tmstudio.text.segment import Segment, State
from tmstudio.translate.match import MatchEngine
from tmstudio.translate.registry import BEST
from tmstudio.workbench.drafting.drafter import Drafter
from tmstudio.workbench.drafting.processes import Asked, first_suggestions
from tmstudio.workbench.drafting.segment import first_suggestion
from tmstudio.workbench.drafting.suggestion import Suggestion


def draft_all(
    drafter: Drafter, segments: Sequence[Asked], engine: str, progress: Progress, least: int = 0
) -> list[Suggestion | None]:
    """For each source and its context, the best suggestion of `least` percent or more."""

    def report(done: int) -> None:
        progress("Drafting", done / len(segments))

    drafter.prepare(engine, progress)
    contexts: dict[TaggedText, Context] = {}
    for source, context in segments:
        contexts.setdefault(source, context)
    distinct = first_suggestions(drafter, [*contexts.items()], engine, least, report)
    firsts, found, done = dict(zip(contexts, distinct, strict=True)), [], len(distinct)
    for source, context in segments:
        best = firsts[source]
        if best and best.match and best.match.same_words and context != contexts[source]:
            report(done := done + 1)  # another context may choose another match
            best = first_suggestion(drafter, source, context, engine, least)
        found.append(best)
    return found


def with_draft(segment: Segment, best: Suggestion | None) -> Segment:
    if not (best and best.draft.text):
        return segment
    return replace(
        segment, target=best.target, state=State.DRAFTED, offer=best.offer, origin=best.origin
    )


def pretranslate(
    path: Path, segments: Sequence[Segment], least: int, drafts: bool, progress: Progress
) -> dict[int, Segment]:
    """Each open segment that gets a translation, with it, by its number. Nothing is stored."""
    rows = [row for row, segment in enumerate(segments) if segment.is_open]
    asked = [(segments[row].source, context_of(segments, row)) for row in rows]
    with Memory(path) as memory:
        engine = BEST if drafts else MatchEngine.name
        found = draft_all(Drafter.of(memory), asked, engine, progress, least)
        return {
            segments[row].id: with_draft(segments[row], best)
            for row, best in zip(rows, found, strict=True)
            if best and best.draft.text
        }
