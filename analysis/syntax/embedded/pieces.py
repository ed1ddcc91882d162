"""Parses each script and each piece of a template on its own, so that a broken one costs no other."""

from __future__ import annotations

from functools import lru_cache
from typing import Final

from analysis.base.lines import Lines
from analysis.markup.code import Code
from analysis.markup.page import HTML, Script
from analysis.markup.placeholders import Placeholder, may_hold_placeholder, placeholders_in
from analysis.markup.tokens import Token
from analysis.syntax.embedded.layout import Layout
from analysis.syntax.limits import RefusalError
from analysis.syntax.memory import ParseMemory
from analysis.syntax.parser import Reading, read
from analysis.syntax.parts import Part, token
from analysis.syntax.tree import SyntaxFault

_TYPED: Final = ("ts", "tsx", "typescript")
_MOST_BROKEN: Final = 40  # pieces; each repair is a search
_LONGEST_REMEMBERED: Final = 400  # characters


class Pieces:
    """Gives the grammar's parts at their offsets in the file, and notes in the layout what it could read."""

    def __init__(self, layout: Layout, cursor: int, memory: ParseMemory) -> None:
        self._layout = layout
        self._page = layout.page
        self._cursor = cursor
        self._memory = memory
        self._read: dict[Code, list[Part]] = {}
        self._broken = 0
        self.comments: list[Part] = []
        self.repairs: list[SyntaxFault] = []

    def script(self, script: Script) -> list[Part]:
        layout, span = self._layout, Token(script.start, script.end)
        holes = placeholders_in(script.text, script.is_compiled) if self._page.dialect == HTML else []
        is_checked = not script.language and all(hole.is_value for hole in holes)
        try:
            if script.language and script.language not in _TYPED:
                raise RefusalError(0, "")
            memory = self._memory.of_script(len(layout.scripts))
            reading = _read_inline(
                _filled(script.text, holes), self._cursor_in(span), memory, script.language != ""
            )
        except RefusalError as error:
            layout.unread.append(span)
            if is_checked and not holes and not self._is_servers(script, [error.offset]):
                layout.refusals.append(
                    (script.start + error.offset, error.message.replace("file", "script", 1))
                )
            return []
        layout.scripts.append(script)
        faults = [fault.start for fault in reading.faults]
        if is_checked and not (faults and (holes or self._is_servers(script, faults))):
            layout.checked.append(span)
        start = script.start
        self.repairs += [SyntaxFault(start + f.start, start + f.end, f.message) for f in reading.faults]
        self.comments += [each.moved(start) for each in reading.concrete.comments]
        return [_without_holes(each, holes).moved(start) for each in reading.concrete.statements]

    def _is_servers(self, script: Script, faults: list[int]) -> bool:
        """Is what does not parse a template's syntax, as in `var user = ${user};` or `@Model.Name`?"""
        if not faults or self._page.dialect != HTML:
            return False
        lines = Lines(script.text)
        return any(may_hold_placeholder(lines.line_text(lines.position(offset)[0])) for offset in faults)

    def piece(self, code: Code, before: str, after: str) -> list[Part]:
        """The statements of the code, once it stands between those two texts. None are left of garbage."""
        if code not in self._read:
            self._read[code] = self._piece(code, before, after)
        return self._read[code]

    def _piece(self, code: Code, before: str, after: str) -> list[Part]:
        span, text = Token(code.start, code.end), self._page.text[code.start : code.end]
        if self._page.dialect == HTML and self._page.is_template and may_hold_placeholder(text):
            self._layout.unread.append(span)
            return []
        self._layout.pieces.append(span)
        if not text.strip():
            return []
        cursor = self._cursor_in(span)
        whole = before + text + ("\n" if "//" in text else "") + after
        reading: Reading | None = None
        if self._broken < _MOST_BROKEN:
            reader = _remembered if len(text) <= _LONGEST_REMEMBERED else _reading
            reading = reader(whole, -1 if cursor < 0 else cursor + len(before))
        self._broken += int(reading is None or len(reading.faults) > 0)
        if reading is None:
            self._layout.unread.append(span)
            return []
        if self._page.dialect == HTML and not reading.faults:
            self._layout.checked.append(span)
        distance = code.start - len(before)
        self.comments += [each.moved(distance) for each in reading.concrete.comments]
        return [each.moved(distance) for each in reading.concrete.statements]

    def _cursor_in(self, span: Token) -> int:
        return self._cursor - span.start if span.start <= self._cursor <= span.end else -1


def _read_inline(text: str, cursor: int, memory: ParseMemory, is_typed: bool) -> Reading:
    """No browser strips the type from `let a: number`."""
    reading = read(text, cursor, memory, is_typed)
    if reading.unmarked_types is not None:
        raise RefusalError(reading.unmarked_types.start, reading.unmarked_types.message)
    return reading


def _reading(text: str, cursor: int) -> Reading | None:
    try:
        return _read_inline(text, cursor, ParseMemory(), False)
    except RefusalError:
        return None


@lru_cache(maxsize=1024)  # an edit changes one of a template's hundreds of pieces
def _remembered(text: str, cursor: int) -> Reading | None:
    return _reading(text, cursor)


def _filled(text: str, holes: list[Placeholder]) -> str:
    """A name stands for each value that the server writes."""
    pieces: list[str] = []
    position = 0
    for hole in holes:
        pieces += [text[position : hole.start], ("_" if hole.is_value else " ") * (hole.end - hole.start)]
        position = hole.end
    return "".join([*pieces, text[position:]])


def _without_holes(part: Part, holes: list[Placeholder]) -> Part:
    """A name or a string that the server completes becomes the empty name, whose value is unknown."""
    inside = [hole for hole in holes if hole.start < part.end and part.start < hole.end]
    if not inside or part.kind in ("import_statement", "export_statement"):
        return part
    if part.kind == "string" or part.kind.endswith("identifier"):
        return token("identifier" if part.kind == "string" else part.kind, part.start, part.start)
    parts = [_without_holes(each, inside) for each in part.parts]
    return Part(part.kind, part.start, part.end, parts, part.height)
