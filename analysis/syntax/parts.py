"""tree-sitter's tree as plain objects. A version of a file takes over those that an edit has left alone."""

from __future__ import annotations

from typing import Final

from mypy_extensions import mypyc_attr

from analysis.syntax.draft import Draft


@mypyc_attr(acyclic=True)
class Part:
    """A token or a phrase. Its kind is the grammar's name for it."""

    def __init__(self, kind: str, start: int, end: int, parts: list[Part], height: int) -> None:
        self.kind = kind
        self.start = start
        self.end = end
        self.parts = parts
        self.height = height  # 0 for a token

    def find(self, kind: str) -> Part | None:
        for part in self.parts:
            if part.kind == kind:
                return part
        return None

    def move(self, distance: int) -> None:
        self.start += distance
        self.end += distance
        if self.height:
            for part in self.parts:
                part.move(distance)

    def moved(self, distance: int) -> Part:
        if not distance:
            return self
        parts = [part.moved(distance) for part in self.parts] if self.height else self.parts
        return Part(self.kind, self.start + distance, self.end + distance, parts, self.height)


_NO_PARTS: Final[list[Part]] = []


def token(kind: str, start: int, end: int) -> Part:
    return Part(kind, start, end, _NO_PARTS, 0)


def phrase(kind: str, parts: list[Part]) -> Part:
    height = 0
    for part in parts:
        height = max(height, part.height)
    return Part(kind, parts[0].start, parts[-1].end, parts, height + 1)


class Concrete:
    """A file's statements and comments. What tree-sitter could not parse is left out."""

    def __init__(self, statements: list[Part], comments: list[Part]) -> None:
        self.statements = statements
        self.comments = comments

    def in_original(self, draft: Draft) -> Concrete:
        """With the offsets of the user's text in place of the draft's."""
        if not draft.inserted:
            return self
        return Concrete(_in_original(self.statements, draft), _in_original(self.comments, draft))


def _in_original(parts: list[Part], draft: Draft) -> list[Part]:
    mapped: list[Part] = []
    for part in parts:
        start, end = draft.original(part.start), draft.original(part.end)
        if end - start == part.end - part.start:
            mapped.append(part.moved(start - part.start))
        else:
            mapped.append(Part(part.kind, start, end, _in_original(part.parts, draft), part.height))
    return mapped
