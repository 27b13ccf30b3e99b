"""Transfer as an aid to division."""

from functools import cache

from tmstudio.text.languages import base_language
from tmstudio.text.sentence import Sentence
from tmstudio.translate.division.offers import Aid, Offer, fragment_offers
from tmstudio.translate.draft import Request
from tmstudio.translate.transfer.engine import TransferEngine


def suits_transfer(source_language: str, target_language: str) -> bool:
    return (base_language(source_language), base_language(target_language)) == ("ja", "en")


def transfer_aid(engine: TransferEngine) -> Aid:
    """Offers each stretch of a segment its phrases and clauses, and the whole of it."""
    fragments = cache(engine.fragments)

    def offers(stretch: Sentence) -> list[Offer]:
        whole = stretch.span(0, len(stretch))
        found = dict(fragments(stretch.text))
        for draft in engine.drafts(Request(stretch.text[slice(*whole)])):
            if not draft.untranslated:
                found[whole] = draft.text
        return fragment_offers(stretch, found.items())

    return offers
