"""Cutting a file's units into the segments that are translated one by one."""

from functools import partial
from pathlib import Path

from tmstudio.errors import InputError
from tmstudio.formats.documents.unit import ParsedDocument
from tmstudio.progress import Progress, silent
from tmstudio.store.memory import Memory
from tmstudio.text.markup.placeholders import with_placeholders
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.text.markup.twins import codes_agree
from tmstudio.text.origin import TYPED, Origin, OriginKind
from tmstudio.text.paragraphs import cut, parts_of
from tmstudio.text.segment import Paragraph, Segment, State
from tmstudio.text.segmentation import Splitter
from tmstudio.text.sentence import MAX_SEGMENT_LENGTH, OVER_THE_LIMIT, Span
from tmstudio.workbench.documents.revisions import Version
from tmstudio.workbench.memory.consulting import Consulted
from tmstudio.workbench.memory.segmentation import splitter_of


class Segmenter:
    """What a memory says about cutting text. It reads the examples once, so files share it."""

    def __init__(self, memory: Memory) -> None:
        self.splitter = splitter_of(memory)
        self._lookups = memory.examples.with_source, Consulted(memory).with_source

    def keeps_whole(self, paragraph: TaggedText) -> bool:
        """Whether the memory, or one that it consults, holds the paragraph."""
        found = (example for look in self._lookups for example in look(paragraph.plain))
        return any(codes_agree(each.source, with_placeholders(paragraph)) for each in found)


def segmented(
    path: Path,
    parsed: ParsedDocument,
    language: str,
    segmenter: Segmenter | None = None,
    progress: Progress = silent,
) -> Version:
    """Cut a file into segments, by a memory's `segmenter` or else by the language's own rules."""
    paragraphs, segments, units = {}, [], parsed.units
    splitter = segmenter.splitter if segmenter else Splitter(language)
    for number, unit in enumerate(units):
        progress("Finding sentences", number / len(units))
        paragraph = Paragraph(unit.source, unit.note, unit.target)
        if unit.target:
            spans, target = inside_wrapping(paragraph)
        else:
            spans, target = cut(unit.source, splitter if unit.splits else None), unit.target
            whole = [(0, len(unit.source.marked))]
            if spans not in ([], whole) and segmenter and segmenter.keeps_whole(unit.source):
                spans = whole
        state = unit.state if target else State.NEW
        origin = Origin(OriginKind.FILE, unit.percent).giving(target) if target else TYPED
        key, plural = unit.context.key, unit.context.plural
        segment_at = partial(Segment, number, locked=unit.locked, key=key, plural=plural)
        for (start, _), source in zip(spans, parts_of(unit.source, spans), strict=True):
            if len(source.plain) > MAX_SEGMENT_LENGTH:
                raise InputError(path, f"paragraph {number + 1}", f"a sentence {OVER_THE_LIMIT}")
            paragraphs[number] = paragraph
            segments.append(segment_at(start, source, target, state, origin=origin))
    return Version(paragraphs, segments)


def inside_wrapping(paragraph: Paragraph) -> tuple[list[Span], TaggedText]:
    """A translated paragraph's span and target, without the codes and space round both."""
    source, target = paragraph.text.marked, paragraph.target.marked
    if not (spans := cut(paragraph.text, None)):
        return spans, paragraph.target
    before, after = source[: spans[0][0]], source[spans[0][1] :]
    inner = target.removeprefix(before).removesuffix(after)
    if inner and before + inner + after == target:
        return spans, TaggedText.from_marked(inner, paragraph.target.by_marker)
    return [(0, len(source))], paragraph.target
