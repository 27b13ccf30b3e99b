"""Transfer as an aid to division."""

from functools import lru_cache

from tmstudio.text.languages import base_language
from tmstudio.text.sentence import Sentence
from tmstudio.translate.division.offers import Offer, fragment_offers
from tmstudio.translate.draft import Draft, Request
from tmstudio.translate.transfer.engine import TransferEngine

_TEXTS_REMEMBERED = 16


def suits_transfer(source_language: str, target_language: str) -> bool:
    return (base_language(source_language), base_language(target_language)) == ("ja", "en")


class TransferAid:
    """The engine, remembering its last answers, because the search and the ranking both ask."""

    name = TransferEngine.name

    def __init__(self, engine: TransferEngine) -> None:
        self.engine = engine
        self._fragments = lru_cache(_TEXTS_REMEMBERED)(engine.fragments)
        self._drafts = lru_cache(_TEXTS_REMEMBERED)(lambda source: engine.drafts(Request(source)))

    def drafts(self, request: Request) -> list[Draft]:
        return list(self._drafts(request.source))

    def offers(self, stretch: Sentence) -> list[Offer]:
        """Its phrases and clauses, and the whole of it."""
        whole = stretch.span(0, len(stretch))
        found = dict(self._fragments(stretch.text))
        for draft in self._drafts(stretch.text[slice(*whole)]):
            if not draft.untranslated:
                found[whole] = draft.text
        return fragment_offers(stretch, found.items())
