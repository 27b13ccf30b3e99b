"""The suspect examples of a memory."""

from tmstudio.cleaning.suspect import Suspect
from tmstudio.progress import Progress, silent
from tmstudio.store.memory import Memory
from tmstudio.text.example import Example


def suspects_of(
    memory: Memory, progress: Progress = silent, *, habits: bool = False
) -> list[Suspect]:
    from tmstudio.cleaning.scan import scan  # slow to import, and not for matches

    examples = (example for example in memory.examples if not example.is_superseded)
    found = scan(examples, memory.languages, progress, habits=habits)
    kept = memory.kept.among(suspect.example for suspect in found)
    return [suspect for suspect in found if suspect.example not in kept]


def with_examples(memory: Memory, suspects: list[Suspect]) -> list[tuple[Suspect, Example]]:
    """Each suspect with its example, unless that has been removed since."""
    examples = memory.examples.get_many(suspect.example for suspect in suspects)
    return [(each, examples[each.example]) for each in suspects if each.example in examples]
