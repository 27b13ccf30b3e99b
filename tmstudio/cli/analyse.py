from argparse import ArgumentParser, Namespace
from pathlib import Path

from tmstudio.atomic import refuse_to_overwrite
from tmstudio.cli.consent import consent_argument, settle_consent
from tmstudio.cli.terminal import Meter, printable, warn
from tmstudio.errors import InputError
from tmstudio.workbench.documents.analysis.analysing import Analysis, analyse
from tmstudio.workbench.documents.analysis.bands import Band
from tmstudio.workbench.documents.analysis.saving import as_json, check_report_name, save_analysis
from tmstudio.workbench.documents.analysis.tables import BAND_HEADER, band_rows, figure
from tmstudio.workbench.documents.analysis.weights import (
    Weights,
    keep_weights,
    parse_weight,
    weights_of,
)
from tmstudio.workbench.documents.jobs.reading import read_job
from tmstudio.workbench.memory import open_memory


def arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "path", type=Path, metavar="PATH", help="a document, a folder or a Trados package"
    )
    parser.add_argument("--json", action="store_true", help="print one object, not tables")
    parser.add_argument(
        "-o", dest="out", type=Path, metavar="OUT", help="also save as .xlsx, .csv or .json"
    )
    parser.add_argument(
        "--weight",
        action="append",
        default=[],
        metavar="BAND=PERCENT",
        help=f"in place of the memory's; may be repeated. The bands: {', '.join(Band)}",
    )
    parser.add_argument(
        "--keep-weights", action="store_true", help="keep those weights in the memory"
    )
    parser.add_argument("--remaining", action="store_true", help="leave confirmed segments out")
    parser.add_argument(
        "--decimal-comma", action="store_true", help="CSV with semicolons and decimal commas"
    )
    consent_argument(parser)


def run(options: Namespace) -> None:
    path, out, given = options.path, options.out, dict(map(parse_weight, options.weight))
    if out and not options.json:
        check_report_name(out)
    with open_memory(options.memory) as memory, Meter() as progress:
        settle_consent(memory, options)
        job = read_job(memory, path, progress)
        if out:
            read = (*(each.path for each in job.documents), *(each.file for each in job.unreadable))
            refuse_to_overwrite(out, memory.path, path, *map(Path, read))
        if options.keep_weights:
            keep_weights(memory, given)
        weights = weights_of(memory) | given
        files = {document.name: document.version.segments for document in job.documents}
        analysis = analyse(memory.path, job.outline, files, progress)
    if options.remaining:
        analysis = analysis.without_confirmed()
    if out:
        save_analysis(out, analysis, weights, decimal_comma=options.decimal_comma)
    print(as_json(analysis) if options.json else _tables(analysis, weights))
    for warning in filter(None, (*(each.warning for each in job.documents), *analysis.warnings)):
        warn(warning)
    if job.unreadable:
        raise InputError(path, "", f"was analysed without {len(job.unreadable):,} of its files")


def _tables(analysis: Analysis, weights: Weights) -> str:
    """One for each file, and last the total if there are several."""
    total, *files = analysis.tallies
    blocks = []
    for name, tally in [*files, total] if files[1:] else files:
        rows = [BAND_HEADER, *(tuple(map(figure, row)) for row in band_rows(tally, weights))]
        first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
        lines = (
            "  ".join([band.ljust(first), *map(str.rjust, cells, widths)]).rstrip()
            for band, *cells in rows
        )
        blocks.append("\n  ".join([printable(name), *lines]))
    return "\n\n".join(filter(None, (*blocks, analysis.unit_note)))
