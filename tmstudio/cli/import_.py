from argparse import ArgumentParser, Namespace
from pathlib import Path

from tmstudio.cli.terminal import Meter, link_layout_arguments
from tmstudio.formats.memories import ReadOptions
from tmstudio.formats.memories.link_files import PHARAOH_SUFFIX
from tmstudio.store.memory import Memory
from tmstudio.workbench.exchange import import_files
from tmstudio.workbench.studio import Studio


def arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE")
    parser.add_argument("--source", metavar="L", help="for a new memory, unless FILE says")
    parser.add_argument("--target", metavar="L")
    parser.add_argument("--encoding", help="if it is not found by itself")
    parser.add_argument(
        "--tokenized",
        action="store_true",
        help="words are split at spaces, and a third column holds checked links",
    )
    link_layout_arguments(parser)
    parser.add_argument("--no-learn", action="store_true", help="return as soon as matching works")


def run(options: Namespace) -> None:
    pharaoh = [file for file in options.files if file.suffix.lower() == PHARAOH_SUFFIX]
    reading = ReadOptions(
        options.source,
        options.target,
        bool(options.tokenized or options.links or options.count_from is not None),
        options.encoding,
        options.count_from or 0,
        options.links,
    )
    with Meter() as progress:
        report = import_files(options.memory, options.files, reading, progress, tokenized=pharaoh)
        if not options.no_learn:
            with Memory(options.memory) as memory:
                Studio(memory).learn(progress)
    print(report)
