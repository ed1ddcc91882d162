"""Converts between offsets in a text and its lines and columns."""

from bisect import bisect_right
from typing import Final

from analysis.base.patterns import lazy_pattern

# Not str.splitlines: editors do not end a line at a form feed or U+2028.
_LINE_END: Final = lazy_pattern(r"\r\n?|\n")


class Lines:
    """Lines and columns count code points from 0. What is out of range is clamped."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._starts = _line_starts(text)

    def position(self, offset: int) -> tuple[int, int]:
        offset = max(0, min(offset, len(self.text)))
        line = bisect_right(self._starts, offset) - 1
        return line, offset - self._starts[line]

    def offset(self, line: int, column: int) -> int:
        if line < 0:
            return 0
        if line >= len(self._starts):
            return len(self.text)
        return self._starts[line] + max(0, min(column, len(self.line_text(line))))

    def line_text(self, line: int) -> str:
        """The line without its end."""
        if not 0 <= line < len(self._starts):
            return ""
        end = self._starts[line + 1] if line + 1 < len(self._starts) else len(self.text)
        return self.text[self._starts[line] : end].rstrip("\r\n")


def line_around(text: str, offset: int) -> tuple[int, int]:
    """Where the offset's line starts and ends. It spares finding all the lines."""
    start = text.rfind("\n", 0, offset) + 1
    start = text.rfind("\r", start, offset) + 1 or start
    end = _LINE_END.search(text, offset)
    return start, len(text) if end is None else end.start()


def _line_starts(text: str) -> list[int]:
    if "\r" in text:
        return [0] + [match.end() for match in _LINE_END.finditer(text)]
    # This runs at each keystroke, and splitting is several times as fast as matching.
    starts = []
    start = 0
    for line in text.split("\n"):
        starts.append(start)
        start += len(line) + 1
    return starts
