"""Writing a document's translation in the format that it came in."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from tmstudio.atomic import refuse_to_overwrite, replacing
from tmstudio.formats.documents import parse_document, read_content
from tmstudio.formats.documents.unit import ParsedDocument, Translation, Unit, objections_to
from tmstudio.store.memory import Memory
from tmstudio.text.analysers import analyser_for
from tmstudio.text.markup.moving import counterparts
from tmstudio.text.markup.tagged import NO_TEXT, TaggedText
from tmstudio.text.markup.twins import recoded
from tmstudio.text.origin import TYPED
from tmstudio.text.paragraphs import assembled
from tmstudio.text.segment import Document, Paragraph, Segment, State
from tmstudio.workbench.documents.files import parse_stored, reread, stored_version
from tmstudio.workbench.documents.revisions import Version, carry_over
from tmstudio.workbench.documents.segmenting import Segmenter, inside_wrapping, segmented


def translations(
    parsed: ParsedDocument, version: Version, language: str
) -> list[Translation | None]:
    """The translation to write for each unit, or None where the file needs no change."""
    by_unit = defaultdict(list)
    for segment in version.segments:
        by_unit[segment.unit].append(segment)
    found = []
    for n, unit in enumerate(parsed.units):
        segments, new = by_unit.get(n, ()), None
        if segments and not unit.locked:
            new = _translation(unit, version.paragraphs[n], segments, language)
        notes = dict.fromkeys(filter(None, (segment.note.strip() for segment in segments)))
        if notes and unit.takes_note:
            new = (new or Translation(unit.target, unit.state))._replace(note="\n".join(notes))
        found.append(new)
    return found


def objections(parsed: ParsedDocument, version: Version, language: str) -> dict[int, str]:
    """By row, what the format will do with a translation that it cannot take, and why."""
    reasons = objections_to(parsed, translations(parsed, version, language), language)
    first_rows = {segment.unit: row for row, segment in [*enumerate(version.segments)][::-1]}
    return {first_rows[unit]: why for unit, why in reasons.items() if unit in first_rows}


def _translation(
    unit: Unit, paragraph: Paragraph, segments: Sequence[Segment], language: str
) -> Translation | None:
    if not any(segment.target for segment in segments):
        return Translation(NO_TEXT, State.NEW) if unit.target else None
    state = min((s.state if s.target else State.NEW for s in segments), key=list(State).index)
    given = inside_wrapping(paragraph)[1] if paragraph.target else NO_TEXT
    if [given.marked] == [segment.target.marked for segment in segments]:
        return None if state == unit.state else Translation(unit.target, state)
    text = assembled(paragraph.text, segments, language)
    if paragraph.text.marked != unit.source.marked:  # an earlier release read the file otherwise
        twins = counterparts(paragraph.text, unit.source, analyser_for("und").split)
        text = recoded(text, paragraph.text, unit.source, twins)
    first, *others = segments
    is_own = others or first.origin.is_edited(first.target)
    return Translation(text, state, origin=TYPED if is_own else first.origin)


def rendered(parsed: ParsedDocument, version: Version, language: str) -> bytes:
    return parsed.render(translations(parsed, version, language), language)


def rendered_document(
    memory: Memory, document: Document, segmenter: Segmenter | None = None
) -> bytes:
    parsed, version = parse_stored(memory, document), stored_version(memory, document.id)
    if now := reread(memory, document, parsed, segmenter):
        version = now.version._replace(segments=carry_over(version, now.version)[0])
    return rendered(parsed, version, memory.target_language)


def write_translation(parsed: ParsedDocument, version: Version, language: str, out: Path) -> None:
    with replacing(out) as file:
        file.write(rendered(parsed, version, language))


def export_document(memory: Memory, document: Document, out: Path) -> None:
    refuse_originals(memory, out)
    with replacing(out) as file:
        file.write(rendered_document(memory, document))


def refuse_originals(memory: Memory, *outs: Path) -> None:
    """Refuse to write over the memory, or over the file of any of its documents."""
    # Only paths that may be an `out` are looked at, since a memory can name any network share.
    originals = defaultdict(list)
    for document in memory.documents.all():
        originals[document.path.casefold()].append(Path(document.path))
    for out in outs:
        refuse_to_overwrite(out, memory.path, *originals[str(out.resolve()).casefold()])


def pseudo_translate(path: Path, out: Path, source: str, target: str) -> None:
    """Write every unlocked segment in capitals: the file's own translation, or else the source."""
    refuse_to_overwrite(out, path)
    parsed = parse_document(path, read_content(path), source, target)
    version = segmented(path, parsed, source)
    segments = [
        replace(
            s,
            target=_in_capitals(s.target or s.source),
            state=s.state if s.target else State.DRAFTED,
        )
        for s in version.segments
    ]
    write_translation(parsed, version._replace(segments=segments), target, out)


def _in_capitals(text: TaggedText) -> TaggedText:
    return TaggedText.of(each.upper() if isinstance(each, str) else each for each in text.pieces())
