"""The examples that lead the model through one sentence, and what their links say of each word."""

from collections.abc import Iterable, Sequence
from math import ceil
from typing import NamedTuple

import numpy as np

from tmstudio.neural.questions import Neighbour, WordSigns
from tmstudio.search.arrays import Array
from tmstudio.search.corpus import Corpus
from tmstudio.search.side import CorpusSide
from tmstudio.text.link import Pair
from tmstudio.text.sentence import Sentence
from tmstudio.translate.division.search import Search

_EXAMPLES = 32
_CONSULTED_EXAMPLES = 8  # fewer, since their states are not prepared
_CANDIDATES, _CANDIDATES_PER_WORD = 200, 12
_WORTH_ONCE_COVERED = 0.6  # of a word, each time that a chosen example has it
_IN_OTHER_FORM = 0.6
_RARE = 6  # the inverse document frequency of a word that is in 1 example of 400


class LeadingExample(NamedTuple):
    id: int
    source: Sentence
    target: Sentence
    links: Iterable[Pair]
    neighbour: Neighbour  # what the model is told of it
    memory: str = ""  # the name of the consulted memory that has it, if any


def leading_examples(
    searches: Sequence[Search], consulted: Sequence[tuple[str, Sequence[Search]]]
) -> list[LeadingExample]:
    """For the sentence that these searches cover: the open memory's, then the consulted ones'."""
    return _leading(searches, _EXAMPLES) + [
        example._replace(memory=name)
        for name, theirs in consulted
        if theirs
        for example in _leading(theirs, ceil(_CONSULTED_EXAMPLES / len(consulted)))
    ]


def _leading(searches: Sequence[Search], most: int) -> list[LeadingExample]:
    corpus = searches[0].resources.corpus
    words = np.concatenate([search.sentence.words for search in searches])
    lemmas = {token.lemma for search in searches for token in search.sentence.sentence.tokens}
    similarity: dict[int, float] = {}
    for search in searches:
        rows, values, *_ = search.neighbours
        best = [np.arange(min(len(rows), _CANDIDATES))]
        for word in set(search.sentence.words.tolist()) - {-1}:
            has_it = np.isin(rows, corpus.source.postings.freshest(word, len(rows)))
            best.append(np.flatnonzero(has_it)[:_CANDIDATES_PER_WORD])
        for place in np.unique(np.concatenate(best)).tolist():
            row, share = int(rows[place]), len(search) / len(words)
            similarity[row] = similarity.get(row, 0) + share * float(values[place])
    chosen = _covering(corpus.source, words, sorted(similarity, reverse=True), most)
    return [_described(corpus, row, similarity[row], {*words.tolist()}, lemmas) for row in chosen]


def _rarity(side: CorpusSide, word: int) -> float:
    return float(np.log((len(side.words) + 2) / (side.postings.count(word) + 1)))


def _covering(side: CorpusSide, words: Array, rows: Sequence[int], most: int) -> list[int]:
    """Greedily, those that add most to the words and word pairs that are covered so far."""
    if not rows:
        return []
    held = side.words.take(np.array(rows))
    starts = held.offsets[:-1]
    has = held.values[:, None] == words
    follows = np.zeros_like(has)
    follows[1:, 1:] = has[:-1, :-1]
    follows[starts] = np.arange(len(words)) == 0
    covers = np.logical_or.reduceat(np.hstack((has, has & follows)), starts).astype(float)
    fit = np.minimum(1, len(words) / held.lengths) ** 0.3
    worth, chosen = np.tile([_rarity(side, word) for word in words.tolist()], 2), []
    for _ in range(min(most, len(rows))):
        best = int(np.argmax((covers @ worth + 1e-9) * fit))
        chosen.append(rows[best])
        worth, fit[best] = worth * _WORTH_ONCE_COVERED ** covers[best], 0
    return chosen


def _described(
    corpus: Corpus, row: int, similarity: float, words: set[int], lemmas: set[str]
) -> LeadingExample:
    side, links = corpus.source, corpus.pairs(row)
    source, target, codes = (
        side.sentence(row),
        corpus.target.sentence(row),
        side.words[row].tolist(),
    )
    shared = [
        1.0 if code in words else _IN_OTHER_FORM * (token.lemma in lemmas)
        for code, token in zip(codes, source.tokens, strict=True)
    ]
    translated: list[list[int]] = [[] for _ in target.tokens]
    for i, j in links:
        translated[j].append(i)

    def signs(own: Sequence[int]) -> WordSigns:
        if not own:
            return WordSigns(unlinked=1.0)
        is_content = any(side.is_content(source.tokens[i]) for i in own)
        return WordSigns(
            shared=sum(shared[i] for i in own) / len(own),
            rarity=max(shared[i] and shared[i] * _rarity(side, codes[i]) / _RARE for i in own),
            stale=is_content * (1 - max(shared[i] for i in own)),
        )

    ends = [token.end for token in target.tokens]
    neighbour = Neighbour(source.text, target.text, similarity, ends, [*map(signs, translated)])
    return LeadingExample(int(corpus.roster.ids[row]), source, target, links, neighbour)
