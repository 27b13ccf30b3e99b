"""Opening a document in a memory, and writing its translation."""

import unicodedata
from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from tmstudio.atomic import replacing
from tmstudio.errors import InputError
from tmstudio.formats.documents import parse_document, read_content
from tmstudio.formats.documents.unit import ParsedDocument, Translation
from tmstudio.store.memory import Memory
from tmstudio.text.languages import is_spaced
from tmstudio.text.segment import Document, Segment, State
from tmstudio.text.segmentation import split_sentences
from tmstudio.text.sentence import MAX_SEGMENT_LENGTH
from tmstudio.workbench.exchange import refuse_to_overwrite


def segments_of(path: Path, parsed: ParsedDocument, language: str) -> list[Segment]:
    segments = [
        Segment(unit, start, paragraph[start:end])
        for unit, paragraph in enumerate(each.source for each in parsed.units)
        for start, end in split_sentences(paragraph, language)
    ]
    for segment in segments:
        if len(segment.source) > MAX_SEGMENT_LENGTH:
            cause = f"a sentence is over the limit of {MAX_SEGMENT_LENGTH:,} characters"
            raise InputError(path, f"paragraph {segment.unit + 1}", cause)
    return segments


def open_document(memory: Memory, path: Path) -> Document:
    """Add the file to the memory, or return to the work on it.

    If the file has changed, unchanged segments keep their translations. The earlier version stays
    in the memory as long as it holds anything typed that the new one does not.
    """
    content, place = read_content(path), str(path.resolve())
    documents = memory.documents
    earlier = next((document for document in documents.all() if document.path == place), None)
    if earlier and documents.content(earlier.id) == content:
        documents.visit(earlier.id, earlier.position)
        return earlier
    parsed = parse_document(path, content, memory.source_language)
    segments = segments_of(path, parsed, memory.source_language)
    if not segments:
        raise InputError(path, "", "has no text to translate")
    with memory.connection.writing():
        old = documents.segments(earlier.id) if earlier else []
        segments, left_over = _carry_over(old, segments)
        document = documents.add(path.name, place, content, segments)
        for before, after in zip(segments, documents.segments(document.id), strict=True):
            if before.target and (added := documents.added_example(before.id)):
                documents.set_added_example(after.id, *added)
                documents.release_example(added[0], keeper=after.id)
        if earlier and any(s.state in (State.EDITED, State.CONFIRMED) for s in left_over):
            documents.rename(earlier.id, f"{earlier.name} (earlier version)", "")
        elif earlier:
            documents.remove(earlier.id)
        return document


def _carry_over(
    old: Sequence[Segment], new: Sequence[Segment]
) -> tuple[list[Segment], list[Segment]]:
    """The new segments, each replaced by an equal old one if any, and the old ones left over."""
    waiting: defaultdict[str, deque[Segment]] = defaultdict(deque)
    for segment in old:
        waiting[segment.source].append(segment)
    carried = []
    for segment in new:
        same = waiting[segment.source].popleft() if waiting[segment.source] else segment
        carried.append(replace(same, unit=segment.unit, start=segment.start))
    return carried, [segment for queue in waiting.values() for segment in queue]


def translated_paragraphs(
    parsed: ParsedDocument, segments: Sequence[Segment], language: str
) -> list[str]:
    """Each paragraph with its segments translated. One with no translation keeps its source."""
    by_unit = defaultdict(list)
    for segment in segments:
        by_unit[segment.unit].append(segment)
    paragraphs = []
    for unit, paragraph in enumerate(each.source for each in parsed.units):
        parts, position, previous = [], 0, None
        for segment in by_unit[unit]:
            gap = paragraph[position : segment.start]
            if previous and previous.target and gap in ("", " ", "\u3000"):
                gap = _gap_after(previous.target, language)
            parts += [gap, segment.target or segment.source]
            position, previous = segment.start + len(segment.source), segment
        paragraphs.append("".join(parts) + paragraph[position:])
    return paragraphs


def _gap_after(sentence: str, language: str) -> str:
    """Japanese and Chinese sentences touch. Thai has no space between words, but has one here."""
    wide = unicodedata.east_asian_width(sentence[-1]) in ("W", "F", "A")
    return "" if sentence[-1].isspace() or (wide and not is_spaced(language)) else " "


def write_translation(
    memory: Memory, original: Path, parsed: ParsedDocument, segments: Sequence[Segment], out: Path
) -> None:
    refuse_to_overwrite(out, original, memory.path)
    texts = translated_paragraphs(parsed, segments, memory.target_language)
    content = parsed.render([Translation(t, State.DRAFTED) for t in texts], memory.target_language)
    with replacing(out) as file:
        file.write(content)


def export_document(memory: Memory, document: Document, out: Path) -> None:
    refuse_to_overwrite(out, *(Path(other.path) for other in memory.documents.all() if other.path))
    original = Path(document.path or document.name)
    parsed = parse_document(original, memory.documents.content(document.id), memory.source_language)
    write_translation(memory, original, parsed, memory.documents.segments(document.id), out)
