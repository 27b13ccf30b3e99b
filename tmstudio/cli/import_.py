import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import replace
from pathlib import Path

from tmstudio.cli.terminal import Meter, link_layout_arguments
from tmstudio.errors import UserError
from tmstudio.formats.memories import ReadOptions
from tmstudio.formats.memories.link_files import PHARAOH_SUFFIX
from tmstudio.workbench.learning.trainer import learn_what_is_due
from tmstudio.workbench.memory import open_memory
from tmstudio.workbench.memory.exchange import import_files


def arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE")
    parser.add_argument("--source", metavar="L", help="for a new memory, unless FILE says")
    parser.add_argument("--target", metavar="L")
    parser.add_argument("--encoding", help="if it is not found by itself")
    parser.add_argument(
        "--paired", action="store_true", help="the two files translate each other line for line"
    )
    parser.add_argument(
        "--columns", type=_columns, metavar="S,T", help="of source and target, counted from 1"
    )
    parser.add_argument("--header", action="store_true", help="with --columns, skip the first row")
    parser.add_argument(
        "--tokenized",
        action="store_true",
        help="words are split at spaces, and a third column holds checked links",
    )
    link_layout_arguments(parser)
    parser.add_argument("--no-learn", action="store_true", help="return as soon as matching works")


def _columns(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([1-9]\d?),([1-9]\d?)", text)
    if not match or match[1] == match[2]:
        raise ArgumentTypeError("give two different column numbers, such as 2,4")
    return int(match[1]) - 1, int(match[2]) - 1


def run(options: Namespace) -> None:
    files = options.files
    if options.paired and len(files) != 2:
        raise UserError("--paired takes two files: the source lines, then their translations")
    reading = ReadOptions(
        options.source,
        options.target,
        bool(options.tokenized or options.links or options.count_from is not None),
        options.encoding,
        options.count_from or 0,
        options.links,
        partner=files.pop() if options.paired else None,
        sides=options.columns,
        header=options.header,
    )
    if options.header and not options.columns:
        raise UserError("--header goes with --columns")
    pharaoh = {
        file: replace(reading, tokenized=True)
        for file in files
        if file.suffix.lower() == PHARAOH_SUFFIX
    }
    with Meter() as progress:
        report = import_files(options.memory, files, reading, progress, chosen=pharaoh)
        if not options.no_learn:
            with open_memory(options.memory) as memory:
                learn_what_is_due(memory, progress)
    print(report)
