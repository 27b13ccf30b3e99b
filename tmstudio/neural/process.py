"""A model's process, as the rest of the program sees it."""

import json
import os
import subprocess
import sys
import threading
from base64 import b64decode
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any
from weakref import finalize

import numpy as np

from tmstudio.errors import InputError, UserError
from tmstudio.links.similarity import MEASURES
from tmstudio.neural.folder import ModelFolder
from tmstudio.neural.questions import Candidate, Question
from tmstudio.search.arrays import Array

_ENVIRONMENT = {
    "HF_HUB_OFFLINE": "1",
    "HF_HUB_DISABLE_TELEMETRY": "1",
    "USE_HUB_KERNELS": "0",
    "TORCH_FORCE_WEIGHTS_ONLY_LOAD": "1",
    "TORCH_FORCE_NO_WEIGHTS_ONLY_LOAD": "0",
    "TOKENIZERS_PARALLELISM": "false",
    "OMP_WAIT_POLICY": "PASSIVE",  # or a draft can take ten times as long while a core is busy
    "OPENBLAS_NUM_THREADS": "1",  # NumPy's idle threads would spin on the cores that torch needs
}
_PACKAGE_FOLDER = str(Path(__file__).parents[2])


class _Process:
    """A child that starts with the first call and ends when closed or dropped. Any thread may call.

    A model that cannot be loaded, or fails, raises `UserError`.
    """

    def __init__(self, folder: ModelFolder, *load: str) -> None:
        """`load` is the first request."""
        self._folder, self._load = folder.path, load
        self._lock = threading.Lock()
        self._child: subprocess.Popen[bytes] | None = None

    def close(self) -> None:
        """End the process, and with it any call that another thread is waiting for."""
        if child := self._child:
            self._child = None
            _stop(child)

    def _call(self, *request: object) -> Any:
        with self._lock:
            if not (child := self._child):
                child = self._child = _spawn()
                finalize(self, _stop, child)
                try:
                    self._exchange(child, self._load)
                except UserError:
                    self.close()
                    raise
            return self._exchange(child, request)

    def _exchange(self, child: "subprocess.Popen[bytes]", request: Sequence[object]) -> Any:
        assert child.stdin and child.stdout
        try:
            child.stdin.write(json.dumps(request).encode() + b"\n")
            child.stdin.flush()
            kind, value = json.loads(child.stdout.readline())
        except (OSError, ValueError):
            self.close()
            raise InputError(self._folder, "", "the model's process ended unexpectedly") from None
        except BaseException:  # its answer would be taken for that of the next request
            self.close()
            raise
        if kind == "refusal":
            raise UserError(value)
        if kind == "fault":
            raise InputError(self._folder, "", f"the model failed: {value}")
        return value


class ModelProcess(_Process):
    def __init__(self, folder: ModelFolder, languages: tuple[str, str], cache: Path) -> None:
        """`cache` is a folder for the decoder states of examples."""
        super().__init__(folder, "load", str(folder.path), *languages, str(cache.resolve()))

    def start(self) -> None:
        self.prepare([])

    def prepare(self, pairs: Sequence[tuple[str, str]]) -> None:
        """Work out the states of these examples, unless the cache has them."""
        self._call("prepare", pairs)

    def rehearse(self, question: Question, target: str) -> None:
        """Note how the examples speak for a known translation, for the next `fit`."""
        self._call("rehearse", question, target)

    def fit(self) -> list[float]:
        """The gate's weights that suit the rehearsals best."""
        return list(self._call("fit"))

    def translate(self, question: Question, weights: Sequence[float]) -> list[Candidate]:
        return [*map(Candidate.load, self._call("translate", question, weights))]


class EncoderProcess(_Process):
    def __init__(self, folder: ModelFolder) -> None:
        super().__init__(folder, "load_encoder", str(folder.path))

    def start(self) -> None:
        self.measure([[["a"], ["1"]]])

    def measure(self, pairs: Sequence[Sequence[Sequence[str]]]) -> list[Array]:
        """The similarity measures of each pair, which is given as the words of its two sides."""
        found = map(b64decode, self._call("measure", pairs))
        return [np.frombuffer(each, np.int8).reshape(-1, MEASURES) for each in found]


def _spawn() -> "subprocess.Popen[bytes]":
    """Start the server. multiprocessing would run a script that uses the API a second time."""
    program = (
        f"import sys; sys.path.insert(0, {_PACKAGE_FOLDER!r}); import tmstudio; del sys.path[0]"
    )
    command = [
        sys.executable,
        "-P",
        "-c",
        f"{program}; from {__package__}.server import serve; serve()",
    ]
    return subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | _ENVIRONMENT,
    )


def _stop(child: "subprocess.Popen[bytes]") -> None:
    child.kill()
    child.wait()
    for pipe in filter(None, (child.stdin, child.stdout)):
        with suppress(OSError):
            pipe.close()
