"""Parallel work whose result does not depend on the number of threads.

Numba's own thread pools are unsafe after a fork (OpenMP) or under concurrent calls (workqueue), so
kernels release the GIL and run on plain Python threads.
"""

import itertools
import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, Executor, Future
from contextlib import contextmanager
from functools import cache, partial
from typing import Any, TypeVar

import numba

from nx_uga.core.types import Report, silent

Result = TypeVar("Result")

# Below about this many edge visits a task is over before another thread has woken up.
_WORTH_A_THREAD = 100_000
_RANGE = 2**17  # items; NumPy's temporaries of this length stay in the cache

_worker = threading.local()


def thread_count() -> int:
    """``NUMBA_NUM_THREADS`` if it is set, and else the cores that this process may use."""
    count = int(numba.config.NUMBA_NUM_THREADS)  # type: ignore[attr-defined]
    return count if "NUMBA_NUM_THREADS" in os.environ else min(count, _cores_within_quota())


@cache
def _cores_within_quota() -> int:
    try:
        from joblib import cpu_count  # Numba does not see a container's CPU quota
    except RuntimeError:  # the main thread has ended, so no other can start
        return 1
    return int(cpu_count())


@cache
def _pool() -> Executor:
    from concurrent.futures import ThreadPoolExecutor

    return ThreadPoolExecutor(max(thread_count() - 1, 1), "nx-uga")


def _start(task: Callable[[], Result]) -> Future[Result]:
    try:
        return _pool().submit(task)
    except RuntimeError:
        # The main thread has ended. What never starts is taken back by the caller.
        return Future()


def run_together(tasks: Sequence[Callable[[], Result]], work: int) -> list[Result]:
    """The results of independent tasks, each of which visits about ``work`` edges."""
    if work < _WORTH_A_THREAD or len(tasks) < 2 or thread_count() == 1:
        return [task() for task in tasks]
    abandoned, offered = threading.Event(), list(tasks)
    futures = [_start(partial(_run_unless, abandoned, offered, i)) for i in range(1, len(tasks))]
    try:
        done = {0: tasks[0]()}
        # Taking back what has not started keeps this thread busy, and nested calls deadlock-free.
        for index in range(len(tasks) - 1, 0, -1):
            if futures[index - 1].cancel():
                done[index] = tasks[index]()
        return [done[i] if i in done else futures[i - 1].result() for i in range(len(tasks))]
    finally:
        abandoned.set()
        for future in futures:
            future.cancel()
        offered.clear()  # what was taken back stays queued while the pool is busy, with its arrays


def run_reporting(
    tasks: Sequence[Callable[[Report], Result]], work: int, report: Report
) -> list[Result]:
    """As `run_together`, for tasks that tell their progress. Only the caller's thread reports."""
    caller, started = threading.current_thread(), itertools.count()

    def run(task: Callable[[Report], Result]) -> Result:
        before = next(started)
        if threading.current_thread() is not caller:
            return task(silent)
        return task(lambda stage, done: report(stage, (before + done) / len(tasks)))

    return run_together([partial(run, task) for task in tasks], work)


def run_in_ranges(task: Callable[[slice], Result], count: int, size: int = _RANGE) -> list[Result]:
    """The results of ``task`` on consecutive slices, which no thread count changes."""
    slices = [slice(first, min(first + size, count)) for first in range(0, max(count, 1), size)]
    return run_together([partial(task, part) for part in slices], _RANGE)


def _run_unless(
    abandoned: threading.Event, tasks: list[Callable[[], Result]], index: int
) -> Result:
    _worker.abandoned = abandoned
    return tasks[index]()


def check_cancelled() -> None:
    """End a long task on a pool thread once its caller has gone. Ctrl-C reaches only the caller."""
    if hasattr(_worker, "abandoned") and _worker.abandoned.is_set():
        raise CancelledError


class _BlasLimit:
    """Holds BLAS at one thread for as long as any caller needs it."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.holders = 0
        self.limiter: Any = None


_blas = _BlasLimit()


@cache
def _blas_controller() -> Any:
    import scipy.linalg  # noqa: F401  (SciPy's own BLAS must be loaded to be found)
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(user_api="blas")


def _on_a_passing_thread(task: Callable[[], Result]) -> Result:
    """While a thread that has limited OpenBLAS lives, threadpoolctl ignores all others."""
    results: list[Result] = []
    thread = threading.Thread(target=lambda: results.append(task()))
    try:
        thread.start()
    except RuntimeError:  # the main thread has ended
        return task()
    thread.join()
    return results[0]


@contextmanager
def serial_blas() -> Iterator[None]:
    """Run BLAS and LAPACK on one thread: their rounding changes with the thread count."""
    controller = _blas_controller()
    with _blas.lock:
        if _blas.holders == 0:
            _blas.limiter = _on_a_passing_thread(lambda: controller.limit(limits=1))
        _blas.holders += 1
    try:
        with controller.limit(limits=1):  # some libraries keep a limit for each thread
            yield
    finally:
        with _blas.lock:
            _blas.holders -= 1
            if _blas.holders == 0:
                _on_a_passing_thread(_blas.limiter.restore_original_limits)


def _forget_parent_threads() -> None:
    _pool.cache_clear()
    _blas.lock = threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_parent_threads)
