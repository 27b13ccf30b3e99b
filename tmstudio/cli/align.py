from argparse import ArgumentParser, Namespace
from pathlib import Path

from tmstudio.atomic import refuse_to_overwrite
from tmstudio.cli.terminal import Meter, cell
from tmstudio.formats.memories import write_examples
from tmstudio.formats.memories.kinds import writer_of
from tmstudio.text.counting import counted
from tmstudio.text.languages import normalise_language
from tmstudio.workbench.memory.aligning import align_files, examples_of

TAKES_MEMORY = False


def arguments(parser: ArgumentParser) -> None:
    parser.add_argument("original", type=Path, metavar="SOURCE", help="a document")
    parser.add_argument("translation", type=Path, metavar="TARGET", help="its translation")
    parser.add_argument("--source", metavar="L", required=True)
    parser.add_argument("--target", metavar="L", required=True)
    parser.add_argument("--lines", action="store_true", help="each line is one sentence")
    parser.add_argument("--memory", type=Path, help="learn word pairs from this memory too")
    parser.add_argument("-o", dest="out", type=Path, metavar="OUT", help="such as pairs.tmx")


def run(options: Namespace) -> None:
    files = options.original, options.translation
    languages = normalise_language(options.source), normalise_language(options.target)
    if options.out:
        refuse_to_overwrite(options.out, *filter(None, (*files, options.memory)))
        writer_of(options.out)  # a wrong extension is better told before the work
    with Meter() as progress:
        alignment = align_files(files, languages, options.memory, progress, lines=options.lines)
    rows = alignment.rows()
    if options.out:
        count = write_examples(options.out, examples_of(rows, languages, files[0]), *languages)
        print(f"Wrote {counted(count, 'example')}.")
        if count < len(rows):
            print(f"Skipped {len(rows) - count:,}: no counterpart.")
    elif options.lines:
        for bead in alignment.beads:
            print(f"{list(bead.source)}:{list(bead.target)}")
    else:
        for row in rows:
            print(*(cell(row.text(*side).plain) for side in enumerate(languages)), sep="\t")
