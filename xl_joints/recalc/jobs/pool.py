"""Runs jobs on a process pool, and carries on after a worker's crash."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from typing import TypeVar

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")


def run_on_pool(
    run: Callable[[Job], Outcome], jobs: Sequence[Job], workers: int | None, crashed: Callable[[Job], Outcome]
) -> Iterator[Outcome]:
    """Yields each outcome as soon as it is ready. `crashed` gives the outcome of a job that kills its worker."""
    waiting = list(jobs)
    count = min(workers or os.cpu_count() or 1, 61)  # the most that Windows can wait for
    while waiting:
        yield from _until_a_crash(waiting, count, run)
        # A crash breaks the whole pool, and does not say which job caused it. So the likely ones run again alone.
        suspects, waiting = waiting[: 2 * count + 1], waiting[2 * count + 1 :]
        for job in suspects:
            yield from _until_a_crash(alone := [job], 1, run)
            if alone:
                yield crashed(job)


def _until_a_crash(waiting: list[Job], workers: int, run: Callable[[Job], Outcome]) -> Iterator[Outcome]:
    """Takes each finished job off `waiting`."""
    # Workers are spawned on every system, as Windows must; Ctrl+C is for this process to handle.
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(min(workers, len(waiting)), context, signal.signal, (signal.SIGINT, signal.SIG_IGN))
    try:
        futures = {}
        with suppress(BrokenProcessPool):
            for job in waiting:
                futures[pool.submit(run, job)] = job
        for future in as_completed(futures):
            if not isinstance(future.exception(), BrokenProcessPool):
                waiting.remove(futures[future])
                yield future.result()
    finally:
        pool.shutdown(cancel_futures=True)
