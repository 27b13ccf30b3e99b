"""The phrase table of one sentence, built on demand from its near examples.

An entry is a source pattern with one of its translations. Equal instances make one entry.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from tmstudio.search.arrays import Array, Ragged, row_numbers
from tmstudio.search.bits import between
from tmstudio.search.corpus import Corpus
from tmstudio.search.meaning import Meanings
from tmstudio.search.side import CorpusSide, EncodedSentence
from tmstudio.translate.corpus_models import CorpusModels
from tmstudio.translate.division import scoring
from tmstudio.translate.division.contexts import compare_contexts
from tmstudio.translate.division.coverage import accounted_for
from tmstudio.translate.division.extraction import (
    FORCED,
    LOOSE,
    OPEN,
    SENTENCE,
    TARGET,
    extract_instances,
)
from tmstudio.translate.division.features import Feature as F
from tmstudio.translate.division.grouping import group
from tmstudio.translate.division.link_features import score_links
from tmstudio.translate.division.neighbours import NearExamples
from tmstudio.translate.division.wordings import Wordings

_NEAREST = 30
_MOST_ADDED = 4  # unlinked target words, beyond one for each source word
_UNCOUNTED = 1e9  # for the rarest n-gram of an entry without target words


@dataclass
class PhraseTable:
    """Each array has one row for each entry."""

    instances: Array  # its best one
    rows: Array  # that instance's example in the corpus
    own: Array  # the set of the sentence's words that it translates outside its slots
    words: Ragged  # of the target, with its slots
    features: Array
    precede: Array  # for each slot, the set of its own words whose translation comes before it
    support: Array  # the number of examples with this entry, and with its source
    usable: Array

    def keeps_whole(self, first: int, stop: int) -> Array:
        """Which entries translate all of these words, or none."""
        shared = self.own & between(first, stop)
        whole: Array = (shared == 0) | (shared == between(first, stop))
        return whole

    def followed_by(self, other: "PhraseTable") -> "PhraseTable":
        words = Ragged(self.words.values.copy(), self.words.offsets.copy())
        words.extend_flat(other.words.values, other.words.lengths)
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        parts: list[Any] = [words if a is self.words else np.concatenate((a, b)) for a, b in pairs]
        return PhraseTable(*parts)


def own_words(instances: Array) -> Array:
    edges = 1 << np.minimum(instances[:, SENTENCE : SENTENCE + 6].T, 62).astype(np.int64, "C")
    whole, one, other = np.maximum(edges[1::2] - edges[::2], 0)
    own: Array = whole & ~one & ~other
    return own


def build_phrase_table(
    corpus: Corpus,
    models: CorpusModels,
    sentence: EncodedSentence,
    neighbours: NearExamples,
    meanings: Meanings,
) -> PhraseTable:
    instances, ranks, samples = extract_instances(corpus, len(sentence.words), neighbours)
    rows, similarity = neighbours.rows[ranks], neighbours.similarity[ranks]
    capitals = np.array([token.text[0].isupper() for token in sentence.sentence.tokens])
    source, target = _flat(corpus.source), _flat(corpus.target)
    ours = source._replace(codes=sentence.words, kinds=sentence.kinds, capitals=capitals)

    contexts, distances = compare_contexts(instances, rows, sentence, ours, source, meanings)
    best, features, support = group(instances, rows, target, similarity, contexts, distances)

    instances, rows = instances.take(best, 0), rows[best]
    own, words = own_words(instances), _target_sides(instances, rows, target)
    features[:, F.SIMILARITY] *= np.bitwise_count(own)
    precede, unshown = score_links(features, instances, rows, ours, source, target, corpus.links)
    table = PhraseTable(
        instances, rows, own, words, features, precede, support, np.ones(len(rows), bool)
    )
    wordings = Wordings.of(words, sentence.words, corpus, models)
    _score_shape(table, samples)
    _score_words(table, wordings, corpus, models, neighbours)
    usual, lacking = accounted_for(wordings, sentence.sentence, corpus)
    table.usable &= ~_loses_words(table, unshown, usual, lacking, len(samples))
    table.usable &= features[:, F.OMISSION] * features[:, F.DROPPED_CONTENT] == 0
    added = features[:, F.ADDED_CONTENT] + features[:, F.ADDED_OTHER]
    table.usable &= added <= _MOST_ADDED + np.bitwise_count(own)
    return table


def _flat(side: CorpusSide) -> scoring.WordArrays:
    common = side.common_words()
    return scoring.WordArrays(
        side.words.values, side.kinds, side.capitals, side.words.offsets, *side.edges, common
    )


def _target_sides(instances: Array, rows: Array, target: scoring.WordArrays) -> Ragged:
    words = np.empty((instances[:, TARGET + 1] - instances[:, TARGET]).sum(), np.int32)
    offsets = np.zeros(len(instances) + 1, np.int64)
    scoring.target_sides(words, offsets, instances, rows, target)
    return Ragged(words[: offsets[-1]], offsets)


def _loses_words(
    table: PhraseTable, unshown: Array, usual: Array, lacking: Array, length: int
) -> Array:
    """Which entries drop a word, with no other example to show that this is usual."""
    own, (count, total) = table.own, table.support.T
    is_idiom = (count >= np.maximum(2, total / 2)) & (table.words.lengths > 0)
    drops = (unshown & ~usual != 0) & ~is_idiom | (own & lacking != 0)
    loses: Array = drops & (own != (1 << length) - 1)
    return loses


def _score_shape(table: PhraseTable, samples: Array) -> None:
    instances, features = table.instances, table.features
    first, stop, a, b, _, d = instances[:, SENTENCE : SENTENCE + 6].T
    count = np.sign(b) + np.sign(d)
    opened = (a == OPEN).astype(np.int32) + ((b == OPEN) | (d == OPEN))
    features[:, F.PHRASE] = 1
    features[:, F.OPEN_SLOTS], features[:, F.INNER_SLOTS] = opened, count - opened
    features[:, F.INVERSION] = (count == 2) & (instances[:, TARGET + 4] < instances[:, TARGET + 2])
    features[:, F.OMISSION] = table.words.lengths == count
    features[:, F.LOOSE], features[:, F.FORCED] = instances[:, LOOSE], instances[:, FORCED]
    separable = np.minimum((table.support[:, 1] + 1) / (samples[first, stop] + 1), 1)
    features[:, F.SEPARABLE] = np.log(separable) * (count == opened)


def _score_words(
    table: PhraseTable,
    wordings: Wordings,
    corpus: Corpus,
    models: CorpusModels,
    neighbours: NearExamples,
) -> None:
    words, features, codes = table.words, table.features, wordings.codes
    both = zip(wordings.of_forms.probabilities(), wordings.of_lemmas.probabilities(), strict=True)
    by_source, by_target = ((a + b) / 2 for a, b in both)
    explained = by_source[:-1, :-1].sum(axis=1) + 0.3 * by_source[:-1, -1]
    by_source[:, -1] *= 0.1
    by_target[-1] *= 0.1
    vocabulary = corpus.target.vocabulary.words
    letters = np.array([len(vocabulary[code]) for code in codes.tolist()])
    worth = np.column_stack(
        (
            np.ones(len(codes)),
            letters / (4 if corpus.target.analyser.spaced else 1.5) - 1,
            np.log(np.minimum(explained, 1) + 0.01),
            _neighbourly(codes, corpus.target, neighbours),
        )
    )
    rarest = np.full(len(words), _UNCOUNTED)
    scoring.score_words(
        features, rarest, table.own, words.values, words.offsets, wordings.local,
        (np.log(by_source + 1e-3), np.log(by_target + 1e-3)), worth, models.fluency.words.slots,
    )  # fmt: skip

    count, total = table.support.T
    firsts, stops = table.instances[:, SENTENCE], table.instances[:, SENTENCE + 1]
    # Only a sample of a common word's examples is read, so its counts are scaled up.
    scale = np.maximum(neighbours.counts[firsts] / np.maximum(total, 60), 1)
    share = (count - 0.5) * np.where(stops - firsts == 1, scale, 1) / (rarest + 0.5)
    features[:, F.BACKWARD_PROB] = np.log(np.clip(share, 1e-4, 1)) * (rarest < _UNCOUNTED)


def _neighbourly(codes: Array, target: CorpusSide, neighbours: NearExamples) -> Array:
    """For each word, the share of the nearest examples that have it, the nearer counting more."""
    nearest = target.words.take(neighbours.rows[:_NEAREST])
    weights = np.exp(8 * neighbours.similarity[:_NEAREST])
    places = np.searchsorted(codes, nearest.values)
    known = np.append(codes, -1)[places] == nearest.values
    holds = np.zeros((len(nearest), len(codes)))
    holds[row_numbers(nearest.lengths)[known], places[known]] = 1
    shares: Array = weights @ holds / (weights.sum() + 1)
    return shares
