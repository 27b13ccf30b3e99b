"""Contracting, compounding and dropping words that two examples have brought together."""

from collections import Counter
from itertools import pairwise

import numpy as np

from tmstudio.text.sentence import PartOfSpeech, fold
from tmstudio.translate.corpus_models.usage import usage
from tmstudio.translate.division.smoothing.line import Line
from tmstudio.translate.plan import SENTENCE_ENDS, Word

_PARTICLES = PartOfSpeech.ADP, PartOfSpeech.DET, PartOfSpeech.PART
_NOUNS = PartOfSpeech.NOUN, PartOfSpeech.X
_STOPS = SENTENCE_ENDS | frozenset(",;:、，")
_TELLING = 3  # meetings that chance would bring about; if fewer are missing, that shows nothing
_SELDOM = 0.05  # of those
_JOINTS = "", "s", "n", "en"
_SHORTEST_PART = 4  # letters
_FEWEST_COMPOUNDS = 2  # one may be a missing space


def contract(line: Line) -> None:
    """As "de" and "el" become "del": into a word that often stands for the first one's source."""
    spellings = line.side.vocabulary.words
    for at in line.seams():
        left, right = pair = line.words[at - 1 : at + 1]
        if left.origin is None or not all(map(line.may_drop, pair)) or not _jar(line, left, right):
            continue
        codes = np.flatnonzero(line.side.postings.counts(len(spellings)) >= _TELLING)
        usual = line.models.wording.between(line.segment.words[[left.origin]], codes).habits()[
            :-1, 0
        ]
        words = (spellings[code] for code in codes[usual])
        if fused := [word for word in words if _is_fusion(word, fold(left.text), fold(right.text))]:
            line.respell(at - 1, max(fused, key=lambda text: line.fluency(at - 1, at + 1, text)))
            line.drop(at)


def join_compounds(line: Line) -> None:
    """Two nouns become one where the memory, or the language at large, writes them so.

    A compound that neither has is made only if the memory starts several with the same noun.
    """

    def commonness(text: str) -> tuple[bool, float]:
        return line.code(text) >= 0, usage(text, line.side.language)

    for at in line.seams():
        pair = line.words[at - 1 : at + 1]
        left, right = forms = [*map(line.form, pair)]
        are_nouns = all(form.pos in _NOUNS and len(form.text) >= _SHORTEST_PART for form in forms)
        if not are_nouns or not all(map(line.may_respell, pair)) or _meetings(line, *pair)[0]:
            continue
        starts = [stem + joint for stem in (left.text, left.lemma) for joint in _JOINTS]
        start = max(starts, key=lambda start: commonness(start + right.text))
        if not any(commonness(start + right.text)):
            if not _is_source_compound(line, *pair) or not (start := _opening(line, starts)):
                continue
            pair[0].doubtful = pair[1].doubtful = True
        line.respell(at - 1, start)
        pair[1].text, pair[1].before = right.text, ""


def _is_source_compound(line: Line, left: Word, right: Word) -> bool:
    """Whether they stand for two words in a row, of which the second is a common noun."""
    if left.origin is None or right.origin != left.origin + 1:
        return False
    head = line.segment.source.tokens[left.origin + 1]
    return head.pos == PartOfSpeech.NOUN and head.text.islower()


def _opening(line: Line, starts: list[str]) -> str:
    """Which of `starts` the memory most often joins to another of its words, if any."""
    prefixes = tuple(dict.fromkeys(starts))
    words = [word for word in line.side.vocabulary.words if word.startswith(prefixes)]
    counts = Counter(
        start
        for word in words
        for start in prefixes
        if len(rest := word.removeprefix(start)) >= _SHORTEST_PART
        if rest != word and line.code(rest) >= 0
    )
    return next((start for start, n in counts.most_common(1) if n >= _FEWEST_COMPOUNDS), "")


def drop_strays(line: Line) -> None:
    """One of two stops, particles or equal words that jar, and a postposition that comes first."""
    tokens, is_spaced = line.segment.source.tokens, line.side.analyser.spaced
    has_doubled_stops = any(a.text in _STOPS and b.text in _STOPS for a, b in pairwise(tokens))
    for at in line.seams():
        left, right = pair = line.words[at - 1 : at + 1]
        if left.text in _STOPS and right.text in _STOPS:
            free = [] if has_doubled_stops else [at, at - 1]
        elif _jar(line, left, right):
            # A preposition carries more of the meaning than a particle does.
            may_go = not is_spaced or left.text == right.text
            free = [n for n in (at, at - 1) if may_go or line.words[n].origin is None]
        elif left.text == right.text and not _meetings(line, left, right)[0]:
            free = [n for n in (at, at - 1) if line.words[n].origin is None]
        else:
            continue
        if free := [n for n in free if line.may_drop(line.words[n])]:
            line.drop(max(free, key=lambda n: line.fluency(at - 1, at + 1, pair[at - n].text)))
    at = 0
    while not is_spaced and at < len(line.words) - 1:
        word = line.words[at]
        opens = not at or (word.before is None and line.words[at - 1].text in _STOPS)
        if opens and line.may_drop(word) and _is_postposition(line, word):
            line.drop(at)
        else:
            at += 1


def _meetings(line: Line, left: Word | None, right: Word) -> tuple[float, float]:
    first = line.code(left.text) if left else None
    return line.models.fluency.words.meetings(first, line.code(right.text))


def _jar(line: Line, left: Word, right: Word) -> bool:
    """Whether both are function words, which the memory hardly ever has side by side."""
    if any(w.text != w.text.lower() or line.form(w).pos not in _PARTICLES for w in (left, right)):
        return False
    met, expected = _meetings(line, left, right)
    are_particles = left.pos == right.pos == PartOfSpeech.ADP and not line.side.analyser.spaced
    is_telling = expected >= _TELLING or left.text == right.text or are_particles
    return is_telling and met <= expected * _SELDOM


def _is_postposition(line: Line, word: Word) -> bool:
    met, expected = _meetings(line, None, word)
    is_particle = word.pos in (PartOfSpeech.ADP, PartOfSpeech.PART)
    return is_particle and expected >= _TELLING and met <= expected * _SELDOM


def _is_fusion(word: str, first: str, second: str) -> bool:
    """Whether it is the start of one word and the end of the other, and neither of them."""
    cuts = range(1, len(word))
    fits = any(first.startswith(word[:n]) and second.endswith(word[n:]) for n in cuts)
    return fits and word not in (first, second)
