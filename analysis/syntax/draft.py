"""The text as tree-sitter sees it: one byte for each character, plus what repairs have inserted."""

from __future__ import annotations

from bisect import bisect_left
from typing import Final

from analysis.base.patterns import lazy_pattern

LETTER: Final = "Z"  # in no keyword, number or escape

_LINE_END: Final = lazy_pattern("\r(?!\n)|[\u2028\u2029]")
_SPACE: Final = lazy_pattern("[\xa0\u1680\u2000-\u200a\u202f\u205f\u3000\ufeff]")
_TRIVIA: Final = lazy_pattern(r"(?:\s+|//.*|/\*[\s\S]*?\*/)*+")
_OTHER: Final = lazy_pattern("[^\x01-\x7f]")


class Edit:
    """Overwrites the draft from `start`, or inserts there. Nothing is ever removed."""

    def __init__(self, start: int, text: str, inserts: bool) -> None:
        self.start = start
        self.text = text
        self.inserts = inserts


def insert(start: int, text: str) -> Edit:
    return Edit(start, text, True)


def overwrite(start: int, text: str) -> Edit:
    return Edit(start, text, False)


def blank(start: int, end: int) -> Edit:
    return Edit(start, " " * (end - start), False)


class Draft:
    def __init__(self, text: str, inserted: list[int]) -> None:
        self.text = text  # ASCII
        self.inserted = inserted  # the offset of each inserted character, ascending

    def edited(self, edit: Edit) -> Draft:
        start, length = edit.start, len(edit.text)
        if not edit.inserts:
            return Draft(self.text[:start] + edit.text + self.text[start + length :], self.inserted)
        inserted = [offset for offset in self.inserted if offset < start]
        inserted.extend(range(start, start + length))
        inserted.extend([offset + length for offset in self.inserted if offset >= start])
        return Draft(self.text[:start] + edit.text + self.text[start:], inserted)

    def overwritten(self, edits: list[Edit]) -> Draft:
        """Many overwrites at once. They must not overlap."""
        pieces: list[str] = []
        position = 0
        for edit in sorted(edits, key=lambda edit: edit.start):
            pieces.append(self.text[position : edit.start])
            pieces.append(edit.text)
            position = edit.start + len(edit.text)
        pieces.append(self.text[position:])
        return Draft("".join(pieces), self.inserted)

    def line_start(self, offset: int) -> int:
        return self.text.rfind("\n", 0, offset) + 1

    def line_end(self, offset: int) -> int:
        end = self.text.find("\n", offset)
        return end if end >= 0 else len(self.text)

    def point(self, offset: int) -> tuple[int, int]:
        """The row and the column."""
        return self.text.count("\n", 0, offset), offset - self.line_start(offset)

    def position(self, offset: int) -> int:
        """Where a character of the user's text is now."""
        for inserted in self.inserted:
            if inserted <= offset:
                offset += 1
        return offset

    def original(self, offset: int) -> int:
        """The place in the user's text. What was inserted has no width there."""
        return offset - bisect_left(self.inserted, offset)


def draft_of(text: str) -> Draft:
    if text.isascii() and "\r" not in text and "\0" not in text:
        return Draft(text, [])
    return Draft(_OTHER.sub(LETTER, _SPACE.sub(" ", _LINE_END.sub("\n", text))), [])


def skip_trivia(text: str, offset: int) -> int:
    trivia = _TRIVIA.match(text, offset)
    assert trivia is not None
    return trivia.end()
