"""Makes a type fit: a hover on a screen, and a message on a line."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from analysis.types.lines import Line, broken, footnotes
from analysis.types.reading import Reader
from analysis.types.tree import ELIDED

WIDTH: Final = 90
HEIGHT: Final = 24
_LONGEST_IN_MESSAGE: Final = 80


def fitted(reader: Reader, write: Callable[[Reader], list[Line]]) -> str:
    """The most detailed block that fits on a screen, with the recursive types that it names."""
    while True:
        block = write(reader)
        definitions: dict[str, Line] = {}
        for line in block:
            footnotes(line, definitions)
        block += [[f"type {name} = ", *definition] for name, definition in definitions.items()]
        rows = [row for line in block for row in broken(line, WIDTH)]
        if sum(_height(row) for row in rows) <= HEIGHT:
            return "\n".join(rows)
        briefer = reader.briefer()
        if briefer is None:
            return "\n".join(_clipped(rows))
        reader = briefer


def shortened(text: str, most: int = _LONGEST_IN_MESSAGE) -> str:
    if len(text) <= most:
        return text
    kept = text[: most - len(" " + ELIDED.mark)]
    return f"{kept.rpartition(' ')[0] or kept} {ELIDED.mark}"


def _height(row: str) -> int:
    """How many rows it takes in an editor that folds it."""
    return 1 + max(0, len(row) - 1) // WIDTH


def _clipped(rows: list[str]) -> list[str]:
    kept = [shortened(row, WIDTH) for row in rows]
    return kept if len(kept) <= HEIGHT else [*kept[: HEIGHT - 1], ELIDED.mark]
