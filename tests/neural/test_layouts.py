import gc
import json
import pickle

import numpy as np
import pytest

from tests.neural.models import PAIRS, build, m2m100, marian, nllb, t5
from tmstudio.errors import InputError
from tmstudio.neural.decoding import Decoder
from tmstudio.neural.folder import ModelFolder
from tmstudio.neural.gate import DEFAULT_WEIGHTS, fit
from tmstudio.neural.prompts import prompt_for
from tmstudio.neural.questions import Neighbour, Question
from tmstudio.neural.translator import Translator

NEIGHBOURS = [Neighbour(*pair) for pair in PAIRS]
LAYOUTS = {marian: "OPUS-MT", m2m100: "M2M100", nllb: "NLLB", t5: "T5"}


def load(folder, source="es", target="it"):
    return Translator(ModelFolder(folder), source, target)


@pytest.mark.parametrize("make", LAYOUTS)
def test_the_examples_lead_a_model_that_knows_nothing(make, tmp_path):
    folder = build(make, tmp_path / "model")
    assert ModelFolder(folder).layout == LAYOUTS[make]
    decoder = Decoder(load(folder), tmp_path / "states")
    weights = fit([decoder.rehearse(Question(s, NEIGHBOURS), t) for s, t in PAIRS[1:]])
    (source, target), rival = PAIRS[0], "Ho cacio."
    best, *others = decoder.translate(Question(source, NEIGHBOURS, [rival]), weights)
    assert best.text == target
    assert all(piece.neighbour >= 0 for piece in best.pieces)
    assert next(c for c in others if c.text == rival).log_probability < best.log_probability
    only = decoder.translate(Question(source, rivals=[target, rival], only_rivals=True), weights)
    assert [c.text for c in only] == [target, rival]
    assert target not in [c.text for c in decoder.translate(Question(source), weights)]


@pytest.mark.parametrize("make", LAYOUTS)
def test_the_beam_scores_a_target_as_reading_it_whole_does(make, tmp_path):
    translator, source = load(build(make, tmp_path / "model")), PAIRS[0][0]
    step, first, second = translator.stepper(source), *translator.target_tokens("Ho latte.")[:2]
    step([0], [()])
    step([0, 0], [(first,), (second,)])
    states, log_probs = step([1, 0], targets := [(second, first), (first, second)])
    whole = translator.scores(source, [(*each, translator.end) for each in targets])
    for n, (its_states, its_log_probs) in enumerate(whole):
        assert states[n] == pytest.approx(its_states[-1], abs=1e-4)
        lead = its_log_probs[-1, first] - its_log_probs[-1, second]
        assert log_probs[n, first] - log_probs[n, second] == pytest.approx(lead, abs=1e-4)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (marian, "translates Spanish to Italian, not Spanish to Maori"),
        (t5, "translates Spanish to Italian, not Spanish to Maori"),
        (m2m100, "does not translate into Maori"),
    ],
)
def test_a_wrong_pair_is_named(make, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        load(build(make, tmp_path / "model"), target="mi")


@pytest.mark.parametrize(
    ("language", "token"),
    [("zh-TW", "zho_Hant"), ("zh", "zho_Hans"), ("ar", "arb_Arab"), ("no", "nob_Latn")],
)
def test_nllb_is_given_the_language_in_its_script(tmp_path, language, token):
    tokens = ["zho_Hans", "zho_Hant", "arb_Latn", "arb_Arab", "nob_Latn", "spa_Latn"]
    folder = ModelFolder(build(nllb, tmp_path / "model"))
    assert prompt_for(folder, tokens, "es", language)[1:] == ("spa_Latn", token)


def test_marian_for_a_family_is_given_the_target(tmp_path):
    tokens = [">>pt<<", ">>pt_BR<<", ">>ita<<"]
    folder = ModelFolder(build(marian, tmp_path / "model", target="ROMANCE", tokens=tokens))
    given = [prompt_for(folder, tokens, "es", each).source_token for each in ("pt", "pt-BR", "it")]
    assert given == tokens
    with pytest.raises(InputError, match="does not translate into German"):
        prompt_for(folder, tokens, "es", "de")


class Toucher:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return open, (str(self.path), "w")


def test_nothing_in_the_folder_is_run(tmp_path):
    folder, mark = build(marian, tmp_path / "model"), tmp_path / "ran"
    (folder / "own.py").write_text(f"open({str(mark)!r}, 'w')")
    for name, kind in (("config", "AutoModelForSeq2SeqLM"), ("tokenizer_config", "AutoTokenizer")):
        path = folder / f"{name}.json"
        path.write_text(json.dumps(json.loads(path.read_text()) | {"auto_map": {kind: "own.Own"}}))
    assert load(folder).source_tokens("Veo")
    gc.collect()  # Windows lets nobody write to weights that are still mapped
    (folder / "pytorch_model.bin").write_bytes(pickle.dumps(Toucher(mark), protocol=2))
    with pytest.raises(InputError, match="its weights cannot be loaded"):
        load(folder)
    assert not mark.exists()


def test_damaged_states_are_worked_out_again(tmp_path):
    translator, cache = load(build(t5, tmp_path / "model")), tmp_path / "states"
    question = Question(PAIRS[0][0], NEIGHBOURS)
    Decoder(translator, cache).prepare(PAIRS)
    sound = Decoder(translator, cache).translate(question, DEFAULT_WEIGHTS)
    Decoder(translator, cache).prepare(PAIRS)
    index, states = sorted(cache.iterdir())  # nothing was added
    for path in (states, index):
        path.write_bytes(np.random.default_rng(0).bytes(path.stat().st_size))
        again = Decoder(translator, cache).translate(question, DEFAULT_WEIGHTS)
        assert sound and [c.text for c in again] == [c.text for c in sound]
