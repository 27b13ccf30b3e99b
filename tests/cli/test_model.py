import json
import shutil
from pathlib import Path

import pytest

import tmstudio as api
from tmstudio.cli import main
from tmstudio.neural import folder, process


@pytest.fixture
def fake(memory):
    """A folder that looks like a model until it is loaded."""
    Path("model").mkdir()
    Path("model/config.json").write_text('{"model_type": "marian"}')
    Path("model/model.safetensors").touch()


@pytest.fixture
def stop_process(monkeypatch):
    """Ends the one process that every load goes to, since importing torch takes seconds."""
    child, stop = process._spawn(), process._stop
    monkeypatch.setattr(process, "_spawn", lambda: child)
    monkeypatch.setattr(process, "_stop", lambda _: None)
    yield lambda: stop(child)
    stop(child)


def test_what_is_no_model_is_refused_plainly(memory, fake, refused, tmstudio, monkeypatch):
    Path("in.txt").write_text("Veo pan.\n")
    assert "nowhere: no such folder" in refused(f"model {memory} nowhere")
    assert "has no config.json" in refused(f"model {memory} .")
    assert "has no translation model" in refused(f"translate {memory} in.txt --engine neural")
    assert "has no model attached" in refused(f"model {memory} --remove")
    with monkeypatch.context() as patched:
        patched.setattr(folder, "is_installed", lambda: False)
        assert 'pip install "tmstudio[neural]"' in refused(f"model {memory} model")
    Path("model/config.json").write_text('{"model_type": "gpt2"}')
    assert "is a model of type gpt2" in refused(f"model {memory} model")
    Path("model/config.json").write_text("{\n?")
    assert "config.json, line 2: is not valid JSON" in refused(f"model {memory} model")
    assert tmstudio(f"model {memory}") == ""


def test_a_model_is_attached_led_missed_and_removed(
    memory, tmstudio, capsys, monkeypatch, stop_process
):
    from tests.neural.models import build, marian

    build(marian, Path("model"))
    assert tmstudio(f"model {memory} model") == "Attached model (OPUS-MT), led by 11 examples.\n"
    assert tmstudio(f"model {memory}") == f"translation\t{Path('model').resolve()}\tOPUS-MT\n"

    Path("more.tsv").write_text("Bebo zumo.\tBevo mosto.\n")
    with api.open_memory(memory) as opened:
        assert opened.draft("Veo pan.", engine="neural").reliability == 1
        opened.import_file("more.tsv")
        draft = opened.draft("bebo zumo.", engine="neural")
        assert (draft.engine, draft.examples) == ("neural", (12,))

    def translate():
        assert main(["translate", str(memory), "in.txt", "--lines", "--json"]) == 0
        printed = capsys.readouterr()
        assert json.loads(printed.out)["draft"] == "Ho cacio."
        return printed.err

    Path("in.txt").write_text("Tengo queso.\n")
    with monkeypatch.context() as elsewhere:
        elsewhere.setenv("TMSTUDIO_HOME", "another computer")
        assert "attach it on this computer" in translate()
    stop_process()  # Windows keeps weights that are mapped
    shutil.rmtree("model")
    assert translate().endswith("model: no such folder\n")
    assert tmstudio(f"model {memory} --remove") == "Removed model.\n"
    assert translate() == ""
    assert not list(Path(f"{memory}.cache").glob("model-*"))
