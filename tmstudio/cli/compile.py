from argparse import ArgumentParser, Namespace
from pathlib import Path

from tmstudio.cli.terminal import Meter
from tmstudio.compiled.plan import copy_used
from tmstudio.workbench.compiling.rehearsal import rehearse

TAKES_MEMORY = False


def arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-o", dest="out", type=Path, metavar="FOLDER", help="also copy the machine code here"
    )


def run(options: Namespace) -> None:
    with Meter() as progress:
        rehearse(progress)
    if options.out:
        copy_used(options.out)
