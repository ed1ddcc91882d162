"""Finds the exact place where a parse fails.

An ERROR node shows where recovery went, often lines from the mistake; only the parser's log shows the place.
"""

from __future__ import annotations

from contextlib import suppress
from typing import Final

from tree_sitter import LogType, Parser, Point, Range, Tree

from analysis.base.patterns import lazy_pattern
from analysis.syntax.draft import Draft, skip_trivia
from analysis.syntax.grammar import Grammar
from analysis.syntax.limits import LOG_LINES_PER_WORK, READS_PER_WORK

CHUNK: Final = 512  # characters handed to the parser at a time
_ENDS_OF_LONG_TOKENS: Final = ("*/", "`", "${")
_LOGGED_PLACE: Final = lazy_pattern(r"row:(\d+), col:(\d+)")


class Listener:
    """One logged parse, which gives up at the horizon. Each step is dear, so it should have few to take."""

    def __init__(self, grammar: Grammar, draft: Draft, horizon: int) -> None:
        self.has_failed = False
        self.accepted = self.rejected = 0  # if so: where the last reading failed, and the token after that
        self._grammar = grammar
        self._draft = draft
        self._horizon = horizon
        # With nothing past the horizon to end a comment or a template, one that gets there is never closed.
        self._sees_enough = False
        if horizon < len(draft.text) and draft.line_end(horizon) < horizon + CHUNK:
            self._horizon = draft.line_end(horizon)
            self._sees_enough = all(draft.text.find(end, horizon - 1) < 0 for end in _ENDS_OF_LONG_TOKENS)
        self._is_over = False
        self._step = ""
        self._place = (0, 0)
        self._lines = 0
        self._reads = 0

    @property
    def work(self) -> int:
        return self._lines // LOG_LINES_PER_WORK + self._reads // READS_PER_WORK

    def parse(self, reusable: Tree | None, skipped: tuple[int, int] | None) -> None:
        parser = Parser(self._grammar.language, logger=self._log)
        if skipped is not None:
            before, after = self._range(0, skipped[0]), self._range(skipped[1], len(self._draft.text))
            parser.included_ranges = [before, after]
        with suppress(ValueError):  # how a cancelled parse ends
            if reusable is None:
                parser.parse(self._read, progress_callback=self._stop)
            else:
                parser.parse(self._read, reusable, progress_callback=self._stop)
        if self.has_failed:
            self._locate()

    def _locate(self) -> None:
        text = self._draft.text
        row, column = self._place
        self.accepted = min(len(text) - len(text.split("\n", row)[-1]) + column, len(text))
        self.rejected = skip_trivia(text, self.accepted)
        if self._sees_enough:  # it may have failed for want of the rest
            self.has_failed = self.rejected < self._draft.line_start(self._horizon)

    def _range(self, start: int, end: int) -> Range:
        return Range(self._draft.point(start), self._draft.point(end), start, end)

    def _read(self, offset: int, _point: Point) -> bytes:
        self._reads += 1
        if self._horizon <= offset < len(self._draft.text) and not self._sees_enough:
            self._is_over = True
        return (
            b"" if self._is_over else self._draft.text[offset : min(offset + CHUNK, self._horizon)].encode()
        )

    def _stop(self, _offset: int, _in_error: bool) -> bool:
        return self._is_over

    def _log(self, _kind: LogType, message: str) -> None:
        if self._is_over:
            return
        self._lines += 1
        if message.startswith("process version"):
            self._step = message
        elif message.startswith("detect_error"):  # one reading has failed; others may go on
            place = _LOGGED_PLACE.search(self._step)
            assert place is not None
            self._place = max(self._place, (int(place[1]), int(place[2])))
        elif message.startswith("resume version"):  # all have
            self.has_failed = self._is_over = True
