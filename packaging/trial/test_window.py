"""The window on a real X server, through its keys. Needs Xvfb and xdotool."""

import shutil
import sqlite3
import subprocess
import time
from contextlib import closing, contextmanager

import pytest
from job import EXAMPLES, TRANSLATION, paragraphs, write_job

_SECONDS_OF_PATIENCE = 180


@pytest.fixture(scope="module")
def display():
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        pytest.fail("Install Xvfb and xdotool, or leave this out with -k 'not window'")
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x800x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        yield f":{server.stdout.readline().strip()}"
        server.terminate()


class Desktop:
    def __init__(self, environment: dict[str, str], process: subprocess.Popen) -> None:
        self._environment, self._process = environment, process

    def wait_for(self, what: str, find):
        deadline = time.monotonic() + _SECONDS_OF_PATIENCE
        while not (found := find()):
            assert self._process.poll() is None and time.monotonic() < deadline, f"no {what}"
            time.sleep(0.3)
        return found

    def focus(self, title: str) -> None:
        search = "search", "--onlyvisible", "--name", title
        window = self.wait_for(title, lambda: self._xdotool(*search).split())[0]
        self._xdotool("windowfocus", "--sync", window)

    def press(self, *keys: str) -> None:
        self._xdotool("key", "--delay", "300", *keys)

    def _xdotool(self, *words: str) -> str:
        command = [shutil.which("xdotool"), *words]
        return subprocess.run(command, env=self._environment, capture_output=True, text=True).stdout


@contextmanager
def window(tmstudio, display, *words):
    """Ends by quitting, which must go well and leave no fault in the log."""
    environment = {**tmstudio.environment, "DISPLAY": display, "HOME": str(tmstudio.folder)}
    with subprocess.Popen([tmstudio.path, *words], cwd=tmstudio.folder, env=environment) as process:
        try:
            desktop = Desktop(environment, process)
            desktop.focus("tmstudio$")
            yield desktop
            desktop.focus("– tmstudio$")
            desktop.press("ctrl+q")
            assert process.wait(_SECONDS_OF_PATIENCE) == 0
        finally:
            process.kill()
    assert "ERROR" not in (tmstudio.home / "tmstudio" / "tmstudio.log").read_text(encoding="utf-8")


def test_the_window_learns_a_sample_and_shows_each_tab_and_the_manual(tmstudio, display):
    with window(tmstudio, display) as desktop:
        desktop.press("alt+m", "Down", "Down", "Right", "Return")  # Memory > Recent and Sample
        desktop.focus("^Sample fr-ja")
        desktop.wait_for("rules", lambda: [*tmstudio.folder.rglob("Sample*/rules.npz")])
        desktop.press("alt+2", "alt+3", "alt+4", "alt+5", "alt+1", "F1")
        desktop.focus("Manual$")


def test_the_window_delivers_a_file(tmstudio, display):
    write_job(tmstudio.folder)
    tmstudio("import", "m.tmstudio", "client.tmx")
    delivered = tmstudio.folder / "letter.fr.docx"
    with window(tmstudio, display, "m.tmstudio", "letter.docx") as desktop:

        def confirmed():
            desktop.press("ctrl+Return")  # which is refused until a draft has come
            with closing(sqlite3.connect(tmstudio.folder / "m.tmstudio")) as memory:
                return memory.execute("SELECT count(*) FROM example").fetchone()[0] > len(EXAMPLES)

        desktop.wait_for("new example", confirmed)
        desktop.press("ctrl+s")
        desktop.focus("^Save Translation")
        desktop.press("Return")
        desktop.wait_for("delivered file", delivered.exists)
    assert paragraphs(delivered) == TRANSLATION
