"""Reading, adding and changing a memory's examples."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from tmstudio.errors import UserError
from tmstudio.store.examples import Added
from tmstudio.store.memory import Memory
from tmstudio.text.analysers import analyser_for
from tmstudio.text.example import Example
from tmstudio.text.revising import revise
from tmstudio.text.sentence import MAX_SEGMENT_LENGTH, TOO_LONG


def get_example(memory: Memory, id: int) -> Example | None:
    return memory.examples.get(id)


def get_examples(memory: Memory, ids: Iterable[int]) -> dict[int, Example]:
    """The examples by their numbers. Deleted ones are missing."""
    return memory.examples.get_many(ids)


def count_examples(memory: Memory) -> int:
    return len(memory.examples)


def add_examples(memory: Memory, examples: Iterable[Example]) -> Added:
    """Add the examples that the memory does not have yet."""
    return memory.examples.add_all(examples)


def replace_examples(
    memory: Memory, change: tuple[Sequence[Example], Sequence[Example]]
) -> tuple[list[Example], list[Example]]:
    """Replace examples as `change`, a pair (old, new), says. Returns the change that undoes it."""
    old, new = change
    stored = memory.examples.get_many(example.id for example in old)  # with links made meanwhile
    return memory.examples.swap(old, new), [stored.get(example.id, example) for example in old]


def restore_example(memory: Memory, example: Example) -> None:
    """Put the example back as it was, contexts and all."""
    with memory.connection.writing():
        memory.examples.delete([example.id])
        memory.examples.put(example)


def check_sides(source: str, target: str) -> None:
    if not source.strip() or not target.strip():
        raise UserError("An example needs both a source and a translation.")
    check_length(source)
    check_length(target)


def check_length(segment: str) -> None:
    if len(segment) > MAX_SEGMENT_LENGTH:
        raise UserError(TOO_LONG)


def reworded(memory: Memory, example: Example, source: str, target: str) -> Example:
    """The example with new text and the links of its untouched words, ready to be stored."""
    check_sides(source, target)
    analysers = analyser_for(memory.source_language), analyser_for(memory.target_language)
    return revise(example, source, target, analysers)


def save_text(memory: Memory, edited: Example) -> Example | None:
    """Store the edited text, keeping the links stored by now. Returns the example as it was."""
    with memory.connection.writing():
        if stored := memory.examples.get(edited.id):
            new = reworded(memory, stored, edited.source.plain, edited.target.plain)
            memory.examples.put(replace(new, contexts=edited.contexts[-1:]))
        return stored
