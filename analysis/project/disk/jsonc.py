"""JSON as configuration files hold it: with comments and trailing commas."""

import json
import re
from contextlib import suppress
from typing import Any, Final

from analysis.base.patterns import lazy_pattern
from analysis.project.disk.reading import Unreadable, read_source

_MAX_DEPTH: Final = 100  # the standard parser recurses
_COMMENT_STARTS: Final = ("//", "/*")
_TOKEN: Final = lazy_pattern(r'"(?:[^"\\\r\n]|\\.)*+"?|//[^\r\n]*|/\*.*?(?:\*/|\Z)|[^\s"/,:\[\]{}]+|\S', re.S)

Route = tuple[str | int, ...]
"""The keys and indexes that lead to a value."""


def parse(text: str) -> object:
    """Raises json.JSONDecodeError, whose `pos` indexes `text`."""
    if text.count("{") + text.count("[") <= _MAX_DEPTH:
        with suppress(ValueError):  # most files are standard JSON, which is far quicker to read
            return json.loads(text)
    try:
        return json.loads(_plain(text))
    except json.JSONDecodeError:
        raise
    except ValueError:
        raise json.JSONDecodeError("A number is too long", text, 0) from None


def is_blank(text: str) -> bool:
    """Whether it holds nothing but comments."""
    return all(match.group().startswith(_COMMENT_STARTS) for match in _TOKEN.finditer(text))


def read_object(path: str) -> dict[str, Any]:
    """Another tool's configuration. If it is absent or broken, that is for the other tool to report."""
    try:
        return as_object(parse(read_source(path)))
    except (Unreadable, json.JSONDecodeError):
        return {}


def as_object(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def as_string(value: object) -> str:
    return value if isinstance(value, str) else ""


def as_strings(value: object) -> list[str]:
    """The strings of a list, or a lone string as a list."""
    items = value if isinstance(value, list) else [value]
    return [item for item in items if isinstance(item, str)]


class Places:
    """Where the keys of a valid text are, and the first token of each value."""

    def __init__(self, text: str) -> None:
        self.keys: dict[Route, tuple[int, int]] = {}
        self.values: dict[Route, tuple[int, int]] = {}
        route: list[str | int] = []
        previous = ""
        for match in _TOKEN.finditer(_plain(text)):
            token = match.group()
            step = route[-1] if route else 0
            if token in ("}", "]"):
                route.pop()
            elif token == "," and isinstance(step, int):
                route[-1] = step + 1
            elif isinstance(step, str) and previous in ("{", ","):
                route[-1] = json.loads(token)
                self.keys[tuple(route)] = match.span()
            elif token not in (",", ":"):
                self.values[tuple(route)] = match.span()
                if token in ("{", "["):
                    route.append("" if token == "{" else 0)
            previous = token


def _plain(text: str) -> str:
    """Standard JSON with the same offsets: spaces stand for comments and trailing commas."""
    pieces: list[str] = []
    end = depth = 0
    last = -1  # the piece that holds the latest token
    for match in _TOKEN.finditer(text):
        token = match.group()
        if token.startswith(_COMMENT_STARTS):
            continue
        if token in ("{", "["):
            depth += 1
            if depth > _MAX_DEPTH:
                raise json.JSONDecodeError("The nesting is too deep", text, match.start())
        elif token in ("}", "]"):
            depth -= 1
            if last >= 0 and pieces[last] == ",":
                pieces[last] = " "
        pieces.append(" " * (match.start() - end))
        last = len(pieces)
        pieces.append(token)
        end = match.end()
    return "".join(pieces)
