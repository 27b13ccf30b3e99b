from dataclasses import replace

import numpy as np
import pytest

from tests.workbench.drafting import drafts_of
from tmstudio.search.corpus import Corpus
from tmstudio.text.example import Annotation, Example
from tmstudio.text.link import Link, Maker
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.text.term import Term
from tmstudio.workbench.drafting.drafter import Drafter
from tmstudio.workbench.learning import stages as learning
from tmstudio.workbench.learning.stages import learn
from tmstudio.workbench.learning.trainer import Trainer


@pytest.fixture
def filled(memory):
    memory.examples.add_all(Example.of(f"Il a {n} chats.", f"猫が{n}匹います。") for n in range(30))
    return memory


@pytest.fixture
def tagged(monkeypatch):
    """The numbers of the examples that get tagged, in batches of 10 with a checkpoint each."""
    monkeypatch.setattr("tmstudio.workbench.learning.tagging._BATCH", 10)
    monkeypatch.setattr(learning, "_SECONDS_BETWEEN_CHECKPOINTS", -1)
    ids, add = [], Corpus.analyse_and_add

    def noting(corpus, examples, targets):
        ids.extend(example.id for example in examples)
        add(corpus, examples, targets)

    monkeypatch.setattr(Corpus, "analyse_and_add", noting)
    return ids


def learn_one_batch(memory):
    def interrupt(stage, done):
        if done:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        learn(memory, interrupt)


def assert_mirrors(knowledge, memory):
    corpus = knowledge.corpus
    rows = {int(id): row for row, id in enumerate(corpus.roster.ids) if corpus.roster.alive[row]}
    texts = {id: corpus.source.sentence(row).text for id, row in rows.items()}
    assert texts == {example.id: example.source.plain for example in memory.examples}
    assert all(corpus.pairs(row) for row in rows.values())


def test_learning_resumes_from_its_checkpoint(filled, tagged):
    learn_one_batch(filled)
    assert_mirrors(learn(filled), filled)
    assert tagged == list(range(1, 31))
    cached = {file.name for file in filled.path.parent.glob("*.cache/*")}
    assert cached == {"knowledge.npz", "suspects.npz"}


def test_edits_between_interruptions_are_not_missed(filled, tagged):
    learn_one_batch(filled)
    filled.examples.put(replace(filled.examples.get(2), source=TaggedText("Il a 1 chat.")))
    filled.examples.delete([3])
    learn_one_batch(filled)
    assert_mirrors(learn(filled), filled)


def test_learning_again_tags_only_what_changed(filled, tagged):
    learn(filled)
    tagged.clear()
    filled.examples.put(replace(filled.examples.get(2), source=TaggedText("Il a 1 chat.")))
    filled.examples.delete([3])
    assert_mirrors(learn(filled), filled)
    assert tagged == [2]


def test_learning_needs_no_cache(filled, tagged, tmp_path):
    (tmp_path / "m.tmstudio.cache").write_text("in the way")
    drafter = Drafter.of(filled)
    drafter.learned.learn()
    assert_mirrors(drafter.learned.knowledge, filled)
    assert len(tagged) == 30


def test_an_open_studio_takes_up_what_was_learned_elsewhere(filled):
    drafter = Drafter.of(filled)
    assert drafter.learned.needs_learning()
    Trainer(filled).learn()
    assert not drafter.learned.needs_learning()
    assert_mirrors(drafter.learned.knowledge, filled)


def test_a_deleted_example_is_no_longer_used(filled):
    drafter = Drafter.of(filled)
    drafter.learned.learn()
    assert drafts_of(drafter, "Il a 7 chats.")[0].text == "猫が7匹います。"
    filled.examples.delete(range(1, 31))
    assert not any("猫" in draft.text for draft in drafts_of(drafter, "Il a 7 chats."))


def test_predictions_give_way_to_a_persons_link_and_are_never_stored(filled):
    number_to_cat = Link(((5, 6),), ((0, 1),), Maker.PERSON)
    example = replace(filled.examples.get(1), annotation=Annotation((number_to_cat,)))
    filled.examples.put(example)
    before = list(filled.examples)
    corpus = learn(filled).corpus
    pairs = corpus.pairs(corpus.roster.row(1))
    assert [(i, j) for i, j in pairs if i == 2 or j == 0] == [(2, 0)]
    assert len(pairs) > 1
    assert list(filled.examples) == before


def test_a_big_memory_drafts_once_it_is_learned(memory):
    drafter = Drafter.of(memory)
    assert drafter.learned.is_ready()
    memory.examples.add_all(Example.of(f"page {n}", f"{n}ページ") for n in range(601))
    assert not drafter.learned.is_ready()
    learn(memory)
    assert drafter.learned.is_ready()


def test_a_check_calls_for_learning_and_leaves_the_queue(filled):
    drafter = Drafter.of(filled)
    drafter.learned.learn()
    wrong = Link(((5, 6),), ((0, 1),), Maker.PERSON)
    filled.examples.put(replace(filled.examples.get(1), annotation=Annotation((wrong,), True)))
    assert drafter.learned.needs_learning()
    drafter.learned.learn()
    assert not drafter.learned.needs_learning()
    assert sorted(drafter.learned.knowledge.review_order()) == list(range(2, 31))
    checked, unchecked, unknown = drafter.learned.knowledge.link_confidence(np.array([1, 2, 99]))
    assert 0 < unchecked < checked == 1 and np.isnan(unknown)
    explained = drafter.learned.knowledge.explain(filled.examples.get(1))
    assert explained.linked.links == (wrong,)
    assert explained.confidence[2, 2] > explained.confidence[2, 0]


def test_new_words_and_glossary_terms_are_linked(filled):
    drafter = Drafter.of(filled)
    drafter.learned.learn()
    assert (3, 0) in drafter.learned.knowledge.explain(
        Example.of("Il a 3 chiens.", "犬が3匹います。")
    ).predicted
    filled.glossary.swap([], [Term("chien", "犬")])
    explained = drafter.learned.knowledge.explain(Example.of("Paul a 3 chiens.", "犬が3頭います。"))
    assert (3, 0) in explained.predicted
    assert "glossary" in explained.reason((3, 0)).words[0]


def test_an_empty_memory_has_nothing_to_learn(memory):
    assert not Trainer(memory).needs_learning()
