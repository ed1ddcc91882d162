"""A file's lines: which one an offset is in, and how to make new ones look like its own."""

from __future__ import annotations

import os

from analysis.base.lines import Lines
from analysis.ir.templates import Module


def newline_of(text: str) -> str:
    return next((newline for newline in ("\r\n", "\n", "\r") if newline in text), "\n")


def line_start(text: str, offset: int) -> int:
    return max(text.rfind("\n", 0, offset), text.rfind("\r", 0, offset)) + 1


def indentation(text: str, offset: int) -> str:
    """Of the line that the offset is in."""
    line = text[line_start(text, offset) : offset + 1]
    return line[: len(line) - len(line.lstrip(" \t"))]


def where(module: Module, offset: int) -> str:
    """For a message: `file.js:12`."""
    return f"{os.path.basename(module.path)}:{Lines(module.text).position(offset)[0] + 1}"
