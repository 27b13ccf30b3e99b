"""Listing, reading and exporting rules of every kind: those learned, and those people judged."""

from collections.abc import Callable, Iterable, Iterator
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tmstudio.atomic import refuse_to_overwrite, replacing
from tmstudio.formats.memories.tables.comma_separated import guard
from tmstudio.formats.memories.tables.tab_separated import escape
from tmstudio.progress import Progress, silent
from tmstudio.rules.shelf import RuleListing, Shelf
from tmstudio.search.arrays import Array
from tmstudio.store.memory import Memory
from tmstudio.text.analysers import analyser_for
from tmstudio.text.rule import Part, Rule, RuleKind, Verdict, checked_rule, read_part, written
from tmstudio.text.sentence import fold
from tmstudio.workbench.learning.trainer import Trainer
from tmstudio.workbench.rules.shelves import KINDS, Shelves

_ROWS_AT_ONCE = 2000


class Filter(NamedTuple):
    verdicts: tuple[Verdict, ...] = tuple(Verdict)
    keeps: Callable[[RuleListing], Array | bool] = lambda _: True


FILTERS = {
    "All": Filter(),
    "Not judged": Filter((Verdict.NONE,)),
    "Approved": Filter((Verdict.APPROVED,)),
    "Rejected": Filter((Verdict.REJECTED,)),
    "Written by hand": Filter((Verdict.WRITTEN,)),
    "50% correct or more": Filter(keeps=lambda listing: listing.correctness >= 0.5),
    "Under 50% correct": Filter(keeps=lambda listing: listing.correctness < 0.5),
    "From several examples": Filter(keeps=lambda listing: listing.support > 1),
    "Used in drafts": Filter(keeps=lambda listing: listing.uses > 0),
}


class RuleOrder(StrEnum):
    CORRECTNESS = "correctness"
    SUPPORT = "support"
    USES = "uses"


class RuleQuery(NamedTuple):
    kind: RuleKind
    words: str = ""
    filter: str = "All"
    order: RuleOrder = RuleOrder.SUPPORT
    descending: bool = True


class RuleEntry(NamedTuple):
    rule: Rule
    correctness: float
    support: int
    uses: int
    verdict: Verdict
    in_glossary: bool
    share: float | None  # of the support for all translations of its source


