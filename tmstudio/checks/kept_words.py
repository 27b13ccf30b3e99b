"""The words of a translation that its source has too, and the signs that one is left over."""

from collections import Counter
from collections.abc import Collection, Iterator
from math import log1p
from typing import NamedTuple, Protocol

import regex

from tmstudio.checks.finding import OBJECT, SegmentPair
from tmstudio.checks.prose import WORD, running_words
from tmstudio.checks.usage import Usage, customary_usage
from tmstudio.text.analysers import analyser_for
from tmstudio.text.languages import base_language, capitalises_nouns, is_spaced
from tmstudio.text.orthography import HYPHENS, scripts_of
from tmstudio.text.sentence import Span, fold


class Evidence(Protocol):
    accepted: Collection[str]  # folded words that the translator wants in translations

    def usage(self, word: str) -> Usage:
        """`word` is spelled as in the translation."""

    def zipf(self, word: str, language: str) -> float | None:
        """How common it is in the language, on Zipf's scale, if that is known."""


class KeptWord(NamedTuple):
    source: Span
    target: Span
    run: int = 1  # how many such words stand side by side in both


# What is assumed where a language has no list of frequencies.
NEUTRAL_FOREIGNNESS, _FOREIGNNESS_OF_ANOTHER_SCRIPT, _USUAL_ZIPF = 0.5, 2.0, 4.0
_WORDS_OF_A_LABEL = 3

_OPENS = regex.compile(r"(?<=(?:\A|[.:!?\n。：])[\W\d]{0,20})")
_SENTENCE = regex.compile(r"(?s)\P{Ll}.*\p{Sentence_Terminal}\s?\Z")
_LISTED = regex.compile(r"(?<=[,、，] ?)|[\w-]+ ?[,、，]")
_BRACKETED = regex.compile(r"(?<=[(（][^)）]{0,80})")
_EXPLAINED = regex.compile(r" ?[(（]\w")
_NUMBERED = regex.compile(r" \d")
_NAME_BEFORE = regex.compile(r"(?r)(?<![\w%-])(?=[\w-]{0,30}[A-Z\d_-])[\w-]{1,30} \Z", regex.A)
_NAME_AFTER = regex.compile(r" [A-Z][\w-]{0,30}", regex.A)
_ENGLISH_ENDING = regex.compile(r"(?:ed|ing|ly|ble|ous|ive|tion|ment)\Z")
_PIECE = regex.compile(rf"[^'’{HYPHENS}]+")
_LETTERS = regex.compile(r"[\p{L}\p{M}]+")
_ELIDED = regex.compile(r"(?i)(?:\w|qu|\w{1,3}ll|un)['’](?=\w\w)")


def kept_words(
    pair: SegmentPair, evidence: Evidence
) -> Iterator[tuple[KeptWord, dict[str, float]]]:
    """The words that both sides have, each with its signs by name."""
    running = running_words(pair)
    # Where every word has a capital, as in a title or in German, it is no sign of a name.
    capitals_tell = not capitalises_nouns(pair.source_language) and any(
        len(word) > 3 and word.islower() for word in WORD.findall(running.source)
    )
    # Jargon, which is often kept, comes with code and in terse messages.
    style = {
        "no code": OBJECT not in running.source,
        "sentence": bool(_SENTENCE.match(pair.source)),
        "label": len(pair.source.split()) <= _WORDS_OF_A_LABEL,
    }
    in_prose, anywhere = (Counter(_LETTERS.findall(fold(t))) for t in (running.source, pair.source))
    for word in _shared(running):
        spelled = pair.target[slice(*word.target)]
        key = fold(spelled)
        signs = style | _by_frequency(word, pair, evidence) | _by_writing(word, pair, capitals_tell)
        signs |= _by_neighbours(word, pair) | {"also in code": anywhere[key] > in_prose[key]}
        custom = customary_usage(spelled, pair.source_language)
        yield word, with_usage(signs, evidence.usage(spelled), custom)


def with_usage(signs: dict[str, float], usage: Usage, custom: Usage) -> dict[str, float]:
    """`usage` is this translator's, and `custom` that of translators at large."""
    return {
        **signs,
        **{name: log1p(count) for name, count in usage._asdict().items()},
        "share kept": usage.share_kept,
        "translated and foreign": log1p(usage.translated) * signs["foreignness"],
        "has a custom": any(custom),
        "translated by custom": log1p(custom.translated),
        "kept by custom": log1p(custom.kept),
        "share kept by custom": custom.share_kept,
    }


def _words(text: str, language: str, other: str) -> list[Span]:
    if is_spaced(language) or is_spaced(other):
        return [match.span() for match in WORD.finditer(text)]
    spans = analyser_for(language).split(text)
    return [(start, end) for start, end in spans if end - start > 1 and text[start:end].isalpha()]


