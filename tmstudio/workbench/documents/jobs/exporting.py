"""A memory of one job alone, as clients ask for with the delivery."""

from dataclasses import replace
from pathlib import Path

from tmstudio.atomic import refuse_to_overwrite
from tmstudio.errors import InputError, UserError
from tmstudio.formats.memories import write_examples
from tmstudio.store.memory import Memory
from tmstudio.text.context import Context
from tmstudio.text.example import Example
from tmstudio.text.job import Job
from tmstudio.text.paragraphs import context_of
from tmstudio.text.segment import State
from tmstudio.workbench.documents.confirming import example_of
from tmstudio.workbench.documents.jobs.keeping import list_jobs


def job_named(memory: Memory, name: str) -> Job:
    """Of several with that name, the one opened last."""
    jobs = list_jobs(memory)
    if found := next((job for job in jobs if job.name == name), None):
        return found
    known = ", ".join(job.name for job in jobs) or "none"
    raise InputError(memory.path, "", f"has no job named {name}; it has {known}")


def export_job(memory: Memory, job: Job, out: Path) -> int:
    """Write the job's confirmed segments. Nothing says where else the memory has met them."""
    refuse_to_overwrite(out, memory.path)
    uses: dict[Example, dict[int, Context]] = {}  # by segment
    for document in job.documents:
        segments = memory.documents.segments(document.id)
        for row, segment in enumerate(segments):
            if segment.state == State.CONFIRMED and segment.target.plain.strip():
                example = example_of(replace(segment, confirmed_as=segment.target))
                context = context_of(segments, row)._replace(document=document.name)
                uses.setdefault(example, {})[segment.id] = context
    if not uses:
        raise UserError(f"{job.name} has no confirmed segment yet.")
    examples = (_signed(memory, example, contexts) for example, contexts in uses.items())
    return write_examples(out, examples, *memory.languages)


def _signed(memory: Memory, example: Example, contexts: dict[int, Context]) -> Example:
    """The example with its contexts, each with the date and author of its confirmation."""
    stored = memory.examples.find_same(example)
    signed = {context.segment: context for context in (stored.contexts if stored else ())}
    return replace(example, contexts=tuple(signed.get(id, each) for id, each in contexts.items()))
