"""Reading a model and its tokenizer from their folder, as data only."""

import warnings
from typing import Any

import torch
import transformers

from tmstudio.errors import InputError
from tmstudio.neural.folder import Layout, ModelFolder, Role

# The classes are named here, so that nothing in the folder can choose what code runs.
_CLASSES = {
    Layout.MARIAN: ("MarianMTModel", "MarianTokenizer"),
    Layout.M2M100: ("M2M100ForConditionalGeneration", "M2M100Tokenizer"),
    Layout.NLLB: ("M2M100ForConditionalGeneration", "NllbTokenizer"),
    Layout.T5: ("T5ForConditionalGeneration", "T5Tokenizer"),
    Layout.BERT: ("BertModel", "BertTokenizer"),
    Layout.DISTILBERT: ("DistilBertModel", "DistilBertTokenizer"),
    Layout.XLM_R: ("XLMRobertaModel", "XLMRobertaTokenizer"),
}
_NAMES_OF_CODE = "_", "auto_map", "custom_", "attn_", "experts_"
_VOCABULARIES = "vocab.txt", "sentencepiece.bpe.model"
_NOT_NEEDED = "embed_positions", "pooler"
# Of an encoder: there its languages are most alike, and the layers above are not run.
_DEPTH = 2 / 3


class _HalfLinear(torch.nn.Module):  # type: ignore[misc]
    """A linear layer that stores its weights in 16 bits, and reckons in 32.

    A step of a beam search spends its time fetching weights, which this does three times as fast.
    """

    weight = None  # T5 asks for its type

    def __init__(self, layer: torch.nn.Linear) -> None:
        super().__init__()
        self._packed = torch.ops.quantized.linear_prepack_fp16(layer.weight, layer.bias)

    def forward(self, values: torch.Tensor) -> Any:
        return torch.ops.quantized.linear_dynamic_fp16(values, self._packed)


def load_tokenizer(folder: ModelFolder) -> Any:
    name = _CLASSES[folder.layout][1]
    if folder.role == Role.ENCODER:
        if (folder.path / "tokenizer.json").is_file():  # some mix one layout with another's pieces
            name = "PreTrainedTokenizerFast"
        elif not any((folder.path / file).is_file() for file in _VOCABULARIES):
            raise InputError(folder.path, "", "has no tokenizer.json")
    return _loaded(folder, "tokenizer", getattr(transformers, name))


def load_model(folder: ModelFolder) -> Any:
    model_class = getattr(transformers, _CLASSES[folder.layout][0])
    settings = {k: v for k, v in folder.config.items() if not k.startswith(_NAMES_OF_CODE)}
    try:
        config = model_class.config_class(**settings)
        if folder.role == Role.ENCODER:
            config.num_hidden_layers = round(_DEPTH * config.num_hidden_layers)
    except Exception as error:
        raise InputError(folder.path / "config.json", "", _first_line(error)) from error
    model, report = _loaded(
        folder, "weights", model_class, config=config, weights_only=True, dtype=torch.float32,
        attn_implementation="eager", output_loading_info=True,
    )  # fmt: skip
    if lacking := [key for key in report["missing_keys"] if not any(n in key for n in _NOT_NEEDED)]:
        raise InputError(folder.path, "", f"its weights lack {min(lacking)}")
    if torch.backends.quantized.engine in ("x86", "fbgemm"):  # no other has the arithmetic
        _halve(model)
    return model.eval()


def _halve(module: torch.nn.Module) -> None:
    for name, child in module.named_children():
        if not isinstance(child, torch.nn.Linear):
            _halve(child)
        elif max(map(abs, child.weight.aminmax())) <= torch.finfo(torch.float16).max:
            setattr(module, name, _HalfLinear(child))


def _loaded(folder: ModelFolder, part: str, kind: Any, **options: Any) -> Any:
    transformers.logging.set_verbosity_error()
    transformers.logging.disable_progress_bar()
    try:
        with warnings.catch_warnings(action="ignore"):
            return kind.from_pretrained(
                str(folder.path), local_files_only=True, trust_remote_code=False, **options
            )
    except Exception as error:  # damage shows as almost any error
        cause = f"its {part} cannot be loaded: {_first_line(error)}"
        raise InputError(folder.path, "", cause) from error


def _first_line(error: Exception) -> str:
    return (str(error).strip().partition("\n")[0].partition(". ")[0] or type(error).__name__)[:200]
