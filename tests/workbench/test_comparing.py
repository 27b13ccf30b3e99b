import pytest

from tmstudio.formats.memories import ReadOptions
from tmstudio.store.memory import Memory
from tmstudio.workbench.learning.trainer import Trainer
from tmstudio.workbench.links import comparing
from tmstudio.workbench.links.comparing import (
    compare_with_file,
    compare_with_predicted,
    counterparts,
)
from tmstudio.workbench.memory.exchange import import_files

ROWS = """\
Not now\tPas maintenant\t0-0 1-1
I do not drink\tJe ne bois pas\t0-0 2-1 2-3 3-2
I do not eat\tJe ne mange pas\t0-0 2-1 2-3 3-2
not yet\ttoujours pas\t0-1 1-0
the school's café\tle café de l'école\t0-0 1-3 2-1 1?2
hello\tbonjour\t
"""


@pytest.fixture
def trainer(tmp_path):
    (tmp_path / "a.tsv").write_text(ROWS)
    import_files(tmp_path / "m.tmstudio", [tmp_path / "a.tsv"], ReadOptions("en", "fr", True))
    with Memory(tmp_path / "m.tmstudio") as memory:
        yield Trainer(memory)


def test_counterparts_of_words_and_phrases(trainer):
    assert counterparts(trainer, "NOT") == [("ne … pas", 2, 2, (2, 3)), ("pas", 2, 2, (1, 4))]
    assert counterparts(trainer, "do") == [("", 2, 2, (2, 3))]
    assert counterparts(trainer, "not drink") == [("ne bois pas", 1, 1, (2,))]
    assert counterparts(trainer, "l'école", "target") == [("school's", 1, 1, (5,))]
    for absent in ("now I", "zebra", " "):
        assert counterparts(trainer, absent) == []


def test_counterparts_forget_a_deleted_example(trainer):
    counterparts(trainer, "do")
    trainer.memory.examples.delete([2])
    assert counterparts(trainer, "do") == [("", 1, 1, (3,))]


def test_a_file_is_matched_however_it_is_tokenized(trainer, tmp_path):
    (path := tmp_path / "b.txt").write_text(
        "the school &apos;s cafe\u0301 ||| le café de l’ école ||| 0-0 1-4 2?2 3-1\n"
        "not now ||| pas maintenant ||| 0-1 1-1\n"
        "Not now ||| Pas maintenant ||| 0-0\n"
        "not yet ||| toujours pas |||\n"
        "hello ||| bonjour ||| 0-0\n"
        "bye ||| salut ||| 0-0\n",
        "utf-8",
    )
    comparison = compare_with_file(trainer, path, ReadOptions())
    worst, best = comparison.examples
    assert (worst.id, worst.other.sure, worst.agreement.aer) == (1, {(0, 1), (1, 1)}, 0.5)
    assert (best.id, best.other) == (5, best.checked)
    assert (comparison.totals.recall, comparison.left_out) == (4 / 5, 3)
    assert [row.reason for row in comparison.unmatched] == [
        comparing.REPEATED,
        comparing.NO_LINKS,
        comparing.NOT_CHECKED,
        comparing.NOT_IN_MEMORY,
    ]


def test_predictions_are_compared_on_a_bounded_sample(trainer):
    comparison = compare_with_predicted(trainer, most=3)
    assert (len(comparison.examples), comparison.left_out) == (3, 2)
    for one in comparison.examples:
        explained = trainer.knowledge.explain(trainer.memory.examples.get(one.id))
        assert one.other.sure == set(explained.predicted)
