"""Runs a task over many items, here or in worker processes, and outlives a failure on any of them."""

from __future__ import annotations

import logging
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from analysis.base.stack import run_deep

T = TypeVar("T")
R = TypeVar("R")


def run_in_workers(
    make_task: Callable[[], Callable[[T], R]],
    items: list[T],
    jobs: int,
    on_result: Callable[[T, R], None],
    on_lost: Callable[[T], None],
    is_guarded: bool = False,
) -> None:
    """Each item ends in one call: of `on_lost` if its task raised or it killed two workers.

    `make_task`, the items and the results are pickled, and each worker calls `make_task` once.
    With `is_guarded`, even a single job gets a worker, so that a hang or a crash costs one item.
    """

    def report(item: T, outcome: list[R]) -> None:
        if outcome:
            on_result(item, outcome[0])
        else:
            on_lost(item)

    if items and (is_guarded or (jobs > 1 and len(items) > 1)):
        from analysis.project.workers.pool import Pool  # multiprocessing is slow to import

        items = Pool(partial(_guarded, make_task), items, jobs, report).run()
    if items:
        run_deep(lambda: _run_here(make_task(), items, report))


def _run_here(task: Callable[[T], R], items: list[T], report: Callable[[T, list[R]], None]) -> None:
    for item in items:
        report(item, _attempt(task, item))


def _guarded(make_task: Callable[[], Callable[[T], R]]) -> Callable[[T], list[R]]:
    return partial(_attempt, make_task())


def _attempt(task: Callable[[T], R], item: T) -> list[R]:
    """The result, or nothing after an internal error."""
    try:
        return [task(item)]
    except Exception:
        logging.getLogger("weir").exception("Internal error while working on %s", item)
        return []
