"""Runs tree-sitter over a text, up to not much more than its first error."""

from __future__ import annotations

from typing import Final

from tree_sitter import Parser, Point, Tree

from analysis.base.patterns import lazy_pattern
from analysis.syntax.limits import READS_PER_WORK
from analysis.syntax.repair.failure import CHUNK

# Code has two words in a row only beside a keyword, or where a string, a tag or its text begins.
_KEYWORD: Final = (
    rb"(?:as|async|await|break|case|class|const|continue|declare|default|delete|do|else|export|extends|from"
    rb"|function|get|import|in|instanceof|interface|let|new|of|return|set|static|throw|type|typeof|var|void"
    rb"|yield)\b"
)
_TWO_WORDS: Final = lazy_pattern(rb"""(?<![<>"'`}/]) *+(?!%b)\w++ ++(?!%b)\w""" % (_KEYWORD, _KEYWORD))
_SIGNS_OF_PROSE: Final = 8
_REREADINGS: Final = 20  # of the whole text: each comment that is never closed causes some
_AHEAD: Final = 4 * CHUNK  # the lexer may have run far past the parser, in search of a closing quote


class Reader:
    """Feeds the parser, and feigns the end of the file when it reports an error, which it may not.

    What follows is of no use until the error is repaired, and recovery is far slower than parsing. From
    some errors the parser recovers without a report, so a reader that `is_wary` also stops on suspicion.
    """

    def __init__(self, data: bytes, end: int, is_wary: bool) -> None:
        self.end = end
        self.has_suspicion = False
        self._data = data
        self._is_wary = is_wary
        self._signs = 0
        self._furthest = 0
        self._reports = 0
        self._reads = 0

    @property
    def work(self) -> int:
        return self._reports + self._reads // READS_PER_WORK

    def parse(self, parser: Parser, earlier: Tree | None) -> Tree:
        if earlier is None:
            return parser.parse(self._read, progress_callback=self._progress)
        return parser.parse(self._read, earlier, progress_callback=self._progress)

    def _read(self, offset: int, _point: Point) -> bytes:
        chunk = self._data[offset : min(offset + CHUNK, self.end)]
        self._reads += 1
        self._furthest = max(self._furthest, offset + len(chunk))
        return chunk

    def _progress(self, offset: int, in_error: bool) -> bool:
        self._reports += 1
        if self._is_wary and _TWO_WORDS.match(self._data, offset):
            self._signs += 1
        is_rereading = self._is_wary and self._reads > _REREADINGS * (1 + self._furthest // CHUNK)
        self.has_suspicion = self.has_suspicion or self._signs >= _SIGNS_OF_PROSE or is_rereading
        if in_error or self.has_suspicion:
            self.end = min(self.end, max(min(self._furthest, offset + _AHEAD), offset))
        return False
