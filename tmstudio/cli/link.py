from argparse import ArgumentParser, Namespace
from contextlib import closing
from pathlib import Path

from tmstudio.cli.terminal import Meter, cell, warn
from tmstudio.formats.memories import ReadOptions, read_pairs
from tmstudio.formats.pharaoh import format_pairs
from tmstudio.links.predictor import Method
from tmstudio.text.link import word_pairs
from tmstudio.workbench.learning.encoder import EncoderKeeper
from tmstudio.workbench.links.predicting import link_pairs
from tmstudio.workbench.memory import open_memory


def arguments(parser: ArgumentParser) -> None:
    parser.add_argument("pairs", type=Path, metavar="PAIRS", help="source, tab, target")
    parser.add_argument(
        "--tokenized",
        action="store_true",
        help="words are split at spaces; without it the text is printed with spaces between words",
    )
    parser.add_argument("--method", choices=[m.value for m in Method], default=Method.COMBINED)


def run(options: Namespace) -> None:
    with open_memory(options.memory) as memory, Meter() as progress:
        reading = ReadOptions(*memory.languages, options.tokenized)
        pairs = list(read_pairs(options.pairs, reading))
        with closing(EncoderKeeper(memory)) as encoder:
            linked = link_pairs(memory, pairs, Method(options.method), progress, encoder)
    if encoder.problem and options.method == Method.COMBINED:
        warn(f"linked without the encoder: {encoder.problem}")
    for example in linked:
        sides = example.source, example.target
        texts = [
            side.text
            if options.tokenized
            else " ".join("".join(t.text.split()) for t in side.tokens)
            for side in sides
        ]
        print(*map(cell, texts), format_pairs(word_pairs(example.links, *sides)), sep="\t")
