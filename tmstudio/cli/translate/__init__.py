import json
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from tmstudio.atomic import refuse_to_overwrite, replacing
from tmstudio.cli.consent import consent_argument, settle_consent
from tmstudio.cli.terminal import Meter, cell, read_lines, warn
from tmstudio.cli.translate.records import record
from tmstudio.cli.translate.report import faults, list_ends, sum_up
from tmstudio.errors import InputError
from tmstudio.formats.documents import parse_document, read_content
from tmstudio.formats.documents.unit import ParsedDocument
from tmstudio.formats.trados_package import RETURN_SUFFIX
from tmstudio.text.context import NO_CONTEXT, Context
from tmstudio.text.markup.placeholders import numbered_if_printf
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.text.paragraphs import context_of
from tmstudio.text.segment import Segment
from tmstudio.translate.registry import BEST, ENGINES
from tmstudio.workbench.documents.checking import Checker
from tmstudio.workbench.documents.delivery import (
    objections,
    rendered,
    translations,
    write_translation,
)
from tmstudio.workbench.documents.files import other_languages
from tmstudio.workbench.documents.jobs.delivering import (
    check_destination,
    write_folder,
    write_package,
)
from tmstudio.workbench.documents.jobs.reading import is_job, is_package, read_job
from tmstudio.workbench.documents.preflight import preflight
from tmstudio.workbench.documents.pretranslating import draft_all, with_draft
from tmstudio.workbench.documents.revisions import Version
from tmstudio.workbench.documents.segmenting import Segmenter, segmented
from tmstudio.workbench.drafting.drafter import Drafter
from tmstudio.workbench.drafting.suggestion import Suggestion
from tmstudio.workbench.learning.trainer import Trainer
from tmstudio.workbench.memory import Memory
from tmstudio.workbench.memory.consulting import Consulted
from tmstudio.workbench.memory.matching import Matcher


def arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "document", type=Path, metavar="DOCUMENT", help="or a folder, or a Trados package"
    )
    parser.add_argument("-o", dest="out", type=Path, metavar="OUT", help="write here, not print")
    parser.add_argument("--engine", choices=(BEST, *ENGINES), default=BEST)
    parser.add_argument("--lines", action="store_true", help="each line is one segment")
    parser.add_argument("--json", action="store_true", help="one object per segment and line")
    parser.add_argument(
        "--strict",
        action="store_true",
        help="fail, and write nothing, if a segment is untranslated or fails a check",
    )
    consent_argument(parser)


def run(options: Namespace) -> None:
    path = options.document
    with Memory(options.memory) as memory:
        if options.out:
            refuse_to_overwrite(options.out, path, options.memory)
        for other in settle_consent(memory, options):
            warn(f"{memory.path} names {other} to consult; it is not opened without --consult")
        if options.lines:
            lines = read_lines(path, memory.source_language)
            segments = [Segment(n, 0, TaggedText(line)) for n, line in enumerate(lines)]
            _print_drafts(memory, segments, [NO_CONTEXT] * len(lines), options)
        elif is_job(path):
            _translate_job(memory, options)
        else:
            _translate_document(memory, options)


def _translate_document(memory: Memory, options: Namespace) -> None:
    path, source, target = options.document, memory.source_language, memory.target_language
    parsed = parse_document(path, read_content(path), source, target)
    version = segmented(path, parsed, source, Segmenter(memory))
    if warning := other_languages(path, parsed, source, target):
        warn(warning)
    if options.json:
        contexts = [context_of(version.segments, row) for row in range(len(version.segments))]
        _print_drafts(memory, version.segments, contexts, options)
        return
    trainer = Trainer(memory)
    [version] = _filled(trainer, [version], options)
    ends = preflight(Checker(trainer), version.segments, objections(parsed, version, target))
    if not (options.strict and faults(ends)):
        _write(parsed, version, target, options.out)
    list_ends(path, ends, version.segments)
    sum_up(path, ends, options.strict)


