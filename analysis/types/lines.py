"""Printed text that still knows its lists, so that a long line can be broken between their entries."""

from __future__ import annotations

from typing import Final

_SHORTEST_BROKEN: Final = 30  # breaking a shorter list costs more lines than it is worth


class Listing:
    """An object's members, or several parameters or items, with the brackets around them."""

    def __init__(self, brackets: str, entries: list[Line], separator: str) -> None:
        self.brackets = brackets
        self.entries = entries
        self.separator = separator
        padding = " " if brackets == "{}" else ""
        inside = (separator + " ").join([flat(entry) for entry in entries])
        self.text = brackets[0] + padding + inside + padding + brackets[1]


class Footnote:
    """The name of a type that is defined below the text that uses it."""

    def __init__(self, name: str, definition: Line) -> None:
        self.text = name
        self.definition = definition


Line = list[str | Listing | Footnote]


def flat(line: Line) -> str:
    return "".join([piece if isinstance(piece, str) else piece.text for piece in line])


def unbroken(line: Line) -> Line:
    """The same text and footnotes, with no place to break it."""
    whole: Line = []
    for piece in line:
        if isinstance(piece, Listing):
            inside = joined(piece.separator + " ", [unbroken(entry) for entry in piece.entries])
            padding = " " if piece.brackets == "{}" else ""
            whole += [piece.brackets[0] + padding, *inside, padding + piece.brackets[1]]
        else:
            whole.append(piece)
    return whole


def joined(separator: str, lines: list[Line]) -> Line:
    whole: Line = []
    for position, line in enumerate(lines):
        if position:
            whole.append(separator)
        whole += line
    return whole


def footnotes(line: Line, found: dict[str, Line]) -> None:
    """Adds the definitions that the line needs, each after those that it needs itself."""
    for piece in line:
        if isinstance(piece, Listing):
            for entry in piece.entries:
                footnotes(entry, found)
        elif isinstance(piece, Footnote):
            footnotes(piece.definition, found)
            found.setdefault(piece.text, piece.definition)


def broken(line: Line, width: int, margin: str = "", indent: str = "  ") -> list[str]:
    """A long line's longest list gets a line for each entry, and so on until the lines are short."""
    text = margin + flat(line)
    lists = [piece for piece in line if isinstance(piece, Listing) and len(piece.text) > _SHORTEST_BROKEN]
    if len(text) <= width or not lists:
        return [text]
    longest = max(lists, key=lambda each: len(each.text))
    at = line.index(longest)
    lines = broken([*line[:at], longest.brackets[0]], width, margin, indent)
    for entry in longest.entries:
        is_bare = entry == ["…"] if longest.separator == ";" else entry is longest.entries[-1]
        lines += broken(entry if is_bare else [*entry, longest.separator], width, margin + indent, indent)
    return lines + broken([longest.brackets[1], *line[at + 1 :]], width, margin, indent)
