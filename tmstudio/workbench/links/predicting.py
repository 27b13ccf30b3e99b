"""Linking sentence pairs that are not in the memory."""

from collections.abc import Sequence
from dataclasses import replace

from tmstudio.links.predictor import Method
from tmstudio.progress import Progress, silent
from tmstudio.store.memory import Memory
from tmstudio.text.example import Example, LinkedExample
from tmstudio.workbench.learning.encoder import EncoderKeeper
from tmstudio.workbench.learning.stages import train
from tmstudio.workbench.learning.trainer import Trainer

_TRAINED_IN_A_MOMENT = 5000  # rows
_FEWEST_TO_ADD_TO_AN_ENCODER = 10  # pairs; training on fewer is slow for the little it tells
_BATCH = 50


def link_pairs(
    memory: Memory,
    pairs: Sequence[Example],
    method: Method = Method.COMBINED,
    progress: Progress = silent,
    encoder: EncoderKeeper | None = None,
) -> list[LinkedExample]:
    """Predict links with a private copy of the models, which may train on the pairs too.

    An `encoder` that the caller keeps need not be loaded for each call.
    """
    trainer = Trainer(memory, encoder=encoder)
    trainer.learn(progress, rules=False)
    knowledge, linked = trainer.knowledge, list[LinkedExample]()
    corpus = knowledge.corpus
    analysed = [corpus.analyse(pair) for pair in pairs]
    uses_encoder = method == Method.COMBINED and knowledge.predictor.encoder is not None
    is_worth_a_moment = not uses_encoder or len(pairs) >= _FEWEST_TO_ADD_TO_AN_ENCODER
    if method != Method.ANALOGY and (
        knowledge.is_outgrown(len(pairs))
        or (is_worth_a_moment and len(corpus) < _TRAINED_IN_A_MOMENT)
    ):
        free = int(corpus.roster.ids.max(initial=0)) + 1
        corpus.add([replace(pair, id=free + n) for n, pair in enumerate(analysed)])
        train(knowledge, progress)
    for start in range(0, len(pairs), _BATCH):
        progress("Linking words", start / len(pairs))
        batch = analysed[start : start + _BATCH]
        if uses_encoder:
            knowledge.show_encoder(batch)
        linked += [knowledge.fill_in(pair, method) for pair in batch]
    return linked
