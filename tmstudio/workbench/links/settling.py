"""Settling two annotators' disagreements. Their links stay as they are; verdicts are kept apart.

A verdict is stored in the memory under the words of its example, so it holds when the files are
renamed, reordered, exchanged or added to.
"""

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from tmstudio.atomic import refuse_to_overwrite
from tmstudio.formats.memories import write_examples
from tmstudio.formats.memories.link_files import LinkRow, write_link_rows
from tmstudio.formats.pharaoh import format_pairs
from tmstudio.links.agreement import Kind, LinkSet
from tmstudio.links.disagreement import Choice, Verdicts, disagreements, verdicts_of, with_verdicts
from tmstudio.store.memory import Memory
from tmstudio.text.annotating import AnnotatedPair
from tmstudio.text.counting import counted
from tmstudio.text.example import Example
from tmstudio.text.link import Pair
from tmstudio.workbench.links.comparing import Compared, Comparison, letters

Ruling = Mapping[Pair, Kind | None]
"""Verdicts to record. None withdraws one."""


class Disagreement(NamedTuple):
    compared: Compared
    pairs: frozenset[Pair]
    key: str  # the name of the setting that holds its example's verdicts

    def verdicts_of(self, choice: Choice) -> Verdicts:
        return verdicts_of(choice, self.pairs, self.compared.checked, self.compared.other)


class Settlement:
    """The disagreements of a comparison, in the order of the reference, and their verdicts."""

    def __init__(self, memory: Memory, comparison: Comparison) -> None:
        self.comparison = comparison
        self._examples = sorted(comparison.examples, key=lambda one: one.id)
        self.disagreements: list[Disagreement] = []
        self._verdicts: dict[str, Verdicts] = {}
        for one in self._examples:
            if groups := disagreements(one.checked, one.other):
                key = _key(one)
                self.disagreements += [Disagreement(one, pairs, key) for pairs in groups]
                self._verdicts[key] = _stored(memory, key)

    def ruling(self, disagreement: Disagreement) -> Ruling:
        return {pair: self._verdicts[disagreement.key].get(pair) for pair in disagreement.pairs}

    def rule(self, disagreement: Disagreement, ruling: Ruling) -> None:
        """Takes effect here alone; `save_ruling` stores it."""
        self._verdicts[disagreement.key] = _ruled(self._verdicts[disagreement.key], ruling)

    def is_settled(self, disagreement: Disagreement) -> bool:
        return self._verdicts[disagreement.key].keys() >= disagreement.pairs

    @property
    def open(self) -> list[int]:
        """The places of the disagreements that are not settled."""
        return [place for place, each in enumerate(self.disagreements) if not self.is_settled(each)]

    def outcome(self) -> list[tuple[Compared, Verdicts]]:
        """Every compared example, with the verdicts of its settled disagreements."""
        found: dict[int, Verdicts] = {one.id: {} for one in self._examples}
        for each in filter(self.is_settled, self.disagreements):
            found[each.compared.id] |= {pair: self._verdicts[each.key][pair] for pair in each.pairs}
        return [(one, found[one.id]) for one in self._examples]


def save_ruling(memory: Memory, key: str, ruling: Ruling) -> None:
    with memory.connection.writing():
        verdicts = _ruled(_stored(memory, key), ruling)
        memory.settings.put(key, json.dumps(sorted((*p, kind) for p, kind in verdicts.items())))


def export_settled(memory: Memory, settlement: Settlement, out: Path) -> str:
    """Write the compared examples as TMX or with Pharaoh links, and say what was written.

    A disagreement that is still open keeps the reference's links.
    """
    comparison, outcome = settlement.comparison, settlement.outcome()
    files = [file for file in (comparison.reference, comparison.other) if file]
    refuse_to_overwrite(out, memory.path, *(path for file in files for path in file.paths))
    if out.suffix.lower() == ".tmx":
        examples = (_settled(one.example, one, verdicts) for one, verdicts in outcome)
        write_examples(out, examples, *memory.languages)
    else:
        write_link_rows(out, _rows(outcome, files[0].options.count_from if files else 0))
    said = f"Wrote {counted(len(outcome), 'example')} to {out.name}."
    if left := len(settlement.open):
        said += f" Disagreements still open, and left as in {comparison.names[0]}: {left:,}."
    if comparison.left_out or comparison.unmatched:
        said += " Examples that only one side has linked are left out."
    return said


def settled_in_memory(
    memory: Memory, outcome: list[tuple[Compared, Verdicts]]
) -> tuple[list[Example], list[Example]]:
    """The stored examples that the verdicts change, before and after.

    One that has been reworded or cut otherwise since it was compared is passed over.
    """
    before, after = [], []
    for one, verdicts in outcome:
        stored = memory.examples.get(one.id) if verdicts else None
        fits = stored and _words(stored) == _words(one.example)
        if stored and fits and (settled := _settled(stored, one, verdicts)) != stored:
            before.append(stored)
            after.append(settled)
    return before, after


def _words(example: Example) -> tuple[object, ...]:
    cuts = example.annotation.source_cuts, example.annotation.target_cuts
    return example.source.plain, example.target.plain, cuts


def _settled(example: Example, one: Compared, verdicts: Verdicts) -> Example:
    now = LinkSet.of(example.annotation.links, one.source, one.target)
    annotated = AnnotatedPair(one.source, one.target, example.annotation)
    for kind in Kind:
        if pairs := [pair for pair in verdicts if verdicts[pair] == kind != now.kind(pair)]:
            sure = kind == Kind.SURE
            annotated = annotated.link(pairs, sure=sure) if kind else annotated.unlink(pairs)
    return replace(example, annotation=annotated.annotation)


def _rows(outcome: list[tuple[Compared, Verdicts]], first: int) -> Iterator[LinkRow]:
    for one, verdicts in outcome:
        sources, targets = ([t.text for t in side.tokens] for side in (one.source, one.target))
        yield LinkRow(sources, targets, format_pairs(*with_verdicts(one.checked, verdicts), first))


def _key(one: Compared) -> str:
    words = [[letters(token.text) for token in side.tokens] for side in (one.source, one.target)]
    return f"verdicts {hashlib.sha256(json.dumps(words).encode()).hexdigest()[:32]}"


def _stored(memory: Memory, key: str) -> Verdicts:
    return {(i, j): Kind(kind) for i, j, kind in json.loads(memory.settings.get(key, "[]"))}


def _ruled(verdicts: Verdicts, ruling: Ruling) -> Verdicts:
    return {pair: kind for pair, kind in {**verdicts, **ruling}.items() if kind is not None}
