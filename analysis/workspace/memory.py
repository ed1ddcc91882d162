"""When garbage is collected.

A solution is a large cyclic graph, and Python's collector would walk it again and again while it grows.
So collection is off, and is done between files or in pauses. What will last is *frozen*, which keeps it out
of those collections.
"""

from __future__ import annotations

import gc
from typing import Final

# Objects that have been made and not freed since the last collection. One is due at these counts:
_BETWEEN_FILES: Final = 20_000
_WHEN_IDLE: Final = 50_000
_BETWEEN_KEYSTROKES: Final = 80_000  # about ten megabytes, which a few hundred edits leave behind
_WITHOUT_A_PAUSE: Final = 1_000_000
# Each stretch of background work freezes some garbage too. After this many, it can't wait for a long pause.
_FROZEN_STRETCHES: Final = 16


class Collector:
    def __init__(self) -> None:
        gc.disable()
        self._is_freezing = False
        self._stretches = 0

    def between_files(self) -> None:
        """What survives a file's check is templates and typings, which last."""
        if _collect_past(_BETWEEN_FILES):
            gc.freeze()

    def after_background_work(self) -> None:
        """The package pass lasts, and is too large to be walked between two keystrokes."""
        gc.freeze()
        self._stretches += not self._is_freezing
        self._is_freezing = True

    def after_edit(self) -> None:
        self._is_freezing = False
        _collect_past(_WITHOUT_A_PAUSE)

    def between_keystrokes(self) -> None:
        _collect_past(_BETWEEN_KEYSTROKES)

    def when_idle(self, is_long_pause: bool) -> None:
        if self._stretches < (1 if is_long_pause else _FROZEN_STRETCHES):
            _collect_past(0 if is_long_pause else _WHEN_IDLE)
            return
        gc.unfreeze()
        gc.collect()
        gc.freeze()
        self._stretches = 0


def _collect_past(count: int) -> bool:
    is_due = gc.get_count()[0] > count
    if is_due:
        gc.collect()
    return is_due
