"""A draft that parsed cleanly, and what of it still holds for a later one."""

from __future__ import annotations

from bisect import bisect_left

from tree_sitter import Node, Tree

from analysis.base.shift import Shift
from analysis.syntax.draft import Draft
from analysis.syntax.parts import Concrete, Part


class Version:
    def __init__(self, draft: Draft, tree: Tree, concrete: Concrete) -> None:
        self.draft = draft
        self.tree = tree
        self.concrete = concrete

    def changes_in(self, draft: Draft) -> tuple[int, int, int]:
        """The stretch in which the drafts differ: its start, its old end and its new end."""
        return Shift(self.draft.text, draft.text).stretch()


class Untouched:
    """The largest phrases of a version that lie wholly before or after what has changed in a draft."""

    def __init__(self, version: Version, draft: Draft) -> None:
        self.is_given_up = False  # the version is being replaced, so its parts can be moved and not copied
        self._comments = version.concrete.comments
        self._comment_starts = [comment.start for comment in self._comments]
        self._phrases: dict[int, Part] = {}  # by their start in the draft
        start, old_end, new_end = version.changes_in(draft)
        pending = list(version.concrete.statements)
        while pending:
            part = pending.pop()
            if part.end < start:
                self._phrases[part.start] = part
            elif part.start > old_end:
                self._phrases[part.start + new_end - old_end] = part
            else:
                pending.extend(part.parts)

    def find(self, node: Node, kind: str) -> Part | None:
        """The grammar is free of context: the same text, as the same kind of phrase, has the same parts."""
        start = node.start_byte
        part = self._phrases.get(start)
        if part is None or part.kind != kind or node.end_byte - start != part.end - part.start:
            return None
        return None if node.has_error else part

    def taken(self, part: Part, distance: int) -> Part:
        if not (self.is_given_up and distance):
            return part.moved(distance)
        part.move(distance)
        return part

    def comments_in(self, part: Part) -> list[Part]:
        starts = self._comment_starts
        return self._comments[bisect_left(starts, part.start) : bisect_left(starts, part.end)]
