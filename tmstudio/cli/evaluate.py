from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path
from statistics import fmean

from tmstudio.atomic import refuse_to_overwrite
from tmstudio.cli.terminal import Meter
from tmstudio.errors import InputError
from tmstudio.translate.registry import BEST, ENGINES
from tmstudio.workbench.drafting.drafter import Drafter
from tmstudio.workbench.evaluation.chart import by_engine
from tmstudio.workbench.evaluation.evaluating import evaluate
from tmstudio.workbench.evaluation.export import figure_rows, segment_rows, write_csv
from tmstudio.workbench.evaluation.reports import Findings, kept_cases
from tmstudio.workbench.evaluation.results import quality
from tmstudio.workbench.memory import open_memory

# Scripts may look for these in the figures, so they do not follow the window's names.
_RELEASED_TITLES = {
    "repair": "Repair",
    "division": "Division",
    "greedy": "Greedy division",
    "rules": "Rules",
    "transfer": "Transfer",
}


def arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "reference",
        type=Path,
        nargs="?",
        metavar="REFERENCE",
        help="sources with their translations; without it, examples are held out of MEMORY",
    )
    parser.add_argument(
        "--engine", action="append", choices=(BEST, *ENGINES), help="may be repeated"
    )
    parser.add_argument(
        "--figures", type=Path, metavar="OUT.csv", help="write every chart's points"
    )
    parser.add_argument("--segments", type=Path, metavar="OUT.csv", help="write every draft")


def run(options: Namespace) -> None:
    figures = partial(figure_rows, titles=_RELEASED_TITLES)
    wanted = (options.figures, figures), (options.segments, segment_rows)
    exports = [(out, rows) for out, rows in wanted if out]
    for out, _ in exports:
        refuse_to_overwrite(out, *filter(None, (options.memory, options.reference)))
        if not out.parent.is_dir():
            raise InputError(out, "", "cannot be written: there is no such folder")
    if len({out.resolve() for out, _ in exports}) < len(exports):
        raise InputError(options.figures, "", "cannot hold both the figures and the segments")
    with open_memory(options.memory) as memory:
        drafter = Drafter.of(memory)
        for engine in options.engine or ():
            drafter.require(engine)
        engines = [each for each in drafter.engines if not options.engine or each in options.engine]
    with Meter() as progress:
        evaluation = evaluate(options.memory, options.reference, engines, progress)
    print(f"{evaluation.scope}\nengine\tchrF\tdrafted\texact\treliability")
    for engine, cases in by_engine(evaluation.cases).items():
        drafted = sum(bool(case.draft) for case in cases)
        exact = sum(case.draft == case.reference for case in cases)
        reliability = fmean(case.reliability for case in cases)
        print(f"{engine}\t{quality(cases):.1f}\t{drafted}\t{exact}\t{reliability:.2f}")
    for out, rows in exports:
        with open_memory(options.memory) as memory:
            write_csv(out, rows(Findings(evaluation, kept_cases(memory))))
