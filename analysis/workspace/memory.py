"""When garbage is collected.

A solution is a large cyclic graph, and Python's collector would walk it again and again while it grows.
So collection is off, and is done between files or when the editor is idle.
"""

from __future__ import annotations

import gc
from typing import Final

# Objects allocated since the last collection, past which a busy editor or a long check collects anyway.
_BACKLOG: Final = 400_000
_WORTH_COLLECTING: Final = 20_000
# After so many collections of new objects, everything is looked at.
_YOUNG_COLLECTIONS: Final = 12


class Collector:
    def __init__(self) -> None:
        self._young = 0
        gc.disable()

    def collect_if_due(self) -> None:
        if gc.get_count()[0] > _BACKLOG:
            self._young += 1
            if self._young >= _YOUNG_COLLECTIONS:
                self.collect()
            else:
                gc.collect(1)

    def collect_young(self) -> None:
        if gc.get_count()[0] > _WORTH_COLLECTING:
            gc.collect(1 if gc.get_count()[1] >= 2 else 0)

    def collect(self) -> None:
        self._young = 0
        gc.collect()
