"""Threads with room for deep recursion: compiled code that overflows its stack crashes the process."""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Callable
from typing import Final, TypeVar

from analysis.base.answers import CannotRun

T = TypeVar("T")

STACK_BYTES: Final = 512 * 1024 * 1024  # address space only: pages are committed as they are used
RECURSION_LIMIT: Final = 1_000_000
_SMALLEST_BYTES: Final = 16 * 1024 * 1024
_PARTS_OF_ADDRESS_SPACE: Final = 16  # a worker has three such stacks, and needs most of its space for data
_BYTES_PER_LEVEL: Final = 5 * 1024  # of a syntax tree, in the pass that takes the most

_thread: Final = threading.local()

_starting: Final = threading.Lock()  # the stack size is one setting for the whole process
if sys.platform == "linux":  # a forked worker must not find it held
    os.register_at_fork(
        before=_starting.acquire, after_in_parent=_starting.release, after_in_child=_starting.release
    )


def start_deep_thread(work: Callable[[], object]) -> threading.Thread:
    """Start `work` on a daemon thread with a large stack, or as large a one as the system allows."""
    sys.setrecursionlimit(RECURSION_LIMIT)
    size = _affordable_bytes()
    while size >= _SMALLEST_BYTES:
        thread = threading.Thread(target=_run, args=(work, size), name="weir-analysis", daemon=True)
        with _starting:
            usual = threading.stack_size(size)
            try:
                thread.start()
                return thread
            except RuntimeError:  # "can't start new thread"
                size //= 2
            finally:
                threading.stack_size(usual)
    raise CannotRun("The system allows no further thread; see its limits, `ulimit -v` and `ulimit -u`.")


def levels_that_fit() -> int:
    """How deep a syntax tree this thread's stack has room for."""
    size: int = getattr(_thread, "stack_bytes", STACK_BYTES)
    return size // _BYTES_PER_LEVEL


def _run(work: Callable[[], object], stack_bytes: int) -> None:
    _thread.stack_bytes = stack_bytes
    work()


def _affordable_bytes() -> int:
    """`ulimit -v` counts a stack in full, used or not."""
    size = STACK_BYTES
    if sys.platform == "win32":
        size //= 4  # there Python refuses 256 MB or more
    else:
        import resource

        limit = resource.getrlimit(resource.RLIMIT_AS)[0]
        while size > _SMALLEST_BYTES and 0 <= limit < size * _PARTS_OF_ADDRESS_SPACE:
            size //= 2
    return size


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
