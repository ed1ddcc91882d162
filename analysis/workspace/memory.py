"""When garbage is collected.

A solution is a large cyclic graph, and Python's collector would walk it again and again while it grows.
So collection is off, and is done between files or between keystrokes.
"""

from __future__ import annotations

import gc
from typing import Final

# Objects made since the last collection: when one is due between files, when it is worth the risk of
# delaying a keystroke, and when it must not wait even for a pause.
_AFTER_FILES: Final = 20_000
_AFTER_KEYSTROKES: Final = 400_000
_BACKLOG: Final = 1_000_000
# A solution that is in use survives one collection, and is garbage by the next few.
_YOUNG_COLLECTIONS: Final = 2
# Collections of that kind after which one of everything must not wait for the editor to be idle.
_MIDDLE_COLLECTIONS: Final = 6


class Collector:
    def __init__(self) -> None:
        gc.disable()

    def between_files(self) -> None:
        """What survives a file's check is templates and typings, which last, so it is never walked again."""
        if gc.get_count()[0] > _AFTER_FILES:
            gc.collect(0)
            gc.freeze()

    def between_keystrokes(self) -> None:
        new, young, middle = gc.get_count()
        if middle >= _MIDDLE_COLLECTIONS:
            self.when_idle()
        elif new > _AFTER_KEYSTROKES:
            gc.collect(1 if young >= _YOUNG_COLLECTIONS else 0)

    def when_busy(self) -> None:
        if gc.get_count()[0] > _BACKLOG:
            self.between_keystrokes()

    def when_idle(self) -> None:
        gc.collect()
