"""Asking the engines for drafts, and putting all of them in one order."""

from collections.abc import Sequence
from dataclasses import replace

from tmstudio.lexicon.phrases import forms_of
from tmstudio.translate.division.engine import Division
from tmstudio.translate.division.search import UNBALANCED, open_brackets
from tmstudio.translate.division.segment_search import SegmentSearch
from tmstudio.translate.doubts import with_stale_words, without_settled_doubts
from tmstudio.translate.draft import Basis, Draft, Request
from tmstudio.translate.match import MatchEngine
from tmstudio.translate.numbers import COPY, copy_draft, with_source_numbers
from tmstudio.translate.registry import BEST, ENGINES, Materials, engines_for
from tmstudio.translate.reliability import Calibration, read_signals
from tmstudio.translate.repair import Repair
from tmstudio.translate.rules.engine import RuleEngine
from tmstudio.translate.transfer.engine import TransferEngine

REAL_MATCH = 50  # percent
_AGAINST_THE_GLOSSARY = 0.5
_FROM_A_SUSPECT = 0.7
_GOOD_RULE_DRAFT = 0.7
_FOR_EACH_UNTRANSLATED = 0.95
_NOTHING_TRANSLATED = 0.05
_FROM_EXAMPLES_ALONE = MatchEngine.name, Repair.name, RuleEngine.name
_SAME_BUT_NUMBERS = 0.97  # a plural or an article beside the new number may need a change


def ranked_drafts(
    engine: str, request: Request, materials: Materials, calibration: Calibration
) -> list[Draft]:
    """One engine's drafts, or with `best` those of all, the most reliable first."""
    drafts = [draft for each in engines_for(engine, materials) for draft in each.drafts(request)]
    copy = copy_draft(request.source)
    if copy and engine != MatchEngine.name and (engine == BEST or not drafts):
        drafts.append(copy)
    drafts = [_finished(draft, request, materials) for draft in drafts]
    drafts = [draft for draft in drafts if draft.text.strip() or draft.reliability == 1]
    if drafts and materials.search and materials.search.searches:
        drafts = _without_echoes(_calibrated(materials.search, calibration, drafts))
    if engine == MatchEngine.name:
        return sorted(drafts, key=lambda draft: not _is_all_but_exact(draft))
    if engine not in (BEST, Repair.name):  # the others order their own drafts better
        return drafts
    drafts.sort(key=lambda draft: (-draft.reliability, draft.engine != Division.name))
    return _with_weak_rules_below_matches(drafts)


def _finished(draft: Draft, request: Request, materials: Materials) -> Draft:
    """With the source's numbers, and marked where it has changed or is unsure."""
    if materials.search and materials.corpus:
        source, corpus = materials.search.source, materials.corpus
        if draft.engine == MatchEngine.name and draft.match:
            draft = with_stale_words(draft, draft.match, source, corpus)
        elif request.matches:
            draft = without_settled_doubts(draft, request.matches[0], source, corpus)
    draft = with_source_numbers(draft, materials.languages)
    if draft.match and draft.match.same_but_numbers:
        return replace(draft, reliability=_SAME_BUT_NUMBERS)
    return draft


def _only_repeats_source(draft: Draft) -> bool:
    """Whether it has untranslated words, and otherwise only copies and punctuation."""
    own = (
        draft.text[start:end]
        for node in draft.derivation.walk()
        if node.basis not in (Basis.UNTRANSLATED, Basis.COPIED)
        for start, end in node.own_target
    )
    is_bare = not any(map(str.isalpha, "".join(own)))
    return is_bare and bool(draft.untranslated) and draft.engine != TransferEngine.name


def _is_all_but_exact(draft: Draft) -> bool:
    return bool(draft.match and (draft.match.same_words or draft.match.same_but_numbers))


def _with_weak_rules_below_matches(drafts: list[Draft]) -> list[Draft]:
    """A rule's draft stays above a real match only if it is whole, good, and rated higher."""
    matches = [
        (place, draft.match.score)
        for place, draft in enumerate(drafts)
        if draft.engine == MatchEngine.name and draft.match and draft.match.score >= REAL_MATCH
    ]

    def rank(place: int) -> float:
        draft = drafts[place]
        if draft.engine != RuleEngine.name:
            return place
        is_weak = draft.untranslated or draft.reliability < _GOOD_RULE_DRAFT
        above = (at + 0.5 for at, score in matches if is_weak or score > 100 * draft.reliability)
        return max((place, *above))

    return [drafts[place] for place in sorted(range(len(drafts)), key=rank)]


def _calibrated(
    segment: SegmentSearch, calibration: Calibration, drafts: Sequence[Draft]
) -> list[Draft]:
    """The drafts with their expected chrF as reliability. Only an exact match has 1."""
    index, analyser = segment.resources.terms, segment.resources.corpus.target.analyser
    terms = index.find(segment.source.tokens)
    copies = [draft for draft in drafts if draft.engine == COPY]
    drafts = [draft for draft in drafts if draft.engine != COPY]
    if not drafts:
        return copies
    signals = read_signals(segment, drafts)
    of_search = calibration.of_segment(signals.segment)
    searched = {draft.text for draft in drafts if draft.engine == Division.name}
    unknown = max((len(d.untranslated) for d in drafts if d.engine == Division.name), default=0)
    judged = []
    for draft, reliability in zip(drafts, calibration.reliabilities(signals, drafts), strict=True):
        words = forms_of(analyser.analyse(draft.text).tokens) if terms else []
        is_respectful = all(index.is_respected(found, words) for found in terms)
        if draft.engine == MatchEngine.name and draft.reliability == 1:
            reliability = 1.0
        elif draft.match and draft.match.same_but_numbers and is_respectful:
            reliability = draft.reliability
        elif draft.text in searched:
            claim = draft.reliability * ENGINES[draft.engine].prior.claim
            reliability = min(max(of_search, claim), 0.99)
        elif not is_respectful:
            reliability = min(reliability, of_search) * _AGAINST_THE_GLOSSARY
        elif open_brackets(draft.text) != open_brackets(draft.source):
            reliability *= UNBALANCED
        if reliability < 1 and not _is_all_but_exact(draft):
            # An example that hides the gap is no better than a draft that shows it.
            hidden = unknown if draft.engine in _FROM_EXAMPLES_ALONE else 0
            reliability *= _FOR_EACH_UNTRANSLATED ** max(len(draft.untranslated), hidden)
        if draft.match and draft.match.suspect and not draft.match.same_words:
            reliability *= _FROM_A_SUSPECT
        if _only_repeats_source(draft):
            reliability = min(reliability, _NOTHING_TRANSLATED)
        judged.append(replace(draft, reliability=reliability))
    return judged + copies


def _without_echoes(drafts: list[Draft]) -> list[Draft]:
    """Drop division's draft if it only passes on transfer's words, which have the better tree."""
    transferred = [draft.text for draft in drafts if draft.engine == TransferEngine.name]

    def is_echo(draft: Draft) -> bool:
        has_evidence = any(node.evidence for node in draft.derivation.walk())
        return draft.engine == Division.name and (draft.text in transferred or not has_evidence)

    return [draft for draft in drafts if not (transferred and is_echo(draft))]
