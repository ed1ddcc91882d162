"""What lowering a function does outside its own template.

An edit elsewhere replays it, and skips the rest.
"""

from __future__ import annotations

from typing import Final

# What a function may add to its module's lists of names.
DEFINES: Final = 0
ASSIGNS: Final = 1
DEFINES_GLOBAL: Final = 2
PROBES_GLOBAL: Final = 3
REPLACES_EXPORTS: Final = 4


class Capture:
    """A use of an outer function's variable, which may have given that function a register."""

    def __init__(self, declared_at: int, hops: int, register: int, is_write: bool, is_late: bool) -> None:
        self.declared_at = declared_at
        self.hops = hops
        self.register = register
        self.is_write = is_write
        self.is_late = is_late  # it is in a read-only statement
        self.ready_at = 0


class Footprint:
    def __init__(self) -> None:
        self.names: list[tuple[int, str]] = []
        self.captures: list[Capture] = []
