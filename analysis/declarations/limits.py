"""Bounds on recursion, which compiled code must keep itself. Past one, a type is `any`."""

from typing import Final

# Types within types, and namespaces within namespaces. The bundled typings need under half of this.
MAX_NESTING: Final = 48

# Imports, re-exports, aliases and base classes followed to answer one question. This also ends cycles.
MAX_HOPS: Final = 32


class Hops:
    """Counts the hops in progress. Every `enter` that succeeds is paired with a `leave`."""

    def __init__(self) -> None:
        self._count = 0

    def enter(self) -> bool:
        if self._count >= MAX_HOPS:
            return False
        self._count += 1
        return True

    def leave(self) -> None:
        self._count -= 1


HOPS: Final[Hops] = Hops()
