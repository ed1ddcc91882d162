"""Spans as people name them: a short path, and lines and columns that count characters from 1."""

import os
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from analysis import Lines, Span, Unreadable, read_source


@dataclass(frozen=True)
class Place:
    path: str
    """With forward slashes; relative if it lies below the current folder."""
    line: int
    column: int
    end_line: int
    end_column: int
    """Just past the last character."""
    line_text: str


def place_of(span: Span) -> Place:
    lines = _lines_of(span.path)
    line, column = lines.position(span.start)
    end_line, end_column = lines.position(span.end)
    path = shortened(span.path)
    return Place(path, line + 1, column + 1, end_line + 1, end_column + 1, lines.line_text(line))


@lru_cache(maxsize=64)
def shortened(path: str) -> str:
    """The path may reach the current folder through a link, as the shell's `$PWD` does."""
    current = os.path.realpath(os.getcwd())
    for folder in reversed(Path(path).parents):
        if os.path.realpath(folder) == current:
            return Path(path).relative_to(folder).as_posix()
    return path.replace(os.sep, "/")


@lru_cache(maxsize=64)
def _lines_of(path: str) -> Lines:
    try:
        return Lines(read_source(path))
    except Unreadable:
        return Lines("")  # its diagnostic says why
