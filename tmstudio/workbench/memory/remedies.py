"""What can be done about suspect examples: keep, mend, swap or remove them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from tmstudio.cleaning.suspect import Reason, Suspect
from tmstudio.store.memory import Memory
from tmstudio.text.example import NO_ANNOTATION, Annotation, Example
from tmstudio.workbench.memory.examples import reworded

_LAST = "the last copy stays"
_LINKED = "a duplicate stays if the other example cannot take its word links"
_UNMENDED = "no mended text is known"


class Change(NamedTuple):
    """Puts the examples `new` in the place of `old`."""

    old: Sequence[Example] = ()
    new: Sequence[Example] = ()
    kept: Sequence[int] = ()
    unkept: Sequence[int] = ()
    spared: Mapping[int, str] = {}  # the suspects that it leaves alone, each with the cause


Remedy = Callable[[Memory], Change]


def apply(memory: Memory, change: Change) -> Change:
    """Returns the change that undoes it, down to the contexts that one example gave another."""
    examples, old, new = memory.examples, change.old, change.new
    with memory.connection.writing():
        for ids, is_kept in (change.kept, True), (change.unkept, False):
            if ids:
                memory.kept.put(ids, is_kept)
        stored = examples.get_many(example.id for example in old)  # with links made meanwhile
        staying = {example.id: set(example.contexts) for example in new}
        examples.remove_contexts(
            [(e.id, c) for e in old if e.id in staying for c in set(e.contexts) - staying[e.id]]
        )
        before = [stored.get(example.id, example) for example in old]
        return Change(examples.swap(old, new), before, change.unkept, change.kept)


def keeping(memory: Memory, suspects: Sequence[Suspect]) -> Change:
    return Change(kept=[suspect.example for suspect in suspects])


def removal(memory: Memory, suspects: Sequence[Suspect]) -> Change:
    """Remove the examples. A duplicate leaves its contexts, notes and links to its original.

    Spared is one that repeats or contradicts an example that is gone, since it is the last of them,
    and a duplicate with links that the original cannot take.
    """
    old = memory.examples.get_many({id for s in suspects for id in (s.example, s.other)})
    new, heirs, spared = dict(old), dict[int, int](), {}
    for suspect in sorted(suspects, key=lambda suspect: bool(suspect.other)):
        id, other = suspect.example, suspect.other
        while other in heirs:
            other = heirs[other]
        if id not in new:
            continue
        if other and (other == id or other not in new):
            spared[id] = _LAST
        elif not other or suspect.reason != Reason.DUPLICATE:
            del new[id]
        elif both := _merged(memory, new[other], new[id]):
            new[other], heirs[id] = both, other
            del new[id]
        else:
            spared[id] = _LINKED
    return _difference(old, new)._replace(spared=spared)


def removal_of_others(memory: Memory, suspects: Sequence[Suspect]) -> Change:
    """Remove the example that each repeats or contradicts, and not itself."""
    change = removal(
        memory, [s._replace(example=s.other, other=s.example) for s in suspects if s.other]
    )
    causes = {0: "no other example is involved", **change.spared}
    return change._replace(
        spared={s.example: causes[s.other] for s in suspects if s.other in causes}
    )


def swapping(memory: Memory, suspects: Sequence[Suspect]) -> Change:
    """Exchange the sides, with their tags and links."""
    old = memory.examples.get_many(suspect.example for suspect in suspects)
    return _rewriting(memory, old, [_swapped(example) for example in old.values()])


def mending(memory: Memory, suspects: Sequence[Suspect]) -> Change:
    """Repair the encoding of those for which the scan found how."""
    texts = {suspect.example: suspect.mended for suspect in suspects if suspect.mended}
    old = memory.examples.get_many(texts)
    change = _rewriting(memory, old, [reworded(memory, e, *texts[id]) for id, e in old.items()])
    return change._replace(spared={s.example: _UNMENDED for s in suspects if not s.mended})


def _rewriting(memory: Memory, old: dict[int, Example], rewritten: Sequence[Example]) -> Change:
    """One that now reads like another example of the memory is merged into that."""
    new, chosen = dict(old), set(old)
    for example in rewritten:
        new[example.id] = example
        if (same := memory.examples.find_same(example)) and same.id not in chosen:
            old.setdefault(same.id, same)
            if both := _merged(memory, new.setdefault(same.id, same), example):
                new[same.id] = both
                del new[example.id]
    return _difference(old, new)


def _difference(old: dict[int, Example], new: dict[int, Example]) -> Change:
    changed = [id for id in old if new.get(id) != old[id]]
    return Change([old[id] for id in changed], [new[id] for id in changed if id in new])


def _swapped(example: Example) -> Example:
    annotation = example.annotation.swapped()
    return replace(example, source=example.target, target=example.source, annotation=annotation)


def _merged(memory: Memory, original: Example, copy: Example) -> Example | None:
    """None if that would lose any of the copy's links."""
    annotation = original.annotation
    if copy.annotation != NO_ANNOTATION:
        moved = reworded(memory, copy, original.source.plain, original.target.plain).annotation
        if _extent(moved) != _extent(copy.annotation):
            return None
        moved = replace(moved, checked=copy.annotation.checked)
        if annotation not in (NO_ANNOTATION, moved):
            return None
        annotation = moved
    notes = tuple(dict.fromkeys(original.details.notes + copy.details.notes))
    contexts = tuple(dict.fromkeys(original.contexts + copy.contexts))
    details = replace(original.details, notes=notes)
    return replace(original, annotation=annotation, details=details, contexts=contexts)


def _extent(annotation: Annotation) -> int:
    """How many characters its links cover."""
    spans = (span for link in annotation.links for span in (*link.source, *link.target))
    return sum(end - start for start, end in spans)
