"""Bulk work in a child process, where it cannot hold up the window and can be stopped at once.

Every task writes all or nothing, so it is stopped by killing it, which is the only way that Windows
has. The parent then removes its partial and temporary files.
"""

import multiprocessing
import os
import shutil
import signal
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from pathlib import Path
from types import ModuleType
from typing import Any, Final, Generic, Self, TypeVar, cast

from tmstudio.atomic import discard, partial_watchers
from tmstudio.errors import UserError
from tmstudio.processes import BackgroundGroup
from tmstudio.progress import Progress, silent
from tmstudio.store.memory import Memory

Result = TypeVar("Result")
_SECONDS_BETWEEN_REPORTS = 0.1
_START_METHOD: Final = "spawn"  # forking a process that has threads is unsafe
_SAFE_PATH = "PYTHONSAFEPATH"
_starting = threading.Lock()  # since that changes the environment and the main module for a moment


class Cancelled(Exception):
    pass


class Task(Generic[Result]):
    """`work(*arguments, progress)` in a child process. `run` waits; any thread may `cancel`."""

    def __init__(self, work: Callable[..., Result], *arguments: object) -> None:
        self._work, self._arguments = work, arguments
        self._cancelled = threading.Event()

    def cancel(self) -> None:
        self._cancelled.set()

    def run(self, progress: Progress) -> Result:
        if self._cancelled.is_set():
            raise Cancelled
        with _Child(self._work, self._arguments) as child:
            while not self._cancelled.is_set():
                kind, value = child.message(0.05)
                if kind == "progress":
                    progress(*value)
                elif kind == "error":
                    raise value
                elif kind == "result":
                    return cast(Result, value)
                elif kind == "ended":
                    raise UserError("A background task ended unexpectedly. Your work is safe.")
        raise Cancelled


class ThreadTask(Task[Result]):
    """Works on an open memory in the calling thread, where starting a child would take longer."""

    def __init__(self, work: Callable[..., Result], memory: Memory, *arguments: object) -> None:
        super().__init__(work, memory, *arguments)
        self._memory = memory

    def run(self, progress: Progress) -> Result:
        shown = -1

        def report(stage: str, done: float) -> None:
            nonlocal shown
            if self._cancelled.is_set():
                raise Cancelled
            if shown != (shown := round(done * 50)):
                progress(stage, done)

        try:
            return self._work(*self._arguments, report)
        finally:
            self._memory.close()  # this thread's connection


class Partner:
    """`serve(pipe, *arguments, progress)` in a child process, to share work with.

    It speaks first, and then answers each question. If it fails it only falls silent, so the
    caller must be able to do all the work itself, where a fault in that work shows again.
    """

    def __init__(self, serve: Callable[..., None], *arguments: object) -> None:
        self._pipe, theirs = multiprocessing.Pipe()
        self._task = Task(serve, theirs, *arguments)

        def run() -> None:
            with theirs, suppress(Cancelled, UserError, OSError, RuntimeError):
                self._task.run(silent)

        self._thread = threading.Thread(target=run, daemon=True)
        self._thread.start()

    @staticmethod
    def is_possible() -> bool:
        """A process of a script's pool may have no children."""
        return not multiprocessing.current_process().daemon

    def answer(self, seconds: float = 0) -> Any:
        """None if there is none in that time."""
        with suppress(EOFError, OSError):
            if self._pipe.poll(seconds):
                return self._pipe.recv()
        return None

    def ask(self, question: object) -> None:
        with suppress(OSError):
            self._pipe.send(question)

    def cancel(self) -> None:
        self._task.cancel()

    def close(self) -> None:
        self.cancel()
        self._thread.join()
        self._pipe.close()


class _Child:
    """The process of a task. Leaving the block ends it, and removes what it left behind."""

    def __init__(self, work: Callable[..., Any], arguments: tuple[object, ...]) -> None:
        context = multiprocessing.get_context(_START_METHOD)
        self._pipe, theirs = context.Pipe(duplex=False)
        self._scratch = tempfile.TemporaryDirectory(prefix="tmstudio-", ignore_cleanup_errors=True)
        self._partials: list[Path] = []
        self._process = context.Process(
            target=_serve, args=(theirs, self._scratch.name, work, arguments)
        )
        with theirs, _starting, _safe_path(), _without_script(work):
            self._process.start()
        self._group = BackgroundGroup(cast(int, self._process.pid), niceness=5)

    def message(self, seconds: float) -> tuple[str, Any]:
        """The kind and value of what it says next, or "silent" or "ended"."""
        try:
            if not self._pipe.poll(seconds):
                return "silent", None
            kind, value = self._pipe.recv()
        except (EOFError, OSError):  # a message cut short, or Windows' word for a dead writer
            return "ended", None
        if kind == "partial":
            self._partials.append(value)
        return kind, value

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._process.kill()
        self._group.kill()
        self._process.join()
        with self._pipe, self._scratch:
            while self.message(0)[0] not in ("silent", "ended"):
                pass
            for partial in self._partials:
                discard(partial)


@contextmanager
def _safe_path() -> Iterator[None]:
    """Python starts a child with `-c`, and so would import from the current folder first."""
    if os.environ.get(_SAFE_PATH):
        yield
        return
    os.environ[_SAFE_PATH] = "1"
    try:
        yield
    finally:  # other programs that the window opens may need their own folder
        os.environ.pop(_SAFE_PATH, None)


@contextmanager
def _without_script(work: Callable[..., Any]) -> Iterator[None]:
    """A child would first run the main module again, and a user's script may have no guard."""
    main = sys.modules["__main__"]
    if work.__module__ != "__main__":
        sys.modules["__main__"] = ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


def _serve(
    pipe: Connection, scratch: str, work: Callable[..., Any], arguments: tuple[object, ...]
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides
    if sys.platform != "win32":
        os.setpgrp()
    threading.Thread(target=_die_with_parent, args=(scratch,), daemon=True).start()
    last, sending = ("", 0.0), threading.Lock()

    def send(kind: str, value: object) -> None:
        with sending:
            pipe.send((kind, value))

    def report(stage: str, done: float) -> None:
        nonlocal last
        if stage != last[0] or time.monotonic() - last[1] > _SECONDS_BETWEEN_REPORTS:
            send("progress", (stage, done))
            last = stage, time.monotonic()

    tempfile.tempdir = scratch
    partial_watchers.append(lambda partial: send("partial", partial))
    try:
        send("result", work(*arguments, report))
    except UserError as error:
        send("error", error)
    except Exception:
        send("error", RuntimeError(traceback.format_exc()))
    finally:
        os._exit(0)


def _die_with_parent(scratch: str) -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        shutil.rmtree(scratch, ignore_errors=True)
        if sys.platform != "win32":
            os.killpg(os.getpid(), signal.SIGKILL)
        os._exit(1)
