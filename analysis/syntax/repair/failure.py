"""Finds the exact place where a parse fails.

An ERROR node shows where recovery went, often lines from the mistake; only the parser's log shows the place.
"""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Final

from tree_sitter import LogType, Parser, Point, Range, Tree

from analysis.syntax.draft import Draft
from analysis.syntax.grammar import Grammar

CHUNK: Final = 512  # characters handed to the parser at a time
_LOGGED_PLACE: Final = re.compile(r"row:(\d+), col:(\d+)")


class Listener:
    """Parses again, reusing all that was right, so that it logs a few hundred lines."""

    def __init__(self, draft: Draft) -> None:
        self.lines = 0
        self._draft = draft
        self._step = ""
        self._place = (0, 0)
        self._has_failed = False

    def first_failure(self, grammar: Grammar, reusable: Tree, skipped: tuple[int, int] | None) -> int:
        """Each step is logged, so it pays to skip a stretch that has no bearing on what follows."""
        text = self._draft.text
        parser = Parser(grammar.language, logger=self._log)
        if skipped is not None:
            parser.included_ranges = [self._range(0, skipped[0]), self._range(skipped[1], len(text))]
        with suppress(ValueError):  # how a cancelled parse ends
            parser.parse(self._read, reusable, progress_callback=self._stop)
        row, column = self._place
        return min(len(text) - len(text.split("\n", row)[-1]) + column, len(text))

    def _range(self, start: int, end: int) -> Range:
        return Range(self._draft.point(start), self._draft.point(end), start, end)

    def _read(self, offset: int, _point: Point) -> bytes:
        return b"" if self._has_failed else self._draft.text[offset : offset + CHUNK].encode()

    def _stop(self, _offset: int, _in_error: bool) -> bool:
        return self._has_failed

    def _log(self, _kind: LogType, message: str) -> None:
        if self._has_failed:
            return
        self.lines += 1
        if message.startswith("process version"):
            self._step = message
        elif message.startswith("detect_error"):  # one reading has failed; others may go on
            place = _LOGGED_PLACE.search(self._step)
            assert place is not None
            self._place = max(self._place, (int(place[1]), int(place[2])))
        elif message.startswith("resume version"):  # all have
            self._has_failed = True
