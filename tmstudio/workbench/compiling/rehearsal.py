"""A small job that calls every inner loop, with the types that real work calls it with."""

from pathlib import Path
from tempfile import TemporaryDirectory

from tmstudio.compiled.plan import save_plan
from tmstudio.formats.memories import ReadOptions
from tmstudio.progress import Progress, silent
from tmstudio.store.memory import SUFFIX, Memory
from tmstudio.text.example import Example
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.text.rule import RuleKind
from tmstudio.translate.registry import BEST, Need, needs_of
from tmstudio.workbench.drafting.drafter import Drafter
from tmstudio.workbench.drafting.segment import draft_segment
from tmstudio.workbench.learning.trainer import Trainer
from tmstudio.workbench.memory.aligning import align_files
from tmstudio.workbench.memory.cleaning import suspects_of
from tmstudio.workbench.memory.concordance import Concordance
from tmstudio.workbench.memory.examples import replace_examples
from tmstudio.workbench.memory.exchange import export_memory, import_files
from tmstudio.workbench.starters import STARTERS, Starter
from tmstudio.workbench.terminology.word_pairs import WordPairs


def rehearse(progress: Progress = silent) -> None:
    """Compile what is not yet compiled, and save the plan of the main job."""
    linked, plain = STARTERS
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        progress("Compiling", 0)
        export_memory(_imported(folder / "source", plain), pairs := folder / "pairs.tsv", silent)
        _work(_imported(folder / "plain", plain, pairs), plain)
        progress("Compiling", 0.7)
        _work(path := _imported(folder / "linked", linked), linked)
        save_plan()
        progress("Compiling", 0.8)
        _use_tools(path, linked)


def _imported(stem: Path, starter: Starter, file: Path | None = None) -> Path:
    path = stem.with_suffix(SUFFIX)
    import_files(path, [file or starter.examples], ReadOptions(*starter))
    return path


def _work(path: Path, starter: Starter) -> None:
    """Learn; draft from what the cache holds; take in a new example, and draft again."""
    sources = [*filter(None, starter.document.read_text("utf-8").splitlines())]
    with Memory(path) as memory:
        Drafter.of(memory).prepare(BEST)
        drafter = Drafter.of(memory)
        for source in sources:
            best, *_ = draft_segment(drafter, TaggedText(source))
        replace_examples(memory, ([], [Example.of(source, best.target.plain)]))
        for engine in drafter.engines:
            if not needs_of(engine) & (Need.TRANSFER | Need.MODEL) or engine == BEST:
                list(draft_segment(drafter, TaggedText(sources[0]), engine=engine))


def _use_tools(path: Path, starter: Starter) -> None:
    with Memory(path) as memory:
        trainer, example = Trainer(memory), next(iter(memory.examples))
        trainer.knowledge.explain(example)
        rules = trainer.rules
        rules.listing(RuleKind.SENTENCE, example.source.plain)
        rules.number(rules.rule(0))
        Concordance(memory).find(example.source.plain)
        WordPairs(trainer).shelf()
        suspects_of(memory)
    align_files([each.document for each in STARTERS], ("fr", "en"))
