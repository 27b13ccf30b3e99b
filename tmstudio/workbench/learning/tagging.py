"""Tagging many examples. That is mostly Python, so the second core needs a process of its own."""

from collections.abc import Generator, Iterable, Sequence
from contextlib import closing
from itertools import chain, pairwise
from multiprocessing.connection import Connection

from tmstudio.parallel import cores
from tmstudio.progress import Progress
from tmstudio.search.corpus import Corpus
from tmstudio.store.memory import Memory
from tmstudio.text.analysers import analyser_for
from tmstudio.text.analysers.columns import TokenColumns
from tmstudio.text.example import Example
from tmstudio.workbench.tasks import Partner

Batch = Sequence[Example]

_BATCH = 500
_FEWEST_TO_SHARE = 8000  # examples, for a process to repay its start
_SECONDS_OF_PATIENCE = 0.1


def tag_and_add(memory: Memory, corpus: Corpus, ids: Sequence[int]) -> Generator[float, None, None]:
    """Add these examples to the corpus. After each batch, it yields the share that is done."""
    starts = range(0, len(ids), _BATCH)
    batches = (_read(memory, ids[start : start + _BATCH]) for start in starts)
    if len(ids) >= _FEWEST_TO_SHARE and cores() > 1 and Partner.is_possible():
        tagged = _with_targets(batches, corpus.target.language)
    else:
        tagged = ((batch, None) for batch in batches)
    with closing(tagged):
        for number, (batch, targets) in enumerate(tagged, 1):
            corpus.analyse_and_add(batch, targets)
            yield number / len(starts)


def _read(memory: Memory, ids: Sequence[int]) -> Batch:
    examples = memory.examples.get_many(ids)
    return [examples[id] for id in ids if id in examples]


def _with_targets(
    batches: Iterable[Batch], language: str
) -> Generator[tuple[Batch, list[TokenColumns] | None], None, None]:
    """A partner tags the translations one batch ahead. Those that it is late with get None."""
    asked = None
    with closing(Partner(_serve, language)) as partner:
        for batch, coming in pairwise(chain(batches, [()])):
            answer = partner.answer(_SECONDS_OF_PATIENCE * (asked is batch))
            targets = answer if asked is batch else None
            if answer is not None:
                partner.ask([(e.target.plain, e.annotation.target_cuts) for e in coming])
                asked = coming
            yield batch, targets


def _serve(pipe: Connection, language: str, _: Progress) -> None:
    analyser = analyser_for(language)
    pipe.send([analyser.columns("a")])  # its tagger has loaded
    while True:
        pipe.send([analyser.columns(text, cuts) for text, cuts in pipe.recv()])
