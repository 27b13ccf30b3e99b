"""Drafting on the other cores. Half of a draft is Python, so threads would queue for its lock."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from multiprocessing.connection import Connection
from pathlib import Path
from time import perf_counter
from typing import Any

from tmstudio.parallel import cores, installed_memory
from tmstudio.progress import Progress
from tmstudio.store.memory import Memory
from tmstudio.text.context import Context
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.translate.registry import Need, needs_of
from tmstudio.workbench.drafting.drafter import Drafter
from tmstudio.workbench.drafting.segment import first_suggestion
from tmstudio.workbench.drafting.suggestion import Suggestion
from tmstudio.workbench.tasks import Partner

Asked = tuple[TaggedText, Context]

_SECONDS_FOR_EACH = 2.0  # of work left, for a process to repay its start
_SEGMENTS_TIMED = 9  # before the rest is estimated
_BATCH = 16
_MOST_PROCESSES = 32
_SHARE_OF_MEMORY = 0.25  # of the computer's, for all of them
_BYTES_AT_START, _BYTES_OF_TRANSFER = 250 << 20, 550 << 20


def first_suggestions(
    drafter: Drafter,
    segments: Sequence[Asked],
    engine: str,
    least: int,
    report: Callable[[int], None],
) -> list[Suggestion | None]:
    """Just what one core would give. `report` is told how many are done.

    This process drafts too and waits for no other, so one that is slow or fails costs nothing.
    """
    found: dict[int, Suggestion | None] = {}
    unclaimed, times = iter(range(len(segments))), []
    processes: list[_Process] = []
    most = _most_processes(drafter, engine)
    try:
        for number in _own_share(unclaimed, len(segments), found):
            report(len(found))
            start = perf_counter()
            found[number] = first_suggestion(drafter, *segments[number], engine, least)
            times.append(perf_counter() - start)
            for process in processes:
                found |= process.exchange(unclaimed, segments)
            if len(times) >= _SEGMENTS_TIMED and len(processes) < most:
                pace = sorted(times[-_SEGMENTS_TIMED:])[_SEGMENTS_TIMED // 2]
                if pace * (len(segments) - len(found)) > _SECONDS_FOR_EACH * (len(processes) + 1):
                    processes.append(_Process(drafter, engine, least))
    finally:
        for process in processes:
            process.cancel()
        for process in processes:
            process.close()
    return [found[number] for number in range(len(segments))]


def _own_share(unclaimed: Iterator[int], count: int, found: dict[int, Any]) -> Iterator[int]:
    """What nobody has taken, and then what the others have not delivered, from their last back."""
    yield from unclaimed
    yield from (number for number in reversed(range(count)) if number not in found)


def _most_processes(drafter: Drafter, engine: str) -> int:
    needs = needs_of(engine)
    if Need.MODEL in needs and drafter.model.is_available:  # the model uses the cores itself
        return 0
    if not Partner.is_possible():
        return 0
    size = _BYTES_AT_START + _BYTES_OF_TRANSFER * (
        Need.TRANSFER in needs and drafter.transfer.is_available
    )
    with suppress(OSError):
        size += sum(file.stat().st_size for file in drafter.memory.cache_folder.rglob("*"))
    return min(cores(_MOST_PROCESSES) - 1, int(installed_memory() * _SHARE_OF_MEMORY // size))


class _Process(Partner):
    """It gets a batch for each answer, of which the first is the state of its drafter."""

    def __init__(self, drafter: Drafter, engine: str, least: int) -> None:
        self._state, self._batch = drafter.state(engine), list[int]()
        super().__init__(_serve, drafter.memory.path, engine, least)

    def exchange(
        self, unclaimed: Iterator[int], segments: Sequence[Asked]
    ) -> dict[int, Suggestion | None]:
        """What it has finished, if anything. It is then given more."""
        if (answer := self.answer()) is None:
            return {}
        if not self._batch and answer != self._state:  # the cache is not what we draft from
            self.cancel()
            return {}
        found = dict(zip(self._batch, answer, strict=True)) if self._batch else {}
        self._batch = list(islice(unclaimed, _BATCH))
        self.ask([segments[number] for number in self._batch])
        return found


def _serve(pipe: Connection, path: Path, engine: str, least: int, _: Progress) -> None:
    with Memory(path) as memory:
        drafter = Drafter.of(memory)
        pipe.send(drafter.state(engine))
        while batch := pipe.recv():
            pipe.send(
                [
                    first_suggestion(drafter, source, context, engine, least)
                    for source, context in batch
                ]
            )
