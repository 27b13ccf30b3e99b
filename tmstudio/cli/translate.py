import json
from argparse import ArgumentParser, Namespace
from dataclasses import asdict, replace
from functools import cache
from pathlib import Path

from tmstudio.atomic import replacing
from tmstudio.cli.terminal import Meter, cell, read_lines
from tmstudio.formats.documents import parse_document, read_content
from tmstudio.store.memory import Memory
from tmstudio.translate.draft import Draft, Node
from tmstudio.translate.drafter import BEST
from tmstudio.workbench.documents import segments_of, translated_paragraphs, write_translation
from tmstudio.workbench.exchange import refuse_to_overwrite
from tmstudio.workbench.studio import ENGINES, Studio


def arguments(parser: ArgumentParser) -> None:
    parser.add_argument("document", type=Path, metavar="DOCUMENT")
    parser.add_argument("-o", dest="out", type=Path, metavar="OUT", help="write here, not print")
    parser.add_argument("--engine", choices=ENGINES, default=BEST)
    parser.add_argument("--lines", action="store_true", help="each line is one segment")
    parser.add_argument("--json", action="store_true", help="one object per segment and line")


def run(options: Namespace) -> None:
    with Memory(options.memory) as memory:
        if options.out:
            refuse_to_overwrite(options.out, options.document, options.memory)
        if options.lines:
            sources = read_lines(options.document, memory.source_language)
        else:
            content = read_content(options.document)
            parsed = parse_document(options.document, content, memory.source_language)
            segments = segments_of(options.document, parsed, memory.source_language)
            sources = [segment.source for segment in segments]
        drafts = _draft_all(Studio(memory), sources, options.engine)
        texts = [draft.text if draft else "" for draft in drafts]
        if options.json:
            _emit(list(map(_as_json, sources, drafts)), options.out)
        elif options.lines:
            _emit(list(map(cell, texts)), options.out)
        else:
            segments = [replace(s, target=text) for s, text in zip(segments, texts, strict=True)]
            if options.out:
                write_translation(memory, options.document, parsed, segments, options.out)
            else:
                paragraphs = translated_paragraphs(parsed, segments, memory.target_language)
                _emit(paragraphs[:-1] if paragraphs[-1:] == [""] else paragraphs, None)


def _draft_all(studio: Studio, sources: list[str], engine: str) -> list[Draft | None]:
    best = cache(lambda source: next(iter(studio.drafts(source, engine)), None))
    drafts = []
    with Meter() as progress:
        studio.prepare_matching(progress)
        if engine != "match":
            studio.learn(progress, rules=engine in (BEST, "rules"))
        for number, source in enumerate(sources):
            progress("Drafting", number / len(sources))
            drafts.append(best(source))
    return drafts


def _emit(lines: list[str], out: Path | None) -> None:
    text = "".join(f"{line}\n" for line in lines)
    if out:
        with replacing(out) as file:
            file.write(text.encode())
    else:
        print(text, end="")


def _as_json(source: str, draft: Draft | None) -> str:
    record = {
        "source": source,
        "draft": draft.text if draft else "",
        "engine": draft and draft.engine,
        "reliability": round(draft.reliability, 4) if draft else 0.0,
        "derivation": draft and _tree(draft.derivation, draft),
    }
    return json.dumps(record, ensure_ascii=False)


def _tree(node: Node, draft: Draft) -> dict[str, object]:
    return {
        "basis": node.basis,
        "source": draft.source[slice(*node.source)],
        "target": draft.text[slice(*node.target)],
        "source_span": node.source,
        "target_span": node.target,
        "evidence": node.evidence and asdict(node.evidence),
        "children": [_tree(child, draft) for child in node.children],
    }
