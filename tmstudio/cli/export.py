from argparse import ArgumentParser, Namespace
from pathlib import Path

from tmstudio.cli.terminal import Meter, link_layout_arguments
from tmstudio.errors import UserError
from tmstudio.formats.memories.link_files import PHARAOH_SUFFIX
from tmstudio.text.counting import counted
from tmstudio.workbench.documents.jobs.exporting import export_job, job_named
from tmstudio.workbench.links.export import LinkExport, export_links
from tmstudio.workbench.memory import open_memory
from tmstudio.workbench.memory.exchange import export_examples
from tmstudio.workbench.terminology.glossary_files import export_glossary


def arguments(parser: ArgumentParser) -> None:
    parser.add_argument("out", type=Path, metavar="OUT", help="its extension chooses the format")
    parser.add_argument(
        "--tokenized",
        action="store_true",
        help="put spaces between words, and checked links in a third column",
    )
    parser.add_argument("--glossary", action="store_true", help="write the terms, not the examples")
    parser.add_argument("--job", metavar="NAME", help="write just its confirmed segments")
    link_layout_arguments(parser)
    unchecked = parser.add_mutually_exclusive_group()
    unchecked.add_argument(
        "--predicted", action="store_true", help="give unchecked examples their predicted links"
    )
    unchecked.add_argument(
        "--only-checked", action="store_true", help="leave unchecked examples out"
    )


def run(options: Namespace) -> None:
    links = LinkExport(
        options.links, options.count_from or 0, options.predicted, options.only_checked
    )
    asked = options.tokenized or options.count_from is not None or links != LinkExport()
    is_glossary = options.glossary or options.out.suffix.lower() == ".tbx"
    asked = asked or options.out.suffix.lower() == PHARAOH_SUFFIX
    if options.job is not None and (asked or is_glossary or not options.job):
        raise UserError("--job takes a job's name, and writes neither links nor terms")
    with open_memory(options.memory) as memory, Meter() as progress:
        if is_glossary:
            count = export_glossary(memory, options.out)
            report = f"Wrote {counted(count, 'term')}."
        elif asked:
            report = str(export_links(memory, options.out, links, progress))
        else:
            job = options.job and job_named(memory, options.job)
            count = (
                export_job(memory, job, options.out)
                if job
                else export_examples(memory, options.out)
            )
            report = f"Wrote {counted(count, 'example')}."
    print(report)
