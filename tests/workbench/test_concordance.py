import pytest

from tmstudio.search.corpus import SOURCE, TARGET, Corpus
from tmstudio.store.cache import Cache
from tmstudio.text.example import Annotation, Example
from tmstudio.text.link import Link, Maker
from tmstudio.workbench.memory.concordance import Concordance

UNLEARNED = Corpus("fr", "ja")


def test_it_works_before_learning_and_follows_the_memory_past_its_cache(memory):
    link = Link(((3, 7),), ((0, 1),), Maker.PERSON)
    cat = memory.examples.put(Example.of("Le chat dort.", "猫が寝る。", Annotation((link,))))
    purchase = memory.examples.put(Example.of("Un achat.", "買い物。"))
    Concordance(memory).save()
    concordance = Concordance(memory)
    found = concordance.find("CHAT")
    assert (found.side, found.ids.tolist(), found.whole) == (SOURCE, [cat, purchase], 1)
    hits = concordance.hits(found, UNLEARNED, slice(5))
    assert [hit[1:] for hit in hits] == [([(3, 7)], [(0, 1)]), ([(4, 8)], [])]
    assert concordance.translations(found, UNLEARNED) == [("猫", 1)]
    found = concordance.find("猫")
    assert (found.side, concordance.translations(found, UNLEARNED)) == (TARGET, [("chat", 1)])

    memory.examples.delete([cat])
    memory.examples.put(Example.of("Un chien.", "犬。", id=purchase))
    nothing = concordance.find("chat")
    assert not len(nothing.ids) and not concordance.translations(nothing, UNLEARNED)
    assert concordance.find("chien").ids.tolist() == [purchase]


@pytest.mark.parametrize("array", ["pieces.values", "spellings.offsets", "postings.values"])
def test_a_cache_whose_arrays_do_not_fit_together_is_not_used(memory, array):
    cat = memory.examples.put(Example.of("Le chat dort.", "猫が寝る。"))
    Concordance(memory).save()
    cache, name = Cache(memory, "concordance"), f"source.{array}"
    revision, arrays = cache.read(lambda *both: both)
    cache.save(revision, arrays | {name: arrays[name] + 10**6})
    assert Concordance(memory).find("le chat").ids.tolist() == [cat]
