"""The statistics that drafting learns from a memory, tuned on a held-out slice of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from math import prod
from typing import Self

import numpy as np

from tmstudio.lexicon.terms import TermIndex
from tmstudio.progress import Progress, silent
from tmstudio.search.arrays import Array, Arrays, nest, part
from tmstudio.search.corpus import Corpus
from tmstudio.search.meaning import BRANCHES, Meanings
from tmstudio.search.validation import count, shaped, within
from tmstudio.search.word_classes import induce_hierarchy
from tmstudio.text.sentence import fold
from tmstudio.translate.aiding import TransferAid, suits_transfer
from tmstudio.translate.chrf import f_score, overlaps
from tmstudio.translate.corpus_models import CorpusModels
from tmstudio.translate.division.engine import Division
from tmstudio.translate.division.features import DEFAULT_WEIGHTS, starting_weights
from tmstudio.translate.division.fitting import fit_weights
from tmstudio.translate.division.resources import Resources
from tmstudio.translate.division.segment_search import SegmentSearch
from tmstudio.translate.draft import Match, Request
from tmstudio.translate.registry import BEST, ENGINES, Materials, drafts_by, engines_for
from tmstudio.translate.reliability import Calibration, Gauge
from tmstudio.translate.repair import Repair
from tmstudio.translate.transfer.engine import TransferEngine, is_installed, load_grammar
from tmstudio.translate.transfer.lexicon import core_lexicon

FindMatches = Callable[[str], Sequence[Match]]

_FEWEST_TO_TUNE_ON = 1000  # examples; a slice of fewer would teach more noise than sense
_SLICE_ROWS = 250, 600  # a large memory can spare more, which leaves less to chance
_WORDS_PER_ROW, _BLOCK = 12, 10
_LONGEST_TRIED = 30
_DERIVATIONS_WEIGHED = 80
_REPAIRS_TRIED = 100  # segments at least; they cost half a search, and settle only four numbers


@dataclass
class DraftingModel:
    models: CorpusModels
    hierarchy: Array  # the source words' induced classes
    weights: Array = field(default_factory=lambda: DEFAULT_WEIGHTS)
    calibration: Calibration = field(default_factory=Calibration)
    tuned_rows: int = 0

    @classmethod
    def learn(
        cls,
        corpus: Corpus,
        rows: Array,
        matches: FindMatches,
        earlier: "DraftingModel | None" = None,
        progress: Progress = silent,
    ) -> Self:
        """From these rows. The tuning of an `earlier` model holds until the rows grow by half."""
        due = len(rows) >= max(_FEWEST_TO_TUNE_ON, 1.5 * (earlier.tuned_rows if earlier else 0))
        held = held_out(corpus, rows) if due else rows[:0]
        # Suspects leave only now, or a single one would change the whole slice.
        held, rest = held[~corpus.suspect[held]], np.setdiff1d(rows[~corpus.suspect[rows]], held)
        words = corpus.source.words.take(rows[-200_000:])
        hierarchy = induce_hierarchy(words, len(corpus.source.vocabulary), BRANCHES)
        model = cls(CorpusModels.learn(corpus, rest, progress), hierarchy)
        if len(held):
            model.weights = starting_weights(model.models.fluency.sparsity)
            model._tune(corpus, rest, held, matches, progress)
            model.models.add(corpus, held)
            model.tuned_rows = len(rows)
        elif earlier:
            model.weights, model.calibration = earlier.weights, earlier.calibration
            model.tuned_rows = earlier.tuned_rows
        else:  # the loops are compiled on first use, and no draft should have to wait for that
            Division(
                SegmentSearch(model.resources(corpus, corpus.roster.alive), "1")
            ).alternatives()
        return model

    def resources(self, corpus: Corpus, eligible: Array) -> Resources:
        """With no glossary, dictionary or thesaurus."""
        terms = TermIndex((), corpus.source.language, corpus.target.language)
        return Resources(
            corpus,
            eligible,
            self.models,
            self.weights,
            Meanings(corpus.source, self.hierarchy),
            terms,
        )

    def _tune(
        self, corpus: Corpus, rest: Array, held: Array, matches: FindMatches, progress: Progress
    ) -> None:
        eligible = np.zeros(len(corpus), bool)
        eligible[rest] = True
        transfer = _transfer_for(corpus)
        aids = [transfer.offers] if transfer else []
        resources = replace(self.resources(corpus, eligible), aids=aids)
        trials, features, counts = [], [], []
        for done, row in enumerate(held.tolist()):
            progress("Tuning drafts", done / len(held))
            source, wanted = corpus.source.text(row), [fold(corpus.target.text(row))]
            near = [
                m
                for m in matches(source)
                if (r := corpus.roster.row(m.example.id)) is not None and eligible[r]
            ]
            if near and near[0].same_words:
                continue
            segment, request = SegmentSearch(resources, source, near), Request(source, near[:3])
            materials = Materials(corpus, segment, transfer=transfer)
            engines = engines_for(BEST, materials)
            if done % max(1, len(held) // _REPAIRS_TRIED):
                engines.remove(Repair.name)
            drafts = [draft for name in engines for draft in drafts_by(name, request, materials)]
            scores = f_score(overlaps([fold(draft.text) for draft in drafts], wanted))
            trials.append((Gauge(segment).read(drafts), drafts, scores))
            if len(segment.searches) == 1:
                search = segment.searches[0]
                items = search.items(0, len(search))[:_DERIVATIONS_WEIGHED]
                features.append(search.hypotheses.features(items))
                counts.append(overlaps([search.hypotheses[item].text for item in items], wanted))
        self.calibration = Calibration.fit(trials)
        self.weights = fit_weights(features, counts, self.weights)

    def to_arrays(self) -> Arrays:
        plain = {
            "hierarchy": self.hierarchy,
            "weights": self.weights,
            "tuned_rows": np.array(self.tuned_rows),
        }
        return (
            nest(models=self.models.to_arrays(), calibration=self.calibration.to_arrays()) | plain
        )

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> Self:
        hierarchy = shaped(arrays["hierarchy"], np.int32, None, len(BRANCHES))
        return cls(
            CorpusModels.from_arrays(part(arrays, "models")),
            within(hierarchy, 0, prod(BRANCHES) + 1),
            shaped(arrays["weights"], np.float64, len(DEFAULT_WEIGHTS)),
            _calibration_from(part(arrays, "calibration")),
            count(arrays["tuned_rows"]),
        )


def _calibration_from(arrays: Arrays) -> Calibration:
    priors = Calibration().coefficients
    sizes = {name: len(line) for name, line in priors.items()}
    sizes |= {name: 2 + len(ENGINES[name].prior) for name in arrays if name not in priors}
    return Calibration({name: shaped(arrays[name], np.float64, n) for name, n in sizes.items()})


def _transfer_for(corpus: Corpus) -> TransferAid | None:
    """With the core lexicon alone, since the memory's word pairs have seen the slice."""
    if suits_transfer(corpus.source.language, corpus.target.language) and is_installed():
        return TransferAid(TransferEngine(core_lexicon(), load_grammar()))
    return None


def held_out(corpus: Corpus, rows: Array) -> Array:
    """Runs of neighbours, because the sentences of a new document are all new together."""
    blocks = np.random.default_rng(0).permutation(len(rows) // _BLOCK)
    held = rows[(blocks[:, None] * _BLOCK + np.arange(_BLOCK)).ravel()]
    lengths = corpus.source.words.lengths
    size = int(np.clip(len(rows) // 80, *_SLICE_ROWS))
    held = held[(lengths[held] > 0) & (lengths[held] <= _LONGEST_TRIED)]
    held = held[: min(size, len(rows) // 10)]
    kept: Array = held[lengths[held].cumsum() <= size * _WORDS_PER_ROW]
    return kept