class Selection:
    """The rules that answer a query, in order. They stay numbers until their rows are asked for.

    A judged rule that no learner has gets a number below zero.
    """

    def __init__(self, memory: Memory, shelf: Shelf, query: RuleQuery) -> None:
        self._shelf = shelf
        self._verdicts = {r: v for r, v in memory.verdicts.all().items() if r.kind == query.kind}
        self._unlearned = [rule for rule in self._verdicts if shelf.number(rule) is None]
        self._numbers = {rule: ~place for place, rule in enumerate(self._unlearned)}
        terms = memory.glossary.all() if KINDS[query.kind].is_term else []
        self._terms = {(_letters([term.source]), _letters([term.target])) for term in terms}
        parts = shelf.listing(query.kind, query.words), self._unlearned_listing(memory, query.words)
        listing = RuleListing(*map(np.concatenate, zip(*parts, strict=True)))
        for verdicts, correctness in (
            ((Verdict.APPROVED, Verdict.WRITTEN), 1),
            ((Verdict.REJECTED,), 0),
        ):
            listing.correctness[self._judged(listing, verdicts)] = correctness
        test = FILTERS[query.filter]
        listing = _take(listing, self._judged(listing, test.verdicts) & test.keeps(listing))
        keys = listing.correctness, listing.support, getattr(listing, query.order)
        sign = -1.0 if query.descending else 1.0
        self._listing = _take(listing, np.lexsort([sign * key for key in keys]))

    def _unlearned_listing(self, memory: Memory, words: str) -> RuleListing:
        wanted = fold(words).split()
        rules = [
            rule
            for rule in self._unlearned
            if all(w in _letters(rule.source) or w in _letters(rule.target) for w in wanted)
        ]
        totals = memory.feedback.totals() if rules else {}
        return RuleListing(
            np.array([self._numbers[rule] for rule in rules], np.int64),
            np.zeros(len(rules), np.float32),
            np.zeros(len(rules), np.int32),
            np.array([sum(totals.get(rule, ())) for rule in rules], np.int32),
        )

    def _judged(self, listing: RuleListing, verdicts: tuple[Verdict, ...]) -> Array:
        """Which rules have one of these verdicts."""
        unjudged = Verdict.NONE in verdicts
        exceptions = [r for r, v in self._verdicts.items() if (v in verdicts) != unjudged]
        numbers = np.array(list(map(self._number, exceptions)), np.int64)
        return np.isin(listing.numbers, numbers, invert=unjudged)

    def _number(self, rule: Rule) -> int | None:
        return self._numbers[rule] if rule in self._numbers else self._shelf.number(rule)

    def __len__(self) -> int:
        return len(self._listing.numbers)

    def __iter__(self) -> Iterator[RuleEntry]:
        for start in range(0, len(self), _ROWS_AT_ONCE):
            yield from self.entries(range(len(self))[start : start + _ROWS_AT_ONCE])

    def place(self, rule: Rule) -> int | None:
        places = np.flatnonzero(self._listing.numbers == self._number(rule))
        return int(places[0]) if len(places) else None

    def entries(self, rows: Iterable[int]) -> list[RuleEntry]:
        columns = (column.tolist() for column in _take(self._listing, np.fromiter(rows, np.int64)))
        entries = []
        for number, correctness, support, uses in zip(*columns, strict=True):
            rule = self._unlearned[~number] if number < 0 else self._shelf.rule(number)
            verdict = self._verdicts.get(rule, Verdict.NONE)
            known = (_letters(rule.source), _letters(rule.target)) in self._terms
            share = None if number < 0 else self._shelf.share(number)
            entries.append(RuleEntry(rule, correctness, support, uses, verdict, known, share))
        return entries


def _take(listing: RuleListing, rows: Array) -> RuleListing:
    return RuleListing(*(column[rows] for column in listing))


def _letters(words: Iterable[str | int]) -> str:
    """The words without spaces or case, so that any tokenization of them compares equal."""
    return "".join(fold("".join(map(str, words))).split())


def select(shelves: Shelves, query: RuleQuery) -> Selection:
    return Selection(shelves.trainer.memory, shelves.of(query.kind), query)


def read_rule(memory: Memory, kind: RuleKind, source: str, target: str, before: Rule) -> Rule:
    """Parse a rule that the user typed to replace `before`. Raises `UserError` if it is faulty."""

    def part(text: str, language: str, old: Part) -> Part:
        return read_part(text, analyser_for(language).words, old)

    return checked_rule(
        kind,
        part(source, memory.source_language, before.source),
        part(target, memory.target_language, before.target),
    )


def cells(entry: RuleEntry) -> list[str]:
    """Source part, target part, kind, correctness, support, uses and verdict."""
    source, target = (escape(written(part)) for part in (entry.rule.source, entry.rule.target))
    figures = f"{entry.correctness:.3f}", str(entry.support), str(entry.uses)
    return [source, target, entry.rule.kind, *figures, entry.verdict]


def export_rules(path: Path, query: RuleQuery, out: Path, progress: Progress = silent) -> int:
    with Memory(path) as memory:
        refuse_to_overwrite(out, path)
        selection = select(Shelves(Trainer(memory)), query)
        with replacing(out) as file:
            # The byte order mark tells spreadsheets that this is UTF-8.
            file.write(
                "source\ttarget\tkind\tcorrectness\tsupport\tuses\tverdict\n".encode("utf-8-sig")
            )
            for done, entry in enumerate(selection):
                file.write(("\t".join(map(_quoted, map(guard, cells(entry)))) + "\n").encode())
                progress("Exporting", done / len(selection))
        return len(selection)


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if '"' in cell else cell
