"""How a file is laid out, so that new lines look like its own."""

from __future__ import annotations


def newline_of(text: str) -> str:
    return "\r\n" if "\r\n" in text else "\n"


def line_start(text: str, offset: int) -> int:
    return text.rfind("\n", 0, offset) + 1


def indentation(text: str, offset: int) -> str:
    """Of the line that the offset is in."""
    line = text[line_start(text, offset) : offset + 1]
    return line[: len(line) - len(line.lstrip(" \t"))]
