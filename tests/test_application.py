"""The parts of the stand-alone application's recipe that can be tried without building it."""

import pickle
import re
from importlib import import_module
from importlib.metadata import Distribution
from importlib.resources import files
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.fixture
def recipe(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "packaging" / "application")
    return import_module


@pytest.fixture
def notices(recipe, tmp_path, monkeypatch):
    """Of an application with the `bundled` file, where one package is installed with `texts`."""

    def of(bundled, kind, texts):
        about = "gadget-1.0.dist-info"
        written = {f"{about}/METADATA": "Name: gadget\nVersion: 1.0\nLicense: MIT\n", **texts}
        written[f"{about}/RECORD"] = "".join(f"{name},,\n" for name in written)
        for name, text in written.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text, encoding="utf-8")
        module = recipe("licences")
        monkeypatch.setattr(module, "distributions", lambda: [Distribution.at(tmp_path / about)])
        return module.licences([module.Entry(bundled, str(tmp_path / bundled), kind)])

    return of


def test_a_package_that_only_names_its_licence_stops_the_build(notices):
    with pytest.raises(SystemExit, match=r"No licence text for gadget 1\.0\."):
        notices("gadget.py", "PYMODULE", {"gadget.py": ""})
    assert "Do good." in notices("gadget.py", "PYMODULE", {"gadget.py": "", "LICENSE": "Do good."})


def test_a_library_in_a_package_needs_its_own_mention(notices):
    library = "gadget.libs/libcog-1a2b.so.5"
    with pytest.raises(SystemExit, match=r"libcog-1a2b\.so\.5 in gadget"):
        notices(library, "BINARY", {library: "", "LICENSE": "Do good."})
    assert "Cog" in notices(library, "BINARY", {library: "", "LICENSE": "Do good. Cog: be kind."})


def test_a_library_of_no_package_stops_the_build(notices):
    with pytest.raises(SystemExit, match=r"No licence text for libstray\.so\."):
        notices("libstray.so", "BINARY", {})


def test_every_dependency_has_a_licence_text(recipe):
    packages, licence = recipe("contents").dependencies(), recipe("licences").package_licence
    assert [name for name, package in packages.items() if not licence(package)] == []


def test_no_module_that_is_left_out_is_imported(recipe):
    left_out = "|".join(map(re.escape, recipe("shrinking").UNUSED_MODULES))
    source = "\n".join(path.read_text(encoding="utf-8") for path in ROOT.glob("tmstudio/**/*.py"))
    assert re.findall(rf"(?:from|import) ({left_out})\b", source) == []


def test_a_packed_locale_loads_as_it_was(recipe):
    pickled = (files("babel") / "locale-data" / "fr.dat").read_bytes()
    packed = recipe("shrinking").packed_pickle(pickled)
    assert len(packed) < len(pickled) / 3
    assert pickle.loads(packed)["territories"] == pickle.loads(pickled)["territories"]
