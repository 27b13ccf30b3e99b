import multiprocessing
import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from tests.systems import is_running
from tmstudio.atomic import replacing
from tmstudio.errors import InputError, UserError
from tmstudio.progress import silent
from tmstudio.store.memory import Memory
from tmstudio.text.example import Example
from tmstudio.workbench.learning.trainer import Trainer, learn_memory
from tmstudio.workbench.memory.exchange import export_memory
from tmstudio.workbench.tasks import Cancelled, Task


def make_a_mess(path, out, progress):
    """Says where its temporary folder is, and which process it has started."""
    helper = subprocess.Popen([sys.executable, "-S", "-c", "import time; time.sleep(60)"])
    memory = Memory(path)
    with replacing(out), TemporaryDirectory() as folder, memory.connection.writing():
        memory.examples.put(Example.of("Il neige.", "雪です。"))
        progress(folder, helper.pid)
        time.sleep(600)


def die(progress):
    os._exit(9)


def test_learning_in_a_task_reports_progress_and_reaches_the_trainer(memory):
    memory.examples.put(Example.of("Il pleut.", "雨です。"))
    trainer, stages = Trainer(memory), []
    assert trainer.needs_learning()
    Task(learn_memory, memory.path).run(lambda stage, done: stages.append(stage))
    assert "Tagging words" in stages
    assert not trainer.needs_learning()


def test_a_task_returns_its_result(memory, tmp_path):
    memory.examples.put(Example.of("Il pleut.", "雨です。"))
    assert Task(export_memory, memory.path, tmp_path / "out.tsv").run(silent) == 1


def test_cancelling_leaves_no_process_no_file_and_no_change(memory, tmp_path, qtbot):
    def cancel(folder, helper):
        assert any(out.iterdir()) and Path(folder).is_dir() and is_running(helper)
        seen.extend([Path(folder), helper])
        task.cancel()

    (out := tmp_path / "out").mkdir()
    task, seen = Task(make_a_mess, memory.path, out / "out.tsv"), []
    with pytest.raises(Cancelled):
        task.run(cancel)
    folder, helper = seen
    assert (multiprocessing.active_children(), [*out.iterdir()], folder.exists()) == ([], [], False)
    qtbot.waitUntil(lambda: not is_running(helper))
    memory.examples.put(Example.of("Il pleut.", "雨です。"))
    assert [example.source.plain for example in memory.examples] == ["Il pleut."]


def test_a_users_fault_arrives_as_it_was_raised(tmp_path):
    with pytest.raises(InputError, match="no such memory") as caught:
        Task(learn_memory, tmp_path / "gone.tmstudio").run(silent)
    assert caught.value.file == tmp_path / "gone.tmstudio"


def test_a_bug_arrives_with_its_traceback():
    with pytest.raises(RuntimeError, match=r"(?s)Traceback.*TypeError"):
        Task(int).run(silent)


def test_the_death_of_the_child_is_reported():
    with pytest.raises(UserError, match="ended unexpectedly"):
        Task(die).run(silent)
