"""What a translator sees of each fault, and the way on."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from PySide6.QtWidgets import QApplication

from tests.safety.faults import content, on_linux, spoil_table, sql
from tmstudio.store.backups import backups_of
from tmstudio.store.memory import Memory
from tmstudio.text.example import Example
from tmstudio.ui.common.project import Project
from tmstudio.ui.shell.backups import RegularBackups
from tmstudio.workbench.memory.backups import back_up
from tmstudio.workbench.tasks import Task

TYPIST = """
import sys, time
from pathlib import Path
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from tmstudio.ui.window import MainWindow, Project

Project.learn_if_due = lambda self: None
application, window = QApplication([]), MainWindow()
window.show()
window.start(Path(sys.argv[1]))
while True:
    application.processEvents()
    QTest.keyClicks(window.focusWidget(), "x")
    print(flush=True)
    time.sleep(0.1)
"""


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    """No learning."""
    monkeypatch.setattr(Project, "learn_if_due", lambda self: None)


def first_target(path):
    return sql(path, "SELECT target FROM segment WHERE id = 1")[0][0]


def restore_the_first(user):
    user.until(lambda: (dialog := QApplication.activeModalWidget()) and dialog.list.currentItem())
    user.press("Return")
    user.until(lambda: not QApplication.activeModalWidget())
    user.settle()


def test_the_window_backs_up_by_itself_and_restores(start, path):
    user = start(path)
    user.retype("Ho zero gatti")
    user.workspace.project.save()
    user.window.findChild(RegularBackups).timer.start(0)
    user.until(lambda: backups_of(path))
    user.retype("Un errore")
    user.window.commands["memory.restore"].trigger()
    restore_the_first(user)
    assert user.banner.startswith("Restored m.tmstudio.")
    assert user.workspace.translate.grid.model().index(0, 2).data() == "Ho zero gatti"
    assert first_target(backups_of(path)[0].path) == "Un errore"


@pytest.mark.parametrize("table", ["setting", "segment"])
def test_a_damaged_memory_offers_its_backups(start, path, table):
    with Memory(path) as memory:
        back_up(memory)
    spoil_table(path, table)
    user = start(path)
    assert user.banner.endswith("is damaged; restore a backup")
    user.click(user.window.banner.remedy)
    restore_the_first(user)
    assert (user.memory.path, len(user.memory.examples)) == (path, 30)
    assert b"\xff" * 4096 in backups_of(path)[0].path.read_bytes()


def test_a_restore_that_is_refused_returns_to_the_memory(start, path):
    user = start(path)
    user.window.commands["memory.backup"].trigger()
    user.settle()
    with Memory(path):
        user.window.commands["memory.restore"].trigger()
        restore_the_first(user)
        assert "close that first" in user.banner
        assert user.memory.path == path
        user.window.close()


def test_a_newer_memory_is_named_and_left_alone(start, path):
    sql(path, "PRAGMA user_version = 99")
    before = path.read_bytes()
    assert "newer tmstudio; upgrade" in start(path).banner
    assert path.read_bytes() == before


def test_a_second_window_is_kept_out_but_a_command_is_not(start, path):
    first = start(path)
    first.retype("Ho zero gatti")
    assert first.window.open_memory(path)
    with Memory(path) as command:
        command.examples.put(Example.of("Hola", "Ciao"))
    second = start(path)
    assert "is open in another window" in second.banner
    assert second.window.welcome.isVisible()
    first.window.close()
    assert second.window.open_memory(path)
    assert (first_target(path), len(second.memory.examples)) == ("Ho zero gatti", 31)


def test_a_lock_from_another_computer_is_named_with_the_way_out(start, path):
    path.with_name(f"{path.name}-lock").write_bytes(b"4242\npython\nLAPTOP\n")
    banner = start(path).banner
    assert "is open on LAPTOP" in banner and "delete m.tmstudio-lock" in banner


def test_typing_is_held_while_the_disk_is_full_and_then_saved(start, path):
    user = start(path)
    project, text = user.workspace.project, "gatti " * 2000
    project.writer.write(lambda: user.memory.connection.pragma("max_page_count", 1))
    full = True

    def free_space_when_asked(cursor=user.memory.connection.cursor):
        if not full:
            cursor().execute("PRAGMA max_page_count = 100000")
        return cursor()

    user.memory.connection.cursor = free_space_when_asked
    user.press("Ctrl+A")
    user.focus().insertPlainText(text)
    user.until(lambda: "disk is full" in user.banner)
    assert "Your changes are held" in user.banner and first_target(path) != text
    full = False
    user.until(lambda: not user.banner)
    assert first_target(path) == text


def die(progress):
    os.kill(os.getpid(), signal.SIGKILL)


@on_linux
def test_work_goes_on_after_a_worker_raises_and_a_task_dies(start, path):
    user = start(path)
    project = user.workspace.project
    project.worker.ask("bug", lambda: 1 / 0, print)
    user.settle()
    assert "your work is safe. ZeroDivisionError" in user.banner
    project.tasks.start("Dying", Task(die), print)
    user.settle()
    assert "ended unexpectedly" in user.banner
    user.retype("Ho zero gatti")
    user.press("Ctrl+Return")
    assert user.memory.examples.get(31).target.plain == "Ho zero gatti"


@on_linux
def test_a_killed_window_loses_under_two_seconds_of_typing_and_its_claim(start, path, tmp_path):
    places = {"XDG_CONFIG_HOME": str(tmp_path), "XDG_DATA_HOME": str(tmp_path)}
    with subprocess.Popen(
        [sys.executable, "-c", TYPIST, path],
        stdout=subprocess.PIPE,
        env=os.environ | places,
        cwd=Path(__file__).parents[2],
    ) as typist:
        try:
            keys = [time.monotonic() for _ in range(25) if typist.stdout.readline()]
        finally:
            typist.kill()
    old = sum(time < keys[-1] - 2 for time in keys)
    assert first_target(path).count("x") >= old > 0
    assert len(content(path)["example"]) == 30
    assert start(path).memory.path == path
