from types import SimpleNamespace

from tests.translate.drafting import Bench
from tmstudio.text.analysers import analyser_for
from tmstudio.translate.aiding import TransferAid
from tmstudio.translate.division.offers import fragment_offers
from tmstudio.translate.draft import Basis


def test_a_fragment_is_offered_only_if_it_is_whole_words():
    sentence = analyser_for("en").analyse("the black cat")
    offers = fragment_offers(sentence, [((4, 13), "a"), ((5, 13), "b"), ((4, 20), "c")])
    assert [offer[:3] for offer in offers] == [(1, 3, "a")]


def test_division_hands_transfer_what_no_example_covers():
    engine = SimpleNamespace(fragments=lambda _: [((6, 11), "new thing")], drafts=lambda _: [])
    rows = [(f"aa bb {word}", f"ka ki {word}x", "0-0 1-1 2-2", True) for word in ("cc", "dd")]
    draft = Bench(*rows, aids=[TransferAid(engine).offers]).draft("aa bb yy zz")
    assert draft.text == "ka ki new thing"
    assert [n.source for n in draft.derivation.walk() if n.basis == Basis.TRANSFER] == [(6, 11)]
