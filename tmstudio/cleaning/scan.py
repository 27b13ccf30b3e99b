"""Going through a memory's examples for suspects."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from math import tanh
from typing import TypeVar

import numpy as np

from tmstudio.checks.finding import quoted
from tmstudio.cleaning.details import odd_numbers, odd_tags
from tmstudio.cleaning.garbling import Garbling
from tmstudio.cleaning.languages import Languages
from tmstudio.cleaning.pairing import Fit, Pairing
from tmstudio.cleaning.repeats import repeats
from tmstudio.cleaning.suspect import MILD, Reason, Suspect
from tmstudio.cleaning.words import Side, numbering
from tmstudio.lexicon.frequency import Rivals
from tmstudio.progress import Progress, silent
from tmstudio.search.arrays import Array
from tmstudio.search.corpus import Corpus
from tmstudio.text.example import Annotation, Example
from tmstudio.text.languages import base_language, language_name
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.text.sentence import Span

Item = TypeVar("Item")
_FEWEST_COMPARED = 30  # examples; fewer show nothing of how words are translated
_DOUBTFUL = 0.2  # the chance of being no whole translation from which an example is listed
_HABIT, _FEWEST_FOR_A_HABIT = 1 / 400, 10
_SIDES = "source", "translation"
_LEAST_ODD = -8  # log odds below which a side is surely in its own language
_MOST_SCANNED_IN_LEARNING = 50_000
_STEP = 5000


def scan(
    examples: Iterable[Example],
    languages: tuple[str, str],
    progress: Progress = silent,
    *,
    habits: bool = False,
) -> list[Suspect]:
    """At most one suspect for each example, the worst first.

    A mild difference that is common in a memory would drown the list, so is left to `habits`.
    """
    progress("Reading examples", 0)
    listed = list(examples)
    found = _Scan(listed, languages, progress).run(habits) if listed else []
    return sorted(found, key=lambda suspect: (-suspect.score, suspect.example))


def scan_corpus(corpus: Corpus, progress: Progress = silent) -> list[Suspect]:
    """The suspects that would mislead learning. It needs no links, and does not read the memory.

    A corpus knows neither tags nor contexts, so faults of tags and repetitions are left out. Of a
    large one only the freshest examples are scanned, so that learning does not wait for the rest.
    """
    examples = (
        Example(
            TaggedText(corpus.source.text(row)),
            TaggedText(corpus.target.text(row)),
            Annotation(checked=bool(corpus.checked[row])),
            id=int(corpus.roster.ids[row]),
        )
        for row in corpus.roster.alive.nonzero()[0][-_MOST_SCANNED_IN_LEARNING:].tolist()
    )
    found = scan(examples, (corpus.source.language, corpus.target.language), progress)
    unknown = Reason.TAGS, Reason.DUPLICATE, Reason.CONFLICT
    # A conflict that is more than mild is with an example that looks like no translation.
    return [s for s in found if s.reason not in unknown or (s.other and s.score > MILD)]


class _Scan:
    """The plainest faults come first, and the examples that have them teach later steps nothing."""

    def __init__(
        self, examples: Sequence[Example], languages: tuple[str, str], progress: Progress
    ) -> None:
        self._examples, self._codes, self._progress = examples, languages, progress
        texts = [e.source.plain for e in examples], [e.target.plain for e in examples]
        numbers = numbering()
        source, target = (Side(self._told("Reading words", each), numbers) for each in texts)
        self._texts, self._sides, self._vocabulary = texts, (source, target), list(numbers)
        self._found: dict[int, Suspect] = {}
        self._unchecked = np.array([not example.annotation.checked for example in examples])
        self._sound = (source.lengths > 0) & (target.lengths > 0)
        self._doubts = np.zeros(len(examples))

    def run(self, habits: bool) -> list[Suspect]:
        self._rule_out(self._garbled())
        self._progress("Telling the languages apart", 0)
        self._languages = Languages(self._sides, self._vocabulary, self._sound)
        self._rule_out(self._untranslated())
        self._rule_out(self._swapped())
        self._rule_out(self._foreign(self._sound))
        unpaired = dict(self._unpaired())
        self._rule_out(self._foreign(self._doubts > _DOUBTFUL))  # now on less evidence
        others = list(self._in_detail())
        others += repeats(self._examples, np.where(self._sound, self._doubts, -1))
        worst = {each.example: each for each in unpaired.values()}
        for suspect in others if habits else _unless_habitual(others, len(self._examples)):
            worst[suspect.example] = _graver(worst.get(suspect.example), suspect)
        return list((worst | {each.example: each for each in self._found.values()}).values())

    def _told(self, stage: str, items: Sequence[Item]) -> Iterator[Item]:
        for start in range(0, len(items), _STEP):
            self._progress(stage, start / len(items))
            yield from items[start : start + _STEP]

    def _rule_out(self, found: Iterable[tuple[int, Suspect]]) -> None:
        for row, suspect in found:
            self._found.setdefault(row, suspect)
            self._sound[row] = False

    def _open_rows(self, wanted: Array) -> list[int]:
        """Those `wanted` that may be no translation. A person's checked links vouch for one."""
        return list(np.flatnonzero(wanted & self._sound & self._unchecked).tolist())

    def _suspect(
        self, row: int, reason: Reason, score: float, evidence: str, *marks: tuple[Span, ...]
    ) -> tuple[int, Suspect]:
        source, target = (*marks, (), ())[:2]
        return row, Suspect(self._examples[row].id, reason, float(score), evidence, source, target)

    def _garbled(self) -> Iterator[tuple[int, Suspect]]:
        garbling = Garbling(*self._texts)
        for row, example in enumerate(self._told("Checking the encoding", self._examples)):
            if suspect := garbling.suspect(example.id, example.source.plain, example.target.plain):
                yield row, suspect

    def _untranslated(self) -> Iterator[tuple[int, Suspect]]:
        source, target = self._sides
        is_empty = (source.lengths > 2) & (target.lengths == 0) & self._unchecked
        for row in np.flatnonzero(is_empty).tolist():
            yield self._suspect(row, Reason.UNTRANSLATED, 0.95, "The translation has no words.")
        for row in self._open_rows(self._languages.copied_rows()):
            odds, spans = self._languages.left_as_it_was(row)
            if odds > 2.5:
                evidence = "The translation repeats the source, whose words are usually translated."
                yield self._suspect(row, Reason.UNTRANSLATED, _score(odds), evidence, spans)

    def _swapped(self) -> Iterator[tuple[int, Suspect]]:
        ours, theirs = self._languages.leaning
        source, target = map(language_name, self._codes)
        for row in self._open_rows((np.minimum(ours, theirs) > 0) & (ours + theirs > 6)):
            evidence = f"The source reads as {target}, and the translation as {source}."
            yield self._suspect(row, Reason.SWAPPED, _score(ours[row] + theirs[row]), evidence)

    def _foreign(self, wanted: Array) -> Iterator[tuple[int, Suspect]]:
        """It weighs how odd a side is in this memory, and what lists of common words say."""
        languages, doubted = self._languages, self._doubts > _DOUBTFUL
        rivals = cache(Rivals)  # it is large, so is loaded only if needed and not kept
        for side in 1, 0:
            odds = np.maximum(languages.foreignness[side], languages.leaning[side] - 8)
            code = self._codes[side]
            for row in self._open_rows(wanted & ((odds > _LEAST_ODD) | doubted)):
                words = languages.own_words(side, row)
                rival, lead = (len(words) > 1 and rivals().likeliest(words, code)) or ("", 0)
                is_named = lead > 2.5 - doubted[row]
                total = odds[row] + 2 * lead + 6 * doubted[row]
                if total > 9 if is_named else odds[row] > 12 and lead >= 0:
                    seems = f"as {language_name(rival)}, not" if is_named else "unlike"
                    evidence = f"The {_SIDES[side]} reads {seems} {language_name(code)}."
                    is_left = side and is_named and rival == base_language(self._codes[0])
                    reason = Reason.UNTRANSLATED if is_left else Reason.LANGUAGE
                    marks = [languages.odd_spans(n, row) if n == side else () for n in (0, 1)]
                    yield self._suspect(row, reason, _score(total), evidence, *marks)

    def _unpaired(self) -> Iterator[tuple[int, Suspect]]:
        compared = self._sound & ~self._languages.copied_rows()
        if compared.sum() < _FEWEST_COMPARED:
            return
        pairing = Pairing(self._sides, self._vocabulary, compared, self._progress)
        self._doubts = (1 - pairing.chances[:, Fit.WHOLE]) * (compared & self._unchecked)
        rows = self._open_rows(self._doubts > _DOUBTFUL)
        for row, marks in zip(rows, pairing.unaccounted(rows), strict=True):
            fit, score = 1 + pairing.chances[row, 1:].argmax(), 0.5 + 0.45 * self._doubts[row]
            if fit == Fit.UNRELATED:
                evidence = self._lack(row, marks) or "Few words of one side translate the other's."
                yield self._suspect(row, Reason.MISMATCHED, score, evidence, *marks)
            else:
                side = int(fit == Fit.TARGET_CUT)
                marks[side] = ()
                short = f"The {_SIDES[side]} is too short for the {_SIDES[1 - side]}."
                evidence = f"{short} {self._lack(row, marks)}".strip()
                yield self._suspect(row, Reason.TRUNCATED, score, evidence, *marks)

    def _lack(self, row: int, marks: list[tuple[Span, ...]]) -> str:
        for side, spans in enumerate(marks):
            if spans:
                words = quoted(" … ".join(self._texts[side][row][slice(*span)] for span in spans))
                return f"Nothing in the {_SIDES[1 - side]} answers to {words}."
        return ""

    def _in_detail(self) -> Iterator[Suspect]:
        for row, example in enumerate(self._told("Comparing numbers and tags", self._examples)):
            if row not in self._found:
                yield from filter(None, (odd_tags(example), odd_numbers(example, self._codes)))


def _score(odds: float) -> float:
    return 0.6 + 0.38 * tanh(odds / 15)


def _unless_habitual(suspects: list[Suspect], examples: int) -> list[Suspect]:
    kinds = Counter((each.reason, each.score) for each in suspects if each.score < MILD)
    most = max(_FEWEST_FOR_A_HABIT, _HABIT * examples)
    return [each for each in suspects if kinds[each.reason, each.score] <= most]


def _graver(first: Suspect | None, second: Suspect) -> Suspect:
    """Numbers and tags differ anyway between sides that are surely no whole translation."""
    if first is None:
        return second
    if second.reason == Reason.CONFLICT and first.reason == Reason.MISMATCHED:
        return second._replace(score=first.score, source=first.source, target=first.target)
    return max(first, second, key=lambda suspect: suspect.score)
