from argparse import ArgumentParser, Namespace
from pathlib import Path

from tmstudio.store.memory import Memory
from tmstudio.workbench.exchange import export_examples


def arguments(parser: ArgumentParser) -> None:
    parser.add_argument("out", type=Path, metavar="OUT", help="its extension chooses the format")


def run(options: Namespace) -> None:
    with Memory(options.memory) as memory:
        count = export_examples(memory, options.out)
    print(f"Wrote {count:,} example{'' if count == 1 else 's'}.")
