"""tree-sitter's tree as plain objects, copied in one pass of a cursor.

Each call into py-tree-sitter costs more than converting the node does, so this is the only walk, and it
asks for no span that it can work out.
"""

from __future__ import annotations

from typing import Final

from tree_sitter import Tree

from analysis.syntax.draft import Draft
from analysis.syntax.grammar import BRANCH, CLOSER, COMMENT, ERROR, OPENER, Grammar
from analysis.syntax.limits import MAX_NESTING, MAX_TREE_DEPTH, too_deep


class Part:
    """A token or a phrase. Its kind is the grammar's name for it."""

    def __init__(self, kind: str, start: int, end: int, parts: list[Part]) -> None:
        self.kind = kind
        self.start = start
        self.end = end
        self.parts = parts

    def find(self, kind: str) -> Part | None:
        for part in self.parts:
            if part.kind == kind:
                return part
        return None


_NO_PARTS: Final[list[Part]] = []


class Concrete:
    """A file's statements and comments. What tree-sitter could not parse is left out."""

    def __init__(self, statements: list[Part], comments: list[Part]) -> None:
        self.statements = statements
        self.comments = comments

    def map_to_original(self, draft: Draft) -> None:
        pending = self.statements + self.comments if draft.inserted else []
        while pending:
            part = pending.pop()
            if part.end > draft.inserted[0]:
                part.start = draft.original(part.start)
                part.end = draft.original(part.end)
                pending.extend(part.parts)


def copy_tree(tree: Tree, grammar: Grammar) -> Concrete:
    result = Concrete([], [])
    cursor = tree.walk()
    down, across, up = cursor.goto_first_child, cursor.goto_next_sibling, cursor.goto_parent
    ancestors: list[Part] = []
    parent = Part("program", 0, 0, result.statements)
    nesting = 0
    more = down()
    while more:
        node = cursor.node
        assert node is not None
        kind = grammar.kind(node.kind_id)
        role = kind.role
        if role == BRANCH and down():
            ancestors.append(parent)
            parent = Part(kind.name, 0, 0, [])
            if len(ancestors) > MAX_TREE_DEPTH:
                raise too_deep(node.start_byte, MAX_TREE_DEPTH)
            continue
        if role != ERROR:
            start = node.start_byte
            token = Part(kind.name, start, start + kind.width if kind.width else node.end_byte, _NO_PARTS)
            if role == COMMENT:
                result.comments.append(token)
            else:
                parent.parts.append(token)
            if role == OPENER:
                nesting += 1
                if nesting > MAX_NESTING:
                    raise too_deep(start, MAX_NESTING)
            elif role == CLOSER:
                nesting -= 1
        more = across()
        while not more and ancestors:
            finished, parent = parent, ancestors.pop()
            if finished.parts:
                finished.start = finished.parts[0].start
                finished.end = finished.parts[-1].end
                parent.parts.append(finished)
            up()
            more = across()
    return result
