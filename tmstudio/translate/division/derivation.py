"""From an item of the chart to the steps of a draft, each with its evidence and its options."""

from collections.abc import Iterator, Mapping
from itertools import islice
from math import log

from tmstudio.text.sentence import CONTENT_PARTS, Span
from tmstudio.translate.division.chart import STRAIGHT, SWAPPED
from tmstudio.translate.division.extraction import SENTENCE, SOURCE, TARGET
from tmstudio.translate.division.features import Feature
from tmstudio.translate.division.segment_search import SegmentSearch
from tmstudio.translate.draft import Basis, Evidence, Option
from tmstudio.translate.lifting import excerpt, follow_case, lift
from tmstudio.translate.plan import Step, Word, runs

_MOST_OPTIONS = 10
_POOR_AGREEMENT = log(0.03)
_SHORT_PHRASE = 3  # words of the source


class Deriver:
    """Builds steps from the search that starts at word `offset`; without `choices`, no options."""

    def __init__(
        self, segment: SegmentSearch, offset: int, choices: Mapping[Span, Option] | None = None
    ) -> None:
        self._segment, self._offset, self._choices = segment, offset, choices
        self._search, self._corpus = segment.searches[offset], segment.resources.corpus

    def step(self, item: int, first: int, stop: int) -> Step:
        """The step of an item that covers the search's words `first` to `stop`."""
        if self._choices is None:
            return self._step(item, first, stop)
        wanted = self._choices.get(self._search.sentence.sentence.span(first, stop))
        options = dict(islice(self._options(item, first, stop), None if wanted else _MOST_OPTIONS))
        chosen = wanted if wanted in options else next(iter(options))
        step = self._step(options[chosen], first, stop)
        step.options = (chosen, *(each for each in options if each != chosen))[:_MOST_OPTIONS]
        return step

    def _options(self, item: int, first: int, stop: int) -> Iterator[tuple[Option, int]]:
        """With their items, this one's first. An example is offered once for the same words."""
        search, hypotheses, seen = self._search, self._search.hypotheses, set()
        gap = " " if self._corpus.target.analyser.spaced else ""
        for each in (item, *search.items(first, stop)[: 3 * _MOST_OPTIONS]):
            entry = hypotheses.entry(each)
            if entry <= SWAPPED:
                words = hypotheses.slots(each)[0]
            else:
                words = (
                    search.table.instances.item(entry, SENTENCE),
                    search.table.instances.item(entry, SENTENCE + 1),
                )
            row = search.table.rows.item(entry)
            if (key := (words, row if row >= 0 else hypotheses[each].text)) not in seen:
                seen.add(key)
                example = self._corpus.roster.ids.item(row) if row >= 0 else 0
                preview = gap.join(hypotheses[each].text.split())
                yield Option(example, search.sentence.sentence.span(*words), preview), each

    def _step(self, item: int, first: int, stop: int) -> Step:
        _, entry, parts, _ = self._search.hypotheses[item]
        step = Step(Basis.SEQUENCE, self._offset + first, self._offset + stop)
        children = [
            self.step(part, *span)
            for part, span in zip(parts, self._search.hypotheses.slots(item), strict=True)
        ]
        if offer := self._search.offer(entry):
            is_unsure = offer.basis not in (Basis.COPIED, Basis.TERM, Basis.UNTRANSLATED)
            step.basis, step.note = offer.basis, offer.reason
            pos = self._segment.source.tokens[step.first].pos
            step.parts = [Word(offer.text, pos, doubtful=is_unsure, origin=step.first)]
        elif entry > SWAPPED:
            self._fill_from_example(step, entry, children)
        else:
            for child in children[:: 1 if entry == STRAIGHT else -1]:
                chosen = self._segment.source.span(child.first, child.stop) in (self._choices or ())
                flatten = child.basis == Basis.SEQUENCE and not chosen
                step.parts += child.parts if flatten else [child]
        return step

    def _fill_from_example(self, step: Step, entry: int, children: list[Step]) -> None:
        table = self._search.table
        row, instance = int(table.rows[entry]), table.instances[entry].tolist()
        sources, targets = (_own(instance[place : place + 6]) for place in (SOURCE, TARGET))
        source, in_source = excerpt(self._corpus.source, row, sources)
        target, in_target = excerpt(self._corpus.target, row, targets)
        words = lift(target, in_target, self._corpus.target)
        links = {(p, j) for p, j, _ in self._corpus.links[row].tolist() if p in sources}
        own = [self._offset + i for i in range(instance[SENTENCE], instance[SENTENCE + 1])]
        own = [i for i in own if not any(child.first <= i < child.stop for child in children)]
        in_other_form = (
            self._segment.words[own] != self._corpus.source.words[row][sources]
        ).tolist()
        for i, p, there, is_other in zip(own, sources, in_source, in_other_form, strict=True):
            linked = [word for word, j in zip(words, targets, strict=True) if (p, j) in links]
            for word in linked:
                word.origin = i
            content = [word for word in linked if word.pos in CONTENT_PARTS]
            follow_case(
                content or linked, self._segment.source, i, source, there, self._corpus.target
            )
            if is_other or i in self._segment.from_compounds:
                for word in content or linked or words:
                    word.doubtful = True

        placed: list[tuple[int, Word | Step]] = [*zip(targets, words, strict=True)]
        placed += zip(instance[TARGET + 2 :: 2], children, strict=False)
        step.parts = [part for _, part in sorted(placed, key=lambda pair: pair[0])]
        step.basis = Basis.PATTERN if children else Basis.PHRASE if words else Basis.OMITTED
        features, (count, total) = table.features[entry], table.support[entry].tolist()
        reason = _reason(int(count), int(total))
        if any(in_other_form):
            reason += " It has the word in another form, so check the ending."
        if self._segment.from_compounds.intersection(own):
            reason += " The memory lacks the whole word, so it is translated by its parts."
        step.evidence = Evidence(
            int(self._corpus.roster.ids[row]),
            runs(source, in_source),
            runs(target, in_target),
            float(features @ self._segment.resources.weights),
            reason,
        )
        weak = features[Feature.DROPPED_CONTENT] or features[Feature.FORCED]
        agreement = min(
            features[Feature.SOURCE_AGREEMENT] / len(own),
            features[Feature.TARGET_AGREEMENT] / max(1, len(words)),
        )
        if (weak and count < 3) or agreement < _POOR_AGREEMENT:
            # A long phrase is a person's own wording. Only where it was cut out may be wrong.
            tied = {j for _, j in links}
            for word, j in zip(words, targets, strict=True):
                is_loose_end = j not in tied and not min(tied, default=j) < j < max(tied, default=j)
                if (len(own) <= _SHORT_PHRASE or is_loose_end) and any(map(str.isalpha, word.text)):
                    word.doubtful = True


def _own(spans: list[int]) -> list[int]:
    """The words of the first span that are in neither of the other two."""
    start, end, a, b, c, d = spans
    words = [*range(start, end)]
    for first, stop in sorted(((a, b), (c, d)), reverse=True):
        del words[max(first - start, 0) : max(stop - start, 0)]
    return words


def _reason(count: int, total: int) -> str:
    if total <= 1:
        return "It is the only example found for these words."
    if count >= total:
        every = "Both" if total == 2 else f"All {total}"
        return f"{every} examples read for these words put them this way; this is the nearest."
    if count == 1:
        return f"Of {total} examples for these words only it puts them this way, but it fits best."
    return (
        f"{count} of {total} examples read for these words put them this way; this is the nearest."
    )
