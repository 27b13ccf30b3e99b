"""The `division` engine: the derivation that agrees best with all the likely ones."""

from collections.abc import Mapping
from functools import partial

from tmstudio.text.sentence import Span
from tmstudio.translate.division.derivation import Deriver
from tmstudio.translate.division.segment_search import SegmentSearch
from tmstudio.translate.division.smoothing import smooth
from tmstudio.translate.draft import Basis, Draft, Option, Request
from tmstudio.translate.plan import Step, write_out

_ALTERNATIVES = 40


class Division:
    name = "division"

    def __init__(self, segment: SegmentSearch) -> None:
        self._segment = segment

    def drafts(self, request: Request) -> list[Draft]:
        """Its reliability is for the ranking to judge."""
        segment = self._segment
        steps = [self._best(offset, request.choices) for offset in segment.searches]
        bases = {each.basis for step in steps for each in step.walk()} - {Basis.SEQUENCE}
        is_formula = bases == {Basis.COPIED} and any(s.verbatim for s in segment.searches.values())
        if bases <= {Basis.UNTRANSLATED, Basis.COPIED} and not is_formula:
            return []
        plan = (
            steps[0] if len(steps) == 1 else Step(Basis.SEQUENCE, 0, len(segment.source), [*steps])
        )
        smooth(plan, segment)
        text, root = write_out(plan, segment.source, segment.resources.corpus.target.language)
        return [Draft(request.source, text, self.name, 0.0, root)] if text else []

    def _best(self, offset: int, choices: Mapping[Span, Option] | None) -> Step:
        search = self._segment.searches[offset]
        return Deriver(self._segment, offset, choices).step(
            search.consensus.items[0], 0, len(search)
        )

    def alternatives(self) -> list[str]:
        """Other likely ways to put each sentence of the segment, the best first."""
        segment, texts = self._segment, []
        write = partial(
            write_out, source=segment.source, language=segment.resources.corpus.target.language
        )
        for offset, search in segment.searches.items():
            deriver = Deriver(segment, offset)
            items = search.consensus.items[: max(3, _ALTERNATIVES // len(segment.searches))]
            texts += [write(deriver.step(item, 0, len(search)))[0] for item in items]
        return texts
