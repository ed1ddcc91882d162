"""Writing to a terminal, a pipe or a file."""

import io
import os
import re
import sys
import time
import unicodedata
from typing import TextIO

from analysis import CannotRun, Progress

# Control characters, line separators, overrides of writing direction, and lone surrogates.
_HARMFUL = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_COLOURS = {"error": "1;31", "warning": "1;33", "hint": "1;36", "strong": "1", "faint": "2"}
_PROGRESS_INTERVAL_S = 0.1


def prepare_streams() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def write(text: str) -> None:
    """A reader that has seen enough, such as `head`, is no error."""
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except OSError as error:
        # Python flushes once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise CannotRun(f"The output cannot be written: {error.strerror}.") from None


def harmless(text: str) -> str:
    """The text on one line, with whatever would command a terminal spelt out."""
    return _HARMFUL.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def width(text: str) -> int:
    """How many cells of a terminal the text takes."""
    visible = [each for each in text if unicodedata.category(each) not in ("Mn", "Me", "Cf")]
    return sum(2 if unicodedata.east_asian_width(each) in "WF" else 1 for each in visible)


def paint(text: str, style: str) -> str:
    if os.environ.get("NO_COLOR") or not (os.environ.get("FORCE_COLOR") or _is_capable(sys.stdout)):
        return text
    return f"\x1b[{_COLOURS[style]}m{text}\x1b[0m"


def _is_capable(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


class ProgressLine:
    """One line on a terminal's standard error, redrawn in place."""

    def __init__(self) -> None:
        self._drawn = ""
        self._drawn_at = 0.0

    def show(self, progress: Progress) -> None:
        if time.monotonic() - self._drawn_at > _PROGRESS_INTERVAL_S and _is_capable(sys.stderr):
            self._drawn_at = time.monotonic()
            self._draw(f"Checking {progress.done}/{progress.total}")

    def clear(self) -> None:
        if self._drawn:
            self._draw("")

    def _draw(self, text: str) -> None:
        print(f"\r{text.ljust(len(self._drawn))}\r", end="", file=sys.stderr, flush=True)
        self._drawn = text
