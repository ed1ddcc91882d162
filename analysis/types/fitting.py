"""Makes a printed type fit: a hover on a screen, and a message on a line."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from analysis.types.notation import CLOSERS, CUT, OPENERS, PUNCTUATION, split
from analysis.types.reading import Printer

WIDTH: Final = 90
HEIGHT: Final = 24
_LONGEST_IN_MESSAGE: Final = 80
_SHORTEST_BROKEN: Final = 30  # breaking a shorter list costs more lines than it is worth
_INDENT: Final = "  "


def fitted(printer: Printer, write: Callable[[Printer], str]) -> str:
    """The most detailed block that fits on a screen, with the recursive types that it names."""
    while True:
        block = write(printer)
        definitions = [f"type {name} = {type}" for name, type in printer.definitions.items() if name in block]
        lines = [row for line in [*block.split("\n"), *definitions] for row in _broken(line)]
        if sum(_rows(line) for line in lines) <= HEIGHT:
            return "\n".join(lines)
        briefer = printer.briefer()
        if briefer is None:
            return "\n".join(_clipped(lines))
        printer = briefer


def shortened(type: str, most: int = _LONGEST_IN_MESSAGE) -> str:
    if len(type) <= most:
        return type
    kept = type[: most - len(" " + CUT)]
    return f"{kept.rpartition(' ')[0] or kept} {CUT}"


def _rows(line: str) -> int:
    """How many it takes in an editor that folds it."""
    return 1 + max(0, len(line) - 1) // WIDTH


def _clipped(lines: list[str]) -> list[str]:
    kept = [shortened(line, WIDTH) for line in lines]
    return kept if len(kept) <= HEIGHT else [*kept[: HEIGHT - 1], CUT]


def _broken(line: str) -> list[str]:
    """A long line's longest list gets a line for each entry, and so on until the lines are short."""
    if len(line) <= WIDTH or line.startswith("//"):
        return [line]
    opener, closer = _longest_list(line)
    if closer - opener < _SHORTEST_BROKEN:
        return [line]
    margin = line[: len(line) - len(line.lstrip())]
    lines = _broken(line[: opener + 1])
    for entry in _entries(line[opener + 1 : closer], line[opener]):
        lines += _broken(margin + _INDENT + entry)
    return lines + _broken(margin + line[closer:])


def _entries(inside: str, bracket: str) -> list[str]:
    """With the punctuation that ends their lines."""
    if bracket == "{" and ":" in inside:
        return [entry if entry == CUT else entry + ";" for entry in split(inside, ";")]
    entries = split(inside, ",")
    return [entry + "," for entry in entries[:-1]] + entries[-1:]


def _longest_list(line: str) -> tuple[int, int]:
    """Where its brackets are. A list is an object's members, or several parameters or items."""
    longest = (0, 0)
    openers: list[int] = []
    has_comma: set[int] = set()
    for token in PUNCTUATION.finditer(line):
        if token[0] in OPENERS:
            openers.append(token.start())
        elif token[0] == "," and openers:
            has_comma.add(openers[-1])
        elif token[0] in CLOSERS and openers:
            opener = openers.pop()
            is_list = line.startswith("{ ", opener) or (line[opener] in "([" and opener in has_comma)
            if is_list and token.start() - opener > longest[1] - longest[0]:
                longest = (opener, token.start())
    return longest
