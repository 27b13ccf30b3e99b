"""Compiling on the spare cores, where the machine code that was shipped does not fit."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from threading import Thread

from tmstudio.log import log_error
from tmstudio.parallel import cores, in_parallel
from tmstudio.progress import Progress, silent
from tmstudio.workbench.tasks import Cancelled, Task

_MOST_PROCESSES = 4  # each takes 300 MB


@contextmanager
def compiling_ahead() -> Iterator[None]:
    """What is not done by the end of the block is left for the next time."""
    shares = max(1, min(cores() - 1, _MOST_PROCESSES))
    tasks = [Task(_compile_share, share, shares) for share in range(shares)]
    thread = Thread(target=_run, args=[tasks])
    thread.start()
    try:
        yield
    finally:
        for task in tasks:
            task.cancel()
        thread.join()


def _run(tasks: Sequence[Task[None]]) -> None:
    from tmstudio.compiled.plan import finish, unfinished_plan

    try:
        if plan := unfinished_plan():
            list(in_parallel(lambda task: task.run(silent), tasks))
            finish(plan)
    except Cancelled:
        pass
    except Exception as error:  # each loop is still compiled when it is needed
        log_error(error)


def _compile_share(share: int, shares: int, _: Progress) -> None:
    from tmstudio.compiled.plan import compile_share, unfinished_plan

    if plan := unfinished_plan():
        compile_share(plan, share, shares)
