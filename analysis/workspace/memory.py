"""When garbage is collected.

A solution is a large cyclic graph, and Python's collector would walk it again and again while it grows.
So collection is off, and is done between files or between keystrokes. What will last is *frozen*, which
keeps it out of those collections.
"""

from __future__ import annotations

import gc
from typing import Final

# Objects made since the last collection: when one is due between files, when it is worth the risk of
# delaying a keystroke, and when it must not wait even for a pause.
_AFTER_FILES: Final = 20_000
_AFTER_KEYSTROKES: Final = 200_000
_BACKLOG: Final = 1_000_000
# A tree that is in use survives one collection, and is garbage by the next few.
_YOUNG_COLLECTIONS: Final = 4
# Each stretch of background work also freezes the trees of that moment. After this many, they are freed.
_FROZEN_STRETCHES: Final = 8


class Collector:
    def __init__(self) -> None:
        gc.disable()
        self._is_freezing = False
        self._stretches = 0

    def between_files(self) -> None:
        """What survives here is templates, typings or the package pass, which last."""
        if gc.get_count()[0] > _AFTER_FILES:
            gc.collect()
            gc.freeze()
            self._stretches += not self._is_freezing
            self._is_freezing = True

    def between_keystrokes(self) -> None:
        new, young, _ = gc.get_count()
        if new > _AFTER_KEYSTROKES:
            gc.collect(2 if young >= _YOUNG_COLLECTIONS else 0)

    def when_busy(self) -> None:
        if gc.get_count()[0] > _BACKLOG:
            self.between_keystrokes()

    def note_edit(self) -> None:
        self._is_freezing = False
        self.when_busy()

    def when_idle(self) -> None:
        is_thorough = self._stretches >= _FROZEN_STRETCHES
        if is_thorough:
            gc.unfreeze()
        gc.collect()
        if is_thorough:
            gc.freeze()
            self._stretches = 0
