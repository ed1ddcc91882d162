"""Finds statements that a parse can leave out and still fail at the same place."""

from __future__ import annotations

from typing import Final

from tree_sitter import Node, Tree

_ENTRIES: Final = ("_statement", "_declaration", "_definition")  # how their kinds end
_KEPT: Final = 2  # what follows may continue the last entry, and with two a block can't be an object
_DEEPEST: Final = 50  # long runs are near the top, and each level costs a look at all its nodes


def settled_before(tree: Tree, offset: int) -> tuple[int, int] | None:
    """The longest run of whole statements or class members. The tree must be right up to the offset."""
    best = (0, 0)
    around: Node | None = tree.root_node
    for _ in range(_DEEPEST):
        if around is None:
            break
        siblings, around = around.children, None
        starts: list[int] = []
        for node in siblings:
            if node.end_byte >= offset:
                around = node
                break
            # An edit moves the start of a node that it touches.
            if node.type.endswith(_ENTRIES) and not node.has_error and not node.has_changes:
                starts.append(node.start_byte)
                if len(starts) > _KEPT and starts[-_KEPT] - starts[0] > best[1] - best[0]:
                    best = (starts[0], starts[-_KEPT])
            elif node.type != "comment" and node.type != ";":
                starts = []
    return best if best[1] else None
