"""A draft that parsed cleanly, and what of it still holds for a later one."""

from __future__ import annotations

from bisect import bisect_left
from typing import Final

from tree_sitter import Node, Tree

from analysis.shift import Shift
from analysis.syntax.draft import Draft
from analysis.syntax.parts import Concrete, Part

_SEQUENCES: Final = ("program", "statement_block", "class_body")
_CONTEXT: Final = 2  # entries: the change may continue the last, and with two a block can't be an object


class Version:
    def __init__(self, draft: Draft, tree: Tree, concrete: Concrete) -> None:
        self.draft = draft
        self.tree = tree
        self.concrete = concrete

    def settled(self, draft: Draft) -> tuple[int, int] | None:
        """The longest run of statements or members before the change that what follows could do without."""
        changed = Shift(self.draft.text, draft.text).stretch()[0]
        start = end = 0
        kind, parts = "program", self.concrete.statements
        while parts:
            before = [part for part in parts if part.end < changed]
            entries = [part for part in before if part.height] if kind in _SEQUENCES else []
            if len(entries) > _CONTEXT and entries[-_CONTEXT].start - entries[0].start > end - start:
                start, end = entries[0].start, entries[-_CONTEXT].start
            around = parts[min(len(before), len(parts) - 1)]
            kind, parts = around.kind, around.parts
        return (start, end) if start < end else None

    def tree_for(self, draft: Draft) -> Tree:
        """A tree from which tree-sitter can take all but the stretch in which the drafts differ."""
        start, old_end, new_end = Shift(self.draft.text, draft.text).stretch()
        tree = self.tree.copy()
        note_edit(tree, self.draft, draft, start, old_end, new_end)
        return tree


class Untouched:
    """The largest phrases of a version that lie wholly before or after what has changed in a draft."""

    def __init__(self, version: Version, draft: Draft) -> None:
        self._comments = version.concrete.comments
        self._comment_starts = [comment.start for comment in self._comments]
        self._phrases: dict[int, Part] = {}  # by their start in the draft
        start, old_end, new_end = Shift(version.draft.text, draft.text).stretch()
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

    def comments_in(self, part: Part) -> list[Part]:
        starts = self._comment_starts
        return self._comments[bisect_left(starts, part.start) : bisect_left(starts, part.end)]


def note_edit(tree: Tree, old: Draft, new: Draft, start: int, old_end: int, new_end: int) -> None:
    tree.edit(start, old_end, new_end, old.point(start), old.point(old_end), new.point(new_end))
