"""Threads with room for deep recursion: compiled code that overflows its stack crashes the process."""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Callable
from typing import Final, TypeVar

T = TypeVar("T")

STACK_BYTES: Final = 512 * 1024 * 1024  # address space only: pages are committed as they are used
RECURSION_LIMIT: Final = 1_000_000

_starting: Final = threading.Lock()  # the stack size is one setting for the whole process
if sys.platform == "linux":  # a forked worker must not find it held
    os.register_at_fork(
        before=_starting.acquire, after_in_parent=_starting.release, after_in_child=_starting.release
    )


def start_deep_thread(work: Callable[[], object]) -> threading.Thread:
    """Start `work` on a daemon thread with a large stack."""
    sys.setrecursionlimit(RECURSION_LIMIT)
    thread = threading.Thread(target=work, name="weir-analysis", daemon=True)
    with _starting:
        usual = threading.stack_size(STACK_BYTES)
        try:
            thread.start()
        finally:
            threading.stack_size(usual)
    return thread


def run_deep(work: Callable[[], T]) -> T:
    """Run `work` on a large stack, and return or raise what it does."""
    results: list[T] = []
    failures: list[BaseException] = []

    def attempt() -> None:
        try:
            results.append(work())
        except BaseException as failure:
            failures.append(failure)

    start_deep_thread(attempt).join()
    if failures:
        raise failures.pop()
    return results.pop()
