"""The engine: the most concrete sentence rules first, and of equals the most correct."""

from dataclasses import replace
from itertools import islice
from math import exp

from tmstudio.rules.chain.book import RuleBook
from tmstudio.text.rule import Rule
from tmstudio.text.sentence import Sentence
from tmstudio.translate.draft import Draft, Request
from tmstudio.translate.rules.combining import RuleCombiner, Use
from tmstudio.translate.rules.wording import RuleRealiser

_OFFERED = 3
_MOST_WRITTEN_OUT = 20  # in search of three that differ
_MOST_UNKNOWN = 0.4  # of a sentence's words
HIGHEST_RELIABILITY = 0.9
_DOUBT = 3  # how fast reliability falls with the cost for each word


class RuleEngine:
    name = "rules"

    def __init__(self, book: RuleBook) -> None:
        self._book = book

    def drafts(self, request: Request) -> list[Draft]:
        source = self._book.corpus.source.analyser.analyse(request.source)
        uses = (
            use
            for use in RuleCombiner(self._book, source).sentences(_OFFERED)
            if isinstance(use.rule, Rule) or use.unknown <= _MOST_UNKNOWN * len(source)
        )
        wording, ceiling = RuleRealiser(self._book, source), 1.0
        drafts: dict[str, Draft] = {}
        for use in islice(uses, _MOST_WRITTEN_OUT):
            draft = self._draft(wording, source, use)
            ceiling = min(ceiling, draft.reliability)
            drafts.setdefault(draft.text, replace(draft, reliability=ceiling))
            if len(drafts) == _OFFERED:
                break
        return list(drafts.values())

    def try_rule(self, rule: Rule, text: str) -> Draft | None:
        """The sentence translated by this rule, whatever its standing; None if it does not fit."""
        source = self._book.corpus.source.analyser.analyse(text)
        uses = RuleCombiner(self._book, source).uses_of(rule)
        use = min(
            uses, key=lambda use: (use.unknown, use.span[0] - use.span[1], use.cost), default=None
        )
        return self._draft(RuleRealiser(self._book, source), source, use) if use else None

    def _draft(self, wording: RuleRealiser, source: Sentence, use: Use) -> Draft:
        text, root = wording.write(use)
        translated = (use.span[1] - use.span[0] - use.unknown) / len(source)
        reliability = HIGHEST_RELIABILITY * translated * exp(-_DOUBT * use.cost / len(source))
        return Draft(source.text, text, self.name, reliability, root)
