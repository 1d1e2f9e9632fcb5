"""The one thread that calls the solver.

Kokkos belongs to the thread that started it. The caller's thread only waits, and so can show
progress and take Ctrl-C.
"""

import atexit
import os
import queue
import sys
import threading
from collections.abc import Callable
from concurrent import futures
from typing import Any, TypeVar

T = TypeVar("T")
TICK_SECONDS = 0.1

_tasks: queue.SimpleQueue[Callable[[], Any]] = queue.SimpleQueue()
_lock = threading.Lock()
_process: int | None = None
# The calls that have not returned, each with the means to stop it.
_stoppers: dict[futures.Future[Any], Callable[[], None]] = {}


def _serve() -> None:
    while True:
        _tasks.get()()


def _start() -> None:
    global _process
    if sys.is_finalizing():
        raise RuntimeError("ekeland cannot compute while the interpreter shuts down")
    if _process not in (None, os.getpid()):
        raise RuntimeError(
            "ekeland cannot compute in a fork of a process that has used it; "
            'start the processes with multiprocessing.get_context("spawn")'
        )
    with _lock:
        if _process is None:
            threading.Thread(target=_serve, name="ekeland", daemon=True).start()
            _process = os.getpid()


def _end(future: futures.Future[Any], stop: Callable[[], None]) -> None:
    if not future.cancel():
        stop()
        futures.wait([future])


def call(
    work: Callable[[], T],
    stop: Callable[[], None] = lambda: None,
    tick: Callable[[], None] = lambda: None,
) -> T:
    """Waits for the result of the work, with a tick now and then. An exception here stops it."""
    _start()
    future: futures.Future[T] = futures.Future()

    def task() -> None:
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(work())
            except BaseException as error:
                future.set_exception(error)
        del _stoppers[future]

    try:
        _stoppers[future] = stop
        _tasks.put(task)
        while not futures.wait([future], TICK_SECONDS).done:
            tick()
    except BaseException:
        _end(future, stop)
        raise
    return future.result()


def release(holder: list[Any]) -> None:
    """Has the thread drop what the list holds. Safe in a finalizer."""
    _tasks.put(holder.clear)


@atexit.register
def _end_all() -> None:
    """The libraries are about to be torn down, so a solve for a daemon thread must end."""
    if _process == os.getpid():
        for future, stop in reversed(_stoppers.copy().items()):
            _end(future, stop)
        call(lambda: None)
