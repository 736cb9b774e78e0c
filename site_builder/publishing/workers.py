"""Runs jobs on all cores. Unlike a ProcessPoolExecutor, it can stop a worker in mid-job."""

import multiprocessing
import os
import pickle
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain, islice
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection, wait
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar

from site_builder.language import _, current_language, using
from site_builder.model.problems import NOWHERE, ContentError

Item = TypeVar("Item")
Result = TypeVar("Result")


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def run_jobs(
    function: Callable[[Item], Result], items: Iterable[Item], jobs: int, may_fork: bool = True
) -> Iterator[tuple[Item, Result]]:
    """Yield each item with its result as it finishes; the first exception ends all jobs.

    The function, items and results must be picklable, and not defined in `__main__`. The function
    is sent to each worker once, with whatever it carries. Items are drawn as they are needed.
    Without `may_fork`, workers start as new programs and share no memory with this one.
    """
    waiting = iter(items)
    # Windows cannot wait on more than some sixty pipes.
    first = list(islice(waiting, max(1, min(jobs, 60) if os.name == "nt" else jobs)))
    if len(first) < 2:
        for item in chain(first, waiting):
            yield item, function(item)
        return
    method = multiprocessing.get_start_method()
    if method == "fork" and (not may_fork or _has_other_threads()):
        method = "spawn"
    workers: list[_Worker] = []
    try:
        with _defer_interrupts(method), _hide_main_module():
            workers.extend(_Worker(function, method) for _ in first)
        busy: dict[Any, _Worker] = {}
        for worker, item in zip(workers, first, strict=True):
            busy[worker.pipe] = worker.begin(item)
        while busy:
            for pipe in wait(busy):
                worker = busy.pop(pipe)
                finished = worker.item, worker.result()
                for item in islice(waiting, 1):
                    busy[pipe] = worker.begin(item)
                yield finished
    finally:
        for worker in workers:
            worker.stop()


def _has_other_threads() -> bool:
    """Return whether this process has more threads than one, or may have.

    A forked child lacks them and may wait for them forever. Python does not know of Typst's.
    """
    try:
        return len(list(Path("/proc/self/task").iterdir())) > 1
    except OSError:
        return True


class _Worker:
    def __init__(self, function: Callable[[Any], Any], method: str) -> None:
        context: Any = multiprocessing.get_context(method)
        self.pipe, child_end = multiprocessing.Pipe()
        self._process = context.Process(
            target=_work, args=(function, child_end, current_language()), daemon=True
        )
        self._process.start()
        child_end.close()

    def begin(self, item: Any) -> "_Worker":
        self.item = item
        with suppress(ConnectionError):  # `result` reports a dead worker.
            self.pipe.send(item)
        return self

    def result(self) -> Any:
        try:
            succeeded, value = self.pipe.recv()
        except (EOFError, OSError):
            self._process.join(5)
            code = self._process.exitcode or 0
            raise ContentError.at(
                NOWHERE,
                _(
                    "A worker process died (signal {value}), perhaps for lack of memory.",
                    value=-code,
                )
                if code < 0
                else _(
                    "A worker process died (exit status {code}), perhaps for lack of memory.",
                    code=code,
                ),
                _("Build again, in a single process if it happens again."),
                needs="one_process",
            ) from None
        if not succeeded:
            raise value
        return value

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self.pipe.close()


@contextmanager
def _defer_interrupts(method: str) -> Iterator[None]:
    """Block Ctrl-C for now. Workers inherit this, so that none is interrupted while it starts."""
    if sys.platform == "win32":
        yield
        return
    if method != "fork":
        resource_tracker.ensure_running()  # Starting it later would unblock the signal.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def _hide_main_module() -> Iterator[None]:
    """Keep spawned workers from importing the calling script, which would run its build again."""
    main = sys.modules["__main__"]
    sys.modules["__main__"] = ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


def _work(function: Callable[[Any], Any], pipe: Connection, language: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_die_with_parent, daemon=True).start()
    with using(language), suppress(EOFError, OSError):
        while True:
            pipe.send_bytes(_pickled_outcome(function, pipe.recv()))


def _pickled_outcome(function: Callable[[Any], Any], item: Any) -> bytes:
    try:
        return pickle.dumps((True, function(item)))
    except Exception as error:
        trace = traceback.format_exc()
        error.add_note(f"In a worker process:\n{trace}")
        try:
            outcome = pickle.dumps((False, error))
            pickle.loads(outcome)  # Some exceptions can be pickled but not unpickled.
        except Exception:
            return pickle.dumps((False, RuntimeError(trace)))
        return outcome


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