def _translate_job(memory: Memory, options: Namespace) -> None:
    path, out, target = options.document, options.out, memory.target_language
    if options.json or not out:
        where = f"BACK{RETURN_SUFFIX}" if is_package(path) else "FOLDER"
        raise InputError(path, "", f"is a whole job: give -o {where}, and no --json")
    check_destination(path.resolve(), out)
    with Meter() as progress:
        job = read_job(memory, path, progress)
    trainer, translated, all_ends, failed = Trainer(memory), {}, [], list(job.unreadable)
    versions = _filled(trainer, [document.version for document in job.documents], options)
    checker = Checker(trainer)
    for document, version in zip(job.documents, versions, strict=True):
        place = path / document.name
        if document.warning:
            warn(document.warning)
        try:
            parsed = parse_document(place, document.content, memory.source_language, target)
            translated[document.name] = rendered(parsed, version, target)
        except InputError as error:
            failed.append(error)
            continue
        ends = preflight(checker, version.segments, objections(parsed, version, target))
        list_ends(place, ends, version.segments)
        all_ends += ends
    for name in job.others:
        warn(f"{path / name}: nothing in it is translated; it is delivered as it is")
    for fault in failed:
        warn(str(fault))
    sum_up(path, all_ends, options.strict)
    if options.strict and failed:
        raise InputError(
            path, "", f"nothing was written, because of --strict. Unreadable: {len(failed):,}."
        )
    if job.package:
        write_package(memory, path, job.package, translated, out)
    else:
        for fault in write_folder(memory, path.resolve(), translated, job.others, out):
            warn(str(fault))
            failed.append(fault)
    if failed:
        raise InputError(out, "", f"was written, but lacks {len(failed):,} of the job's files")


def _filled(trainer: Trainer, versions: Sequence[Version], options: Namespace) -> list[Version]:
    """The documents with a draft in each open segment. Repetitions get one draft across them."""
    documents = [list(version.segments) for version in versions]
    places = [(each, row) for each in documents for row in range(len(each)) if each[row].is_open]
    asked = [(segments[row].source, context_of(segments, row)) for segments, row in places]
    for (segments, row), best in zip(places, _draft(trainer, asked, options), strict=True):
        segments[row] = with_draft(segments[row], best)
    return [
        version._replace(segments=each) for version, each in zip(versions, documents, strict=True)
    ]


def _draft(
    trainer: Trainer, asked: Sequence[tuple[TaggedText, Context]], options: Namespace
) -> list[Suggestion | None]:
    memory = trainer.memory
    drafter = Drafter(memory, Matcher(memory), trainer, Consulted(memory))
    with Meter() as progress, closing(drafter.model):
        found = draft_all(drafter, asked, options.engine, progress)
        problem = drafter.model.problem
    if problem:
        warn(f"drafted without the model: {problem}")
    return found


def _print_drafts(
    memory: Memory, segments: Sequence[Segment], contexts: Sequence[Context], options: Namespace
) -> None:
    """One line for each segment. No document is written, so only --strict has them checked."""
    trainer, sources = Trainer(memory), [segment.source for segment in segments]
    found = _draft(trainer, list(zip(sources, contexts, strict=True)), options)
    if options.strict:
        pairs = zip(segments, found, strict=True)
        drafted = [with_draft(s, best) if s.is_open else s for s, best in pairs]
        ends = preflight(Checker(trainer), drafted, {})
        list_ends(options.document, ends, drafted, "line" if options.lines else "segment")
        sum_up(options.document, ends, strict=True)
    if options.json:
        records = map(record, map(str, sources), found)
        _emit([json.dumps(each, ensure_ascii=False) for each in records], options.out)
    else:
        _emit([cell(best.draft.text) if best else "" for best in found], options.out)


def _write(parsed: ParsedDocument, version: Version, language: str, out: Path | None) -> None:
    if out:
        write_translation(parsed, version, language, out)
        return
    pairs = zip(translations(parsed, version, language), parsed.units, strict=True)
    lines = [
        numbered_if_printf(unit.source, new.text).plain
        if new
        else (unit.target or unit.source).plain
        for new, unit in pairs
    ]
    _emit(lines[:-1] if lines[-1:] == [""] else lines, None)


def _emit(lines: list[str], out: Path | None) -> None:
    text = "".join(f"{line}\n" for line in lines)
    if out:
        with replacing(out) as file:
            file.write(text.encode())
    else:
        print(text, end="")
