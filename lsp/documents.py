"""Texts, and positions in them as the editor counts."""

from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property

from lsprotocol import types

from analysis import Lines, Span

# For each of LSP's encodings: Python's codec, and the bytes in one of its units.
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


def choose_encoding(offered: list[str]) -> str:
    """The editor lists its favourite first."""
    return next((name for name in offered if name in _CODECS), "utf-16")


class Document:
    """One version of a text. An edit makes a new one."""

    def __init__(self, uri: str, path: str, text: str, encoding: str, version: int | None = None) -> None:
        self.uri = uri
        self.path = path
        self.text = text
        self.version = version
        self._encoding = encoding

    @cached_property
    def _lines(self) -> Lines:
        return Lines(self.text)

    def edited(self, change: types.TextDocumentContentChangeEvent, version: int) -> "Document":
        text = change.text
        if isinstance(change, types.TextDocumentContentChangePartial):
            start, end = self.offsets(change.range)
            text = self.text[:start] + text + self.text[end:]
        return Document(self.uri, self.path, text, self._encoding, version)

    def offset(self, position: types.Position) -> int:
        """A position past the end of its line or of the text is that end."""
        line = self._lines.line_text(position.line)
        column = position.character
        if not line.isascii():
            # The most characters that fit, so that a position inside one means its start.
            column = bisect_right(range(1, len(line) + 1), column, key=lambda end: self.units(line[:end]))
        return self._lines.offset(position.line, column)

    def offsets(self, extent: types.Range) -> tuple[int, int]:
        start, end = self.offset(extent.start), self.offset(extent.end)
        return min(start, end), max(start, end)

    def position(self, offset: int) -> types.Position:
        line, column = self._lines.position(offset)
        if self.text.isascii():  # which a string knows of itself, whereas a line may be long
            return types.Position(line, column)
        return types.Position(line, self.units(self._lines.line_text(line)[:column]))

    def steps(self, offsets: list[int]) -> Iterator[tuple[int, int]]:
        """From each offset to the next: the lines, and the columns since that offset or the line's start."""
        last_line = last = 0
        for offset in offsets:
            line, column = self._lines.position(offset)
            yield line - last_line, self.units(self.text[max(last, offset - column) : offset])
            last_line, last = line, offset

    def range(self, span: Span) -> types.Range:
        return types.Range(self.position(span.start), self.position(span.end))

    def units(self, text: str) -> int:
        codec, width = _CODECS[self._encoding]
        return len(text.encode(codec, "surrogatepass")) // width
