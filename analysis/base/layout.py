"""How to make new lines look like a file's own."""

from __future__ import annotations


def newline_of(text: str) -> str:
    return next((newline for newline in ("\r\n", "\n", "\r") if newline in text), "\n")


def line_start(text: str, offset: int) -> int:
    return max(text.rfind("\n", 0, offset), text.rfind("\r", 0, offset)) + 1


def indentation(text: str, offset: int) -> str:
    """Of the line that the offset is in."""
    line = text[line_start(text, offset) : offset + 1]
    return line[: len(line) - len(line.lstrip(" \t"))]
