"""What an example's links say of an entry that was cut out of it."""

from typing import NamedTuple

import numpy as np

from tmstudio.compiled import inlined
from tmstudio.search.arrays import Array, Ragged
from tmstudio.translate.division.extraction import FORCED, SENTENCE, SOURCE, TARGET
from tmstudio.translate.division.features import Feature
from tmstudio.translate.division.neighbours import LONGEST_EXAMPLE
from tmstudio.translate.division.scoring import WordArrays, is_content, letters_of, slot_at

# Of a source word's links: the highest confidence, the last one's target, the letters of the
# longest target and of the longest that is a content word, and whether one is not the entry's own.
_LINKED_WORD = np.dtype(
    [("sure", "f8"), *((name, "i8") for name in ("place", "letters", "content_letters", "is_tied"))]
)


class _Example(NamedTuple):
    """Its links, summed up for each word, and where its two sides start among all words."""

    words: Array
    is_linked: Array  # for each target word
    ours: int
    theirs: int


def score_links(
    features: Array, instances: Array, rows: Array, sentence: WordArrays, source: WordArrays,
    target: WordArrays, links: Ragged,
) -> tuple[Array, Array]:  # fmt: skip
    """Fill in the features that read the links. It is quickest with equal rows side by side.

    Returns sets of the sentence's words: for each slot those whose translation precedes it, and
    for each instance the content words that it shows no word for.
    """
    precede, unshown = np.zeros((len(rows), 2), np.int64), np.zeros(len(rows), np.int64)
    longest = (target.offsets[rows + 1] - target.offsets[rows]).max(initial=0)
    room = np.empty(LONGEST_EXAMPLE, _LINKED_WORD), np.empty(longest, np.bool_)
    _score(
        features, precede, unshown, instances, rows, sentence, source, target, links.values,
        links.offsets, *room,
    )  # fmt: skip
    return precede, unshown


@inlined
def _score(
    features: Array, precede: Array, unshown: Array, instances: Array, rows: Array,
    sentence: WordArrays, source: WordArrays, target: WordArrays, links: Array, link_offsets: Array,
    words: Array, is_linked: Array,
) -> None:  # fmt: skip
    for n in range(len(instances)):
        s, row = instances[n], rows[n]
        ours, theirs = source.offsets[row], target.offsets[row]
        lengths = source.offsets[row + 1] - ours, target.offsets[row + 1] - theirs
        example = _Example(words[: lengths[0]], is_linked[: lengths[1]], ours, theirs)
        if not n or row != rows[n - 1] or s[FORCED] or instances[n - 1, FORCED]:
            only = s[TARGET] if s[FORCED] else -1
            _sum_up(example, links[link_offsets[row] : link_offsets[row + 1]], target, only)
        features[n, Feature.TORN] = _torn(s, example, source)
        features[n, Feature.STRANDED] = _stranded(s, example, target)
        for j in range(s[TARGET], s[TARGET + 1]):
            if not is_linked[j] and not slot_at(s, TARGET, j):
                has_meaning = is_content(target, theirs + j)
                features[n, Feature.ADDED_CONTENT if has_meaning else Feature.ADDED_OTHER] += 1
        spare = features[n, Feature.ADDED_CONTENT]
        i, p, place = s[SENTENCE] + 0, s[SOURCE] + 0, s[TARGET] + 0
        while p < s[SOURCE + 1]:
            slot = slot_at(s, SOURCE, p)
            if slot:
                end = 2 * slot + 1
                i, p, place = s[SENTENCE + end], s[SOURCE + end], s[TARGET + end]
                continue
            if words[p]["sure"]:
                features[n, Feature.LINK_DOUBT] += 1 - words[p]["sure"]
                place = words[p]["place"]
            elif is_content(source, ours + p):
                features[n, Feature.DROPPED_CONTENT] += 1
            else:
                features[n, Feature.DROPPED_OTHER] += 1
            for k in range(2):
                precede[n, k] |= np.int64(place < s[TARGET + 2 + 2 * k]) << i
            if is_content(sentence, i) and not _is_shown(s, example, source, p):
                spare -= 1  # a content word without links may be left to stand for it
                unshown[n] |= np.int64(spare < 0) << i
            i, p = i + 1, p + 1


@inlined
def _sum_up(example: _Example, links: Array, target: WordArrays, only: int) -> None:
    """Unless `only` is -1, just the links to that target word count as the entry's own."""
    for word in example.words:
        word["sure"] = word["letters"] = word["content_letters"] = word["is_tied"] = 0
    for j in range(len(example.is_linked)):
        example.is_linked[j] = False
    for link in links:
        word, j = example.words[link["source"]], link["target"]
        example.is_linked[j] = True
        word["is_tied"] |= j != only
        if only < 0 or j == only:
            letters = letters_of(target, example.theirs + j)
            word["sure"], word["place"] = max(word["sure"], link["confidence"]), j
            word["letters"] = max(word["letters"], letters)
            if is_content(target, example.theirs + j):
                word["content_letters"] = max(word["content_letters"], letters)


@inlined
def _is_shown(s: Array, example: _Example, source: WordArrays, p: int) -> bool:
    """Whether it is linked to a content word, or its neighbour's may be a compound of both."""
    if example.words[p]["content_letters"]:
        return True
    for q in range(max(p - 1, s[SOURCE]), min(p + 2, s[SOURCE + 1])):
        both = letters_of(source, example.ours + p) + letters_of(source, example.ours + q)
        if example.words[q]["content_letters"] >= both and not slot_at(s, SOURCE, q):
            return True
    return False


@inlined
def _torn(s: Array, example: _Example, source: WordArrays) -> float:
    """How far a word at the instance's edge seems to be translated together with one outside it."""
    torn, words, ours = 0.0, example.words, example.ours
    for p, q in (s[SOURCE] + 0, s[SOURCE] - 1), (s[SOURCE + 1] - 1, s[SOURCE + 1] + 0):
        is_free = 0 <= q < len(words) and not words[q]["is_tied"]
        if is_free and is_content(source, ours + q) and not slot_at(s, SOURCE, p):
            torn += min(max(words[p]["letters"] - letters_of(source, ours + p), 1) / 6, 1.5)
    return torn


@inlined
def _stranded(s: Array, example: _Example, target: WordArrays) -> int:
    """The content words without links that the instance leaves behind at its two ends."""
    stranded = 0
    for edge, step in (s[TARGET] - 1, -1), (s[TARGET + 1] + 0, 1):
        if slot_at(s, TARGET, edge - step) or not s[TARGET + 1]:
            continue
        for j in edge, edge + step:
            if not 0 <= j < len(example.is_linked) or example.is_linked[j]:
                break
            stranded += is_content(target, example.theirs + j)
    return stranded
