"""Worker processes that share out a list of items. One that hangs or crashes is replaced."""

from __future__ import annotations

import logging
import multiprocessing
import os
import signal
import sys
import threading
from bisect import bisect_left
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from logging.handlers import QueueHandler
from multiprocessing.connection import wait
from queue import SimpleQueue
from typing import Any, Final

from analysis.base.deadline import DEADLINE
from analysis.base.stack import run_deep

_MAX_BATCH: Final = 8  # the last batch keeps the other workers waiting
_MAX_FAILED_STARTS: Final = 3
_log: Final = logging.getLogger("weir")


class _Worker:
    def __init__(self, make_task: Callable[[], Any], start_method: str, position: int) -> None:
        context: Any = multiprocessing.get_context(start_method)
        ours, theirs = context.Pipe()
        self.pipe = ours
        self.process = context.Process(target=_work, args=(make_task, theirs), daemon=True)
        self.process.start()
        theirs.close()
        self.is_ready = False
        self.position = position  # where its stretch of the items goes on; neighbours share imports
        self.batch: deque[int] = deque()  # the indexes of the items that it has yet to answer

    def stop(self) -> None:
        self.pipe.close()
        self.process.kill()
        self.process.join()


class Pool:
    """An outcome is a list of one result, or empty for an item that killed two workers."""

    def __init__(
        self,
        make_task: Callable[[], Any],
        items: list[Any],
        jobs: int,
        on_outcome: Callable[[Any, list[Any]], None],
    ) -> None:
        self._make_task = make_task
        self._items = items
        self._jobs = min(jobs, len(items))
        self._on_outcome = on_outcome
        self._waiting = list(range(len(items)))
        self._retried: set[int] = set()
        self._workers: list[_Worker] = []
        self._failed_starts = 0
        # A fork need not import Weir again. Elsewhere it is missing, or unsafe in the system's libraries.
        self.start_method = "fork" if sys.platform == "linux" else "spawn"

    def run(self) -> list[Any]:
        """Returns the items that are left because no worker would start."""
        try:
            while self._waiting or any(worker.batch for worker in self._workers):
                self._hire()
                if not self._workers:
                    _log.warning("Worker processes do not start, so Weir goes on without them.")
                    break
                for worker in self._workers:
                    self._feed(worker)
                ready = wait([worker.pipe for worker in self._workers])
                for worker in [each for each in self._workers if each.pipe in ready]:
                    self._hear(worker)
        finally:
            for worker in self._workers:
                worker.process.kill()  # so that they all go at once
            for worker in self._workers:
                worker.stop()
        return [self._items[index] for index in self._waiting]

    def _hire(self) -> None:
        while self._waiting and len(self._workers) < self._jobs and self._failed_starts < _MAX_FAILED_STARTS:
            try:
                position = len(self._items) * len(self._workers) // self._jobs
                self._workers.append(_Worker(self._make_task, self.start_method, position))
            except OSError:
                self._failed_starts += 1

    def _feed(self, worker: _Worker) -> None:
        if worker.is_ready and self._waiting and not worker.batch:
            size = max(1, min(_MAX_BATCH, len(self._waiting) // (self._jobs * 4)))
            first = min(bisect_left(self._waiting, worker.position), len(self._waiting) - size)
            worker.batch.extend(self._waiting[first : first + size])
            del self._waiting[first : first + size]
            worker.position = worker.batch[-1]
            with suppress(OSError):  # its death shows when we next listen
                worker.pipe.send([self._items[index] for index in worker.batch])

    def _hear(self, worker: _Worker) -> None:
        try:
            outcome, records = worker.pipe.recv()
        except (EOFError, OSError):
            self._bury(worker)
            return
        for record in records:
            _log.handle(record)
        if not worker.is_ready:
            worker.is_ready = True
        else:
            self._on_outcome(self._items[worker.batch.popleft()], outcome)

    def _bury(self, worker: _Worker) -> None:
        self._workers.remove(worker)
        worker.stop()
        if not worker.is_ready:
            self._failed_starts += 1
        elif worker.batch and worker.batch[0] in self._retried:
            item = self._items[worker.batch.popleft()]
            _log.error("The analysis hung or crashed twice on %s", item)
            self._on_outcome(item, [])
        elif worker.batch:
            self._retried.add(worker.batch[0])
        self._waiting = sorted([*self._waiting, *worker.batch])


def _work(make_task: Callable[[], Any], pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    records: SimpleQueue[logging.LogRecord] = SimpleQueue()
    _log.handlers = [QueueHandler(records)]
    _log.propagate = False
    DEADLINE.enable()
    DEADLINE.extend()
    with suppress(EOFError, ConnectionError):
        run_deep(lambda: _answer(make_task(), pipe, records))


def _answer(task: Callable[[Any], Any], pipe: Any, records: SimpleQueue[logging.LogRecord]) -> None:
    pipe.send(([], []))  # ready
    while True:
        DEADLINE.clear()
        for item in pipe.recv():
            DEADLINE.extend()
            outcome = task(item)
            pipe.send((outcome, [records.get() for _ in range(records.qsize())]))


def _exit_with_parent() -> None:
    parent = multiprocessing.parent_process()
    if parent is not None:
        parent.join()
        os._exit(1)
