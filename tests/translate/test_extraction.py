import random
from collections import Counter
from itertools import combinations, product

import numpy as np
import pytest

from tests.search.tagged import UNTAGGED, corpus_of
from tests.translate.drafting import random_row
from tmstudio.translate.division.extraction import (
    FORCED,
    LOOSE,
    SENTENCE,
    SOURCE,
    TARGET,
    extract_instances,
)
from tmstudio.translate.division.neighbours import find_neighbours

WORDS = ["la", "de", "kato", "hundo"]


def target_span(links, start, end):
    """None if the words' translation is not one piece."""
    own = [j for i, j in links if start <= i < end]
    low, high = min(own, default=0), max(own, default=-1) + 1
    return (low, high) if len(own) == sum(low <= j < high for _, j in links) else None


def extracted(rows, words):
    corpus = corpus_of(*rows, language=UNTAGGED)
    codes = corpus.source.encode(corpus.source.analyser.analyse(" ".join(words))).words
    near = find_neighbours(corpus.source, codes, corpus.roster.alive, corpus.suspect, np.arange(0))
    instances, ranks, samples = extract_instances(corpus, len(codes), near)
    return corpus, codes, zip(near.rows[ranks].tolist(), instances.tolist(), strict=True), samples


@pytest.mark.parametrize("seed", range(10))
def test_the_phrases_are_those_that_a_plain_scan_finds_and_every_slot_obeys_the_links(seed):
    chance = random.Random(seed)
    rows = [random_row(chance, WORDS) for _ in range(8)]
    corpus, codes, instances, _ = extracted(rows, chance.choices(WORDS, k=6))
    found = Counter()
    for row, s in instances:
        if not s[LOOSE] and not s[FORCED]:
            for k in (k for k in (0, 2, 4) if s[SENTENCE + k + 1]):
                span = target_span(corpus.pairs(row), *s[SOURCE + k :][:2])
                assert span == tuple(s[TARGET + k :][:2]) and (span[1] or not k)
            found[row, *s[SENTENCE:][:2], s[SOURCE]] += not s[SENTENCE + 3]
    assert +found == Counter(
        (row, first, stop, start)
        for row, (first, stop), start in product(range(8), combinations(range(7), 2), range(8))
        if corpus.source.words[row][start:][: stop - first].tolist() == codes[first:stop].tolist()
        and target_span(corpus.pairs(row), start, start + stop - first)
    )


def test_a_rare_phrase_of_common_words_is_found_among_many_nearer_examples():
    common = [("aa xx bb xx cc", "ka ki ku", "0-0 2-1 4-2")] * 450
    rare = ("bb cc" + " yy" * 40, "ke", "0-0 1-0")
    *_, samples = extracted([rare, *common], ["aa", "bb", "cc"])
    assert (samples[1, 2], samples[1, 3], samples[0, 2]) == (60, 1, 0)
