"""When garbage is collected.

A solution is a large cyclic graph, and Python's collector would walk it again and again while it grows.
So collection is off, and is done between files or in pauses. What will last is *frozen*, which keeps it out
of those collections.
"""

from __future__ import annotations

import gc
import sys
from typing import Final

# Objects that have been made and not freed since the last collection, solutions apart. One is due at:
_BETWEEN_FILES: Final = 20_000
_WHEN_IDLE: Final = 30_000
_WHILE_TYPING: Final = 100_000  # about ten megabytes
_FEWEST_EDITS: Final = 20  # before that, those objects are imports and typings that have just been read
_OBJECTS_PER_WORK: Final = 5  # the size of a solution, roughly
# Background work freezes some garbage too. Finding it takes seconds in a large package, so that waits until
# memory has grown by this many percent.
_GROWTH_IN_LONG_PAUSE: Final = 10
_GROWTH_WHEN_IDLE: Final = 30


class Collector:
    """`work` is what went into the solutions that are alive. They are freed by hand, so they don't count."""

    def __init__(self) -> None:
        gc.disable()
        self._has_frozen = False
        self._settled_blocks = 0
        self._edits = 0

    def between_files(self) -> None:
        """What survives a file's check is templates and typings, which last."""
        if _collect_past(_BETWEEN_FILES):
            gc.freeze()

    def after_background_work(self) -> None:
        """The package pass lasts, and is too large to be walked between two keystrokes."""
        gc.freeze()
        self._has_frozen = True

    def collect_all(self) -> None:
        gc.unfreeze()
        gc.collect()

    def note_edit(self) -> None:
        self._edits += 1

    def while_typing(self, work: int) -> None:
        if self._edits >= _FEWEST_EDITS and _collect_past(_WHILE_TYPING + _OBJECTS_PER_WORK * work):
            self._edits = 0

    def when_idle(self, work: int, is_long_pause: bool) -> None:
        growth = _GROWTH_IN_LONG_PAUSE if is_long_pause else _GROWTH_WHEN_IDLE
        if self._has_frozen and self._has_grown(growth):
            gc.unfreeze()
            gc.collect()
            gc.freeze()
            self._has_frozen, self._settled_blocks = False, sys.getallocatedblocks()
        else:
            _collect_past(0 if is_long_pause else _WHEN_IDLE + _OBJECTS_PER_WORK * work)

    def _has_grown(self, percent: int) -> bool:
        blocks = sys.getallocatedblocks()
        self._settled_blocks = self._settled_blocks or blocks
        return blocks * 100 > self._settled_blocks * (100 + percent)


def _collect_past(count: int) -> bool:
    is_due = gc.get_count()[0] > count
    if is_due:
        gc.collect()
    return is_due
