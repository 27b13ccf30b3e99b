from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from tmstudio.cli.terminal import cell
from tmstudio.errors import UserError
from tmstudio.formats.documents import lines_of
from tmstudio.search.corpus import SOURCE, TARGET
from tmstudio.workbench.memory import Memory, open_memory
from tmstudio.workbench.memory.segmentation import (
    Segmentation,
    abbreviation,
    describe,
    keep_segmentation,
    segmentation_of,
    splitter_of,
    srx_for,
    usage_of,
)


def arguments(parser: ArgumentParser) -> None:
    words: dict[str, Any] = {"nargs": "+", "action": "extend", "default": [], "metavar": "WORD"}
    parser.add_argument("--add", **words, help="abbreviations after which no sentence ends")
    parser.add_argument("--add-from", type=Path, metavar="FILE", help="the same, one a line")
    parser.add_argument("--remove", **words, help="abbreviations that were added")
    rules = parser.add_mutually_exclusive_group()
    rules.add_argument("--srx", type=Path, metavar="FILE", help="cut by this file's rules")
    rules.add_argument("--no-srx", action="store_true", help="cut by the built-in rules again")
    parser.add_argument("--reset", action="store_true", help="first clear abbreviations and rules")
    parser.add_argument(
        "--target-side", action="store_true", help="the words or text are in the target language"
    )
    parser.add_argument("--try", dest="text", metavar="TEXT", help="print its sentences")


def run(options: Namespace) -> None:
    side = TARGET if options.target_side else SOURCE
    with open_memory(options.memory) as memory:
        before = None if options.reset else segmentation_of(memory)
        after = _changed(before or Segmentation(), options, memory, side)
        lines = (
            _listing(after, memory) if options.text is None else _cut(options, after, memory, side)
        )
        if after != before:
            keep_segmentation(memory, after)
    for line in lines:
        print(line)


def _changed(old: Segmentation, options: Namespace, memory: Memory, side: int) -> Segmentation:
    words = [*old.abbreviations[side], *options.add]
    if path := options.add_from:
        words += lines_of(path, memory.languages[side])
    gone = set(map(abbreviation, options.remove))
    if missing := gone - set(old.abbreviations[side]):
        raise UserError(f"{min(missing)} is not among the abbreviations that were added.")
    new = old.with_abbreviations(side, (word for word in words if word not in gone))
    if options.srx or options.no_srx:
        return new._replace(srx=srx_for(memory, options.srx) if options.srx else None)
    return new


def _cut(options: Namespace, segmentation: Segmentation, memory: Memory, side: int) -> list[str]:
    spans = splitter_of(memory, side, segmentation).sentences(options.text)
    return [cell(options.text[start:end]) for start, end in spans]


def _listing(segmentation: Segmentation, memory: Memory) -> list[str]:
    lines = [cell(describe(segmentation.srx, memory))]
    for side, language in enumerate(memory.languages):
        lines += (f"{language}\tadded\t{word}" for word in segmentation.abbreviations[side])
        lines += (f"{language}\tlearned\t{word}" for word in usage_of(memory, side).abbreviations())
    return lines
