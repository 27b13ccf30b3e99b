import multiprocessing
import subprocess
import sys
from itertools import product

import pytest

import tmstudio
from tmstudio.store.memory import Memory
from tmstudio.text.context import NO_CONTEXT
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.workbench.documents.pretranslating import draft_all
from tmstudio.workbench.drafting import processes
from tmstudio.workbench.drafting.drafter import Drafter
from tmstudio.workbench.tasks import Cancelled

EXAMPLES = (
    "la kato dormas\tneko ga neru\nla hundo kuras\tinu ga hashiru\nla kato kuras\tneko ga hashiru\n"
)
SEGMENTS = [
    *map(
        " ".join, product(["la", "unu"], ["kato", "hundo", "7"], *[["kuras", "dormas", "nun"]] * 2)
    )
]
# It has no guard, and drafts so slowly that the other process gets nearly all.
SCRIPT = f"""
import sys, time, tmstudio
from tmstudio.workbench.drafting import processes
own, first_suggestion = [], processes.first_suggestion
def slowly(*arguments):
    own.append(time.sleep(0.03 * len(own)))
    return first_suggestion(*arguments)
vars(processes).update(first_suggestion=slowly, cores=lambda _: 2)
vars(processes).update(_SECONDS_FOR_EACH=0, _SEGMENTS_TIMED=1, _BATCH=100)
print("started", flush=True)
print(ascii(tmstudio.open_memory(sys.argv[1]).draft_all({SEGMENTS} * 2)))
print(len(own))
"""


@pytest.fixture
def path(tmp_path):
    path, examples = tmp_path / "m.tmstudio", tmp_path / "examples.tsv"
    examples.write_text(EXAMPLES, encoding="utf-8")
    with tmstudio.create_memory(path, source="eo", target="ain") as memory:
        memory.import_file(examples)
    return path


def test_a_script_gets_from_two_cores_just_what_one_gives(path):
    with tmstudio.open_memory(path) as memory:
        wanted = [*map(memory.draft, SEGMENTS)]
    (script := path.with_name("script.py")).write_text(SCRIPT, encoding="utf-8")
    ran = subprocess.run([sys.executable, script, path], capture_output=True, text=True, check=True)
    started, drafts, own = ran.stdout.splitlines()
    assert (started, drafts, ran.stderr) == ("started", ascii(wanted * 2), "")
    assert int(own) < len(SEGMENTS)


def test_cancelling_ends_the_other_processes(path, monkeypatch):
    for name, value in ("cores", lambda _: 2), ("_SECONDS_FOR_EACH", 0), ("_SEGMENTS_TIMED", 1):
        monkeypatch.setattr(processes, name, value)
    before = set(multiprocessing.active_children())

    def progress(stage, done):
        while stage == "Drafting" and done:
            if set(multiprocessing.active_children()) - before:
                raise Cancelled

    with Memory(path) as memory, pytest.raises(Cancelled):
        asked = [(TaggedText(text), NO_CONTEXT) for text in SEGMENTS]
        draft_all(Drafter.of(memory), asked, "best", progress)
    assert set(multiprocessing.active_children()) <= before
