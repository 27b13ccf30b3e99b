"""Finding what a reviewer has changed and said in a job's review table."""

import re
import unicodedata
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from tmstudio.errors import InputError
from tmstudio.formats.documents import read_content
from tmstudio.formats.review.reading import read_table
from tmstudio.formats.review.table import (
    PARAGRAPH_BREAK,
    Comment,
    ReturnedRow,
    ReturnedTable,
    fingerprint,
)
from tmstudio.formats.review.tags import Tags
from tmstudio.progress import Progress, silent
from tmstudio.store.memory import Memory
from tmstudio.text.job import Job
from tmstudio.text.languages import is_spaced, language_name
from tmstudio.text.markup.formatting import Formatting
from tmstudio.text.markup.tagged import NO_TEXT, TaggedText
from tmstudio.text.segment import Segment
from tmstudio.workbench.documents.files import stored_version
from tmstudio.workbench.documents.jobs.keeping import list_jobs
from tmstudio.workbench.documents.review.corrections import Correction, Doubt, Place
from tmstudio.workbench.documents.review.exporting import paragraph_fingerprints


class _Paragraph(NamedTuple):
    text: TaggedText
    segments: list[Segment]


def read_review(
    memory: Memory, job: Job, path: Path, progress: Progress = silent
) -> list[Correction]:
    """One for each row that was changed or commented on, after one for comments on no row."""
    table = read_table(path, read_content(path), progress)
    paragraphs = _paragraphs(memory, job)
    if cause := _why_foreign(
        memory, job, table, sum(r.key.paragraph in paragraphs for r in table.rows)
    ):
        raise InputError(path, "", cause)
    found = [Correction(0, None, comments=tuple(table.comments))]
    found += (
        _correction(row, paragraphs.get(row.key.paragraph), memory.target_language)
        for row in table.rows
    )
    return [each for each in found if each.new is not None or each.comments]


def _paragraphs(memory: Memory, job: Job) -> dict[str, _Paragraph]:
    """By their fingerprints."""
    found = {}
    for document in job.documents:
        version, segments = stored_version(memory, document.id), defaultdict(list)
        for segment in version.segments:
            segments[segment.unit].append(segment)
        for unit, name in paragraph_fingerprints(document, version).items():
            if segments[unit]:
                found[name] = _Paragraph(version.paragraphs[unit].text, segments[unit])
    return found


def _why_foreign(memory: Memory, job: Job, table: ReturnedTable, known_rows: int) -> str:
    """A job that has moved or been revised is still known by most of its files' names and text."""
    stamp, languages = table.stamp, memory.languages
    if stamp[:2] != languages:
        theirs, ours = (" to ".join(map(language_name, each)) for each in (stamp[:2], languages))
        return f"is the table of another job: it is from {theirs}, and this job is from {ours}"
    if stamp.origin == fingerprint(job.path):
        return "" if known_rows else f"is the table of another version of {job.name}: no row fits"
    for other in list_jobs(memory):
        if stamp.origin == fingerprint(other.path):
            return f"is the table of another job, {other.path}; open that job first"
    if 2 * known_rows <= len(table.rows):
        named = f" ({table.title[:200]})" if table.title else ""
        share = f"{known_rows:,} of its {len(table.rows):,} rows"
        return f"is the table of another job{named}: {job.name} has {share}"
    return ""


def _correction(row: ReturnedRow, paragraph: _Paragraph | None, language: str) -> Correction:
    key, cell = row.key, row.translation
    place, source, target = None, NO_TEXT, NO_TEXT
    if paragraph:
        first = paragraph.segments[0]
        place = Place(first.document, first.unit, key.start, key.end)
        segment = next(filter(place.is_of, paragraph.segments), None)
        marked = paragraph.text.marked[key.start : key.end]
        source = TaggedText.from_marked(marked, paragraph.text.by_marker)
        source, target = (segment.source, segment.target) if segment else (source, target)
    tags = Tags(source, target)
    comments, doubts = list(row.comments), []
    if cell.restyled:
        author, words = cell.restyled
        comments.append(Comment(author, f"Changed the formatting of “{words}”."))
    expected = tags.spelled(source) if paragraph else row.source.before
    if _letters(row.source.text) != _letters(expected):
        said = f"Changed the source to “{' '.join(row.source.text.split())}”."
        comments.append(Comment(", ".join(row.source.authors), said))
        doubts.append(Doubt.SOURCE)
    found = Correction(key.number, place, source, comments=tuple(comments))
    has_lines = "\n" in source.bare + target.bare
    text, before = (_joined(each, has_lines, language) for each in (cell.text, cell.before))
    if key.translation in (fingerprint(text), fingerprint(cell.text)):
        return found
    new, is_damaged = tags.read(_spaced_like(target, text))
    is_struck = any(Formatting.STRIKETHROUGH & run.formatting for run in tags.runs(source))
    doubts += [Doubt.TAGS] * is_damaged + [Doubt.STRUCK] * (cell.is_struck and not is_struck)
    old = None
    if fingerprint(tags.spelled(target)) == key.translation:
        old = target
    elif fingerprint(before) == key.translation:
        old = tags.read(_spaced_like(target, before))[0]
    return found._replace(old=old, new=new, authors=cell.authors, doubts=tuple(doubts))


def _letters(text: str) -> str:
    return "".join(unicodedata.normalize("NFC", text).split())


def _joined(text: str, has_lines: bool, language: str) -> str:
    """A segment is one paragraph, and has line breaks only if it had some before."""
    if has_lines:
        return text.replace(PARAGRAPH_BREAK, "\n")
    lines = (line.strip(" ") for line in re.split(f"[\n{PARAGRAPH_BREAK}]", text))
    return (" " * is_spaced(language)).join(filter(None, lines))


def _spaced_like(target: TaggedText, text: str) -> str:
    """White space at the ends does not show in a cell, so it stays as the translator has it."""
    old = target.marked
    if not (text and old.strip()):
        return text
    return old.removesuffix(old.lstrip()) + text + old.removeprefix(old.rstrip())
