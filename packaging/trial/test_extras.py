"""What the extras `transfer` and `neural` add. They must be installed beside pytest too."""

import json
import runpy
from pathlib import Path


def drafted(tmstudio, sentence, engine):
    document = tmstudio.write("sentence.txt", sentence)
    return json.loads(tmstudio("translate", "m.tmstudio", document, "--json", "--engine", engine))


def test_transfer_drafts_without_examples(tmstudio):
    tmstudio("new", "m.tmstudio", "--source", "ja", "--target", "en")
    assert drafted(tmstudio, "私は本を読む。", "transfer")["draft"].startswith("I read")


def test_a_translation_model_drafts(tmstudio):
    models = runpy.run_path(str(Path(__file__).parents[2] / "tests" / "neural" / "models.py"))
    models["build"](models["marian"], tmstudio.folder / "model")
    pairs = tmstudio.write("pairs.tsv", *map("\t".join, models["PAIRS"]))
    tmstudio("import", "m.tmstudio", pairs, "--source", "es", "--target", "it")
    tmstudio("model", "m.tmstudio", "model")
    assert drafted(tmstudio, "Quiero pan y leche.", "neural")["engine"] == "neural"
