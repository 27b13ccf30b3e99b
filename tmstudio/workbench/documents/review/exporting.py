"""Writing a job's review table."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from tmstudio.atomic import replacing
from tmstudio.formats.review.table import Key, Stamp, fingerprint
from tmstudio.formats.review.tags import Tags
from tmstudio.formats.review.writing import Row, write_table
from tmstudio.progress import Progress, silent
from tmstudio.store.memory import Memory
from tmstudio.text.job import Job
from tmstudio.text.segment import Document, Segment
from tmstudio.workbench.documents.delivery import refuse_originals
from tmstudio.workbench.documents.files import stored_version
from tmstudio.workbench.documents.revisions import Version

_LONGEST_CONTEXT = 200


def paragraph_fingerprints(document: Document, version: Version) -> dict[int, str]:
    """By unit. One stays the same when a revised file adds or removes other paragraphs."""
    met: Counter[str] = Counter()
    found = {}
    for unit, paragraph in sorted(version.paragraphs.items()):
        shape = paragraph.text.shape
        met[shape] += 1
        found[unit] = fingerprint(f"{document.name}\0{shape}\0{met[shape]}", 10)
    return found


def export_table(memory: Memory, job: Job, out: Path, progress: Progress = silent) -> int:
    """Write every segment of the job, and return how many there are."""
    refuse_originals(memory, out)
    versions = {document: stored_version(memory, document.id) for document in job.documents}
    total = sum(len(version.segments) for version in versions.values())
    stamp = Stamp(*memory.languages, total, fingerprint(job.path))

    def rows() -> Iterator[Row]:
        number = 0
        for document, version in versions.items():
            paragraphs = paragraph_fingerprints(document, version)
            for segment in version.segments:
                progress("Writing the review table", number / total)
                number += 1
                note = version.paragraphs[segment.unit].note
                yield _row(document.name, number, paragraphs[segment.unit], segment, note)

    with replacing(out) as file:
        write_table(file, job.name, stamp, rows())
    return total


def _row(file: str, number: int, paragraph: str, segment: Segment, note: str) -> Row:
    tags = Tags(segment.source, segment.target)
    source, target = (list(tags.runs(text)) for text in (segment.source, segment.target))
    exported = fingerprint("".join(run.text for run in target))
    key = Key(number, paragraph, segment.start, segment.end, exported)
    context = " ".join((note or segment.key).split())[:_LONGEST_CONTEXT]
    return Row(file, key, source, target, context, segment.locked)