def _shared(pair: SegmentPair) -> Iterator[KeptWord]:
    source, target, *languages = pair
    spelled: dict[str, Span] = {}
    for start, end in _words(source, *languages):
        has_clitic = regex.search("['’]", source[start:end])
        pieces = _PIECE.finditer(source, start, end) if has_clitic else ()
        for span in (start, end), *(piece.span() for piece in pieces):
            spelled.setdefault(source[slice(*span)], span)
    folded = {fold(word): span for word, span in spelled.items()}
    runs: list[list[KeptWord]] = []
    for start, end in _words(target, *reversed(languages)):
        if fold(target[start:end]) not in folded and (elided := _ELIDED.match(target, start, end)):
            start = elided.end()
        if place := spelled.get(target[start:end]) or folded.get(fold(target[start:end])):
            last = runs[-1][-1].target if runs else None
            if not (last and last[1] + 1 == start and target[last[0] : end] in source):
                runs.append([])
            runs[-1].append(KeptWord(place, (start, end)))
    for run in runs:
        spelling = [target[slice(*word.target)] for word in run]
        # The small words of "Game of Thrones" belong to the name.
        is_name = spelling[0][0].isupper() and spelling[-1][0].isupper()
        is_name &= all(len(each) <= 3 for each in spelling if each.islower())
        for word, each in zip(run, spelling, strict=True):
            if not (is_name and each.islower() and source != target):
                yield word._replace(run=len(run))


def _by_writing(word: KeptWord, pair: SegmentPair, capitals_tell: bool) -> dict[str, float]:
    source, target = pair.source, pair.target
    old, new, (at, end) = source[slice(*word.source)], target[slice(*word.target)], word.target
    has_capital, opens = old[0].isupper(), bool(_OPENS.match(source, word.source[0]))
    has_capitals = len(_PIECE.findall(old)[0]) == 1 or not (old[1:].islower() or old.istitle())
    opens_a_clause = opens and source[word.source[1] :][1:2].islower()
    return {
        "letters": min(len(old), 9),
        "capitals": has_capitals and old != old.lower(),
        "name": has_capital and not has_capitals and not opens and capitals_tell,
        "in a name": has_capital and word.run > 1 and not opens_a_clause,
        "numbered": has_capital and bool(_NUMBERED.match(target, end)),
        "recased": new != old and not new.islower() and not _OPENS.match(target, at),
        "opens a clause": has_capital and opens_a_clause,
        "hyphens": min(old.count("-"), 2),
        "English ending": base_language(pair.source_language) == "en"
        and bool(_ENGLISH_ENDING.search(old)),
        "no noun": new.islower() and capitalises_nouns(pair.target_language),
    }


def _by_neighbours(word: KeptWord, pair: SegmentPair) -> dict[str, float]:
    source, target, (at, end) = pair.source, pair.target, word.target
    before = _NAME_BEFORE.search(target[max(0, at - 40) : at])
    after = _NAME_AFTER.match(target, end)
    return {
        "listed": bool(_LISTED.match(target, at)),
        "bracketed": bool(_BRACKETED.match(target, at)),
        "explained": bool(_EXPLAINED.match(target, end)) and "(" not in source,
        "after a name": bool(before and source.endswith(before[0], 0, word.source[0])),
        "before a name": bool(after and source.startswith(after[0], word.source[1])),
    }


def _by_frequency(word: KeptWord, pair: SegmentPair, evidence: Evidence) -> dict[str, float]:
    text, languages = pair.source[slice(*word.source)], pair[2:]
    is_other_script = scripts_of(languages[0]).isdisjoint(scripts_of(languages[1]))
    pieces = [piece for piece in _PIECE.findall(text) if len(piece) > 1] or [text]
    ours = [evidence.zipf(piece, languages[0]) or _USUAL_ZIPF for piece in pieces]
    theirs = [evidence.zipf(piece, languages[1]) for piece in pieces]
    assumed = _FOREIGNNESS_OF_ANOTHER_SCRIPT if is_other_script else NEUTRAL_FOREIGNNESS
    # The Chinese list has simplified characters alone, so it cannot speak of a Japanese word.
    is_ideographic = not is_spaced(languages[0]) and not text.isascii()
    gaps = [
        min(own - 2, assumed) if other is None or is_ideographic else own - other
        for own, other in zip(ours, theirs, strict=True)
    ]
    foreignness = max(-0.5, min(*gaps, 2.5))
    return {
        "start": 1,
        "foreignness": foreignness,
        "commonness": min(*ours, 6),
        "other script": is_other_script,
        "foreignness in another script": is_other_script * foreignness,
    }
