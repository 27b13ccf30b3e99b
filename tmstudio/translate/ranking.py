"""Asking the engines for drafts, and putting all of them in one order."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import chain

from tmstudio.lexicon.phrases import forms_of
from tmstudio.translate.division.engine import Division
from tmstudio.translate.division.search import UNBALANCED, open_brackets
from tmstudio.translate.division.segment_search import SegmentSearch
from tmstudio.translate.doubts import with_stale_words, without_settled_doubts
from tmstudio.translate.draft import Basis, Draft, Request
from tmstudio.translate.match import MatchEngine
from tmstudio.translate.numbers import copy_draft, has_figures, with_source_numbers
from tmstudio.translate.numbers.substitution import wording_around_numbers
from tmstudio.translate.registry import BEST, ENGINES, Materials, drafts_by, engines_for
from tmstudio.translate.reliability import HIGHEST, Calibration, Gauge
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
) -> Iterator[Draft]:
    """One engine's drafts, or with `best` those of all, the most reliable first.

    Engines that cannot give the first draft are asked only when a second one is.
    """
    ranking = _Ranking(engine, request, materials, calibration)
    first = ranking.leader() if engine == BEST else None
    if first:
        yield first
    yield from (draft for draft in ranking.ask(ranking.unasked) if draft is not first)


class _Ranking:
    def __init__(
        self, engine: str, request: Request, materials: Materials, calibration: Calibration
    ) -> None:
        self._engine, self._request, self._materials = engine, request, materials
        search = materials.search
        self._judge = _Judge(search, calibration) if search and search.searches else None
        self.unasked = engines_for(engine, materials)
        self._found: dict[str, list[Draft]] = {name: [] for name in self.unasked}
        copy = copy_draft(request.source) if engine != MatchEngine.name else None
        self._copies = [_finished(copy, request, materials)] if copy else []

    def leader(self) -> Draft | None:
        """The first draft, if it can be told without asking every engine."""
        request, judge = self._request, self._judge
        if judge is None or _has_near_copy(request, self._materials):
            return None
        claims = {name: most(request) for name in self.unasked if (most := ENGINES[name].ceiling)}
        drafts = self.ask(name for name in self.unasked if name not in claims)
        best = max((draft.reliability for draft in drafts), default=-1)
        rivals = [name for name, claim in claims.items() if judge.ceiling(name, claim) > best]
        if RuleEngine.name in rivals:  # the place of its drafts depends on the matches too
            return None
        return next(iter(self.ask(rivals)), None)

    def ask(self, names: Iterable[str]) -> list[Draft]:
        """Returns the drafts of all that have been asked so far, in order."""
        request, materials, judge = self._request, self._materials, self._judge
        for name in sorted(names, key=lambda name: name != Division.name):  # it sets the standard
            self.unasked.remove(name)
            drafts = [_finished(d, request, materials) for d in drafts_by(name, request, materials)]
            drafts = [draft for draft in drafts if draft.text.strip() or draft.reliability == 1]
            self._found[name] = judge.rated(drafts) if judge and drafts else drafts
        drafts = [*chain(*self._found.values())]
        if self._engine == BEST or not drafts:
            drafts += self._copies
        return _in_order(self._engine, _without_echoes(drafts) if judge else drafts)


def _has_near_copy(request: Request, materials: Materials) -> bool:
    """Whether a match may have the same words but for numbers, which calibration does not rate."""
    wording = cache(partial(wording_around_numbers, language=materials.languages[0]))
    sources = (match.example.source.plain for match in request.matches)
    return any(match.same_words or match.score == 100 for match in request.matches) or (
        has_figures(request.source)
        and any(has_figures(each) and wording(each) == wording(request.source) for each in sources)
    )


def _in_order(engine: str, drafts: list[Draft]) -> list[Draft]:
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
    if not draft.untranslated or draft.engine == TransferEngine.name:
        return False
    own = (
        draft.text[start:end]
        for node in draft.derivation.walk()
        if node.basis not in (Basis.UNTRANSLATED, Basis.COPIED)
        for start, end in node.own_target
    )
    return not any(map(str.isalpha, "".join(own)))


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


class _Judge:
    """Gives drafts their expected chrF as reliability. It must see division's draft first."""

    def __init__(self, segment: SegmentSearch, calibration: Calibration) -> None:
        self._resources, self._calibration = segment.resources, calibration
        self._terms = segment.terms
        self._gauge = Gauge(segment)
        self._base = calibration.of_segment(self._gauge.segment)
        self._searched, self._unknown = "", 0  # division's text, and its untranslated words

    def rated(self, drafts: Sequence[Draft]) -> list[Draft]:
        if drafts[0].engine == Division.name:
            self._searched, self._unknown = drafts[0].text, len(drafts[0].untranslated)
            calibrated = [self._base]
        else:
            calibrated = self._calibration.reliabilities(self._gauge.read(drafts), drafts)
        return [
            replace(draft, reliability=self._adjusted(draft, reliability))
            for draft, reliability in zip(drafts, calibrated, strict=True)
        ]

    def ceiling(self, engine: str, most_claimed: float) -> float:
        """The most that `rated` can give to a draft of that engine, unless it is all but exact."""
        calibrated = self._calibration.ceiling(engine, self._base, most_claimed)
        highest = max(calibrated, self._as_searched(engine, most_claimed))
        return min(highest, HIGHEST) * self._with_gaps(engine, 0)

    def _adjusted(self, draft: Draft, reliability: float) -> float:
        """Only an exact match has 1."""
        is_respectful = self._respects_terms(draft.text)
        if draft.engine == MatchEngine.name and draft.reliability == 1:
            reliability = 1.0
        elif draft.match and draft.match.same_but_numbers and is_respectful:
            reliability = draft.reliability
        elif draft.text == self._searched:
            reliability = min(self._as_searched(draft.engine, draft.reliability), HIGHEST)
        elif not is_respectful:
            reliability = min(reliability, self._base) * _AGAINST_THE_GLOSSARY
        elif open_brackets(draft.text) != open_brackets(draft.source):
            reliability *= UNBALANCED
        if reliability < 1 and not _is_all_but_exact(draft):
            reliability *= self._with_gaps(draft.engine, len(draft.untranslated))
        if draft.match and draft.match.suspect and not draft.match.same_words:
            reliability *= _FROM_A_SUSPECT
        return min(reliability, _NOTHING_TRANSLATED) if _only_repeats_source(draft) else reliability

    def _as_searched(self, engine: str, claim: float) -> float:
        return max(self._base, claim * ENGINES[engine].prior.claim)

    def _with_gaps(self, engine: str, untranslated: int) -> float:
        """An example that hides a gap is no better than a draft that shows it."""
        hidden = self._unknown if engine in _FROM_EXAMPLES_ALONE else 0
        return _FOR_EACH_UNTRANSLATED ** max(untranslated, hidden)

    def _respects_terms(self, text: str) -> bool:
        analyser = self._resources.corpus.target.analyser
        words = forms_of(analyser.analyse(text).tokens) if self._terms else []
        return all(self._resources.terms.is_respected(found, words) for found in self._terms)


def _without_echoes(drafts: list[Draft]) -> list[Draft]:
    """Drop division's draft if it only passes on transfer's words, which have the better tree."""
    transferred = [draft.text for draft in drafts if draft.engine == TransferEngine.name]

    def is_echo(draft: Draft) -> bool:
        has_evidence = any(node.evidence for node in draft.derivation.walk())
        return draft.engine == Division.name and (draft.text in transferred or not has_evidence)

    return [draft for draft in drafts if not (transferred and is_echo(draft))]
